//! Marks a computation, each entry from the student's own term before it.

use super::credit::{self, Tally};
use super::ending::{self, Model};
use super::machine::{Step, steps_of};
use super::marker::{Marker, mark_abbreviation};
use super::marks::Suggestion;
use super::one_step::{Direction, Referee};
use super::reading::Entry;
use super::reading::{Ending, Lead};
use super::steps_credit::{Movement, Progress};
use super::{Checked, Fault, Machine, Marking, Passage, Reason, Runs, Task, Work};
use crate::source::Result;

pub(crate) fn mark_steps<M: Runs>(machine: &mut M, task: Task) -> Result<Marking> {
    if let Some(faulty) = &task.work.faulty_abbreviation {
        return mark_abbreviation(task.work, faulty);
    }
    let goal = task.exercise.map(|exercise| read_goal(machine, exercise.solution)).transpose()?;
    let mut computation = Computation {
        machine,
        task,
        marker: Marker::new(task.work),
        progress: goal.as_ref().map(|goal| Progress::new(goal, task.work.dialect)),
        current: goal.clone(),
        goal,
        miscopied: None,
        before_detour: None,
        is_concluded: false,
    };
    for (index, entry) in task.work.entries.iter().enumerate() {
        match entry.lead {
            Lead::None if index == 0 => computation.start(entry)?,
            Lead::Ending(claim) => computation.conclude(claim, entry)?,
            _ => computation.go_on(entry)?,
        }
    }
    Ok(computation.finish())
}

/// All of the solution is read, since each configuration of ASM shows only one instruction.
fn read_goal<M: Machine>(machine: &mut M, solution: &Work) -> Result<M::State> {
    let goal = machine.read_state(&solution.entries[0].body)?;
    if machine.learns_by_reading(&goal) {
        solution.passages().for_each(|text| _ = machine.read_state(text));
    }
    Ok(goal)
}

struct Computation<'a, M: Machine> {
    machine: &'a mut M,
    task: Task<'a>,
    marker: Marker<'a>,
    /// These two only exist in an exercise.
    goal: Option<M::State>,
    progress: Option<Progress<M::State>>,
    /// What the next entry steps from. `None` after a gap, or after an entry that does not parse.
    current: Option<M::State>,
    /// A first term that is not the goal, until the entry after it has shown which of the two it goes on from.
    miscopied: Option<M::State>,
    /// The state from which the first step backward was taken.
    before_detour: Option<M::State>,
    is_concluded: bool,
}

/// One entry, judged from one state before it.
struct Attempt<'e, State> {
    entry: &'e Entry,
    /// `None` for a gap, and for an entry that does not parse.
    state: Option<State>,
    /// `None` if there is nothing to judge, for want of a state before or after.
    outcome: Option<Checked<Direction>>,
}

impl<State> Attempt<'_, State> {
    fn is_right(&self) -> bool {
        matches!(self.outcome, Some(Ok(_)))
    }
}

