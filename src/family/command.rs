//! The table in which a family lists its commands. Dispatch, `:help` and completion all read it.

use super::Request;
use crate::reply::Reply;
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result};

/// What `:help` says about a command.
pub(crate) struct Usage {
    /// Two words name a variant, as `derive type` is one of `derive`.
    pub name: &'static str,
    pub arguments: &'static str,
    pub summary: &'static str,
    pub section: Section,
    pub needs_argument: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Section {
    Session,
    Types,
    Why,
    Work,
    While,
}

impl Section {
    pub fn title(self) -> &'static str {
        match self {
            Section::Session => "The session",
            Section::Types => "Types",
            Section::Why => "Why",
            Section::Work => "Written work",
            Section::While => "While",
        }
    }

    pub const fn command(self, name: &'static str, arguments: &'static str, summary: &'static str) -> Usage {
        Usage { name, arguments, summary, section: self, needs_argument: !arguments.is_empty() }
    }
}

impl Usage {
    pub const fn optional(self) -> Usage {
        Usage { needs_argument: false, ..self }
    }

    pub fn synopsis(&self) -> String {
        format!(":{} {}", self.name, self.arguments).trim_end().into()
    }

    pub fn misused(&self, problem: &str) -> Diagnostic {
        Diagnostic::command(format!("`:{}` {problem}", self.name))
            .help(format!("write `{}`", self.synopsis()))
    }

    /// The error for asking in `language` what only has a meaning in others, such as `home`.
    pub fn unavailable(&self, language: Language, home: Language) -> Diagnostic {
        let message = format!("`:{}` has no meaning in the language `{language}`", self.name);
        Diagnostic::new(ErrorKind::NotInLanguage, message).help(format!("switch with `:lang {home}`"))
    }
}

/// The commands that several families have.
pub(crate) mod shared {
    use super::Section::{Types, Why};
    use super::Usage;

    pub const TYPE: Usage = Types.command("type", "e", "the minimal type, without evaluating");
    pub const EQUIV: Usage =
        Types.command("equiv", "τ, τ'", "whether two types (or programs, or λ-terms) agree");
    pub const TRACE: Usage = Why.command("trace", "e", "every small step, with its rules");
    pub const DERIVE: Usage =
        Why.command("derive", "[step|type|sub|equiv] …", "the tree for a value, step, type or relation");
    pub const DERIVE_TYPE: Usage = Why.command("derive type", "e", "the typing derivation");
    pub const DERIVE_STEP: Usage = Why.command("derive step", "e", "the derivation of the first small step");
    pub const GRAPH: Usage = Why.command("graph", "e", "the reduction graph, in Graphviz DOT");
}

pub(crate) struct Offer {
    pub usage: Usage,
    /// Where it has a meaning. The first is the one to suggest.
    pub languages: &'static [Language],
}

pub(crate) struct Command<F> {
    offer: Offer,
    run: fn(&mut F, Request) -> Result<Reply>,
}

impl<F> Command<F> {
    pub const fn new(
        usage: Usage,
        languages: &'static [Language],
        run: fn(&mut F, Request) -> Result<Reply>,
    ) -> Self {
        Command { offer: Offer { usage, languages }, run }
    }
}

/// A family's commands, without its type.
pub(crate) trait CommandTable {
    fn offers(&self) -> Vec<&'static Offer>;

    /// Runs the command at `position` among the offers.
    fn run_command(&mut self, position: usize, request: Request) -> Result<Reply>;
}

pub(crate) trait HasCommands: Sized + 'static {
    const COMMANDS: &'static [Command<Self>];
}

impl<F: HasCommands> CommandTable for F {
    fn offers(&self) -> Vec<&'static Offer> {
        F::COMMANDS.iter().map(|command| &command.offer).collect()
    }

    fn run_command(&mut self, position: usize, request: Request) -> Result<Reply> {
        (F::COMMANDS[position].run)(self, request)
    }
}
