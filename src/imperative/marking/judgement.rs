//! Tells the judgements of While apart, and hands each to its rules.

use super::big_step::Run;
use super::hoare;
use super::reader::Examiner;
use super::small_step::{Configuration, Control};
use super::typing::{self, Typing};
use crate::imperative::family::Imperative;
use crate::imperative::rules;
use crate::imperative::syntax::Triple;
use crate::marking::{
    BIG_STEP_SIGNS, Calculus, Checked, Fault, Form, Machine, Marking, Passage, Premises, TURNSTILES, Task,
    Transition, mark_steps, mark_tree, require,
};
use crate::proof::Rule;
use crate::settings::Language;
use crate::source::Result;

pub(super) enum Judgement {
    Step(Transition<Configuration>),
    Run(Run),
    Typing(Typing),
    Triple(Triple),
}

pub(crate) fn mark(session: &Imperative, task: Task) -> Result<Marking> {
    let language = task.settings.language;
    let mut examiner = Examiner {
        session,
        language,
        host: task.host,
        code: Default::default(),
        end_of_code: None,
        decided: Default::default(),
        loops: Default::default(),
    };
    if let Some(last) = task.exercise.and_then(|exercise| exercise.solution.passages().last())
        && let Ok(Configuration { control: Control::Counter(counter, None, _), .. }) =
            examiner.read_state(last)
    {
        examiner.end_of_code = Some(counter);
    }
    let mut marking = match task.work.form {
        Form::Steps => mark_steps(&mut examiner, task),
        Form::Tree => mark_tree(&mut examiner, task),
        Form::Result if language == Language::WhileT => task.work.mark_whole(|answer| {
            let found = typing::sort(answer).map_err(Fault::syntax)?;
            require(found == typing::sort(task.goal())?, answer.span(), || "this is not its type".into())
        }),
        Form::Result => {
            let goal = examiner.triple(task.goal())?;
            task.work.mark_whole(|answer| examiner.check_annotated(&goal, answer))
        }
    }?;
    marking.explain_reading(task.work, |entry| examiner.surprising_grouping(entry));
    Ok(marking)
}

impl Calculus for Examiner<'_> {
    type Judgement = Judgement;

    fn read(&mut self, text: &Passage, parent: Option<&Judgement>) -> Result<Judgement> {
        if let Some(sides) = text.split(BIG_STEP_SIGNS) {
            return self.read_run(sides.into(), parent).map(Judgement::Run);
        }
        if let Some(sides) = text.split(TURNSTILES).filter(|_| self.language == Language::WhileT) {
            return self.read_typing(sides.into()).map(Judgement::Typing);
        }
        if self.language == Language::While
            && text.after(TURNSTILES).unwrap_or(text.clone()).after(&["{", "["]).is_some()
        {
            return self.triple(text).map(Judgement::Triple);
        }
        let step = Transition::read(self, text).map(|step| step.map(Judgement::Step));
        step.unwrap_or_else(|| Err(text.unlike("a judgement of this language, such as `⟨c, σ⟩ ⇓ σ'`")))
    }

    fn rules(&self, judgement: &Judgement) -> Vec<Rule> {
        let set = match judgement {
            Judgement::Step(step) if matches!(step.before.control, Control::Counter(..)) => rules::asm::ALL,
            Judgement::Step(_) => rules::small::ALL,
            Judgement::Run(_) => rules::big::ALL,
            Judgement::Typing(_) => rules::typing::ALL,
            Judgement::Triple(_) => rules::hoare::ALL,
        };
        set.rules.to_vec()
    }

    fn apply(&mut self, by: Rule, judgement: &Judgement, premises: &mut Premises<Judgement>) -> Checked {
        match judgement {
            Judgement::Step(step) => step.check(self, by, premises, |premise| match premise {
                Judgement::Step(step) => Some(step),
                _ => None,
            }),
            Judgement::Run(run) => self.check_run(by, run, premises),
            Judgement::Typing(typing) => typing.check(by, premises),
            Judgement::Triple(triple) => self.check_triple(by, triple, premises),
        }
    }

    fn side_condition(&mut self, text: &Passage, beside: &Judgement) -> Checked {
        self.check_side_condition(text, beside)
    }

    fn have_one_goal(&mut self, one: &Judgement, other: &Judgement) -> bool {
        match (one, other) {
            (Judgement::Step(one), Judgement::Step(other)) => self.is_same(&one.before, &other.before),
            (Judgement::Run(one), Judgement::Run(other)) => one.has_goal_of(other),
            (Judgement::Typing(one), Judgement::Typing(other)) => one.has_goal_of(other),
            (Judgement::Triple(one), Judgement::Triple(other)) => hoare::difference(one, other).is_none(),
            _ => false,
        }
    }
}
