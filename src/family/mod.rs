//! The seam between the session and a family of languages: tokens go in, a reply comes out.

mod command;
mod interface;

pub(crate) use command::{Command, CommandTable, HasCommands, Offer, Section, Usage, shared};
pub(crate) use interface::{Defined, Description, Family, MOST_WARNINGS, Request};
