//! Goes through the entries of a computation from first to last, and gives each its mark.
//!
//! Each entry is judged from the student's own term before it, whether that was right or not. The first term and a
//! last line such as `stuck` are no steps, so they only get a mark if something is wrong with them.

use super::credit::{Movement, Progress};
use super::divergence::Runs;
use super::ending::{self, ModelAnswer};
use super::machine::{Machine, first_step};
use super::named_rules;
use super::one_step::{Direction, EntryCheck};
use crate::marking::credit::remark_on_stray_entry;
use crate::marking::fault::{Checked, Fault, Reason};
use crate::marking::marker::{Marker, mark_abbreviation};
use crate::marking::marks::{Marking, Suggestion};
use crate::marking::reading::{Ending, Entry, Lead, Passage, Work};
use crate::marking::task::Task;
use crate::source::{Diagnostic, Result};

/// Marks the work of `task` as steps of this machine. Fails if marking is cut off, or if the goal cannot be read.
pub(crate) fn mark_steps<M: Runs>(machine: &mut M, task: Task) -> Result<Marking> {
    if let Some(faulty) = &task.work.faulty_abbreviation {
        return mark_abbreviation(task.work, faulty);
    }
    let mut computation = Computation::new(machine, task)?;
    for (index, entry) in task.work.entries.iter().enumerate() {
        match entry.lead {
            Lead::None if index == 0 => computation.mark_first_term(entry)?,
            Lead::Ending(ending) => computation.mark_ending(ending, entry)?,
            Lead::None | Lead::Step | Lead::Steps | Lead::Conversion | Lead::Restatement => {
                computation.mark_step(entry)?
            }
        }
    }
    Ok(computation.finish())
}

/// A computation that has been marked up to some entry.
struct Computation<'a, M: Machine> {
    machine: &'a mut M,
    task: Task<'a>,
    marker: Marker<'a>,
    /// In an exercise, the goal and what the entries have earned.
    progress: Option<Progress<M::State>>,
    /// What the next entry steps from. `None` after a gap, and after an entry that does not parse.
    current: Option<M::State>,
    /// A first term that is not the goal. It is kept until the next entry has shown which of the two it goes on from.
    miscopied_goal: Option<M::State>,
    /// The state from which the first step backward was taken.
    before_first_step_backward: Option<M::State>,
    /// The work has a last line `stuck`, `error` or `diverges`.
    has_ending: bool,
}

/// One reading of an entry, judged from one state before it.
struct Attempt<'e, State> {
    entry: &'e Entry,
    /// `None` for a gap, and for an entry that does not parse.
    state: Option<State>,
    outcome: Outcome,
}

enum Outcome {
    Right(Direction),
    NotRight(Fault),
    Gap,
    /// The entry parses, but there is no state to judge it from.
    NothingBefore,
}

impl<State> Attempt<'_, State> {
    fn is_right(&self) -> bool {
        matches!(self.outcome, Outcome::Right(_))
    }

    fn movement(&self) -> Movement {
        if matches!(self.outcome, Outcome::Right(Direction::Backward)) {
            Movement::Backward
        } else if self.entry.lead == Lead::Restatement {
            Movement::InPlace
        } else {
            Movement::Forward
        }
    }
}

