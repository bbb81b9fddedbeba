//! The object calculi as the session sees them.

use super::define::Extent;
use super::profile::PROFILE;
use super::reading::warnings;
use super::syntax::{Kind, Operator, Phrase, Term};
use super::{Objects, marking, ml_file, rule_sets};
use crate::family::{Assertion, Defined, Description, Family, Profile, Request, Trial};
use crate::lexer::{Token, Tokens};
use crate::marking::{Marking, Task};
use crate::proof::{RuleSet, Style};
use crate::reply::Reply;
use crate::settings::{LanguageId, Settings};
use crate::source::{Result, Source, Symbol};
use std::rc::Rc;

impl Family for Objects {
    fn profile(&self) -> &'static Profile {
        PROFILE
    }

    fn rule_sets(&self, language: LanguageId) -> Vec<RuleSet> {
        rule_sets::of(language)
    }

    fn phrase(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let documentation = tokens.documentation();
        let (phrase, usage) = self.read_program(tokens, settings.language, |parser| parser.phrase())?;
        self.answer_phrase(phrase, usage, documentation, Extent::Evaluation, settings)
    }

    fn assertion(&mut self, Request { tokens, settings, .. }: Request) -> Result<Assertion> {
        let (phrase, usage) = self.read_program(tokens, settings.language, |parser| parser.phrase())?;
        let Phrase::Expression(claim) = phrase else {
            let reply = self.answer_phrase(phrase, usage, None, Extent::Evaluation, settings)?;
            return Ok(Assertion::NoTerm(Box::new(reply)));
        };
        let value = self.value_of(&claim, &usage, settings)?;
        if value.brief() == "true" {
            return Ok(Assertion::Holds { warnings: warnings(&usage) });
        }
        // The left side has to start from the same store as the claim did.
        self.drop_staged();
        let left_side = left_side_of(&claim).and_then(|left| self.value_of(left, &usage, settings).ok());
        Ok(Assertion::failure(&value, left_side))
    }

    fn mark(&self, task: Task) -> Result<Marking> {
        marking::mark(self, task)
    }

    fn commit(&mut self) {
        self.commit_staged();
    }

    fn tidy(&mut self) {
        self.drop_staged();
    }

    fn keep_only(&mut self, names: &[Symbol], before: &dyn Family) {
        self.take_back_all_but(names, &before.as_snapshot_of::<Objects>().globals);
    }

    fn definitions(&self) -> Vec<Defined> {
        self.defined_names()
    }

    fn describe(&self, defined: &Defined, settings: &Settings) -> Description {
        if defined.is_value {
            self.describe_value(defined.name, settings)
        } else {
            self.describe_type(defined.name)
        }
    }

    fn explain_other_rule(&self, name: &str, style: Style) -> Option<String> {
        rule_sets::explain_replaced_rule(name, style)
    }

    fn reads_as_name(&self, tokens: &mut Tokens) -> bool {
        let is_defined = |word: &str| self.globals.values.contains_key(&Symbol::new(word));
        // A function cannot be applied to `let …` or `λx. …` without parentheses, so before these it is no name.
        let next = tokens.text_at(1);
        let is_keyword = ["let", "if", "lambda", "fun", "rec"].contains(&next) && !is_defined(next);
        let can_be_argument = !is_keyword && tokens.peek_at(1) != Token::Lambda;
        can_be_argument && is_defined(tokens.text())
    }

    fn messages(&self, before_hash: Rc<Source>, settings: &Settings) -> Vec<Symbol> {
        self.methods_of_last_term(before_hash, settings.language).unwrap_or_default()
    }

    fn is_cut_like_ocaml(&self, file: &Rc<Source>, trial: &Trial) -> bool {
        ml_file::is_cut_like_ocaml(self, file, trial)
    }
}

/// `a`, if the term is `a = b`.
fn left_side_of(term: &Term) -> Option<&Term> {
    let Kind::App(applied_to_left, _) = term.kind() else { return None };
    let Kind::App(operator, left) = applied_to_left.kind() else { return None };
    match operator.kind() {
        Kind::Operator(Operator::Equal(_)) => Some(left),
        _ => None,
    }
}
