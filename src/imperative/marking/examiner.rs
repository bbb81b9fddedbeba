//! Marks one piece of work: tells the judgements of While apart, and hands each to its rules.

use super::configuration::Control;
use super::judgement::Judgement;
use super::read_judgement::read_sort;
use super::reader::Reader;
use super::small_step::SmallSteps;
use super::validity::Validities;
use super::{big_step, grouping, hoare, sameness, side_conditions, typing};
use crate::imperative::definitions::Imperative;
use crate::imperative::rules;
use crate::imperative::syntax::Command;
use crate::marking::{
    BIG_STEP_SIGNS, Calculus, Checked, Fault, Form, Machine, Marking, Passage, Premises, RuleWording,
    TURNSTILES, Task, Transition, mark_steps, mark_tree, require,
};
use crate::proof::Rule;
use crate::settings::Language;
use crate::source::Result;

/// Knows all the rules of the While family, and lives as long as one piece of work is marked.
struct Examiner<'a> {
    reader: Reader<'a>,
    small_steps: SmallSteps<'a>,
    validities: Validities<'a>,
}

/// Marks the work of `task`, which may use the procedures and functions of `session`.
pub(crate) fn mark(session: &Imperative, task: Task) -> Result<Marking> {
    let reader = Reader { session, language: task.settings.language };
    let mut examiner = Examiner {
        reader,
        small_steps: SmallSteps::new(reader, task.host),
        validities: Validities::new(task.host),
    };
    if let Some(exercise) = task.exercise
        && let Some(last_entry) = exercise.solution.passages().last()
    {
        examiner.small_steps.learn_end_of_code(last_entry);
    }
    let mut marking = match task.work.form {
        Form::Steps => mark_steps(&mut examiner.small_steps, task)?,
        Form::Tree => mark_tree(&mut examiner, task)?,
        Form::Result => examiner.mark_result(task)?,
    };
    marking.explain_reading(task.work, |entry| {
        let command = examiner.command_in(entry)?;
        grouping::hint(&command, entry)
    });
    Ok(marking)
}

impl Examiner<'_> {
    /// Marks an answer without a derivation: a type in `whilet`, and otherwise a triple with its annotations.
    fn mark_result(&self, task: Task) -> Result<Marking> {
        if self.reader.language == Language::WhileT {
            return task.work.mark_whole(|answer| check_type(task.goal(), answer));
        }
        let goal = self.reader.triple(task.goal())?;
        task.work.mark_whole(|answer| {
            let annotated = self.reader.triple(answer).map_err(Fault::syntax)?;
            hoare::check_annotations(&goal, annotated, answer.span(), &self.validities)
        })
    }

    /// The command that an entry runs, or that its triple is about.
    fn command_in(&mut self, entry: &Passage) -> Option<Command> {
        let configuration = match self.read(entry, None) {
            Ok(Judgement::Run(run)) => return Some(run.start.command),
            Ok(Judgement::Triple(triple)) => return Some(triple.command),
            Ok(Judgement::Typing(_)) => return None,
            Ok(Judgement::Step(step)) => step.before,
            // An entry of a trace is a configuration, and no judgement.
            Err(_) => self.small_steps.read_state(entry).ok()?,
        };
        configuration.command().cloned()
    }
}

fn check_type(solution: &Passage, answer: &Passage) -> Checked {
    let found = read_sort(answer).map_err(Fault::syntax)?;
    let wanted = read_sort(solution)?;
    require(found == wanted, answer.span(), || "this is not its type".into())
}

/// Whether the text starts as `{P} c {Q}` or `[P] c [Q]` does, perhaps after a `⊢`.
fn starts_like_triple(text: &Passage) -> bool {
    let claim = text.strip_prefix(TURNSTILES).unwrap_or(text.clone());
    claim.text().starts_with(['{', '['])
}

impl RuleWording for Examiner<'_> {}

impl Calculus for Examiner<'_> {
    type Judgement = Judgement;

    fn read(&mut self, text: &Passage, parent: Option<&Judgement>) -> Result<Judgement> {
        if let Some((start, end)) = text.split(BIG_STEP_SIGNS) {
            let parent = parent.and_then(Judgement::as_run);
            return self.reader.run(&start, &end, parent).map(Judgement::Run);
        }
        if self.reader.language == Language::WhileT
            && let Some((context, claim)) = text.split(TURNSTILES)
        {
            return self.reader.typing(&context, &claim).map(Judgement::Typing);
        }
        if self.reader.language == Language::While && starts_like_triple(text) {
            return self.reader.triple(text).map(Judgement::Triple);
        }
        match Transition::read(&mut self.small_steps, text) {
            Some(step) => step.map(Judgement::Step),
            None => Err(text.expected("a judgement of this language, such as `⟨c, σ⟩ ⇓ σ'`")),
        }
    }

    fn rules(&self, judgement: &Judgement) -> Vec<Rule> {
        let set = match judgement {
            Judgement::Step(step) => match step.before.control {
                Control::Command(_) => rules::small::ALL,
                Control::Counter(_) => rules::asm::ALL,
            },
            Judgement::Run(_) => rules::big::ALL,
            Judgement::Typing(_) => rules::typing::ALL,
            Judgement::Triple(_) => rules::hoare::ALL,
        };
        set.rules.to_vec()
    }

    fn apply(&mut self, rule: Rule, judgement: &Judgement, premises: &mut Premises<Judgement>) -> Checked {
        match judgement {
            Judgement::Step(step) => step.check(&mut self.small_steps, rule, premises, Judgement::as_step),
            Judgement::Run(run) => big_step::check(rule, run, premises, self.reader),
            Judgement::Typing(typing) => typing::check(rule, typing, premises),
            Judgement::Triple(triple) => hoare::check(rule, triple, premises, &mut self.validities),
        }
    }

    fn side_condition(&mut self, text: &Passage, beside: &Judgement) -> Checked {
        match beside {
            Judgement::Step(step) => side_conditions::check_beside_step(text, &step.before, self.reader),
            Judgement::Run(run) => side_conditions::check_beside_run(text, &run.start, self.reader),
            Judgement::Typing(typing) => side_conditions::check_look_up(text, &typing.context, self.reader),
            Judgement::Triple(_) => side_conditions::check_assertion(text, self.reader, &mut self.validities),
        }
    }

    fn have_same_goal(&mut self, one: &Judgement, other: &Judgement) -> bool {
        match (one, other) {
            (Judgement::Step(one), Judgement::Step(other)) => {
                self.small_steps.is_same(&one.before, &other.before)
            }
            (Judgement::Run(one), Judgement::Run(other)) => big_step::start_alike(&one.start, &other.start),
            (Judgement::Typing(one), Judgement::Typing(other)) => typing::ask_the_same(one, other),
            (Judgement::Triple(one), Judgement::Triple(other)) => {
                sameness::triple_difference(one, other).is_none()
            }
            _ => false,
        }
    }
}