impl<'a, M: Runs> Computation<'a, M> {
    /// In an exercise the computation starts at the goal, so the student need not copy that.
    fn new(machine: &'a mut M, task: Task<'a>) -> Result<Computation<'a, M>> {
        let mut progress = None;
        if let Some(exercise) = task.exercise {
            let goal = read_goal(machine, exercise.solution)?;
            progress = Some(Progress::new(machine, goal, task.work.dialect));
        }
        Ok(Computation {
            machine,
            task,
            marker: Marker::new(task.work),
            current: progress.as_ref().map(|progress| progress.goal.clone()),
            progress,
            miscopied_goal: None,
            before_first_step_backward: None,
            has_ending: false,
        })
    }

    fn mark_first_term(&mut self, first: &Entry) -> Result<()> {
        match self.check_first_term(first) {
            Ok(()) => Ok(()),
            Err(fault) => self.marker.add(&first.extent, Err(fault)),
        }
    }

    /// Makes the first term the current state. It does so even if a `by` follows, which is then the mistake to report.
    fn check_first_term(&mut self, first: &Entry) -> Checked {
        let mut starts_at_goal = Ok(());
        if !first.is_gap() {
            let state = read_state(self.machine, first)?;
            starts_at_goal = self.start_from(state);
        }
        if let Some(rule) = &first.rule {
            let message = "the first term has no rule; `by` follows the result of a step";
            return Err(Reason::Syntax.at(rule.span(), message));
        }
        starts_at_goal
    }

    /// In an exercise, the first term has to be the goal. If it is not, the goal stays the current state.
    fn start_from(&mut self, state: M::State) -> Checked {
        if let Some(progress) = &self.progress
            && let Some(difference) = self.machine.difference(&progress.goal, &state, None)
        {
            self.miscopied_goal = Some(state);
            return Err(difference.fault("the steps start elsewhere: the exercise has"));
        }
        self.current = Some(state);
        Ok(())
    }

    fn mark_step(&mut self, entry: &Entry) -> Result<()> {
        let before = self.current.take();
        let attempt = self.attempt_from_either_start(entry, before.as_ref())?;
        let movement = attempt.movement();
        self.add_mark(attempt.entry, attempt.outcome)?;
        if let Some(progress) = &mut self.progress {
            progress.record(self.machine, movement, self.marker.last(), attempt.state.as_ref())?;
        }
        if movement == Movement::Backward && self.before_first_step_backward.is_none() {
            self.before_first_step_backward = before;
        }
        self.current = attempt.state;
        Ok(())
    }

    /// Judges an entry from the state `before` it. After a miscopied goal, the entry may also go on from the copy. So a
    /// slip in the first term is one mistake, whether or not the next entry repeats it.
    fn attempt_from_either_start<'e>(
        &mut self,
        entry: &'e Entry,
        before: Option<&M::State>,
    ) -> Result<Attempt<'e, M::State>> {
        let attempt = self.best_attempt(entry, before);
        let Some(miscopied) = self.miscopied_goal.take() else { return Ok(attempt) };
        if attempt.is_right() {
            return Ok(attempt);
        }
        let from_miscopied = self.best_attempt(entry, Some(&miscopied));
        if !from_miscopied.is_right() {
            return Ok(attempt);
        }
        if let Some(progress) = &mut self.progress {
            progress.go_on_from_miscopied_goal(self.machine, &miscopied)?;
        }
        Ok(from_miscopied)
    }

    fn add_mark(&mut self, entry: &Entry, outcome: Outcome) -> Result<()> {
        let extent = &entry.extent;
        match outcome {
            Outcome::Right(_) if entry.is_by("?") => self.marker.leave_open(extent, None),
            Outcome::Right(_) => self.marker.add(extent, Ok(()))?,
            Outcome::NotRight(fault) => self.marker.add(extent, Err(fault))?,
            Outcome::Gap => self.marker.leave_open(extent, None),
            Outcome::NothingBefore => {
                self.marker.leave_open(extent, Some("there is no term before it to step from"))
            }
        }
        Ok(())
    }

    /// An arrow such as `→1` can be read in several ways. A less likely reading counts only if it makes the entry
    /// right.
    fn best_attempt<'e>(&mut self, entry: &'e Entry, before: Option<&M::State>) -> Attempt<'e, M::State> {
        let likeliest = self.attempt(entry, before);
        if likeliest.is_right() {
            return likeliest;
        }
        for reading in &entry.other_readings {
            let attempt = self.attempt(reading, before);
            if attempt.is_right() {
                return attempt;
            }
        }
        likeliest
    }

    fn attempt<'e>(&mut self, entry: &'e Entry, before: Option<&M::State>) -> Attempt<'e, M::State> {
        if entry.is_gap() {
            return Attempt { entry, state: None, outcome: Outcome::Gap };
        }
        let attempt = match read_state(self.machine, entry) {
            Ok(after) => Attempt { entry, outcome: self.judge(entry, before, &after), state: Some(after) },
            Err(fault) => Attempt { entry, state: None, outcome: Outcome::NotRight(fault) },
        };
        // A rule without its `by` has been read as a part of the term, which is then of no use to the next entry.
        if let Outcome::NotRight(Fault::Wrong { .. }) = attempt.outcome
            && let Some(before) = before
            && let Some(fault) = named_rules::forgotten_by(self.machine, entry, before)
        {
            return Attempt { entry, state: None, outcome: Outcome::NotRight(fault) };
        }
        attempt
    }

    fn judge(&mut self, entry: &Entry, before: Option<&M::State>, after: &M::State) -> Outcome {
        let Some(before) = before else { return Outcome::NothingBefore };
        let mut check = EntryCheck { machine: &mut *self.machine, exercise: self.task.exercise, entry };
        match check.run(before, after) {
            Ok(direction) => Outcome::Right(direction),
            Err(fault) => Outcome::NotRight(fault),
        }
    }

    fn mark_ending(&mut self, claimed: Ending, entry: &Entry) -> Result<()> {
        self.has_ending = true;
        let Some(mut last) = self.current.as_ref() else { return Ok(()) };
        // A step backward can take any term `e` to `(λx. e) Ω`, which diverges under call by value. So the claim has
        // to hold for the state before that step.
        if let Some(earlier) = &self.before_first_step_backward
            && !self.machine.keeps_its_fate(earlier)
        {
            last = earlier;
        }
        let mut model = None;
        if let Some(exercise) = self.task.exercise
            && let Some(work) = exercise.teachers_answer
            && let Some(progress) = &self.progress
        {
            model = Some(ModelAnswer {
                work,
                goal: &progress.goal,
                student_has_not_slipped: progress.is_sound(),
            });
        }
        match ending::check(self.machine, claimed, last, model, entry.body.span()) {
            Ok(()) => Ok(()),
            Err(fault) => self.marker.add(&entry.extent, Err(fault)),
        }
    }

    fn finish(self) -> Marking {
        let mut marking = self.marker.finish();
        match &self.current {
            Some(last) if self.has_ending || self.machine.is_final(last) => {}
            Some(last) => {
                marking.next = suggest_step(self.machine, last, &self.task);
                let mut why = format!("the last entry is not {}", M::FINAL);
                if marking.next.is_none() {
                    why += "; if it has no step, end with the line `stuck` or `error`";
                }
                marking.unfinished = Some(why);
            }
            None if marking.marks.is_empty() => marking.unfinished = Some("there is no term".into()),
            // The last entry is a gap or does not parse, and its own mark says so.
            None => {}
        }
        if let Some(line) = self.task.work.first_line_without_arrow() {
            marking.remarks.push(format!("line {line} has no `→`, so it is read as part of the entry above"));
        }
        if let Some(progress) = self.progress {
            marking.tally = progress.tally;
            marking.remarks.extend(progress.first_stray_line.map(remark_on_stray_entry));
        }
        marking
    }
}

