//! A session: text in, replies out. It does not print; a [`FrontEnd`] gets what there is to show.
//!
//! `feed` cuts the text into phrases, `commands` hands each to its family or answers it, and `present` passes the
//! reply on. The other files hold one group of commands each.

mod answer;
mod argument;
mod assert;
mod check;
mod choose;
mod commands;
mod completion;
mod dialogue;
mod families;
mod feed;
mod help;
mod library;
mod load;
mod log;
mod ml_file;
mod present;
mod quiz;
mod state;
mod steps_quiz;
mod typeset;

pub use answer::Answer;
pub(crate) use completion::Completion;
pub(crate) use dialogue::Awaiting;
pub(crate) use feed::{Input, StopAt};
pub(crate) use load::FileKind;
pub(crate) use present::{FrontEnd, Stream};
pub use state::Session;
