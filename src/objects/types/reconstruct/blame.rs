//! Explains a type error that a guess has led to: which guess, from which use, and how to override it.
//!
//! In `fun x -> (x + 1, not x)`, the checker complains about `not x`. The user also needs to hear that `x` was
//! guessed to be an `int`, and that the guess comes from `x + 1`.

use super::guess::Subject;
use crate::objects::types::{Ty, TypeWriter, Types, Typing};
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Span};

/// A conflict, with the guess that is likely to have caused it.
pub(super) struct Blame {
    /// Where the types did not match.
    pub place: Span,
    pub subject: Subject,
    /// The use that the guess comes from.
    pub first_use: Span,
    pub guessed: Ty,
}

/// The checker's `error`, with a note on the guess behind it if there is one.
pub(super) fn explain(mut error: Diagnostic, blames: &[Blame], typing: &Typing, types: &Types) -> Diagnostic {
    let Some(blame) = blame_for(&error, blames) else { return error };
    if error.labels.iter().all(|label| label.span != blame.first_use) {
        error = error.label(blame.first_use, "the guess comes from this use");
    }
    let what = description(blame.subject);
    let guessed = TypeWriter::default().write(blame.guessed, types, typing.globals).brief();
    let annotation = annotation_for(blame.subject);
    let untyped = typing.usage.untyped_language();
    error.note(format!("{what} was guessed to be `{guessed}`")).help(format!(
        "an annotation {annotation} overrides the guess, and `:lang {untyped}` runs the phrase untyped"
    ))
}

/// The blame at the very place of a type error, or else one that overlaps it.
fn blame_for<'b>(error: &Diagnostic, blames: &'b [Blame]) -> Option<&'b Blame> {
    if error.kind != ErrorKind::Type {
        return None;
    }
    let place = error.span()?;
    let blame = match blames.iter().find(|blame| blame.place == place) {
        Some(exact) => exact,
        None => blames.iter().find(|blame| blame.place.overlaps(place))?,
    };
    // A method that the faulty term itself defines has its type from its body, and not from a use.
    if matches!(blame.subject, Subject::Method(_)) && blame.first_use.overlaps(place) {
        return None;
    }
    Some(blame)
}

fn description(subject: Subject) -> String {
    match subject {
        Subject::Parameter(name) => format!("the type of `{name}`"),
        Subject::Recursion(name) => format!("the result of `{name}`"),
        Subject::Method(name) => format!("the type of method `{name}`"),
        Subject::Attribute(name) => format!("the type of attribute `{name}`"),
        Subject::Instance(name) => format!("a type variable of `{name}`"),
    }
}

fn annotation_for(subject: Subject) -> String {
    match subject {
        Subject::Parameter(name) => format!("`({name} : …)`"),
        Subject::Recursion(name) => format!("`let rec {name} … : τ = …`"),
        Subject::Method(name) => format!("`method {name} … : τ = …`"),
        Subject::Attribute(name) => format!("`val {name} : τ = …`"),
        Subject::Instance(_) => "`(e : τ)` on that use".into(),
    }
}

/// The error for a `new` or `inherit`, as `keyword` says, of a class whose type nothing tells.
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
    let message = format!("`{keyword}` needs to know the type of this class, which cannot be guessed");
    Diagnostic::new(ErrorKind::MissingAnnotation, message)
        .label(class, "which attributes and methods does it have?")
        .help(format!(
            "write its type, as in `({name} : ζ(<get: int> : attr x: int; get: int))`; \
             `:type` shows the type of an existing class"
        ))
        .help(format!("`:lang {untyped}` runs the phrase untyped"))
}
