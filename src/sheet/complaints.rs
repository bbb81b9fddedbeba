//! A front end for phrases that are only tried, to see what is wrong with them.

use crate::reply::Reply;
use crate::session::{FrontEnd, Session, Stream};
use crate::source::{Diagnostic, Result};

#[derive(Default)]
pub(super) struct Complaints {
    pub errors: Vec<Diagnostic>,
    pub has_warning: bool,
}

impl FrontEnd for Complaints {
    fn shows_text(&self) -> bool {
        false
    }

    fn print(&mut self, _: Stream, _: &str) {}

    fn conclude(&mut self, reply: &Reply, _: &Session) -> Result<()> {
        self.errors.extend(reply.error.clone());
        self.has_warning |= !reply.warnings.is_empty();
        Ok(())
    }
}
