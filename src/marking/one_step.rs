//! Judges one entry of a computation from the state before it, and finds the kind of its slip.

use super::machine::{Step, steps_of};
use super::reading::Entry;
use super::reading::Lead;
use super::search::{self, Distance, GLANCE, MOST_CHOICES, SEARCH};
use super::{Checked, Exercise, Fault, Machine, Passage, Reason, rule_names};
use crate::proof::Rule;
use crate::source::{Diagnostic, Span, wording};

/// With how many of the possible steps a wrong entry is compared, to find the one that was meant.
const MOST_COMPARED: usize = 20;

/// Which way a right entry has gone.
#[derive(Clone, Copy)]
pub(super) enum Direction {
    Forward,
    Backward,
}

pub(super) struct Referee<'a, M> {
    pub machine: &'a mut M,
    pub exercise: Option<Exercise<'a>>,
    pub entry: &'a Entry,
}

/// What the rules allow from one state.
struct Choices<State> {
    allowed: Vec<Step<State>>,
    /// The steps that the strategy of the exercise does not take.
    out_of_turn: Vec<Step<State>>,
    /// Why there are none, if that is an error.
    obstacle: Option<Diagnostic>,
}

impl<M: Machine> Referee<'_, M> {
    fn place(&self) -> Span {
        self.entry.body.span()
    }

    /// The rules after its `by`.
    fn names(&self) -> Vec<Passage> {
        self.entry.rule.as_ref().map(rule_names::listed).unwrap_or_default()
    }

    pub fn judge(&mut self, before: &M::State, after: &M::State) -> Checked<Direction> {
        match self.entry.lead {
            Lead::Restatement => self.restatement(before, after)?,
            Lead::Steps => self.shortcut(before, after)?,
            Lead::Step => self.step(before, after)?,
            Lead::Conversion => return self.conversion(before, after),
            Lead::None | Lead::Ending(_) => {
                return Err(Reason::Syntax
                    .at(self.place(), "each entry after the first starts with `→`, or with `=`"));
            }
        }
        Ok(Direction::Forward)
    }

    /// The slip of writing a rule behind a step without `by`, as `:trace` does.
    pub fn lacks_by(&mut self, before: &M::State) -> Option<Fault> {
        let text = self.entry.body.text().trim_end_matches([')', ']']);
        let name = text
            .rsplit([' ', '(', '['])
            .next()
            .filter(|name| name.starts_with(char::is_uppercase) || *name == "β")?;
        let is_rule = self.entry.rule.is_none()
            && name.len() < text.len()
            && steps_of(self.machine, before, MOST_CHOICES).ok()?.iter().any(|step| step.uses(name));
        let place = self.entry.body.slice(text.len() - name.len()..text.len()).span();
        is_rule.then(|| Reason::Syntax.at(place, "the rules of a step follow the word `by`"))
    }

    fn restatement(&mut self, before: &M::State, after: &M::State) -> Checked {
        let Some(difference) = self.machine.difference(before, after, None) else { return Ok(()) };
        Err(match search::distance(self.machine, before, after, GLANCE)? {
            Distance::Steps(1) => {
                Reason::Result.at(self.place(), "`=` only restates a term; this is a step, so write `→`")
            }
            Distance::Steps(steps) => self.skipped(steps, "`=` only restates a term"),
            Distance::Infinite | Distance::Unknown => {
                difference.fault("`=` only restates a term, and the one before has")
            }
        })
    }

    fn shortcut(&mut self, before: &M::State, after: &M::State) -> Checked {
        let is_allowed = self.exercise.is_none_or(|exercise| exercise.allows_shortcuts);
        match search::distance(self.machine, before, after, if is_allowed { SEARCH } else { GLANCE })? {
            Distance::Steps(_) | Distance::Unknown if !is_allowed => Err(Reason::Skipped
                .at(self.place(), "this exercise wants each step on its own, and allows no `→*`")),
            Distance::Steps(_) => Ok(()),
            Distance::Infinite => {
                Err(Reason::Result.at(self.place(), "no steps lead here from the entry before"))
            }
            Distance::Unknown => {
                Err(Fault::Undecided("a long search has not reached this; write more of the steps".into()))
            }
        }
    }

    /// `=β`. If it is a step in neither direction, it is explained as one forward.
    fn conversion(&mut self, before: &M::State, after: &M::State) -> Checked<Direction> {
        if self.machine.is_same(before, after) {
            return Ok(Direction::Forward);
        }
        let Err(fault) = self.step(before, after) else { return Ok(Direction::Forward) };
        if !M::HAS_ONE_RESULT {
            return Err(fault);
        }
        match self.step(after, before) {
            Ok(()) => Ok(Direction::Backward),
            Err(Fault::Wrong { reason, .. }) if ![Reason::Rule, Reason::Capture].contains(&reason) => {
                Err(fault)
            }
            Err(backward) => Err(backward),
        }
    }

    fn choices(&mut self, state: &M::State) -> Checked<Choices<M::State>> {
        let (steps, obstacle) = match steps_of(self.machine, state, MOST_CHOICES) {
            Ok(steps) => (steps, None),
            Err(error) if error.is_cutoff() => return Err(error.into()),
            Err(error) => (Vec::new(), Some(error)),
        };
        let (allowed, out_of_turn) =
            steps.into_iter().partition(|step| self.machine.is_in_turn(state, &step.rules));
        Ok(Choices { allowed, out_of_turn, obstacle })
    }

    fn step(&mut self, before: &M::State, after: &M::State) -> Checked {
        let choices = self.choices(before)?;
        let matching =
            Vec::from_iter(choices.allowed.iter().filter(|step| self.machine.is_same(&step.state, after)));
        let as_named = if matching.is_empty() { None } else { Some(self.check_names(&matching)) };
        if let Some(Ok(())) = as_named {
            return Ok(());
        }
        if choices.allowed.len() + choices.out_of_turn.len() == MOST_CHOICES {
            let why = format!(
                "only the first {MOST_CHOICES} steps of the entry before were tried, and this is none of them"
            );
            return Err(Fault::Undecided(why));
        }
        as_named.unwrap_or_else(|| Err(self.slip(before, after, &choices)))
    }

    /// `matching` are the steps that lead to the entry. There is at least one.
    fn check_names(&self, matching: &[&Step<M::State>]) -> Checked {
        let names = self.names();
        match &self.entry.rule {
            None if self.exercise.is_some_and(|exercise| exercise.requires_rules) => {
                Err(Reason::Rule.at(self.place(), "the step is right, but this exercise wants its rule too"))
            }
            None => Ok(()),
            Some(_) if self.entry.is_by("?") || matching.iter().any(|step| is_named(&step.rules, &names)) => {
                Ok(())
            }
            Some(written) => Err(self.misnamed(&matching[0].rules, &names, written.span())),
        }
    }

    /// The first kind of slip that explains an entry to which no step leads.
    fn slip(&mut self, before: &M::State, after: &M::State, choices: &Choices<M::State>) -> Fault {
        let place = self.place();
        if self.machine.is_same(before, after) {
            return Reason::Result
                .at(place, "nothing has changed, so this is no step; to restate a term, write `=`");
        }
        match search::distance(self.machine, before, after, GLANCE) {
            Ok(Distance::Steps(count)) => return self.skipped(count, "each `→` is one step"),
            Ok(Distance::Infinite | Distance::Unknown) => {}
            Err(cutoff) => return cutoff.into(),
        }
        if choices.out_of_turn.iter().any(|step| self.machine.is_same(&step.state, after)) {
            return Reason::Redex
                .at(place, "this is a β-step, but the strategy of this exercise picks another redex");
        }
        if let Some((redex, place)) = self.machine.contracted(before, after) {
            let first = match choices.allowed.first() {
                Some(step) => format!("`{}` comes first", self.machine.show(&step.redex).brief()),
                None => "no rule reaches it".into(),
            };
            return Reason::Redex.at(place, format!("it is not the turn of `{redex}`: {first}"));
        }
        let fault =
            self.capture(&choices.allowed, after).or_else(|| self.wrong_result(&choices.allowed, after));
        fault.unwrap_or_else(|| Reason::Result.at(place, self.why_no_step(before, choices)))
    }

    fn why_no_step(&self, before: &M::State, choices: &Choices<M::State>) -> String {
        match &choices.obstacle {
            Some(error) => format!("the entry before has no step: {}", error.message),
            None if self.machine.is_final(before) => {
                format!("the entry before is {}, and takes no step", M::FINAL)
            }
            None => "no rule applies to the entry before".into(),
        }
    }

    fn capture(&self, steps: &[Step<M::State>], after: &M::State) -> Option<Fault> {
        let captures = |step: &&Step<M::State>| {
            self.machine
                .with_capture(&step.state)
                .is_some_and(|captured| self.machine.is_same(&captured, after))
        };
        let step = steps.iter().find(captures)?;
        let place = self.machine.difference(&step.state, after, None).map_or(self.place(), |one| one.place);
        Some(
            Reason::Capture.at(
                place,
                "a binder has captured a free variable here; rename the binder before you substitute",
            ),
        )
    }

    /// Compares the entry with the step that it names, or else with the one that it is most like.
    fn wrong_result(&self, steps: &[Step<M::State>], after: &M::State) -> Option<Fault> {
        let names = self.names();
        let candidates = match steps.iter().find(|step| is_named(&step.rules, &names)) {
            Some(meant) => std::slice::from_ref(meant),
            None => &steps[..steps.len().min(MOST_COMPARED)],
        };
        let differences = candidates
            .iter()
            .filter_map(|step| Some((step, self.machine.difference(&step.state, after, None)?)));
        let (step, difference) = differences.min_by_key(|(_, one)| one.wanted.len() + one.found.len())?;
        Some(match names.last() {
            Some(name) if !self.entry.is_by("?") && !steps.iter().any(|step| step.uses(name.text())) => {
                let situation = self.machine.situation(step.axiom());
                Reason::Result
                    .at(name.span(), format!("{} does not apply: the redex is {situation}", name.brief()))
            }
            _ => difference.fault(&format!("a step by {} has", step.axiom().name())),
        })
    }

    fn skipped(&self, steps: usize, reminder: &str) -> Fault {
        Reason::Skipped
            .at(self.place(), format!("this comes {steps} steps after the entry before, and {reminder}"))
    }

    fn misnamed(&self, rules: &[Rule], names: &[Passage], place: Span) -> Fault {
        let fault =
            |place, problem: &str| Reason::Rule.at(place, format!("the step is right, but {problem}"));
        let first_stranger =
            rules.iter().zip(names).find(|(rule, name)| !rule_names::means(name.text(), **rule));
        match (names, first_stranger) {
            ([], _) => fault(place, "no rule follows `by`"),
            ([only], _) if !rules.iter().any(|rule| rule_names::means(only.text(), *rule)) => {
                let situation = self.machine.situation(rules[rules.len() - 1]);
                fault(place, &format!("it is not by {}: its redex is {situation}", only.brief()))
            }
            ([_, _, ..], Some((rule, name))) => {
                let situation = self.machine.situation(*rule);
                fault(
                    name.span(),
                    &format!("{} does not belong here: at this point the term is {situation}", name.brief()),
                )
            }
            _ => {
                let count = wording::counted(rules.len(), "rule");
                fault(place, &format!("it has {count}: name all from the root down, or the last alone"))
            }
        }
    }
}

/// From the root down, or the last alone.
fn is_named(rules: &[Rule], names: &[Passage]) -> bool {
    let rules = if names.len() == 1 { &rules[rules.len() - 1..] } else { rules };
    rules.len() == names.len()
        && rules.iter().zip(names).all(|(rule, name)| rule_names::means(name.text(), *rule))
}
