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
        if let Some(error) = &reply.error {
            self.errors.push(error.clone());
        }
        if !reply.warnings.is_empty() {
            self.has_warning = true;
        }
        Ok(())
    }
}
