//! What stands between the session and a family of languages, such as the object calculi or While.
//!
//! A family is a type that implements [`Family`]. It holds the user's definitions, and answers phrases: tokens go in,
//! and a reply comes out. Its [`Profile`] says which languages, signs, file types and libraries it brings, and its
//! table of [`Command`]s which commands. The session knows nothing else about it.

mod command;
mod interface;
mod profile;
mod request;
mod usage;

pub(crate) use command::{Availability, Command, CommandTable, HasCommands, Offer};
pub(crate) use interface::{Assertion, Defined, Description, Family};
pub(crate) use profile::{FileType, Library, NamedLanguage, Profile, Switch, libraries};
pub(crate) use request::{MOST_WARNINGS, Request, Trial};
pub(crate) use usage::{Section, Usage, shared};
