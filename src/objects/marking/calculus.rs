//! Where marking starts: says which rules a language has for each kind of judgement, and who checks them.

use super::examiner::Examiner;
use super::judgement::Judgement;
use super::{big_step, relations, typing};
use crate::marking::{
    Calculus, Checked, Form, Machine, Marking, Passage, Premises, Task, mark_steps, mark_tree,
};
use crate::objects::Objects;
use crate::objects::eval::{rules as evaluation, rules_beyond as beyond};
use crate::objects::types::System;
use crate::objects::types::rules::{self, declarative};
use crate::proof::Rule;
use crate::settings::Language;
use crate::source::Result;

pub(crate) fn mark(session: &Objects, task: Task) -> Result<Marking> {
    let mut examiner = Examiner::new(session, task.settings.language);
    match task.work.form {
        Form::Steps => mark_steps(&mut examiner, task),
        Form::Tree => mark_tree(&mut examiner, task),
        Form::Result => {
            let asked = examiner.read_lone_type(task.goal())?;
            task.work.mark_whole(|answer| examiner.check_asked_type(asked, answer))
        }
    }
}

impl Calculus for Examiner<'_> {
    type Judgement = Judgement;

    fn read(&mut self, text: &Passage, parent: Option<&Judgement>) -> Result<Judgement> {
        self.read_judgement(text, parent)
    }

    fn read_goal(&mut self, text: &Passage) -> Result<Judgement> {
        self.with_own_type_variables(|examiner| examiner.read_judgement(text, None))
    }

    fn rules(&self, judgement: &Judgement) -> Vec<Rule> {
        match judgement {
            Judgement::Step(..) => small_step_rules(self.language),
            Judgement::Evaluation(..) => big_step_rules(self.language),
            Judgement::Typing(_) => typing_rules(self.language),
            Judgement::Relation(_) => relation_rules(self.language),
        }
    }

    fn apply(&mut self, by: Rule, judgement: &Judgement, premises: &mut Premises<Judgement>) -> Checked {
        match judgement {
            Judgement::Step(step, _) => step.check(self, by, premises, Judgement::as_step),
            Judgement::Evaluation(evaluation, _) => big_step::check(self, by, evaluation, premises),
            Judgement::Typing(conclusion) => typing::rules::check(self, by, conclusion, premises),
            Judgement::Relation(claim) => relations::check(self, by, claim, premises),
        }
    }

    fn accept(&mut self, judgement: &Judgement) {
        if let Judgement::Typing(_) = judgement {
            self.annotation_variables = std::mem::take(&mut self.tentative_annotation_variables);
        }
    }

    fn side_condition(&mut self, text: &Passage, beside: &Judgement) -> Checked {
        self.frames = beside.frames().to_vec();
        self.check_side_condition(text, beside)
    }

    fn is_relation(&self, judgement: &Judgement) -> bool {
        judgement.is_claim()
    }

    fn is_trivial(&self, judgement: &Judgement) -> bool {
        let Some(claim) = judgement.as_claim() else { return false };
        self.are_equivalent(claim.condition.left, claim.condition.right)
    }

    fn have_same_goal(&mut self, one: &Judgement, other: &Judgement) -> bool {
        match (one, other) {
            (Judgement::Step(one, _), Judgement::Step(other, _))
            | (Judgement::Evaluation(one, _), Judgement::Evaluation(other, _)) => {
                self.is_same(&one.before, &other.before)
            }
            (Judgement::Typing(one), Judgement::Typing(other)) => self.have_one_subject(one, other),
            (Judgement::Relation(one), Judgement::Relation(other)) => {
                one.is_renaming_of(other, &mut self.types())
            }
            _ => false,
        }
    }
}

/// Whether the language has what goes beyond the thesis: data, state and `super`.
fn is_extended(language: Language) -> bool {
    matches!(language, Language::Auto | Language::Lx)
}

fn small_step_rules(language: Language) -> Vec<Rule> {
    let mut offered = Vec::new();
    if language == Language::Lfn {
        offered.extend(beyond::small_by_name::ALL.rules.iter());
    }
    offered.extend(evaluation::small::ALL.rules.iter());
    if is_extended(language) {
        offered.extend(beyond::small::ALL.rules.iter());
    }
    offered
}

fn big_step_rules(language: Language) -> Vec<Rule> {
    let mut offered = Vec::new();
    if language == Language::Lfn {
        offered.extend(beyond::big_by_name::ALL.rules.iter());
    }
    offered.extend(evaluation::big::ALL.rules.iter());
    if is_extended(language) {
        offered.extend(beyond::big::ALL.rules.iter());
    }
    offered
}

/// The rules that only a language with implicit subtyping has.
const SUBSUMING_RULES: [Rule; 6] = [
    declarative::SUBSUME,
    rules::typing::APP_SUBSUME,
    rules::typing::REC_SUBSUME,
    rules::typing::COND_SUBSUME,
    rules::typing::DUPL_SUBSUME,
    rules::typing::METHOD_SUBSUME,
];

fn typing_rules(language: Language) -> Vec<Rule> {
    let mut offered = rules::typing::ALL.rules.to_vec();
    if language == Language::Auto {
        offered.extend(rules::typing_beyond::ALL.rules.iter());
    }
    offered.extend(declarative::ALL.rules.iter());

    let has_implicit_subtyping = System::of(language).is_some_and(|system| system.implicit_subtyping);
    if !has_implicit_subtyping {
        offered.retain(|rule| !SUBSUMING_RULES.contains(rule));
    }
    let has_recursive_types =
        matches!(language, Language::Lrt | Language::Lsrt | Language::Ltc | Language::Auto);
    if !has_recursive_types {
        offered.retain(|rule| *rule != declarative::EQUIV);
    }
    offered
}

fn relation_rules(language: Language) -> Vec<Rule> {
    let mut offered = rules::relation::ALL.rules.to_vec();
    if is_extended(language) {
        offered.extend(rules::relation_of_data::ALL.rules.iter());
    }
    // Each language with subtyping has coercions, whether or not its subtyping is also implicit.
    let has_subtyping = System::of(language).is_some_and(|system| system.coercions);
    if has_subtyping {
        offered.extend(rules::declarative_relation::ALL.rules.iter());
    }
    offered
}
