//! Tells the judgements of the object calculi apart, and hands each to its rules.

use super::configuration::Configuration;
use super::examiner::Examiner;
use super::relations::{Claim, as_claim};
use super::typing::{Typing, starts_row};
use super::{big_step, inference, self_names};
use crate::marking::{
    BIG_STEP_SIGNS, Calculus, Checked, Fault, Form, Machine, Marking, Passage, Premises, Reason, TURNSTILES,
    Task, Transition, mark_steps, mark_tree,
};
use crate::objects::Objects;
use crate::objects::eval::{rules as evaluation, rules_beyond as beyond};
use crate::objects::syntax::{Frame, Inherited, Kind};
use crate::objects::types::rules::{self, declarative};
use crate::objects::types::{Relation, Shape, System, Ty};
use crate::proof::{Rule, RuleSet};
use crate::settings::Language::{self, *};
use crate::source::{Result, Symbol};

/// Those of evaluation have the objects and classes that their subject is part of.
pub(super) enum Judgement {
    Step(Transition<Configuration>, Vec<Frame>),
    Evaluation(Transition<Configuration>, Vec<Frame>),
    Typing(Typing),
    Relation(Claim),
}

pub(crate) fn mark(session: &Objects, task: Task) -> Result<Marking> {
    let mut examiner = Examiner::new(session, task.settings.language);
    match task.work.form {
        Form::Steps => mark_steps(&mut examiner, task),
        Form::Tree => mark_tree(&mut examiner, task),
        Form::Result => {
            let goal = examiner.lone_type(task.goal())?;
            task.work.mark_whole(|answer| examiner.check_type(goal, answer))
        }
    }
}

impl Judgement {
    fn transition(&self) -> Option<(&Transition<Configuration>, &[Frame])> {
        match self {
            Judgement::Step(own, frames) | Judgement::Evaluation(own, frames) => Some((own, frames)),
            _ => None,
        }
    }
}

/// Those around a row that is a premise of `parent`.
fn frames_above(parent: &Transition<Configuration>, frames: &[Frame]) -> Vec<Frame> {
    let mut frames = frames.to_vec();
    if frames.is_empty() && parent.before.term.is_body() {
        frames.push(Frame::new(Symbol::new("self")));
    }
    match (parent.before.term.opened().kind(), parent.after.term.opened().kind(), frames.last_mut()) {
        (Kind::Object(this, _) | Kind::Class(this, _), ..) | (Kind::New(_), Kind::Object(this, _), _) => {
            frames.push(Frame::new(this.name))
        }
        (Kind::Val(attribute, ..), _, Some(frame)) => {
            frame.attributes.push(Inherited { name: attribute.name, is_mutable: attribute.is_mutable })
        }
        (Kind::Inherit(heritage, ..), _, Some(frame)) => {
            frame.attributes.extend(
                heritage.attributes.iter().map(|label| Inherited { name: label.name, is_mutable: false }),
            );
            frame.aliases.push(heritage.alias);
        }
        _ => {}
    }
    frames
}

impl Examiner<'_> {
    fn lone_type(&mut self, text: &Passage) -> Result<Ty> {
        self.apart(|examiner| examiner.type_expr(text).and_then(|ty| examiner.elaborate(&ty)))
    }

    fn check_type(&mut self, goal: Ty, answer: &Passage) -> Checked {
        let (found, mut types) = (self.lone_type(answer).map_err(Fault::syntax)?, self.types());
        let problem = match (
            types.holds(Relation::Subtype, goal, found),
            types.holds(Relation::Subtype, found, goal),
        ) {
            _ if types.are_renamings(goal, found) => return Ok(()),
            (true, _) => "this type is too large: the one that is asked for is a proper subtype of it",
            (_, true) => "this type is too small: the one that is asked for is a proper supertype of it",
            _ if types.variables(goal).len() > types.variables(found).len() => {
                "the type that is asked for is more general"
            }
            _ => "this is not the type that is asked for, nor a subtype or supertype of it",
        };
        Err(Reason::Result.at(answer.span(), problem))
    }

    fn read_evaluation(&mut self, text: &Passage, frames: Vec<Frame>) -> Result<Judgement> {
        self.frames = frames.clone();
        let Some((left, right)) = text.split(BIG_STEP_SIGNS) else {
            let step = Transition::read(self, text)
                .unwrap_or_else(|| Err(text.unlike("a judgement, such as `e ⇓ v` or `Γ ⊢ e :: τ`")));
            return Ok(Judgement::Step(step?, frames));
        };
        let evaluation = Transition {
            before: self.configuration(&left)?,
            after: self.configuration(&right)?,
            place: left.span(),
        };
        Ok(Judgement::Evaluation(evaluation, frames))
    }

    fn read_computation(&mut self, text: &Passage, parent: Option<&Judgement>) -> Result<Judgement> {
        let Some((parent, outer)) = parent.and_then(Judgement::transition) else {
            return self.read_evaluation(text, Vec::new());
        };
        let subject = text.after(&["⟨", "<"]).unwrap_or(text.clone());
        let first_word = subject.lexemes().next().map(|(_, word)| subject.slice(word));
        if !starts_row(&subject) && !first_word.is_some_and(|word| starts_row(&word)) {
            return self.read_evaluation(text, outer.to_vec());
        }
        let mut judgement = self.read_evaluation(text, frames_above(parent, outer))?;
        if let Judgement::Step(own, _) | Judgement::Evaluation(own, _) = &mut judgement {
            self_names::recognise(own, parent);
        }
        Ok(judgement)
    }

    fn read_in_context(&mut self, context: Option<&Passage>, claim: &Passage) -> Result<Judgement> {
        let mut entries = Vec::new();
        context.into_iter().try_for_each(|context| self.read_context(context, &mut entries))?;
        let is_typed = System::of(self.language).is_some();
        if entries.is_empty()
            && claim.split(&["::"]).is_none()
            && let Some(Ok(claim)) = self.read_claim(claim)
        {
            return Ok(Judgement::Relation(claim));
        }
        if !is_typed {
            return Err(claim.unreadable(format!("`{}` has no types; `:lang auto` does", self.language)));
        }
        self.read_typing(entries, claim).map(Judgement::Typing)
    }
}

