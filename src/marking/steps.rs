//! Marks a computation, each step from the student's own term before it.

use super::credit::Tally;
use super::ending::{self, Model};
use super::machine::{Step, steps_of};
use super::marks::{Marker, Suggestion};
use super::search::{self, Distance, MOST_CHOICES};
use super::written::{Entry, Lead};
use super::{Checked, Fault, Machine, Marking, Passage, Reason, Runs, Task, Verdict};
use crate::proof::Rule;
use crate::source::{Result, Span, wording};

/// How many rules are applied in looking for a term that was skipped to, and for one that `→*` claims.
const GLANCE: usize = 10_000;
const SEARCH: usize = 1_000_000;

pub(crate) fn mark_steps<M: Runs>(machine: &mut M, task: Task) -> Result<Marking> {
    if let Some(refusal) = task.work.refusal() {
        return refusal;
    }
    let goal = task.exercise.map(|exercise| read_goal(machine, exercise.solution)).transpose()?;
    let mut entries = task.work.entries.iter().peekable();
    let mut run = Run { machine, task, marker: Marker::new(task.work), earlier: Vec::new() };
    let mut is_on_goal = true;
    let mut current = match entries.next_if(|first| first.lead == Lead::None) {
        Some(first) => {
            let state = run.read(first);
            let checked = state.clone().and_then(|state| run.start(first, state.as_ref(), goal.as_ref()));
            is_on_goal = checked.is_ok() || goal.is_none();
            checked.or_else(|fault| run.marker.add(&first.extent, Err(fault)))?;
            state.ok().flatten().or(goal.clone().filter(|_| first.is_gap()))
        }
        None => goal.clone(),
    };
    let (mut tally, mut follows_fault, mut is_concluded) = (Tally::default(), false, false);
    for entry in entries {
        if let Lead::Claim(claim) = entry.lead {
            let work = task.exercise.and_then(|exercise| exercise.model);
            let is_reached = is_on_goal && !follows_fault;
            let model = work.zip(goal.as_ref()).map(|(work, goal)| Model { work, goal, is_reached });
            if let Some(last) = &current
                && let Err(fault) = ending::judge(run.machine, claim, last, model, entry.body.span())
            {
                run.marker.add(&entry.extent, Err(fault))?;
            }
            is_concluded = true;
            continue;
        }
        run.earlier.extend(current.clone().filter(|_| task.exercise.is_some()));
        current = run.entry(entry, current.as_ref())?;
        let mark = run.marker.last();
        let repeats = |state: &M::State| run.earlier.iter().any(|known| run.machine.is_same(known, state));
        if is_on_goal && entry.lead != Lead::Restatement && !current.as_ref().is_some_and(repeats) {
            tally.add(mark.verdict, follows_fault);
        }
        follows_fault |=
            current.is_none() || (mark.verdict > Verdict::Open && mark.reason != Some(Reason::Rule));
    }
    let (unfinished, next) = match &current {
        Some(last) if is_concluded || run.machine.is_final(last) => (None, None),
        Some(last) => (Some(format!("the last entry is not {}", M::FINAL)), run.suggestion(last)),
        None => (run.marker.is_empty().then(|| "there is no term".into()), None),
    };
    let advice =
        if next.is_some() { "" } else { "; if it has no step, end with the line `stuck` or `error`" };
    let unfinished = unfinished.map(|why| why + if current.is_some() { advice } else { "" });
    let remark = task
        .work
        .loose_line()
        .map(|line| format!("line {line} has no `→`, so it is read as part of the entry above"));
    Ok(Marking { unfinished, remark, next, ..run.marker.finish(tally) })
}

/// All of the solution is read, since each configuration of ASM shows only one instruction.
fn read_goal<M: Machine>(machine: &mut M, solution: &super::Work) -> Result<M::State> {
    let goal = machine.read_state(&solution.entries[0].body)?;
    if machine.learns_by_reading(&goal) {
        solution.passages().for_each(|text| _ = machine.read_state(text));
    }
    Ok(goal)
}

struct Run<'a, M: Machine> {
    machine: &'a mut M,
    task: Task<'a>,
    marker: Marker<'a>,
    /// The states so far, where coming back to one must earn nothing.
    earlier: Vec<M::State>,
}

