//! Explains a type error that a guess led to: which guess, from which use, and how to override it.

use super::proposal::Proposal;
use super::solver::Guess;
use crate::objects::syntax::Globals;
use crate::objects::types::{Ty, TypeWriter, Types};
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Span, Symbol};

/// Something whose type is guessed.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    Parameter(Symbol),
    Recursion(Symbol),
    Method(Symbol),
    Attribute(Symbol),
    /// A type variable of a polymorphic name, at one use of it.
    Instance(Symbol),
}

/// A mismatch that reconstruction skipped.
pub(super) struct Conflict {
    pub place: Span,
    pub suspect: Option<Guess>,
}

pub(super) struct Blame {
    pub place: Span,
    pub subject: Subject,
    pub because: Span,
    pub guessed: Ty,
}

pub(super) fn explain(
    mut error: Diagnostic,
    proposal: &Proposal,
    types: &Types,
    globals: &Globals,
    untyped: Language,
) -> Diagnostic {
    let (ErrorKind::Type, Some(place)) = (error.kind, error.span()) else { return error };
    let exact = proposal.blames.iter().find(|blame| blame.place == place);
    let Some(blame) = exact.or_else(|| proposal.blames.iter().find(|blame| blame.place.overlaps(place)))
    else {
        return error;
    };
    // A method that the faulty term itself defines has its type from its body, and not from a use.
    if matches!(blame.subject, Subject::Method(_)) && blame.because.overlaps(place) {
        return error;
    }
    let guessed = TypeWriter::default().write(blame.guessed, types, globals).brief();
    let (what, annotation) = match blame.subject {
        Subject::Parameter(name) => (format!("the type of `{name}`"), format!("`({name} : …)`")),
        Subject::Recursion(name) => {
            (format!("the result of `{name}`"), format!("`let rec {name} … : τ = …`"))
        }
        Subject::Method(name) => {
            (format!("the type of method `{name}`"), format!("`method {name} … : τ = …`"))
        }
        Subject::Attribute(name) => {
            (format!("the type of attribute `{name}`"), format!("`val {name} : τ = …`"))
        }
        Subject::Instance(name) => (format!("a type variable of `{name}`"), "`(e : τ)` on that use".into()),
    };
    if error.labels.iter().all(|label| label.span != blame.because) {
        error = error.label(blame.because, "the guess comes from this use");
    }
    error.note(format!("{what} was guessed to be `{guessed}`")).help(format!(
        "an annotation {annotation} overrides the guess, and `:lang {untyped}` runs the phrase untyped"
    ))
}

/// The error for `new` or `inherit` on something whose type nothing tells.
pub(super) fn unknown_class(
    keyword: &str,
    class: Span,
    subject: Option<Subject>,
    untyped: Language,
) -> Diagnostic {
    let name = match subject {
        Some(Subject::Parameter(name)) => name.as_str(),
        _ => "…",
    };
    Diagnostic::new(ErrorKind::MissingAnnotation, format!("`{keyword}` needs to know the type of this class, which cannot be guessed"))
        .label(class, "which attributes and methods does it have?")
        .help(format!("write its type, as in `({name} : ζ(<get: int> : attr x: int; get: int))`; `:type` shows the type of an existing class"))
        .help(format!("`:lang {untyped}` runs the phrase untyped"))
}
