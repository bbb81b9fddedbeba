//! Transcripts: sessions as the user saw them, replayed as tests.
//!
//! `find` lists the files, `parse` reads one, `replay` runs it, and `bless` writes it back.

mod bless;
mod find;
mod parse;
mod replay;

pub(crate) use find::find;
pub(crate) use replay::{Mismatch, Replay, Replayer, Trouble};
