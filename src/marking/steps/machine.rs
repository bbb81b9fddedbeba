//! A small-step semantics, as the marker needs it.
//!
//! A language does not list the steps of a state. It only says which rules fit at the root, as [`Move`]s, and
//! [`steps_of`] follows those down to the redexes. For `(1 + 2) * 4`:
//!
//! 1. `moves` answers that one rule fits, whose premise is a step `Inside` the part `1 + 2`.
//! 2. For `1 + 2`, `moves` answers with an `Axiom` that gives `3`.
//! 3. `plug` puts the `3` back in, and so the [`Step`] leads to `3 * 4`.
//!
//! A tree for one step is checked with the same moves, one for each of its judgements.

use crate::limits;
use crate::marking::fault::{Difference, RuleWording};
use crate::marking::reading::{Passage, rule_names};
use crate::proof::{Formula, Rule};
use crate::source::{Result, Span};

/// A state may have any number of steps, as a term has redexes. No more than so many are ever looked at.
pub(super) const MOST_CHOICES: usize = 2_000;

/// A rule whose conclusion fits a state.
pub(crate) enum Move<State> {
    /// The rule has no step as a premise, and leads to this state.
    Axiom(Rule, State),
    /// The rule's premise is a step of a `part` of the state.
    Inside {
        rule: Rule,
        /// Which part it is, as [`Machine::plug`] takes it.
        position: usize,
        part: State,
    },
}

/// A step that a student has taken before its turn.
pub(crate) struct EarlyStep {
    /// As it is quoted in the message.
    pub redex: String,
    /// Where the student has written its result.
    pub place_of_result: Span,
}

/// One step of a whole state.
pub(crate) struct Step<State> {
    /// From the root down, so the last is an axiom.
    pub rules: Vec<Rule>,
    /// The way from the root down to the redex: for each rule but the last, the position of the part that it steps
    /// in.
    pub path: Vec<usize>,
    /// The part that the axiom is applied to.
    pub redex: State,
    /// The whole state after the step.
    pub state: State,
}

impl<State> Step<State> {
    /// The rule that contracts the redex.
    pub fn axiom(&self) -> Rule {
        *self.rules.last().expect("a step has a rule")
    }

    /// Whether a name that a student has written stands for one of its rules.
    pub fn uses(&self, name: &str) -> bool {
        self.rules.iter().any(|rule| rule_names::means(name, *rule))
    }
}

/// What a language tells the marker about its small steps.
pub(crate) trait Machine: RuleWording {
    /// What steps: a term, or a configuration such as `⟨c, σ⟩`.
    type State: Clone;

    /// What a message calls the result of a computation, such as "a value".
    const FINAL: &'static str;

    /// Whether a state has at most one result, whichever steps are chosen. Only then may `=β` step backward, since
    /// otherwise that could lead to another result.
    const HAS_ONE_RESULT: bool;

    fn read_state(&mut self, text: &Passage) -> Result<Self::State>;

    /// Whether a state of this kind shows only a part of the program, as a configuration of ASM shows one
    /// instruction. The machine is then given the whole solution to read, and not only its goal.
    fn learns_by_reading(&self, _state: &Self::State) -> bool {
        false
    }

    fn show(&self, state: &Self::State) -> Formula;

    /// Whether the computation has reached its result.
    fn is_final(&self, state: &Self::State) -> bool;

    /// The rules that fit at the root of `state`. Fails where the only one has no result, as for a division by zero.
    fn moves(&mut self, state: &Self::State) -> Result<Vec<Move<Self::State>>>;

    /// What `outer` becomes when its part at `position` has stepped to `inner`.
    fn plug(&self, outer: &Self::State, position: usize, inner: &Self::State) -> Self::State;

    /// Whether two states count as the same, for example because they differ only in the names of bound variables.
    fn is_same(&self, one: &Self::State, other: &Self::State) -> bool {
        self.difference(one, other, None).is_none()
    }

    /// Where two states differ, if they do. A student may number new cells in any way, but the cells that the state
    /// `before` has already must keep their numbers.
    fn difference(
        &self,
        wanted: &Self::State,
        found: &Self::State,
        before: Option<&Self::State>,
    ) -> Option<Difference>;

    /// A hash that is equal for states that are the same. A search uses it to recognise the states that it has met.
    ///
    /// `None` also says that the rules leave no choice, so that a search follows only the first step of each state.
    fn fingerprint(&self, _state: &Self::State) -> Option<u64> {
        None
    }

    /// Whether the strategy of the exercise allows the step of `state` that has these rules.
    fn is_in_turn(&self, _state: &Self::State, _rules: &[Rule]) -> bool {
        true
    }

    /// Recognises a step whose turn has not come: `after` is `before` with a redex contracted that no rule reaches.
    fn early_step(&mut self, _before: &Self::State, _after: &Self::State) -> Option<EarlyStep> {
        None
    }

    /// `state` with its free variables captured by binders of the same name, as a substitution that renames nothing
    /// would leave it. A student who writes that is told about the capture.
    fn with_capture(&self, _state: &Self::State) -> Option<Self::State> {
        None
    }
}

/// The steps of `state`, up to `most` of them.
pub(super) fn steps_of<M: Machine>(
    machine: &mut M,
    state: &M::State,
    most: usize,
) -> Result<Vec<Step<M::State>>> {
    let mut steps = steps_with_axiom_first(machine, state, most)?;
    for step in &mut steps {
        step.rules.reverse();
        step.path.reverse();
    }
    Ok(steps)
}

/// The step that the language would take first. `None` if there is none, for whatever reason.
pub(super) fn first_step<M: Machine>(machine: &mut M, state: &M::State) -> Option<Step<M::State>> {
    let mut steps = steps_of(machine, state, 1).ok()?;
    steps.pop()
}

/// As `steps_of`, but the rules and the path of each step run from the redex up, which is the order that they are
/// found in.
fn steps_with_axiom_first<M: Machine>(
    machine: &mut M,
    state: &M::State,
    most: usize,
) -> Result<Vec<Step<M::State>>> {
    let mut steps = Vec::new();
    for possible_move in machine.moves(state)? {
        if steps.len() >= most {
            break;
        }
        match possible_move {
            Move::Axiom(rule, next) => {
                steps.push(Step { rules: vec![rule], path: Vec::new(), redex: state.clone(), state: next });
            }
            Move::Inside { rule, position, part } => {
                let room = most - steps.len();
                let steps_of_part = limits::deep(|| steps_with_axiom_first(machine, &part, room))?;
                for mut step in steps_of_part {
                    limits::checkpoint();
                    step.rules.push(rule);
                    step.path.push(position);
                    step.state = machine.plug(state, position, &step.state);
                    steps.push(step);
                }
            }
        }
    }
    Ok(steps)
}
