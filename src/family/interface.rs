//! What the session asks of a family.
//!
//! A phrase changes the definitions in two stages, so that one that fails or is interrupted leaves no trace. The
//! family first answers, and only stages the change: it keeps it aside. Once the answer has been shown, the session
//! calls [`Family::commit`]. Before the next phrase it calls [`Family::tidy`], which drops a change that is still
//! staged.

use super::{CommandTable, NamedLanguage, Profile, Request, Trial};
use crate::lexer::Tokens;
use crate::marking::{Marking, Task};
use crate::proof::{Formula, RuleSet, Style};
use crate::reply::Reply;
use crate::settings::{LanguageId, Settings};
use crate::source::{Result, Source, Span, Symbol};
use std::any::Any;
use std::rc::Rc;

pub(crate) trait Family: CommandTable + Snapshot {
    fn profile(&self) -> &'static Profile;

    /// The languages that it has made at run time, beside those of its profile.
    fn named_languages(&self) -> Vec<NamedLanguage> {
        Vec::new()
    }

    /// The rules of a language, for `:help` and the quiz. Where two have one name, the earlier one is meant.
    fn rule_sets(&self, language: LanguageId) -> Vec<RuleSet>;

    /// Answers a phrase, which is any input that is no command.
    fn phrase(&mut self, request: Request) -> Result<Reply>;

    /// Reads the phrase after `:assert`, and finds out whether it is true.
    fn assertion(&mut self, request: Request) -> Result<Assertion>;

    /// Marks written work.
    fn mark(&self, task: Task) -> Result<Marking>;

    /// Makes the change that the last phrase or command has staged.
    fn commit(&mut self);

    /// Drops all that the last phrase or command has left behind without a commit.
    fn tidy(&mut self);

    /// Goes back to the definitions of the snapshot `before`, except that the `names` keep their present meaning. An
    /// exercise uses this to keep a student's answer from redefining what its tests call.
    fn keep_only(&mut self, names: &[Symbol], before: &dyn Family);

    /// The definitions in force, the oldest first.
    fn definitions(&self) -> Vec<Defined>;

    /// How `:browse` shows a definition.
    fn describe(&self, defined: &Defined, settings: &Settings) -> Description;

    /// What `:help` says about a rule that is in none of the rule sets, but that written work may use.
    fn explain_other_rule(&self, _name: &str, _style: Style) -> Option<String> {
        None
    }

    /// Whether the word that `tokens` start with is a name of the user's. If so, `:derive step x` is about the
    /// term `step x`.
    fn reads_as_name(&self, _tokens: &mut Tokens) -> bool {
        false
    }

    /// What completes `o#`. It gets the text before the `#`, and lists the methods of the term at its end.
    fn messages(&self, _before_hash: Rc<Source>, _settings: &Settings) -> Vec<Symbol> {
        Vec::new()
    }

    /// Whether a `.ml` file is to be cut into phrases as OCaml would cut it, and not by its lines.
    fn is_cut_like_ocaml(&self, _file: &Rc<Source>, _trial: &Trial) -> bool {
        false
    }
}

/// `Clone` and `Default` for a `dyn Family`, which cannot have these traits. A family that has both gets this one.
pub(crate) trait Snapshot: Any {
    /// The family with its present definitions, to which the session can go back.
    fn snapshot(&self) -> Box<dyn Family>;

    /// The family without any definitions.
    fn emptied(&self) -> Box<dyn Family>;
}

impl<F: Family + Clone + Default> Snapshot for F {
    fn snapshot(&self) -> Box<dyn Family> {
        Box::new(self.clone())
    }

    fn emptied(&self) -> Box<dyn Family> {
        Box::new(F::default())
    }
}

impl dyn Family {
    /// The snapshot with its real type. [`Family::keep_only`] needs this to look into `before`.
    pub fn as_snapshot_of<F: Family>(&self) -> &F {
        let any: &dyn Any = self;
        any.downcast_ref().expect("a snapshot has the type of its family")
    }

    /// The language that errors suggest, and that the family's libraries are loaded in.
    pub fn first_language(&self) -> Option<LanguageId> {
        match self.profile().languages.first() {
            Some(language) => Some(LanguageId::BuiltIn(*language)),
            None => self.named_languages().first().map(|language| LanguageId::Named(language.name)),
        }
    }

    pub fn has_language(&self, language: LanguageId) -> bool {
        match language {
            LanguageId::BuiltIn(language) => self.profile().languages.contains(&language),
            LanguageId::Named(name) => self.named_languages().iter().any(|language| language.name == name),
        }
    }

    pub fn keywords(&self) -> &'static [&'static str] {
        self.profile().keywords
    }
}

/// What has come of the phrase after `:assert`.
pub(crate) enum Assertion {
    Holds {
        warnings: Vec<String>,
    },
    Fails {
        /// Completes the sentence "the assertion fails: …".
        why: String,
    },
    /// The phrase is no term, and this is the reply that it would get without `:assert`. If that is a ruling, as for a
    /// Hoare triple, the ruling decides. Any other reply, as for a definition, makes `:assert` an error.
    NoTerm(Box<Reply>),
}

impl Assertion {
    /// The failure of a term that has this value. If the term is an equation, the value of its left side says more.
    pub fn failure(value: &Formula, left_side: Option<Formula>) -> Assertion {
        let why = match left_side {
            Some(left_side) => format!("its left side is `{}`", left_side.brief()),
            None => format!("it is `{}`", value.brief()),
        };
        Assertion::Fails { why }
    }
}

/// A name that the user has defined.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Defined {
    pub name: Symbol,
    /// False for a type, a procedure or a function of While. These may have the same name as a value.
    pub is_value: bool,
    /// Where it was written.
    pub span: Span,
}

pub(crate) struct Description {
    /// The name with its type, or with what it stands for.
    pub signature: Formula,
    /// The `(** … *)` comment above the definition.
    pub documentation: Option<String>,
}