/// The first state of an exercise's solution.
fn read_goal<M: Machine>(machine: &mut M, solution: &Work) -> Result<M::State> {
    let goal = machine.read_state(&solution.entries[0].body)?;
    if machine.learns_by_reading(&goal) {
        for text in solution.passages() {
            // All that matters is what the machine learns, so a line that is no state, such as `diverges`, does no
            // harm.
            machine.read_state(text).ok();
        }
    }
    Ok(goal)
}

fn read_state<M: Machine>(machine: &mut M, entry: &Entry) -> Checked<M::State> {
    machine.read_state(&entry.body).map_err(|error| match arrow_blamed_by(&error, &entry.body) {
        Some(arrow) => Reason::Syntax.at(arrow.span(), "each step starts a line of its own, with its `→`"),
        None => Fault::syntax(error),
    })
}

/// The arrow at which a parser has stopped, if it has. That happens where several steps stand on one line.
fn arrow_blamed_by(error: &Diagnostic, text: &Passage) -> Option<Passage> {
    let place = error.span()?;
    let mut tokens = text.lexemes().map(|(_, range)| text.slice(range));
    tokens.find(|token| ["→", "->"].contains(&token.text()) && token.span().start == place.start)
}

fn suggest_step<M: Machine>(machine: &mut M, state: &M::State, task: &Task) -> Option<Suggestion> {
    let step = first_step(machine, state)?;
    Some(Suggestion { state: machine.show(&step.state).flat(task.settings.ascii), rules: step.rules })
}
