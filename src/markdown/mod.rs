//! Finds the fenced blocks in Markdown. Sheets and transcripts both keep their content in such blocks.
//!
//! ````text
//! ```answer twice      the opening fence: a marker, and an info whose first word is the block's kind
//! let twice f x = …    the content
//! ```                  the closing fence, which is bare: it has no info
//! ````
//!
//! There are two readers. [`read`] follows CommonMark, and objects where a slip would hide a block. [`salvage`] goes
//! by the look of the lines alone, and finds what a person would take for a block. In this module, lines count from 0.

mod block;
mod fence;
mod reader;
mod salvage;
mod slip;

pub(crate) use block::Block;
pub(crate) use fence::Fence;
pub(crate) use reader::read;
pub(crate) use salvage::salvage;
pub(crate) use slip::Slip;