fn listed(sets: &[(bool, &RuleSet)]) -> Vec<Rule> {
    sets.iter().filter(|(is_offered, _)| *is_offered).flat_map(|(_, set)| set.rules.iter()).copied().collect()
}

fn typing_rules(language: Language) -> Vec<Rule> {
    let has_subsumption = System::of(language).is_some_and(|system| system.implicit_subtyping);
    let mut all = listed(&[
        (true, rules::typing::ALL),
        (language == Auto, rules::typing_beyond::ALL),
        (true, declarative::ALL),
    ]);
    all.retain(|rule| match rule.name() {
        name if name.ends_with("Subsume") => has_subsumption,
        _ => *rule != declarative::EQUIV || matches!(language, Lrt | Lsrt | Ltc | Auto),
    });
    all
}

impl Calculus for Examiner<'_> {
    type Judgement = Judgement;

    fn read(&mut self, text: &Passage, parent: Option<&Judgement>) -> Result<Judgement> {
        if let Some((context, claim)) = text.split(TURNSTILES) {
            return self.read_in_context(Some(&context), &claim);
        }
        let is_computation = parent.is_some_and(|parent| parent.transition().is_some())
            || text.split(BIG_STEP_SIGNS).is_some();
        match (is_computation, (!is_computation).then(|| self.read_claim(text)).flatten()) {
            (true, _) => self.read_computation(text, parent),
            (_, Some(Ok(claim))) => Ok(Judgement::Relation(claim)),
            (_, Some(Err(error)))
                if text.split(&["≲", "∼", "~"]).is_some()
                    || parent.is_some() && text.split(&["::"]).is_none() =>
            {
                Err(error)
            }
            (_, claim) => self.read_computation(text, parent).or_else(|error| match claim {
                _ if text.split(&["::"]).is_some() && !error.is_cutoff() => {
                    self.read_in_context(None, text).or(Err(error))
                }
                Some(Err(error)) if text.split(&["→", "->"]).is_none() => Err(error),
                _ => Err(error),
            }),
        }
    }

    fn read_goal(&mut self, text: &Passage) -> Result<Judgement> {
        self.apart(|examiner| examiner.read(text, None))
    }

    fn rules(&self, judgement: &Judgement) -> Vec<Rule> {
        let language = self.language;
        let (is_extended, by_name) = (matches!(language, Auto | Lx), language == Lfn);
        match judgement {
            Judgement::Step(..) => listed(&[
                (by_name, beyond::small_by_name::ALL),
                (true, evaluation::small::ALL),
                (is_extended, beyond::small::ALL),
            ]),
            Judgement::Evaluation(..) => listed(&[
                (by_name, beyond::big_by_name::ALL),
                (true, evaluation::big::ALL),
                (is_extended, beyond::big::ALL),
            ]),
            Judgement::Typing(_) => typing_rules(language),
            Judgement::Relation(_) => listed(&[
                (true, rules::relation::ALL),
                (is_extended, rules::relation_of_data::ALL),
                (matches!(language, Lsub | Lco | Lsrt | Ltc | Auto), rules::declarative_relation::ALL),
            ]),
        }
    }

    fn apply(&mut self, by: Rule, judgement: &Judgement, premises: &mut Premises<Judgement>) -> Checked {
        match judgement {
            Judgement::Step(step, _) => step.check(self, by, premises, |premise| match premise {
                Judgement::Step(step, _) => Some(step),
                _ => None,
            }),
            Judgement::Evaluation(evaluation, _) => big_step::check(self, by, evaluation, premises),
            Judgement::Typing(typing) => inference::check(self, by, typing, premises),
            Judgement::Relation(claim) => self.check_claim(by, claim, premises),
        }
    }

    fn accept(&mut self, judgement: &Judgement) {
        if let Judgement::Typing(_) = judgement {
            self.annotated = std::mem::take(&mut self.tried);
        }
    }

    fn side_condition(&mut self, text: &Passage, beside: &Judgement) -> Checked {
        self.frames = beside.transition().map_or(Vec::new(), |(_, frames)| frames.to_vec());
        self.check_side_condition(text, beside)
    }

    fn is_relation(&self, judgement: &Judgement) -> bool {
        as_claim(judgement).is_some()
    }

    fn is_trivial(&self, judgement: &Judgement) -> bool {
        as_claim(judgement).is_some_and(|claim| self.are_equivalent(claim.left, claim.right))
    }

    fn have_one_goal(&mut self, one: &Judgement, other: &Judgement) -> bool {
        match (one, other) {
            (Judgement::Step(one, _), Judgement::Step(other, _))
            | (Judgement::Evaluation(one, _), Judgement::Evaluation(other, _)) => {
                self.is_same(&one.before, &other.before)
            }
            (Judgement::Typing(one), Judgement::Typing(other)) => self.have_one_subject(one, other),
            (Judgement::Relation(one), Judgement::Relation(other)) => {
                let mut types = self.types();
                let [pair, other_pair] =
                    [one, other].map(|claim| types.add(Shape::Arrow(claim.left, claim.right)));
                one.relation == other.relation && types.are_renamings(pair, other_pair)
            }
            _ => false,
        }
    }
}
