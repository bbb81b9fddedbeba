//! The parts of a typing judgement: the context, and the command or expression that is typed in it.

use crate::imperative::syntax::{Command, Expr, Sort};
use crate::limits::PRINTED_CHARACTERS;
use crate::proof::Formula;
use crate::source::{Span, Symbol};
use indexmap::IndexMap;

/// `Γ`, sorted by name.
pub(crate) type Context = IndexMap<Symbol, Typed>;

/// The type of a variable.
#[derive(Clone, Copy)]
pub(crate) struct Typed {
    pub sort: Sort,
    /// The use that decided it, for error messages. It is nowhere if the state decided, or nothing did.
    pub(super) because: Span,
}

#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    Command(&'a Command),
    Expression(&'a Expr),
}

impl Subject<'_> {
    pub fn brief(self) -> String {
        match self {
            Subject::Command(command) => command.brief(),
            Subject::Expression(expression) => expression.brief(),
        }
    }

    pub fn span(self) -> Span {
        match self {
            Subject::Command(command) => command.span(),
            Subject::Expression(expression) => expression.span(),
        }
    }
}

/// `[x ↦ int, y ↦ bool]`
pub(crate) fn context_formula(context: &Context) -> Formula {
    Formula::mapping(context, PRINTED_CHARACTERS, |(name, typed), out| {
        out.name(*name).text(" ↦ ").text(typed.sort.name());
    })
}
