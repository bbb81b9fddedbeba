//! The seam between the session and a family of languages: a verb and tokens go in, a reply comes out.

use crate::proof::{Derivation, Formula, Graph, Moment, Recorder, RuleSet};
use crate::settings::{Language, Settings};
use crate::source::{Diagnostic, ErrorKind, Result, Symbol, Tokens};
use serde_json::{Map, Value};

/// What a phrase or command asks of a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verb {
    Phrase,
    Type,
    Sub,
    Equiv,
    Join,
    Meet,
    Annotate,
    Trace,
    Derive,
    DeriveType,
    DeriveSub,
    DeriveEquiv,
    Graph,
    State,
    Compile,
    Asm,
    Fix,
    Unchecked,
    Vc,
    Verify,
}

pub(crate) trait Family {
    /// Reads the phrase or the command's argument, and answers. Changes wait for [`Family::commit`].
    fn answer(&mut self, verb: Verb, tokens: &mut Tokens, settings: &Settings) -> Result<Reply>;

    /// Makes the last answer's change, now that it has been printed without an interruption.
    fn commit(&mut self);

    /// The definitions in force, the oldest first.
    fn definitions(&self) -> Vec<Defined>;

    /// How `:browse` shows a definition.
    fn describe(&self, defined: &Defined, settings: &Settings) -> Description;

    /// The page for `:help syntax`.
    fn syntax(&self) -> &'static str;

    fn keywords(&self) -> &'static [&'static str];

    fn rule_sets(&self) -> &'static [&'static RuleSet];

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
    pub span: crate::source::Span,
}

pub(crate) struct Description {
    pub signature: Formula,
    pub documentation: Option<String>,
}

#[derive(Default)]
pub(crate) struct Reply {
    pub text: String,
    /// The text only confirms a definition or setting, so `:load` does not show it.
    pub is_confirmation: bool,
    /// The JSON fields. With none and no proof, the text is the field `text`.
    pub fields: Map<String, Value>,
    pub warnings: Vec<String>,
    pub proof: Option<Proof>,
    /// A failure that still has something to show, such as a derivation as far as it got.
    pub error: Option<Diagnostic>,
}

pub(crate) enum Proof {
    /// Lazy, so that it can be printed as it goes. It ends after a moment that has no step.
    Trace(&'static RuleSet, Box<dyn Iterator<Item = Moment>>),
    Derivation(Derivation),
    Graph(Graph),
}

impl Reply {
    pub fn text(text: impl Into<String>) -> Reply {
        Reply { text: text.into(), ..Reply::default() }
    }

    /// A reply that is one formula, which is also the JSON field `key`.
    pub fn formula(key: &str, formula: &Formula, settings: &Settings) -> Reply {
        Reply::text(formula.render_hanging(settings.style())).field(key, formula.for_json())
    }

    pub fn proof(proof: Proof) -> Reply {
        Reply { proof: Some(proof), ..Reply::default() }
    }

    /// What `recorder` saw of a derivation that ended in `outcome`.
    pub fn derivation<T>(recorder: Recorder, outcome: Result<T>) -> Result<Reply> {
        let ran_out_of_room =
            |error: &Diagnostic| recorder.has_overflowed() && error.kind == ErrorKind::Limit;
        let error = outcome.err().filter(|error| !ran_out_of_room(error));
        let failed = error.as_ref().is_some_and(|error| !error.is_cutoff());
        match (recorder.finish(failed), error) {
            (None, Some(error)) => Err(error),
            (_, Some(error)) if error.kind == ErrorKind::Interrupted => Err(error),
            (root, error) => Ok(Reply { proof: root.map(Proof::Derivation), error, ..Reply::default() }),
        }
    }

    pub fn field(mut self, key: &str, value: impl Into<Value>) -> Reply {
        self.fields.insert(key.into(), value.into());
        self
    }

    pub fn confirming(self) -> Reply {
        Reply { is_confirmation: true, ..self }
    }

    pub fn warn(mut self, warnings: impl IntoIterator<Item = String>) -> Reply {
        self.warnings.extend(warnings);
        self
    }
}

impl Verb {
    /// The error for a command that means nothing in `language`.
    pub fn unavailable(self, language: Language) -> Diagnostic {
        let (command, home) = match self {
            Verb::DeriveType => ("derive type".into(), Language::Auto),
            Verb::DeriveSub => ("derive sub".into(), Language::Auto),
            Verb::DeriveEquiv => ("derive equiv".into(), Language::Auto),
            Verb::Unchecked => ("unchecked".into(), Language::WhileT),
            Verb::State | Verb::Compile | Verb::Asm | Verb::Fix | Verb::Vc | Verb::Verify => {
                (format!("{self:?}").to_lowercase(), Language::While)
            }
            _ => (format!("{self:?}").to_lowercase(), Language::Auto),
        };
        let home = match self {
            Verb::Type | Verb::DeriveType if language.is_while() => Language::WhileT,
            Verb::Equiv if language.is_while() => Language::While,
            _ => home,
        };
        Diagnostic::new(
            ErrorKind::NotInLanguage,
            format!("`:{command}` has no meaning in the language `{language}`"),
        )
        .help(format!("switch with `:lang {home}`"))
    }
}
