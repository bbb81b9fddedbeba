//! The table in which a family lists its commands. Dispatch, `:help` and completion all read it.

use super::{Request, Usage};
use crate::reply::Reply;
use crate::settings::{Language, LanguageId};
use crate::source::Result;

/// How a family lists its commands. From this list it gets its [`CommandTable`].
pub(crate) trait HasCommands: Sized + 'static {
    const COMMANDS: &'static [Command<Self>];
}

/// A line of the table of the family `F`.
pub(crate) struct Command<F> {
    offer: Offer,
    run: fn(&mut F, Request) -> Result<Reply>,
}

impl<F> Command<F> {
    pub const fn new(
        usage: Usage,
        availability: Availability,
        run: fn(&mut F, Request) -> Result<Reply>,
    ) -> Self {
        Command { offer: Offer { usage, availability }, run }
    }
}

/// A command without the function that runs it. This is the part that the session sees.
pub(crate) struct Offer {
    pub usage: Usage,
    pub availability: Availability,
}

/// In which of its family's languages a command has a meaning.
#[derive(Clone, Copy)]
pub(crate) enum Availability {
    Everywhere,
    /// The first is the one that errors suggest.
    Only(&'static [Language]),
}

impl Availability {
    pub fn includes(self, language: LanguageId) -> bool {
        match (self, language) {
            (Availability::Everywhere, _) => true,
            (Availability::Only(languages), LanguageId::BuiltIn(language)) => languages.contains(&language),
            (Availability::Only(_), LanguageId::Named(_)) => false,
        }
    }
}

/// The commands of a `dyn Family`. The session cannot read [`HasCommands::COMMANDS`], whose type differs by family.
pub(crate) trait CommandTable {
    fn offers(&self) -> Vec<&'static Offer>;

    /// Runs the command that has this position among the offers.
    fn run_command(&mut self, position: usize, request: Request) -> Result<Reply>;
}

impl<F: HasCommands> CommandTable for F {
    fn offers(&self) -> Vec<&'static Offer> {
        F::COMMANDS.iter().map(|command| &command.offer).collect()
    }

    fn run_command(&mut self, position: usize, request: Request) -> Result<Reply> {
        (F::COMMANDS[position].run)(self, request)
    }
}
