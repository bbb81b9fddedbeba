//! Why an entry is not right.
//!
//! Every check of an entry returns [`Checked`], so that a rule reads as a list of conditions with a `?` after each.
//! The usual way to fail is `Reason::Result.at(place, "…")`, or to report a [`Difference`] between two terms.

use crate::proof::Rule;
use crate::source::{Diagnostic, ErrorKind, Span};

/// The kinds of mistake. A wrong entry gets the first that fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Reason {
    /// The entry does not parse.
    Syntax,
    /// It would be right under the name of another rule.
    Rule,
    /// It is a later term of the computation, but not the next.
    Skipped,
    /// It contracts a redex whose turn has not come.
    Redex,
    /// It substitutes without renaming a bound variable that is in the way.
    Capture,
    /// It has the wrong number or kind of premises.
    Premises,
    /// It is wrong in any other way.
    Result,
}

#[derive(Clone)]
pub(crate) enum Fault {
    Wrong {
        reason: Reason,
        /// The part to underline.
        place: Span,
        message: String,
        /// The rule that was tried is for another form of term altogether, as Cond is for `1 + 2`.
        is_misfit: bool,
    },
    /// The solver or a search has given up, for this reason.
    Undecided(String),
    /// Marking itself has been cut short, by Ctrl-C or by a limit. Then the whole work gets no marks.
    Cutoff(Diagnostic),
}

pub(crate) type Checked<T = ()> = Result<T, Fault>;

impl Reason {
    /// A mistake of this kind.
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
    /// The fault of an entry that a parser has rejected.
    pub fn syntax(error: Diagnostic) -> Fault {
        // For `NotInLanguage` the help says to switch the language, which a student cannot do in an exercise.
        let help = if error.kind == ErrorKind::NotInLanguage { None } else { error.helps.first() };
        Fault::of_error(Reason::Syntax, &error, help)
    }

    fn of_error(reason: Reason, error: &Diagnostic, help: Option<&String>) -> Fault {
        if error.is_cutoff() {
            return Fault::Cutoff(error.clone());
        }
        let mut message = error.message.replace("the input ends", "the text ends");
        if let Some(help) = help {
            message += &format!("; {help}");
        }
        reason.at(error.span().unwrap_or(Span::NOWHERE), message)
    }

    /// The same mistake, with `introduction` and a colon before its message.
    pub(super) fn introduced_by(mut self, introduction: &str) -> Fault {
        if let Fault::Wrong { message, .. } = &mut self {
            *message = format!("{introduction}: {message}");
        }
        self
    }
}

/// An error in working out what an entry should be, such as a division by zero, makes the entry wrong.
impl From<Diagnostic> for Fault {
    fn from(error: Diagnostic) -> Fault {
        Fault::of_error(Reason::Result, &error, None)
    }
}

/// Blames `place` unless a condition holds.
pub(crate) fn require(holds: bool, place: Span, message: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(Reason::Result.at(place, message())) }
}

/// The fault of a term at `place` that does not have the form which `rule` is for.
pub(crate) fn misfit(rule: Rule, place: Span) -> Fault {
    misfit_in_words(rule, rule.situation(), place)
}

/// As [`misfit`], where a language has its own words for the situation of the rule.
pub(super) fn misfit_in_words(rule: Rule, situation: &str, place: Span) -> Fault {
    let message = format!("{} does not apply here: it is for {situation}", rule.name());
    Fault::Wrong { reason: Reason::Result, place, message, is_misfit: true }
}

/// How a language speaks of its rules in a mark.
pub(crate) trait RuleWording {
    /// Completes the sentence "this rule is for …".
    fn situation(&self, rule: Rule) -> &'static str {
        rule.situation()
    }
}

/// The smallest part in which what is written differs from what is wanted. For `5 * 6` in place of `5 * 5`, it is
/// the `6`.
pub(crate) struct Difference {
    pub wanted: String,
    pub found: String,
    /// Where `found` is written.
    pub place: Span,
}

impl Difference {
    /// `source` says where the wanted part comes from. With "Op gives", the message is "Op gives `5` here, not `6`".
    pub fn fault(self, source: &str) -> Fault {
        Reason::Result.at(self.place, format!("{source} `{}` here, not `{}`", self.wanted, self.found))
    }

    /// The fault of a conclusion at `place` whose premise has this difference. `what` describes the premise that
    /// `rule` needs, as in "about `f x`".
    pub fn in_premise(self, rule: Rule, what: &str, place: Span) -> Fault {
        let Difference { wanted, found, .. } = self;
        // If `what` quotes exactly the part that differs, the premise is about another term altogether.
        let differs_as_a_whole = what.contains(&format!("`{wanted}`"));
        let problem = if differs_as_a_whole {
            ", and has none".to_string()
        } else {
            format!("; yours has `{found}` in place of `{wanted}`")
        };
        Reason::Result.at(place, format!("{} needs a premise {what}{problem}", rule.name()))
    }
}
