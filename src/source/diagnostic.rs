//! Errors as data. `report` draws them.
//!
//! An error is built in a chain, as in `Diagnostic::new(kind, "what is wrong").label(span, "here").help("what to do")`.

use super::{Span, wording};
use std::{fmt, ops::Deref};

/// Why a phrase failed. Its [`Display`](fmt::Display) form is the `error` field of the JSON output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is no phrase.
    Syntax,
    /// A name has no binder or definition.
    Unbound,
    /// The current language or engine lacks a construct.
    NotInLanguage,
    /// A type annotation or loop invariant is needed.
    MissingAnnotation,
    /// The phrase breaks a typing rule.
    Type,
    /// No rule of evaluation applies.
    Stuck,
    /// `/` or `mod` met a zero divisor.
    DivisionByZero,
    /// A Hoare triple was refuted or could not be decided.
    Unproved,
    /// The phrase needs more time, memory or depth than allowed.
    Limit,
    /// The user pressed Ctrl-C.
    Interrupted,
    /// A command is unknown or misused.
    Command,
    /// A file cannot be read or written.
    Io,
    /// The phrase has hit a bug in oolam.
    Internal,
    /// `hd` or `tl` met the empty list.
    EmptyList,
    /// Written work has a mistake, or an assertion fails.
    Wrong,
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            ErrorKind::Syntax => "syntax",
            ErrorKind::Unbound => "unbound",
            ErrorKind::NotInLanguage => "not-in-language",
            ErrorKind::MissingAnnotation => "missing-annotation",
            ErrorKind::Type => "type",
            ErrorKind::Stuck => "stuck",
            ErrorKind::DivisionByZero => "division-by-zero",
            ErrorKind::Unproved => "unproved",
            ErrorKind::Limit => "limit",
            ErrorKind::Interrupted => "interrupted",
            ErrorKind::Command => "command",
            ErrorKind::Io => "io",
            ErrorKind::Internal => "internal",
            ErrorKind::EmptyList => "empty-list",
            ErrorKind::Wrong => "wrong",
        })
    }
}

pub(crate) type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// Boxed, to keep the results of deeply recursive functions one word wide.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Details {
    pub kind: ErrorKind,
    pub message: String,
    /// The first label is the place of the error.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    pub helps: Vec<String>,
    /// More input could still make the phrase whole.
    pub incomplete: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Label {
    pub span: Span,
    pub text: String,
}

impl Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl Diagnostic {
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Diagnostic {
        Diagnostic(Box::new(Details {
            kind,
            message: wording::shorten_words(&message.into()),
            labels: Vec::new(),
            notes: Vec::new(),
            helps: Vec::new(),
            incomplete: false,
        }))
    }

    pub fn limit(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Limit, message)
    }

    pub fn command(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Command, message)
    }

    /// "cannot `action` `name`", with the reason that the system gives.
    pub fn io(action: &str, name: &str, error: &std::io::Error) -> Diagnostic {
        Diagnostic::new(ErrorKind::Io, format!("cannot {action} `{name}`: {}", wording::cause(error)))
    }

    /// Points at a place. A term that nobody wrote has none, and gets no label.
    pub fn label(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        if span != Span::NOWHERE {
            self.0.labels.push(Label { span, text: wording::shorten_words(&text.into()) });
        }
        self
    }

    /// Adds a fact that explains the error.
    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.0.notes.push(wording::shorten_words(&note.into()));
        self
    }

    /// Adds advice on what to do.
    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.0.helps.push(wording::shorten_words(&help.into()));
        self
    }

    pub fn maybe_help(self, help: Option<impl Into<String>>) -> Diagnostic {
        match help {
            Some(help) => self.help(help),
            None => self,
        }
    }

    /// Adds "did you mean" if one of `known` is spelled nearly as `typed`.
    pub fn suggest<'a>(self, typed: &str, known: impl IntoIterator<Item = &'a str>) -> Diagnostic {
        self.maybe_help(wording::nearest(typed, known).map(|near| format!("did you mean `{near}`?")))
    }

    /// Says that more input could still make the phrase whole, so that a prompt waits for it.
    pub fn incomplete(mut self) -> Diagnostic {
        self.0.incomplete = true;
        self
    }

    /// The place of the error, if it has one.
    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }

    /// The phrase was cut short, so the error says nothing about the phrase itself.
    pub fn is_cutoff(&self) -> bool {
        matches!(self.kind, ErrorKind::Limit | ErrorKind::Interrupted | ErrorKind::Internal)
    }
}
