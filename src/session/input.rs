//! A text that a session is to run, and what comes of running it.

use crate::lexer::{Ending, Layout};
use crate::source::{Diagnostic, Origin};

pub(crate) struct Input<'a> {
    pub text: &'a str,
    /// What errors call the text.
    pub origin: Origin,
    /// The number that errors give to its first line.
    pub first_line: usize,
    pub layout: Layout,
    pub ending: Ending,
    pub stop_at: StopAt,
}

/// What keeps the rest of a text from running.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StopAt {
    /// Any phrase that fails.
    Failure,
    /// Only Ctrl-C.
    Interruption,
}

impl<'a> Input<'a> {
    /// A whole text, as if it were typed at the prompt.
    pub fn typed(text: &'a str) -> Input<'a> {
        Input {
            text,
            origin: Origin::Prompt,
            first_line: 1,
            layout: Layout::Phrases,
            ending: Ending::Final,
            stop_at: StopAt::Interruption,
        }
    }
}

#[derive(Default)]
pub(crate) struct Outcome {
    /// The last failure, if any.
    pub failure: Option<Diagnostic>,
    /// The end of the text, if that is a phrase which waits for more.
    pub held: String,
    /// How many lines come before `held`.
    pub lines_done: usize,
    /// Where the last phrase has ended.
    pub reached: usize,
}
