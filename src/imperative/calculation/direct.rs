//! Calculates `D⟦c⟧σ`, by the equations of the direct semantics.
//!
//! Each line has the form `fₙ(… f₂(f₁ σ))`. The functions are kept on a stack with `f₁` on top, and each round
//! rewrites that one: `D⟦c1; c2⟧σ = (D⟦c2⟧ ∘ D⟦c1⟧) σ = D⟦c2⟧(D⟦c1⟧σ)`.

use super::notation::{application, conditional, fixed_point, meaning_of_command, parenthesized, update};
use super::sheet::{End, Sheet};
use crate::imperative::program::Program;
use crate::imperative::syntax::{Command, Expr, Kind, Value};
use crate::proof::Formula;
use crate::source::{Result, Symbol};
use indexmap::IndexSet;

/// A function on states that is still to be applied.
enum Function {
    /// `D⟦c⟧`
    Meaning(Command),
    FixedPoint(FixedPoint),
    /// Gives a block's variable its outer value again.
    Restore(Symbol, Value),
}

/// `FIX(F)`, in one run of a loop.
struct FixedPoint {
    /// The subscript of `F`.
    functional: usize,
    run: usize,
    test: Expr,
    body: Command,
}

struct Calculator<'a> {
    sheet: &'a mut Sheet,
    /// The last is applied first.
    pending: Vec<Function>,
    /// The loops that have a functional. The position of each is its subscript.
    loops: IndexSet<Command>,
    runs_of_loops: usize,
}

pub(super) fn calculate(program: &Program, sheet: &mut Sheet) -> Result<End> {
    let pending = vec![Function::Meaning(program.command.clone())];
    let mut calculator = Calculator { sheet, pending, loops: IndexSet::new(), runs_of_loops: 0 };
    while let Some(function) = calculator.pending.pop() {
        if calculator.sheet.is_full() {
            return Ok(End::OutOfRoom);
        }
        calculator.write_around(function.applied_to(&calculator.sheet.state_name()));
        match function {
            Function::Meaning(command) => calculator.rewrite(&command)?,
            Function::Restore(local, outer_value) => calculator.sheet.set(local, outer_value),
            Function::FixedPoint(fixed_point) => {
                if calculator.sheet.repeats(fixed_point.run) {
                    return Ok(End::Never);
                }
                calculator.unfold(fixed_point)?;
            }
        }
    }
    Ok(End::Outcome { raised: None })
}

impl Calculator<'_> {
    /// Applies the equation for `D⟦command⟧`.
    fn rewrite(&mut self, command: &Command) -> Result<()> {
        match command.kind() {
            // D⟦skip⟧ = id
            Kind::Skip => self.write_applied(&identity()),
            // D⟦x := a⟧σ = σ[x ↦ A⟦a⟧σ]
            Kind::Assign(target, value) => self.assign(*target, value)?,
            // D⟦c1; c2⟧ = D⟦c2⟧ ∘ D⟦c1⟧
            Kind::Seq(first, second) => {
                let mut composition = Formula::of("(");
                composition.append(&meaning(second)).text(" ∘").gap().append(&meaning(first)).text(")");
                self.write_applied(&composition);
                self.pending.push(Function::Meaning(second.clone()));
                self.pending.push(Function::Meaning(first.clone()));
            }
            // D⟦if (b) then c1 else c2⟧ = IF(B⟦b⟧, D⟦c1⟧, D⟦c2⟧)
            Kind::If(test, yes, no) => {
                self.write_applied(&conditional(test, &meaning(yes), &meaning(no)));
                let branch = if self.sheet.decide(test)? { yes } else { no };
                self.pending.push(Function::Meaning(branch.clone()));
            }
            Kind::While { test, body, .. } => self.enter_loop(command, test, body),
            // D⟦{ var x = a; c }⟧σ = (D⟦c⟧(σ[x ↦ A⟦a⟧σ]))[x ↦ σ(x)]
            Kind::Block(local, initial, body) => {
                self.pending.push(Function::Restore(*local, self.sheet.state.get(*local).clone()));
                self.pending.push(Function::Meaning(body.clone()));
                self.assign(*local, initial)?;
            }
            _ => unreachable!("`require_equations` has refused the others"),
        }
        Ok(())
    }

    fn assign(&mut self, target: Symbol, value: &Expr) -> Result<()> {
        self.write_around(self.sheet.state_after(target, value));
        self.sheet.assign(target, value)
    }

    /// `D⟦while (b) do c⟧ = FIX(F)`, where `F = λf. IF(B⟦b⟧, f ∘ D⟦c⟧, id)`.
    fn enter_loop(&mut self, the_loop: &Command, test: &Expr, body: &Command) {
        let (functional, is_new) = self.loops.insert_full(the_loop.clone());
        if is_new {
            self.sheet.define_functional(functional, &one_round(test, body, Formula::of("f")));
        }
        let run = self.runs_of_loops;
        self.runs_of_loops += 1;
        self.pending.push(Function::FixedPoint(FixedPoint {
            functional,
            run,
            test: test.clone(),
            body: body.clone(),
        }));
    }

    /// `FIX(F) = F(FIX(F)) = IF(B⟦b⟧, FIX(F) ∘ D⟦c⟧, id)`
    fn unfold(&mut self, the_loop: FixedPoint) -> Result<()> {
        self.sheet.explain_unfolding(the_loop.functional);
        self.write_applied(&one_round(&the_loop.test, &the_loop.body, fixed_point(the_loop.functional)));
        if self.sheet.decide(&the_loop.test)? {
            let body = the_loop.body.clone();
            self.pending.push(Function::FixedPoint(the_loop));
            self.pending.push(Function::Meaning(body));
        } else {
            self.write_applied(&identity());
        }
        Ok(())
    }

    /// Writes the line in which `function` is applied to the state, and the pending functions to that.
    fn write_applied(&mut self, function: &Formula) {
        self.write_around(application(function, &self.sheet.state_name()));
    }

    /// Writes the line in which the pending functions are applied to `innermost`.
    fn write_around(&mut self, innermost: Formula) {
        let mut line = innermost;
        for function in self.pending.iter().rev() {
            line = function.applied_to(&parenthesized(&line));
        }
        self.sheet.write(line);
    }
}

impl Function {
    fn applied_to(&self, argument: &Formula) -> Formula {
        match self {
            Function::Meaning(command) => {
                let mut out = meaning(command);
                out.append(argument);
                out
            }
            Function::FixedPoint(the_loop) => application(&fixed_point(the_loop.functional), argument),
            Function::Restore(local, outer_value) => {
                let mut out = argument.clone();
                out.append(&update(*local, outer_value));
                out
            }
        }
    }
}

fn meaning(command: &Command) -> Formula {
    meaning_of_command("D", command)
}

fn identity() -> Formula {
    Formula::of("id")
}

/// `IF(B⟦test⟧, afterwards ∘ D⟦body⟧, id)`
fn one_round(test: &Expr, body: &Command, afterwards: Formula) -> Formula {
    let mut composition = afterwards;
    composition.text(" ∘ ").append(&meaning(body));
    conditional(test, &composition, &identity())
}
