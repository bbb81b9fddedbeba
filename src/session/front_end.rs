//! Where a session's replies go: to a terminal, a page, a transcript or a program.

use super::Session;
use crate::reply::Reply;
use crate::source::Result;

pub(crate) trait FrontEnd {
    /// If not, the session spares itself the work of laying text out.
    fn shows_text(&self) -> bool {
        true
    }

    /// Gets some lines as soon as they are known, without a final line break.
    fn print(&mut self, stream: Stream, text: &str);

    /// Gets each reply once it is whole. If this fails, so does the phrase, and its error comes next.
    fn conclude(&mut self, reply: &Reply, session: &Session) -> Result<()>;

    /// Whether the next phrase of the same text should run.
    fn wants_more(&self) -> bool {
        true
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stream {
    Output,
    Warning,
    Error,
}

/// The front end for a phrase whose answer nobody is to see.
pub(crate) struct Unseen;

impl FrontEnd for Unseen {
    fn shows_text(&self) -> bool {
        false
    }

    fn print(&mut self, _: Stream, _: &str) {}

    fn conclude(&mut self, _: &Reply, _: &Session) -> Result<()> {
        Ok(())
    }
}
