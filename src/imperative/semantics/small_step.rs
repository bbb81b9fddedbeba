//! The small-step semantics: `⟨c, σ⟩ → ⟨c', σ'⟩`.

use crate::imperative::program::Program;
use crate::imperative::rules::small as rule;
use crate::imperative::state::{Outcome, State};
use crate::imperative::syntax::{Command, Expr, Kind, Value};
use crate::limits::{self, Budget};
use crate::proof::Rule;
use crate::source::{Result, Symbol};

pub(crate) struct Step {
    /// From the axiom out to the root.
    pub rules: Vec<Rule>,
    pub command: Command,
    /// A step changes at most one variable.
    pub update: Option<(Symbol, Value)>,
}

impl Step {
    pub fn apply(&self, state: &mut State) {
        self.update.iter().for_each(|(name, value)| _ = state.set(*name, value.clone()));
    }

    /// The way from the root to the part that the axiom rewrites.
    pub fn path(&self) -> Vec<usize> {
        self.rules[1..].iter().rev().map(|rule| usize::from(*rule == rule::PAR2)).collect()
    }
}

/// `parent`, with `part` in place of the part that Seq1, Par1, Try or Block1 steps in.
fn plug(parent: &Command, part: Command) -> Command {
    parent.with(match parent.kind() {
        Kind::Seq(_, second) => Kind::Seq(part, second.clone()),
        Kind::Par(_, right) => Kind::Par(part, right.clone()),
        Kind::Try(_, exception, handler) => Kind::Try(part, *exception, handler.clone()),
        _ => unreachable!("a block needs its variable's value too"),
    })
}

/// Adds every step of `⟨command, state⟩` to `found`. The state is only borrowed for entering blocks.
pub(crate) fn steps(
    program: &Program,
    command: &Command,
    state: &mut State,
    found: &mut Vec<Step>,
) -> Result<()> {
    let axiom = |rule, next: &Command| Step { rules: vec![rule], command: next.clone(), update: None };
    let inside = |part: &Command,
                  rule,
                  state: &mut State,
                  found: &mut Vec<Step>,
                  wrap: &dyn Fn(&mut Step) -> Command| {
        let first = found.len();
        limits::deep(|| steps(program, part, state, found))?;
        for step in &mut found[first..] {
            step.rules.push(rule);
            step.command = wrap(step);
        }
        Ok(())
    };
    let plugged = |step: &mut Step| plug(command, step.command.clone());
    match command.kind() {
        Kind::Skip | Kind::Raise(_) | Kind::CallWith { .. } | Kind::Assert(_) => {}
        Kind::Assign(target, value) => {
            found.push(Step {
                update: Some((*target, state.value_of(value)?)),
                ..axiom(rule::ASS, &command.with(Kind::Skip))
            });
        }
        Kind::Seq(first, second) => match first.kind() {
            Kind::Skip => found.push(axiom(rule::SEQ2, second)),
            Kind::Raise(_) => found.push(axiom(rule::SEQ_RAISE, first)),
            _ => inside(first, rule::SEQ1, state, found, &plugged)?,
        },
        Kind::If(test, yes, no) => {
            found.push(if state.satisfies(test)? { axiom(rule::IF_TT, yes) } else { axiom(rule::IF_FF, no) })
        }
        Kind::While { test, body, .. } => {
            let again = command.with(Kind::Seq(body.clone(), command.clone()));
            found.push(axiom(
                rule::WHILE,
                &command.with(Kind::If(test.clone(), again, command.with(Kind::Skip))),
            ));
        }
        Kind::Or(left, right) => found.extend([axiom(rule::OR1, left), axiom(rule::OR2, right)]),
        Kind::Par(left, right) => {
            inside(left, rule::PAR1, state, found, &plugged)?;
            inside(right, rule::PAR2, state, found, &|step| {
                command.with(Kind::Par(left.clone(), step.command.clone()))
            })?;
            found.extend(matches!(left.kind(), Kind::Skip).then(|| axiom(rule::PAR_SKIP1, right)));
            found.extend(matches!(right.kind(), Kind::Skip).then(|| axiom(rule::PAR_SKIP2, left)));
            found.extend(matches!(left.kind(), Kind::Raise(_)).then(|| axiom(rule::PAR_RAISE1, left)));
            found.extend(matches!(right.kind(), Kind::Raise(_)).then(|| axiom(rule::PAR_RAISE2, right)));
        }
        Kind::Block(name, initial, body) => match (state.value_of(initial)?, body.kind()) {
            (_, Kind::Skip) => found.push(axiom(rule::BLOCK2, body)),
            (_, Kind::Raise(_)) => found.push(axiom(rule::BLOCK_RAISE, body)),
            (value, _) => {
                let outer = state.set(*name, value.clone());
                inside(body, rule::BLOCK1, state, found, &|step| {
                    let assigned =
                        step.update.take_if(|(target, _)| target == name).map(|(_, assigned)| assigned);
                    command.with(Kind::Block(
                        *name,
                        Expr::literal(assigned.unwrap_or_else(|| value.clone())),
                        step.command.clone(),
                    ))
                })?;
                state.set(*name, outer);
            }
        },
        Kind::Try(body, exception, handler) => match body.kind() {
            Kind::Skip => found.push(axiom(rule::TRY_SKIP, body)),
            Kind::Raise(raised) if raised == exception => found.push(axiom(rule::TRY_CATCH, handler)),
            Kind::Raise(_) => found.push(axiom(rule::TRY_RAISE, body)),
            _ => inside(body, rule::TRY, state, found, &plugged)?,
        },
        Kind::Call(procedure) => found.push(axiom(rule::CALL, program.body(*procedure))),
    }
    Ok(())
}

pub(crate) fn outcome(last: &Command, state: State) -> Outcome {
    Outcome { state, raised: if let Kind::Raise(exception) = last.kind() { Some(*exception) } else { None } }
}

/// Runs a deterministic program. The commands that Seq1, Try and Block1 step inside wait on a stack, so that a
/// step deep in a recursion costs no more than one at the top.
pub(super) fn run(program: &Program, mut state: State, budget: &mut Budget) -> Result<Outcome> {
    // With each block, the value that its variable has outside.
    let mut contexts: Vec<(Command, Value)> = Vec::new();
    let (mut focus, mut found) = (program.command.clone(), Vec::new());
    loop {
        focus = match focus.kind() {
            Kind::Seq(part, _) | Kind::Try(part, ..) if !part.is_final() => {
                contexts.push((focus.clone(), Value::ZERO));
                part.clone()
            }
            Kind::Block(name, initial, body) if !body.is_final() => {
                contexts.push((focus.clone(), state.set(*name, state.value_of(initial)?)));
                body.clone()
            }
            Kind::Skip | Kind::Raise(_) => match contexts.pop() {
                None => return Ok(outcome(&focus, state)),
                Some((parent, outer)) => match parent.kind() {
                    Kind::Block(name, ..) => {
                        parent.with(Kind::Block(*name, Expr::literal(state.set(*name, outer)), focus))
                    }
                    _ => plug(&parent, focus),
                },
            },
            _ => {
                limits::admit_depth(contexts.len(), limits::RULE_DEPTH)?;
                steps(program, &focus, &mut state, &mut found)?;
                budget.step()?;
                let step = found.pop().expect("a command that is not final has a step");
                step.apply(&mut state);
                step.command
            }
        };
    }
}
