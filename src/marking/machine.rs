//! A small-step semantics, as the marker needs it. One reading of the rules serves both steps and their trees.

use super::fault::misfit_in_words;
use super::{Checked, Difference, Miss, Passage, Premises, Wording, rule_names};
use crate::limits;
use crate::proof::{Formula, Rule};
use crate::source::{Result, Span};

/// A rule whose conclusion fits a state.
pub(crate) enum Move<State> {
    Axiom(Rule, State),
    /// Its premise is a step of this state, which is the part at this position.
    Inside(Rule, usize, State),
}

/// A step: its rules from the root down, the part that the last is about, and where it leads.
pub(crate) struct Step<State> {
    pub rules: Vec<Rule>,
    /// The way from the root down to the redex: for each rule but the last, the part that it steps in.
    pub path: Vec<usize>,
    pub redex: State,
    pub state: State,
}

impl<State> Step<State> {
    pub fn axiom(&self) -> Rule {
        self.rules[self.rules.len() - 1]
    }

    pub fn uses(&self, name: &str) -> bool {
        self.rules.iter().any(|rule| rule_names::means(name, *rule))
    }
}

pub(crate) trait Machine: Wording {
    type State: Clone;

    /// "a value"
    const FINAL: &'static str;

    /// Whether all runs from a state that end, end alike. Then a step backward cannot lead to another result.
    const HAS_ONE_RESULT: bool;

    fn read_state(&mut self, text: &Passage) -> Result<Self::State>;

    /// Whether a state of this kind tells of the program, so that more of a solution than its goal has to be read.
    fn learns_by_reading(&self, _: &Self::State) -> bool {
        false
    }

    fn show(&self, state: &Self::State) -> Formula;

    fn is_final(&self, state: &Self::State) -> bool;

    /// Fails where the only rule that fits has no result.
    fn moves(&mut self, state: &Self::State) -> Result<Vec<Move<Self::State>>>;

    /// `outer`, after its part at `position` has stepped to `inner`.
    fn plug(&self, outer: &Self::State, position: usize, inner: &Self::State) -> Self::State;

    fn is_same(&self, one: &Self::State, other: &Self::State) -> bool {
        self.difference(one, other, None).is_none()
    }

    /// The cells that `before` has keep their names.
    fn difference(
        &self,
        wanted: &Self::State,
        found: &Self::State,
        before: Option<&Self::State>,
    ) -> Option<Difference>;

    /// The same for states that are the same. A machine that leaves no choice needs none.
    fn fingerprint(&self, _: &Self::State) -> Option<u64> {
        None
    }

    /// Whether the exercise allows a step by these rules.
    fn is_in_turn(&self, _: &Self::State, _: &[Rule]) -> bool {
        true
    }

    /// If `after` is what a step that no rule reaches would make of `before`, its redex, and its result's place.
    fn contracted(&mut self, _before: &Self::State, _after: &Self::State) -> Option<(String, Span)> {
        None
    }

    /// What `state` would be if a substitution had not renamed its binders.
    fn with_capture(&self, _: &Self::State) -> Option<Self::State> {
        None
    }
}

/// The steps of `state`, up to `most` of them.
pub(super) fn steps_of<M: Machine>(
    machine: &mut M,
    state: &M::State,
    most: usize,
) -> Result<Vec<Step<M::State>>> {
    let mut steps = from_the_top(machine, state, most)?;
    for step in &mut steps {
        step.rules.reverse();
        step.path.reverse();
    }
    Ok(steps)
}

fn from_the_top<M: Machine>(machine: &mut M, state: &M::State, most: usize) -> Result<Vec<Step<M::State>>> {
    let mut steps = Vec::new();
    for possible in machine.moves(state)? {
        match possible {
            _ if steps.len() >= most => break,
            Move::Axiom(rule, next) => {
                steps.push(Step { rules: vec![rule], path: Vec::new(), redex: state.clone(), state: next })
            }
            Move::Inside(rule, position, part) => {
                for mut step in limits::deep(|| from_the_top(machine, &part, most - steps.len()))? {
                    limits::checkpoint();
                    step.rules.push(rule);
                    step.path.push(position);
                    steps.push(Step { state: machine.plug(state, position, &step.state), ..step });
                }
            }
        }
    }
    Ok(steps)
}

/// The judgement `before → after`.
pub(crate) struct Transition<State> {
    pub before: State,
    pub after: State,
    pub place: Span,
}

impl<State> Transition<State> {
    /// `None` if the text has no arrow. Types and functions have arrows too, so each is tried.
    pub fn read<M: Machine<State = State>>(machine: &mut M, text: &Passage) -> Option<Result<Self>> {
        let mut failure = None;
        for (left, right) in text.splits_at_arrows() {
            let sides = machine.read_state(&left).map(|before| (before, machine.read_state(&right)));
            match sides {
                Ok((before, Ok(after))) => return Some(Ok(Transition { before, after, place: left.span() })),
                Err(error) | Ok((_, Err(error))) if error.is_cutoff() => return Some(Err(error)),
                Ok((_, Err(error))) => failure = Some(error),
                Err(error) => _ = failure.get_or_insert(error),
            }
        }
        failure.map(Err)
    }

    pub fn check<'a, M: Machine<State = State>, J>(
        &self,
        machine: &mut M,
        rule: Rule,
        premises: &mut Premises<'a, J>,
        as_transition: fn(&'a J) -> Option<&'a Transition<State>>,
    ) -> Checked {
        let is_by_rule =
            |(Move::Axiom(own, _) | Move::Inside(own, ..)): &Move<State>| own.name() == rule.name();
        let possible = machine.moves(&self.before)?.into_iter().find(is_by_rule);
        let wanted =
            match possible.ok_or_else(|| misfit_in_words(rule, machine.situation(rule), self.place))? {
                Move::Axiom(_, wanted) => premises.count(0, as_transition).map(|()| wanted)?,
                Move::Inside(_, position, part) => {
                    premises.count(1, as_transition)?;
                    let Some(premise) = premises.take(as_transition, |premise| {
                        machine.difference(&part, &premise.before, Some(&part)).map(|difference| {
                            let what = format!("about `{}`", machine.show(&part).brief());
                            Miss::far(difference.in_premise(rule, &what, self.place))
                        })
                    })?
                    else {
                        return Ok(());
                    };
                    machine.plug(&self.before, position, &premise.after)
                }
            };
        let difference = machine.difference(&wanted, &self.after, Some(&self.before));
        difference.map_or(Ok(()), |difference| Err(difference.fault(&format!("{} gives", rule.name()))))
    }
}
