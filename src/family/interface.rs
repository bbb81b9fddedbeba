//! What the session asks of a family.

use super::CommandTable;
use crate::host::Host;
use crate::lexer::{Dialect, Tokens};
use crate::marking::{Marking, Task};
use crate::proof::{Formula, RuleSet};
use crate::reply::Reply;
use crate::settings::{Language, Settings};
use crate::source::{Result, Span, Symbol};

/// Of those about the way in which one phrase is written.
pub(crate) const MOST_WARNINGS: usize = 10;

/// A phrase, or the argument of a command, that is still to be read.
pub(crate) struct Request<'a> {
    pub tokens: &'a mut Tokens,
    pub settings: &'a Settings,
    pub host: &'a dyn Host,
    /// Shows a warning at once, for the phrase may never end.
    pub warn: &'a mut dyn FnMut(String),
}

pub(crate) trait Family: CommandTable {
    /// Drops what a failed phrase has left behind, its change above all.
    fn tidy(&mut self);

    /// Answers a phrase. Its change, like that of a command, waits for [`Family::commit`].
    fn phrase(&mut self, request: Request) -> Result<Reply>;

    /// Makes the last answer's change, now that it has been printed without an interruption.
    fn commit(&mut self);

    fn mark(&self, task: Task) -> Result<Marking>;

    /// Whether the last answer is the encoding of truth, in a language that has no `true`.
    fn has_staged_truth(&self) -> bool {
        false
    }

    /// The definitions in force, the oldest first.
    fn definitions(&self) -> Vec<Defined>;

    /// How `:browse` shows a definition.
    fn describe(&self, defined: &Defined, settings: &Settings) -> Description;

    fn dialect(&self) -> &'static Dialect;

    /// The page for `:help syntax`.
    fn syntax(&self) -> &'static str;

    fn keywords(&self) -> &'static [&'static str];

    /// Where two sets have a rule of one name, the earlier one is meant.
    fn rule_sets(&self, language: Language) -> Vec<&'static RuleSet>;

    /// Whether the word that `tokens` start with is a name of the user's, and so chooses no variant of a command.
    fn reads_as_name(&self, _tokens: &mut Tokens) -> bool {
        false
    }

    /// The messages that the term in `receiver` understands, for completion.
    fn messages(&self, _receiver: &mut Tokens, _settings: &Settings) -> Vec<Symbol> {
        Vec::new()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Defined {
    pub name: Symbol,
    /// Types and procedures have names of their own, apart from values.
    pub is_value: bool,
    /// Where it was written.
    pub span: Span,
}

pub(crate) struct Description {
    pub signature: Formula,
    pub documentation: Option<String>,
}
