//! Why an entry is not right.

use crate::proof::Rule;
use crate::source::{Diagnostic, ErrorKind, Span};

/// A wrong entry gets the first that fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Reason {
    Syntax,
    Rule,
    Skipped,
    Redex,
    Capture,
    Premises,
    Result,
}

#[derive(Clone)]
pub(crate) enum Fault {
    Wrong {
        reason: Reason,
        place: Span,
        message: String,
        /// The rule is for another form of term altogether.
        is_misfit: bool,
    },
    Undecided(String),
    /// Marking itself has been cut short.
    Cutoff(Diagnostic),
}

pub(crate) type Checked<T = ()> = Result<T, Fault>;

impl Reason {
    pub fn at(self, place: Span, message: impl Into<String>) -> Fault {
        Fault::Wrong { reason: self, place, message: message.into(), is_misfit: false }
    }

    pub fn word(self) -> &'static str {
        match self {
            Reason::Syntax => "syntax",
            Reason::Rule => "rule",
            Reason::Skipped => "skipped",
            Reason::Redex => "redex",
            Reason::Capture => "capture",
            Reason::Premises => "premises",
            Reason::Result => "result",
        }
    }
}

impl Fault {
    /// For a text that has no meaning.
    pub fn syntax(error: Diagnostic) -> Fault {
        // The language of an exercise is not the student's to change.
        let advice = error.helps.first().filter(|_| error.kind != ErrorKind::NotInLanguage);
        Fault::of(Reason::Syntax, &error, advice)
    }

    /// The same mistake, with `lead` and a colon before its explanation.
    pub(super) fn introduced_by(mut self, lead: &str) -> Fault {
        if let Fault::Wrong { message, .. } = &mut self {
            *message = format!("{lead}: {message}");
        }
        self
    }

    fn of(reason: Reason, error: &Diagnostic, advice: Option<&String>) -> Fault {
        if error.is_cutoff() {
            return Fault::Cutoff(error.clone());
        }
        let message = error.message.replace("the input ends", "the text ends");
        let advice = advice.map_or(String::new(), |advice| format!("; {advice}"));
        reason.at(error.span().unwrap_or(Span::NOWHERE), message + &advice)
    }
}

/// For a text whose meaning cannot be worked out.
impl From<Diagnostic> for Fault {
    fn from(error: Diagnostic) -> Fault {
        Fault::of(Reason::Result, &error, None)
    }
}

pub(crate) fn require(holds: bool, place: Span, message: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(Reason::Result.at(place, message())) }
}

/// The subject at `place` does not have the form that the rule is for.
pub(crate) fn misfit(rule: Rule, place: Span) -> Fault {
    misfit_for(rule, rule.situation(), place)
}

pub(super) fn misfit_for(rule: Rule, situation: &str, place: Span) -> Fault {
    let message = format!("{} does not apply here: it is for {situation}", rule.name());
    Fault::Wrong { reason: Reason::Result, place, message, is_misfit: true }
}

/// How a language speaks of its rules in a mark.
pub(crate) trait Wording {
    /// Completes "this rule is for …".
    fn situation(&self, rule: Rule) -> &'static str {
        rule.situation()
    }
}

/// The smallest part in which what is written differs from what is wanted.
pub(crate) struct Difference {
    pub wanted: String,
    pub found: String,
    pub place: Span,
}

impl Difference {
    /// `lead` is what wants it, as in "Op gives".
    pub fn fault(self, lead: &str) -> Fault {
        Reason::Result.at(self.place, format!("{lead} `{}` here, not `{}`", self.wanted, self.found))
    }

    /// For a difference in a premise, which its conclusion at `place` is blamed for.
    pub fn in_premise(self, rule: Rule, what: &str, place: Span) -> Fault {
        let Difference { wanted, found, .. } = self;
        let problem = match what.contains(&format!("`{wanted}`")) {
            true => ", and has none".into(),
            false => format!("; yours has `{found}` in place of `{wanted}`"),
        };
        Reason::Result.at(place, format!("{} needs a premise {what}{problem}", rule.name()))
    }
}
