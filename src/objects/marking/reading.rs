//! Tells from the text of an entry which kind of judgement it states, and reads it.
//!
//! A `⊢` or a `⇓` settles the kind. Other signs do not: `→` also makes function types, `<=` also compares numbers, and
//! `::` also makes lists. So an entry with only those is tried as a relation, then as a step, then as a typing.

use super::configuration::Configuration;
use super::examiner::Examiner;
use super::judgement::Judgement;
use super::self_names;
use super::typing::reading::starts_row;
use crate::marking::{BIG_STEP_SIGNS, Passage, TURNSTILES, Transition};
use crate::objects::syntax::{Frame, Inherited, Kind};
use crate::objects::types::System;
use crate::source::{Result, Symbol};

impl Examiner<'_> {
    /// `parent` is the judgement that this one is a premise of.
    pub(super) fn read_judgement(&mut self, text: &Passage, parent: Option<&Judgement>) -> Result<Judgement> {
        if let Some((context, statement)) = text.split(TURNSTILES) {
            return self.read_in_context(Some(&context), &statement);
        }
        let is_premise_of_computation = parent.is_some_and(|parent| parent.transition().is_some());
        if is_premise_of_computation || has_sign(text, BIG_STEP_SIGNS) {
            return self.read_computation(text, parent);
        }
        self.read_by_trying(text, parent)
    }

    /// If no kind fits, the error is that of the kind which the student most likely meant.
    fn read_by_trying(&mut self, text: &Passage, parent: Option<&Judgement>) -> Result<Judgement> {
        let may_be_typing = has_sign(text, &["::"]);
        let must_be_relation = has_sign(text, &["≲", "∼", "~"]) || (parent.is_some() && !may_be_typing);
        let error_as_relation = match self.read_claim(text) {
            Some(Ok(claim)) => return Ok(Judgement::Relation(claim)),
            Some(Err(error)) if must_be_relation => return Err(error),
            Some(Err(error)) => Some(error),
            None => None,
        };
        let error_as_step = match self.read_computation(text, parent) {
            Ok(step) => return Ok(step),
            Err(error) => error,
        };
        if may_be_typing && !error_as_step.is_cutoff() {
            return self.read_in_context(None, text).or(Err(error_as_step));
        }
        match error_as_relation {
            Some(error) if !has_sign(text, &["→", "->"]) => Err(error),
            _ => Err(error_as_step),
        }
    }

    /// Reads `Γ ⊢ e :: τ`, or `'a <: τ ⊢ τ1 ≲ τ2`, whose context only has bounds of type variables.
    fn read_in_context(&mut self, context: Option<&Passage>, statement: &Passage) -> Result<Judgement> {
        let entries = match context {
            Some(context) => self.read_context(context)?,
            None => Vec::new(),
        };
        let may_be_relation = entries.is_empty() && !has_sign(statement, &["::"]);
        if may_be_relation && let Some(Ok(claim)) = self.read_claim(statement) {
            return Ok(Judgement::Relation(claim));
        }
        if System::of(self.language).is_none() {
            let message = format!("`{}` has no types; `:lang auto` does", self.language);
            return Err(statement.unreadable(message));
        }
        self.read_typing(entries, statement).map(Judgement::Typing)
    }

    /// Reads a step or an evaluation. If it is about a row, it may use the self and the attributes of its parent.
    fn read_computation(&mut self, text: &Passage, parent: Option<&Judgement>) -> Result<Judgement> {
        let Some(Judgement::Step(conclusion, frames) | Judgement::Evaluation(conclusion, frames)) = parent
        else {
            return self.read_in_frames(text, Vec::new());
        };
        if !is_about_row(text) {
            return self.read_in_frames(text, frames.clone());
        }
        let mut judgement = self.read_in_frames(text, frames_around_row(conclusion, frames))?;
        if let Judgement::Step(premise, _) | Judgement::Evaluation(premise, _) = &mut judgement {
            self_names::recognise(premise, conclusion);
        }
        Ok(judgement)
    }

    /// Reads `e ⇓ v` or `e → e'`, where `e` is part of these objects and classes.
    fn read_in_frames(&mut self, text: &Passage, frames: Vec<Frame>) -> Result<Judgement> {
        self.frames = frames.clone();
        if let Some((left, right)) = text.split(BIG_STEP_SIGNS) {
            let before = self.configuration(&left)?;
            let after = self.configuration(&right)?;
            return Ok(Judgement::Evaluation(Transition { before, after, place: left.span() }, frames));
        }
        match Transition::read(self, text) {
            Some(step) => Ok(Judgement::Step(step?, frames)),
            None => Err(text.expected("a judgement, such as `e ⇓ v` or `Γ ⊢ e :: τ`")),
        }
    }
}

fn has_sign(text: &Passage, signs: &[&str]) -> bool {
    text.split(signs).is_some()
}

/// Whether the subject of a step or an evaluation is a row, perhaps inside `⟨row, store⟩`.
fn is_about_row(text: &Passage) -> bool {
    let subject = text.strip_prefix(&["⟨", "<"]).unwrap_or(text.clone());
    // The empty row `ε` only looks like a row when it is cut off from what follows it.
    let first_word = subject.lexemes().next().map(|(_, word)| subject.slice(word));
    starts_row(&subject) || first_word.is_some_and(|word| starts_row(&word))
}

/// The objects and classes around a row that is a premise of `conclusion`, which itself stands in `outer`.
fn frames_around_row(conclusion: &Transition<Configuration>, outer: &[Frame]) -> Vec<Frame> {
    let mut frames = outer.to_vec();
    if frames.is_empty() && conclusion.before.term.is_body() {
        frames.push(Frame::new(Symbol::new("self")));
    }
    match conclusion.before.term.opened().kind() {
        Kind::Object(this, _) | Kind::Class(this, _) => frames.push(Frame::new(this.name)),
        Kind::New(_) => {
            if let Kind::Object(this, _) = conclusion.after.term.opened().kind() {
                frames.push(Frame::new(this.name));
            }
        }
        // The premise is the rest of the row, so it sees what the first item binds.
        Kind::Val(attribute, ..) => {
            if let Some(frame) = frames.last_mut() {
                frame.attributes.push(Inherited { name: attribute.name, is_mutable: attribute.is_mutable });
            }
        }
        Kind::Inherit(heritage, ..) => {
            if let Some(frame) = frames.last_mut() {
                for label in &heritage.attributes {
                    frame.attributes.push(Inherited { name: label.name, is_mutable: false });
                }
                frame.aliases.push(heritage.alias);
            }
        }
        _ => {}
    }
    frames
}
