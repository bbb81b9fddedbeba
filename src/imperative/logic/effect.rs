//! What a command does to the variables, as expressions in their first values.
//!
//! The command runs forward. After an `if`, each variable is one conditional, which all later expressions share. So
//! the expressions form a graph that grows with the program, and does not double at each `if`.

use super::substitution::{Substitution, substitute_all};
use crate::imperative::syntax::{Binary, Command, Expr, Form, Kind};
use crate::limits;
use crate::source::Symbol;

/// What is known at some point of a run.
#[derive(Clone)]
pub(super) struct Effect {
    /// The variables that have been assigned.
    values: Substitution,
    /// A number that tells which exception has been raised, or 0 if none has.
    ending: Expr,
    /// How many of the variables that [`choice`] names it depends on.
    pub choices: usize,
}

/// What to do about a loop, whose effect cannot be written down.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LoopPolicy {
    /// Give no effect for the whole command.
    Refuse,
    /// Assume that the loop leaves any values at all in the variables that it assigns.
    Forget,
}

/// The variable that decides an `or`: the left side runs if it is 0. No name of the user's has a blank in it.
pub(super) fn choice(number: usize) -> Symbol {
    Symbol::new(&format!("choice {number}"))
}

/// The number that stands for this way of ending.
fn ending(exception: Option<Symbol>) -> Expr {
    match exception {
        Some(exception) => Expr::number(u64::from(exception.index()) + 1),
        None => Expr::number(0),
    }
}

/// `if test then yes else no`, or just `yes` if it is plain that the two are the same.
fn conditional(test: &Expr, yes: Expr, no: Expr) -> Expr {
    let are_same = match (yes.form(), no.form()) {
        (Form::Literal(one), Form::Literal(other)) => one == other,
        _ => yes.identity() == no.identity(),
    };
    if are_same { yes } else { Expr::new(Form::Conditional(test.clone(), yes, no), test.span()) }
}

impl Effect {
    /// `None` if the command has a call, threads, or a loop that is refused.
    pub fn of(command: &Command, loops: LoopPolicy) -> Option<Effect> {
        let start = Effect { values: Substitution::default(), ending: ending(None), choices: 0 };
        Execution { loops, unknowns: 0 }.run(command, start)
    }

    /// What `expression` comes to at this point.
    pub fn value_of(&self, expression: &Expr) -> Expr {
        substitute_all(expression, &self.values)
    }

    /// The number that tells how the run has ended.
    pub fn ending(&self) -> &Expr {
        &self.ending
    }

    /// The condition that it has ended with this exception, or without any.
    pub fn ends_with(&self, exception: Option<Symbol>) -> Expr {
        self.ending.combine(Binary::Equal, &ending(exception))
    }

    /// The effect `yes` where the test holds, and `no` elsewhere.
    fn merged(test: &Expr, yes: &Effect, no: &Effect) -> Effect {
        let mut values = Substitution::default();
        for name in yes.values.keys().chain(no.values.keys()) {
            limits::checkpoint();
            let variable = Expr::variable(*name);
            values.insert(*name, conditional(test, yes.value_of(&variable), no.value_of(&variable)));
        }
        let ending = conditional(test, yes.ending.clone(), no.ending.clone());
        Effect { values, ending, choices: yes.choices.max(no.choices) }
    }
}

struct Execution {
    loops: LoopPolicy,
    /// How many values have been forgotten so far.
    unknowns: usize,
}

impl Execution {
    fn run(&mut self, command: &Command, effect: Effect) -> Option<Effect> {
        limits::deep(|| self.apply(command, effect))
    }

    /// No exception has been raised in `effect`.
    fn apply(&mut self, command: &Command, mut effect: Effect) -> Option<Effect> {
        match command.kind() {
            Kind::Skip => Some(effect),
            Kind::Raise(exception) => Some(Effect { ending: ending(Some(*exception)), ..effect }),
            Kind::Assign(target, value) => {
                effect.values.insert(*target, effect.value_of(value));
                Some(effect)
            }
            Kind::Seq(first, second) => {
                let between = self.run(first, effect)?;
                self.run_after(None, second, between)
            }
            Kind::Try(body, exception, handler) => {
                let between = self.run(body, effect)?;
                self.run_after(Some(*exception), handler, between)
            }
            Kind::If(test, yes, no) => self.branch(&effect.value_of(test), yes, no, effect),
            Kind::Or(left, right) => {
                let takes_left =
                    Expr::variable(choice(effect.choices)).combine(Binary::Equal, &Expr::number(0));
                effect.choices += 1;
                self.branch(&takes_left, left, right, effect)
            }
            Kind::Block(name, initial, body) => {
                let outer = effect.value_of(&Expr::variable(*name));
                effect.values.insert(*name, effect.value_of(initial));
                let mut after = self.run(body, effect)?;
                after.values.insert(*name, outer);
                Some(after)
            }
            Kind::While { body, .. } if self.loops == LoopPolicy::Forget => self.forget(body, effect),
            Kind::While { .. } | Kind::Par(..) | Kind::Call(_) | Kind::CallWith { .. } | Kind::Assert(_) => {
                None
            }
        }
    }

    fn branch(&mut self, test: &Expr, yes: &Command, no: &Command, effect: Effect) -> Option<Effect> {
        let after_yes = self.run(yes, effect.clone())?;
        let after_no = self.run(no, effect)?;
        Some(Effect::merged(test, &after_yes, &after_no))
    }

    /// Runs `command` where `before` has ended with `exception`, and skips it elsewhere.
    fn run_after(&mut self, exception: Option<Symbol>, command: &Command, before: Effect) -> Option<Effect> {
        if before.ending == ending(exception) {
            return self.run(command, Effect { ending: ending(None), ..before });
        }
        let after = self.run(command, Effect { ending: ending(None), ..before.clone() })?;
        Some(Effect::merged(&before.ends_with(exception), &after, &before))
    }

    /// Puts a new variable in place of all that any number of runs of `body` can change.
    fn forget(&mut self, body: &Command, mut effect: Effect) -> Option<Effect> {
        for part in body.all_parts() {
            match part.kind() {
                Kind::Assign(target, _) => {
                    effect.values.insert(*target, self.unknown());
                }
                Kind::Raise(_) => effect.ending = self.unknown(),
                Kind::Call(_) | Kind::CallWith { .. } => return None,
                _ => {}
            }
        }
        Some(effect)
    }

    fn unknown(&mut self) -> Expr {
        self.unknowns += 1;
        Expr::variable(Symbol::new(&format!("unknown {}", self.unknowns)))
    }
}