impl<M: Machine> Run<'_, M> {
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

    /// The slip of writing a rule behind a step without `by`, as `:trace` does.
    fn lacks_by(&mut self, entry: &Entry, before: &M::State) -> Option<Fault> {
        let text = entry.body.text().trim_end_matches([')', ']']);
        let name = text.rsplit([' ', '(', '[']).next().filter(|name| name.starts_with(char::is_uppercase))?;
        let is_rule = entry.rule.is_none()
            && name.len() < text.len()
            && steps_of(self.machine, before, MOST_CHOICES).ok()?.iter().any(|step| step.uses(name));
        let place = entry.body.slice(text.len() - name.len()..text.len()).span();
        is_rule.then(|| Reason::Syntax.at(place, "the rules of a step follow the word `by`"))
    }

    fn start(&mut self, first: &Entry, state: Option<&M::State>, goal: Option<&M::State>) -> Checked {
        if let Some(rule) = &first.rule {
            return Err(Reason::Syntax
                .at(rule.span(), "the first term has no rule; `by` follows the result of a step"));
        }
        let difference = goal.zip(state).and_then(|(goal, state)| self.machine.difference(goal, state, None));
        difference
            .map_or(Ok(()), |difference| Err(difference.fault("the steps start elsewhere: the exercise has")))
    }

    /// Marks it, and returns its state.
    fn entry(&mut self, entry: &Entry, before: Option<&M::State>) -> Result<Option<M::State>> {
        let after = self.read(entry);
        let checked = match (before, &after) {
            (_, Err(fault)) => Err(fault.clone()),
            (Some(before), Ok(Some(after))) => self.judge(entry, before, after),
            (_, Ok(state)) => {
                let why = state.is_some().then_some("there is no term before it to step from");
                self.marker.leave_open(&entry.extent, why);
                return Ok(after.ok().flatten());
            }
        };
        let is_wrong = matches!(checked, Err(Fault::Wrong { .. }));
        if let Some(slip) = before.filter(|_| is_wrong).and_then(|before| self.lacks_by(entry, before)) {
            return self.marker.add(&entry.extent, Err(slip)).map(|()| None);
        }
        match checked {
            Ok(()) if entry.is_by("?") => self.marker.leave_open(&entry.extent, None),
            checked => self.marker.add(&entry.extent, checked)?,
        }
        Ok(after.ok().flatten())
    }

    fn judge(&mut self, entry: &Entry, before: &M::State, after: &M::State) -> Checked {
        let place = entry.body.span();
        match entry.lead {
            Lead::Restatement => self.restatement(before, after, place),
            Lead::Steps => self.shortcut(before, after, place),
            Lead::Step => self.step(entry, before, after),
            _ => Err(Reason::Syntax.at(place, "each entry after the first starts with `→`, or with `=`")),
        }
    }

    fn restatement(&mut self, before: &M::State, after: &M::State, place: Span) -> Checked {
        let Some(difference) = self.machine.difference(before, after, None) else { return Ok(()) };
        Err(match search::distance(self.machine, before, after, GLANCE)? {
            Distance::Steps(1) => {
                Reason::Result.at(place, "`=` only restates a term; this is a step, so write `→`")
            }
            Distance::Steps(steps) => skipped(steps, place, "`=` only restates a term"),
            _ => difference.fault("`=` only restates a term, and the one before has"),
        })
    }

    fn shortcut(&mut self, before: &M::State, after: &M::State, place: Span) -> Checked {
        let is_allowed = self.task.exercise.is_none_or(|exercise| exercise.allows_shortcuts);
        match search::distance(self.machine, before, after, if is_allowed { SEARCH } else { GLANCE })? {
            Distance::Steps(_) | Distance::Unknown if !is_allowed => {
                Err(Reason::Skipped.at(place, "this exercise wants each step on its own, and allows no `→*`"))
            }
            Distance::Steps(_) => Ok(()),
            Distance::Infinite => Err(Reason::Result.at(place, "no steps lead here from the entry before")),
            Distance::Unknown => {
                Err(Fault::Undecided("a long search has not reached this; write more of the steps".into()))
            }
        }
    }

    fn step(&mut self, entry: &Entry, before: &M::State, after: &M::State) -> Checked {
        let (place, names) = (entry.body.span(), entry.rule.as_ref().map(Passage::items).unwrap_or_default());
        let (steps, obstacle) = match steps_of(self.machine, before, MOST_CHOICES) {
            Err(error) if error.is_cutoff() => return Err(error.into()),
            outcome => outcome.map_or_else(|error| (Vec::new(), Some(error)), |steps| (steps, None)),
        };
        let (steps, out_of_turn): (Vec<_>, Vec<_>) =
            steps.into_iter().partition(|step| self.machine.is_in_turn(before, &step.rules));
        let leads_here = |step: &&Step<M::State>| self.machine.is_same(&step.state, after);
        let matching: Vec<_> = steps.iter().filter(leads_here).collect();
        let is_out_of_turn = out_of_turn.iter().any(|step| leads_here(&step));
        if let Some(first) = matching.first() {
            let is_required = self.task.exercise.is_some_and(|exercise| exercise.requires_rules);
            return match &entry.rule {
                None if is_required => {
                    Err(Reason::Rule.at(place, "the step is right, but this exercise wants its rule too"))
                }
                _ if entry.rule.is_none() || entry.is_by("?") => Ok(()),
                _ if matching.iter().any(|step| is_named(&step.rules, &names)) => Ok(()),
                rule => Err(misnamed(&first.rules, &names, rule.as_ref().map_or(place, Passage::span))),
            };
        }
        if self.machine.is_same(before, after) {
            return Err(Reason::Result
                .at(place, "nothing has changed, so this is no step; to restate a term, write `=`"));
        }
        if let Distance::Steps(count) = search::distance(self.machine, before, after, GLANCE)? {
            return Err(skipped(count, place, "each `→` is one step"));
        }
        if is_out_of_turn {
            return Err(Reason::Redex
                .at(place, "this is a β-step, but the strategy of this exercise picks another redex"));
        }
        let meant = steps.iter().find(|step| is_named(&step.rules, &names));
        if let Some((redex, place)) = self.machine.contracted(before, after) {
            let first = steps.first().map_or("no rule reaches it".into(), |step| {
                format!("`{}` comes first", self.machine.show(&step.redex).brief())
            });
            return Err(Reason::Redex.at(place, format!("it is not the turn of `{redex}`: {first}")));
        }
        for step in &steps {
            if self
                .machine
                .with_capture(&step.state)
                .is_some_and(|captured| self.machine.is_same(&captured, after))
            {
                let place = self.machine.difference(&step.state, after, None).map_or(place, |one| one.place);
                let message =
                    "a binder has captured a free variable here; rename the binder before you substitute";
                return Err(Reason::Capture.at(place, message));
            }
        }
        let candidates = meant.map_or(&steps[..steps.len().min(20)], std::slice::from_ref).iter();
        let differences =
            candidates.filter_map(|step| Some((step, self.machine.difference(&step.state, after, None)?)));
        Err(match (differences.min_by_key(|(_, one)| one.wanted.len() + one.found.len()), obstacle) {
            (Some((step, difference)), _) => match (step.axiom(), names.last()) {
                (axiom, Some(name))
                    if !entry.is_by("?") && !steps.iter().any(|step| step.uses(name.text())) =>
                {
                    Reason::Result.at(
                        name.span(),
                        format!("{} does not apply: the redex is {}", name.brief(), axiom.situation),
                    )
                }
                (axiom, _) => difference.fault(&format!("a step by {} has", axiom.name)),
            },
            (None, Some(error)) => {
                Reason::Result.at(place, format!("the entry before has no step: {}", error.message))
            }
            (None, None) if self.machine.is_final(before) => {
                Reason::Result.at(place, format!("the entry before is {}, and takes no step", M::FINAL))
            }
            (None, None) => Reason::Result.at(place, "no rule applies to the entry before"),
        })
    }

    fn suggestion(&mut self, last: &M::State) -> Option<Suggestion> {
        let Step { rules, state, .. } = steps_of(self.machine, last, 1).ok()?.pop()?;
        Some(Suggestion { state: self.machine.show(&state).flat(self.task.settings.ascii), rules })
    }
}

