//! Transcripts: sessions as the user saw them, which are replayed as tests.
//!
//! ```text
//! # A comment.
//! > let twice f x =
//! .   f (f x)
//! ...
//! > twice (+ 3) 1
//! it : int = 7
//! ```
//!
//! `> ` starts an input and `. ` continues it. The lines below it are the output that it expects, in which `...` stands
//! for any lines. A transcript is a file of its own, or the blocks marked `oolam` in a Markdown file.
//!
//! `find` lists the files, `parse` reads one, and `replay` runs it and has `compare` judge each output. To `bless` a
//! transcript is to write it back with the outputs that really came.

mod bless;
mod compare;
mod find;
mod parse;
mod replay;

pub(crate) use find::find;
pub(crate) use replay::{Mismatch, Replay, Replayer, Trouble};
