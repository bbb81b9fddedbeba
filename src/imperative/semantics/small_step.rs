//! The small-step semantics: `⟨c, σ⟩ → ⟨c', σ'⟩`.
//!
//! `steps` has the rules, and finds all the steps of a configuration: none if it is final, and several if there is a
//! choice or a second thread. `run` takes one step after another until a deterministic program has ended.

use crate::imperative::program::Program;
use crate::imperative::rules::small as rule;
use crate::imperative::state::{Outcome, State, Update};
use crate::imperative::syntax::{Command, Expr, Kind, Value};
use crate::limits::{self, Budget};
use crate::proof::Rule;
use crate::source::{Result, Symbol};

pub(crate) struct Step {
    /// The rules of its derivation, from the axiom out to the root.
    pub rules: Vec<Rule>,
    /// `c'`
    pub command: Command,
    /// How `σ'` differs from `σ`. A step changes at most one variable.
    pub update: Option<Update>,
}

impl Step {
    /// Turns `σ` into `σ'`.
    pub fn apply(&self, state: &mut State) {
        if let Some(update) = &self.update {
            state.set(update.variable, update.value.clone());
        }
    }

    pub fn rules_from_root(&self) -> Vec<Rule> {
        self.rules.iter().rev().copied().collect()
    }

    /// The way from the root to the part that the axiom rewrites, as positions among [`Command::parts`].
    pub fn path(&self) -> Vec<usize> {
        let rules_with_premise = self.rules[1..].iter().rev();
        // Only Par2 steps in a second part.
        rules_with_premise.map(|rule| if *rule == rule::PAR2 { 1 } else { 0 }).collect()
    }
}

/// Adds every step of `⟨command, state⟩` to `found`. The state changes while a block is looked into, and is put back.
pub(crate) fn steps(
    program: &Program,
    command: &Command,
    state: &mut State,
    found: &mut Vec<Step>,
) -> Result<()> {
    StepFinder { program, state, found }.add_steps(command)
}

/// (While) What `while (b) do c` steps to: `if (b) then (c; while (b) do c) else skip`.
#[inline]
pub(crate) fn unfold_loop(the_loop: &Command, test: &Expr, body: &Command) -> Command {
    let once_more = the_loop.with(Kind::Seq(body.clone(), the_loop.clone()));
    the_loop.with(Kind::If(test.clone(), once_more, the_loop.with(Kind::Skip)))
}

struct StepFinder<'a> {
    program: &'a Program,
    state: &'a mut State,
    found: &'a mut Vec<Step>,
}