impl<M: Runs> Computation<'_, M> {
    /// `None` for a gap.
    fn read(&mut self, entry: &Entry) -> Checked<Option<M::State>> {
        let state = (!entry.is_gap()).then(|| self.machine.read_state(&entry.body));
        state.transpose().map_err(|error| {
            let is_at = |sign: &Passage| error.span().is_some_and(|place| place.start == sign.span().start);
            let mut words = entry.body.lexemes().map(|(_, word)| entry.body.slice(word));
            match words.find(|word| ["→", "->"].contains(&word.text()) && is_at(word)) {
                Some(arrow) => {
                    Reason::Syntax.at(arrow.span(), "each step starts a line of its own, with its `→`")
                }
                None => Fault::syntax(error),
            }
        })
    }

    /// The first term has no mark unless it is wrong. In an exercise the work then goes on from the goal.
    fn start(&mut self, first: &Entry) -> Result<()> {
        let state = match self.read(first) {
            Ok(state) => state,
            Err(fault) => return self.marker.add(&first.extent, Err(fault)),
        };
        let mut fault = None;
        match (&self.goal, state) {
            (Some(goal), Some(state)) => match self.machine.difference(goal, &state, None) {
                Some(difference) => {
                    fault = Some(difference.fault("the steps start elsewhere: the exercise has"));
                    self.miscopied = Some(state);
                }
                None => self.current = Some(state),
            },
            (Some(_), None) => {}
            (None, state) => self.current = state,
        }
        if let Some(rule) = &first.rule {
            let message = "the first term has no rule; `by` follows the result of a step";
            fault = Some(Reason::Syntax.at(rule.span(), message));
        }
        fault.map_or(Ok(()), |fault| self.marker.add(&first.extent, Err(fault)))
    }

    fn go_on(&mut self, entry: &Entry) -> Result<()> {
        let before = self.current.take();
        let mut attempt = self.best_attempt(entry, before.as_ref());
        // A slip in the first term is one mistake, whether or not the next entry repeats it.
        if let Some(miscopied) = self.miscopied.take().filter(|_| !attempt.is_right()) {
            let from_miscopied = self.best_attempt(entry, Some(&miscopied));
            if from_miscopied.is_right() {
                attempt = from_miscopied;
                if let Some(progress) = &mut self.progress {
                    progress.start_at(self.machine, &miscopied)?;
                }
            }
        }
        let Attempt { entry, state, outcome } = attempt;
        let movement = match outcome {
            Some(Ok(Direction::Backward)) => Movement::Backward,
            _ if entry.lead == Lead::Restatement => Movement::InPlace,
            _ => Movement::Forward,
        };
        match outcome {
            None if state.is_some() => {
                self.marker.leave_open(&entry.extent, Some("there is no term before it to step from"))
            }
            None => self.marker.leave_open(&entry.extent, None),
            Some(Ok(_)) if entry.is_by("?") => self.marker.leave_open(&entry.extent, None),
            Some(checked) => self.marker.add(&entry.extent, checked.map(drop))?,
        }
        if let Some(progress) = &mut self.progress {
            progress.record(self.machine, movement, self.marker.last(), state.as_ref())?;
        }
        if movement == Movement::Backward && self.before_detour.is_none() {
            self.before_detour = before;
        }
        self.current = state;
        Ok(())
    }

    /// Another reading of the arrow counts only if it is the right one.
    fn best_attempt<'e>(&mut self, entry: &'e Entry, before: Option<&M::State>) -> Attempt<'e, M::State> {
        let likely = self.attempt(entry, before);
        if likely.is_right() {
            return likely;
        }
        for other in &entry.other_readings {
            let attempt = self.attempt(other, before);
            if attempt.is_right() {
                return attempt;
            }
        }
        likely
    }

    fn attempt<'e>(&mut self, entry: &'e Entry, before: Option<&M::State>) -> Attempt<'e, M::State> {
        let read = self.read(entry);
        let Some(before) = before else {
            let outcome = read.as_ref().err().cloned().map(Err);
            return Attempt { entry, state: read.ok().flatten(), outcome };
        };
        let mut referee = Referee { machine: &mut *self.machine, exercise: self.task.exercise, entry };
        let outcome = match &read {
            Ok(None) => None,
            Ok(Some(after)) => Some(referee.judge(before, after)),
            Err(fault) => Some(Err(fault.clone())),
        };
        if matches!(outcome, Some(Err(Fault::Wrong { .. })))
            && let Some(slip) = referee.lacks_by(before)
        {
            return Attempt { entry, state: None, outcome: Some(Err(slip)) };
        }
        Attempt { entry, state: read.ok().flatten(), outcome }
    }

    /// The last line has no mark if it is right.
    fn conclude(&mut self, claim: Ending, entry: &Entry) -> Result<()> {
        self.is_concluded = true;
        let Some(mut last) = self.current.as_ref() else { return Ok(()) };
        // Under call by value, a step backward can put an endless argument beside any term.
        if let Some(earlier) = &self.before_detour
            && !self.machine.keeps_its_fate(earlier)
        {
            last = earlier;
        }
        let is_reached = self.progress.as_ref().is_some_and(Progress::is_sound);
        let model = match (self.task.exercise.and_then(|exercise| exercise.model), &self.goal) {
            (Some(work), Some(goal)) => Some(Model { work, goal, is_reached }),
            _ => None,
        };
        match ending::judge(self.machine, claim, last, model, entry.body.span()) {
            Ok(()) => Ok(()),
            Err(fault) => self.marker.add(&entry.extent, Err(fault)),
        }
    }

    fn finish(mut self) -> Marking {
        let mut unfinished = None;
        let mut next = None;
        match self.current.take() {
            Some(last) if self.is_concluded || self.machine.is_final(&last) => {}
            Some(last) => {
                next = self.suggestion(&last);
                let advice = if next.is_some() {
                    ""
                } else {
                    "; if it has no step, end with the line `stuck` or `error`"
                };
                unfinished = Some(format!("the last entry is not {}{advice}", M::FINAL));
            }
            None if self.marker.is_empty() => unfinished = Some("there is no term".into()),
            None => {}
        }
        let mut remarks = Vec::new();
        if let Some(line) = self.task.work.first_line_without_arrow() {
            remarks.push(format!("line {line} has no `→`, so it is read as part of the entry above"));
        }
        let mut tally = Tally::default();
        if let Some(progress) = self.progress {
            tally = progress.tally;
            remarks.extend(progress.first_stray.map(credit::remark_on_stray_entry));
        }
        Marking { unfinished, remarks, next, tally, ..self.marker.finish() }
    }

    fn suggestion(&mut self, last: &M::State) -> Option<Suggestion> {
        let Step { rules, state, .. } = steps_of(self.machine, last, 1).ok()?.pop()?;
        Some(Suggestion { state: self.machine.show(&state).flat(self.task.settings.ascii), rules })
    }
}