fn skipped(steps: usize, place: Span, rule: &str) -> Fault {
    Reason::Skipped.at(place, format!("this comes {steps} steps after the entry before, and {rule}"))
}

/// From the root down, or the last alone.
fn is_named(rules: &[&Rule], names: &[Passage]) -> bool {
    let rules = if names.len() == 1 { &rules[rules.len() - 1..] } else { rules };
    rules.len() == names.len() && rules.iter().zip(names).all(|(rule, name)| rule.is_called(name.text()))
}

fn misnamed(rules: &[&Rule], names: &[Passage], place: Span) -> Fault {
    let count = wording::counted(rules.len(), "rule");
    let (place, problem) =
        match (names, rules.iter().zip(names).find(|(rule, name)| !rule.is_called(name.text()))) {
            ([], _) => (place, "no rule follows `by`".into()),
            ([only], _) if rules.iter().all(|rule| !rule.is_called(only.text())) => (
                place,
                format!("it is not by {}: its redex is {}", only.brief(), rules[rules.len() - 1].situation),
            ),
            ([_, _, ..], Some((rule, name))) => (
                name.span(),
                format!(
                    "{} does not belong here: at this point the term is {}",
                    name.brief(),
                    rule.situation
                ),
            ),
            _ => (place, format!("it has {count}: name all from the root down, or the last alone")),
        };
    Reason::Rule.at(place, format!("the step is right, but {problem}"))
}