impl StepFinder<'_> {
    fn add_steps(&mut self, command: &Command) -> Result<()> {
        match command.kind() {
            // (Ass)
            Kind::Assign(target, value) => {
                let update = Update { variable: *target, value: self.state.value_of(value)? };
                let skip = command.with(Kind::Skip);
                self.found.push(Step { rules: vec![rule::ASS], command: skip, update: Some(update) });
            }
            Kind::Seq(first, second) => self.sequence(command, first, second)?,
            // (IfTT), (IfFF)
            Kind::If(test, yes, no) => {
                if self.state.satisfies(test)? {
                    self.axiom(rule::IF_TT, yes);
                } else {
                    self.axiom(rule::IF_FF, no);
                }
            }
            // (While)
            Kind::While { test, body, .. } => self.axiom(rule::WHILE, &unfold_loop(command, test, body)),
            // (Or1), (Or2)
            Kind::Or(left, right) => {
                self.axiom(rule::OR1, left);
                self.axiom(rule::OR2, right);
            }
            Kind::Par(left, right) => self.threads(command, left, right)?,
            Kind::Block(local, initial, body) => self.block(command, *local, initial, body)?,
            Kind::Try(body, caught, handler) => self.try_catch(command, body, *caught, handler)?,
            // (Call)
            Kind::Call(procedure) => self.axiom(rule::CALL, self.program.body(*procedure)),
            // These are final.
            Kind::Skip | Kind::Raise(_) => {}
            // These have no small steps.
            Kind::CallWith { .. } | Kind::Assert(_) => {}
        }
        Ok(())
    }

    /// (Seq1), (Seq2), (SeqRaise)
    fn sequence(&mut self, whole: &Command, first: &Command, second: &Command) -> Result<()> {
        match first.kind() {
            Kind::Skip => self.axiom(rule::SEQ2, second),
            Kind::Raise(_) => self.axiom(rule::SEQ_RAISE, first),
            _ => {
                for step in self.steps_inside(rule::SEQ1, first)? {
                    step.command = whole.with(Kind::Seq(step.command.clone(), second.clone()));
                }
            }
        }
        Ok(())
    }

    /// (Par1), (Par2), (ParSkip1), (ParSkip2), (ParRaise1), (ParRaise2)
    fn threads(&mut self, whole: &Command, left: &Command, right: &Command) -> Result<()> {
        for step in self.steps_inside(rule::PAR1, left)? {
            step.command = whole.with(Kind::Par(step.command.clone(), right.clone()));
        }
        for step in self.steps_inside(rule::PAR2, right)? {
            step.command = whole.with(Kind::Par(left.clone(), step.command.clone()));
        }
        if let Kind::Skip = left.kind() {
            self.axiom(rule::PAR_SKIP1, right);
        }
        if let Kind::Skip = right.kind() {
            self.axiom(rule::PAR_SKIP2, left);
        }
        if let Kind::Raise(_) = left.kind() {
            self.axiom(rule::PAR_RAISE1, left);
        }
        if let Kind::Raise(_) = right.kind() {
            self.axiom(rule::PAR_RAISE2, right);
        }
        Ok(())
    }

    /// (Block1), (Block2), (BlockRaise)
    fn block(&mut self, whole: &Command, local: Symbol, initial: &Expr, body: &Command) -> Result<()> {
        let value = self.state.value_of(initial)?;
        match body.kind() {
            Kind::Skip => self.axiom(rule::BLOCK2, body),
            Kind::Raise(_) => self.axiom(rule::BLOCK_RAISE, body),
            _ => {
                let outer_value = self.state.set(local, value.clone());
                for step in self.steps_inside(rule::BLOCK1, body)? {
                    // An assignment to the local variable changes its declaration, and not the state outside.
                    let new_value = match step.update.take_if(|update| update.variable == local) {
                        Some(update) => update.value,
                        None => value.clone(),
                    };
                    step.command =
                        whole.with(Kind::Block(local, Expr::literal(new_value), step.command.clone()));
                }
                self.state.set(local, outer_value);
            }
        }
        Ok(())
    }

    /// (Try), (TrySkip), (TryCatch), (TryRaise)
    fn try_catch(
        &mut self,
        whole: &Command,
        body: &Command,
        caught: Symbol,
        handler: &Command,
    ) -> Result<()> {
        match body.kind() {
            Kind::Skip => self.axiom(rule::TRY_SKIP, body),
            Kind::Raise(raised) if *raised == caught => self.axiom(rule::TRY_CATCH, handler),
            Kind::Raise(_) => self.axiom(rule::TRY_RAISE, body),
            _ => {
                for step in self.steps_inside(rule::TRY, body)? {
                    step.command = whole.with(Kind::Try(step.command.clone(), caught, handler.clone()));
                }
            }
        }
        Ok(())
    }

    /// Adds a step to `next` that leaves the state as it is.
    fn axiom(&mut self, rule: Rule, next: &Command) {
        self.found.push(Step { rules: vec![rule], command: next.clone(), update: None });
    }

    /// Adds the steps of `part`, each as the premise of `rule`. The caller still has to put the rest of the command
    /// around the result of each.
    fn steps_inside(&mut self, rule: Rule, part: &Command) -> Result<&mut [Step]> {
        let first_new = self.found.len();
        limits::deep(|| self.add_steps(part))?;
        let new_steps = &mut self.found[first_new..];
        for step in new_steps.iter_mut() {
            step.rules.push(rule);
        }
        Ok(new_steps)
    }
}

/// The outcome that a final configuration stands for.
pub(crate) fn outcome(last: &Command, state: State) -> Outcome {
    let raised = if let Kind::Raise(exception) = last.kind() { Some(*exception) } else { None };
    Outcome { state, raised }
}

/// A command that Seq1, Try or Block1 steps inside, while its first part runs.
struct Waiting {
    command: Command,
    /// If it is a block, the value that its variable has outside.
    outer_value: Value,
}

impl Waiting {
    /// The command, with `finished` as its first part. For a block, the outer variable is visible again.
    fn resume(self, finished: Command, state: &mut State) -> Command {
        let kind = match self.command.kind() {
            Kind::Seq(_, second) => Kind::Seq(finished, second.clone()),
            Kind::Try(_, caught, handler) => Kind::Try(finished, *caught, handler.clone()),
            Kind::Block(local, ..) => {
                let local_value = state.set(*local, self.outer_value);
                Kind::Block(*local, Expr::literal(local_value), finished)
            }
            _ => unreachable!("no other command waits"),
        };
        self.command.with(kind)
    }
}

/// Runs a deterministic program. Only the part that steps next is in focus, and the commands around it wait on a
/// stack, so that a step deep in a recursion costs no more than one at the top.
pub(super) fn run(program: &Program, mut state: State, budget: &mut Budget) -> Result<Outcome> {
    let mut focus = program.command.clone();
    let mut waiting: Vec<Waiting> = Vec::new();
    let mut found = Vec::new();
    loop {
        focus = match focus.kind() {
            Kind::Seq(part, _) | Kind::Try(part, ..) if !part.is_final() => {
                waiting.push(Waiting { command: focus.clone(), outer_value: Value::ZERO });
                part.clone()
            }
            Kind::Block(local, initial, body) if !body.is_final() => {
                let outer_value = state.assign(*local, initial)?;
                waiting.push(Waiting { command: focus.clone(), outer_value });
                body.clone()
            }
            Kind::Skip | Kind::Raise(_) => match waiting.pop() {
                Some(around) => around.resume(focus, &mut state),
                None => return Ok(outcome(&focus, state)),
            },
            _ => {
                limits::admit_depth(waiting.len(), limits::RULE_DEPTH)?;
                steps(program, &focus, &mut state, &mut found)?;
                budget.step()?;
                let step = found.pop().expect("a command that is not final has a step");
                step.apply(&mut state);
                step.command
            }
        };
    }
}
