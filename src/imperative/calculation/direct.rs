//! `D⟦c⟧σ`, by the equations of the direct semantics.

use super::sheet::{End, Sheet, brackets, conditional, fixed_point, numbered, update};
use crate::imperative::program::Program;
use crate::imperative::syntax::{Command, Expr, Kind, Value};
use crate::proof::Formula;
use crate::source::{Result, Symbol};
use indexmap::IndexSet;

/// A function on states that is still to be applied.
enum Function {
    Meaning(Command),
    /// `FIX(F)`, in one `run` of the loop.
    Fix {
        functional: usize,
        run: usize,
        test: Expr,
        body: Command,
    },
    /// Gives a block's variable its outer value again.
    Restore(Symbol, Value),
}

fn meaning(command: &Command) -> Formula {
    brackets("D", command)
}

/// `IF(B⟦b⟧, f ∘ D⟦c⟧, id)`
fn round(test: &Expr, f: &Formula, body: &Command) -> Formula {
    conditional(test, f.clone().text(" ∘ ").append(&meaning(body)), &Formula::of("id"))
}

/// The functions, the last first, applied to `argument`. If that `is_name`, it needs no parentheses.
fn applied(functions: &[Function], mut argument: Formula, mut is_name: bool) -> Formula {
    for function in functions.iter().rev() {
        let mut operand = Formula::default();
        operand.text_if(!is_name, "(").append(&argument).text_if(!is_name, ")");
        argument = match function {
            Function::Meaning(command) => meaning(command).append(&operand).clone(),
            Function::Fix { functional, .. } => fixed_point(*functional).text(" ").append(&operand).clone(),
            Function::Restore(name, value) => operand.append(&update(*name, value)).clone(),
        };
        is_name = false;
    }
    argument
}

pub(super) fn calculate(program: &Program, sheet: &mut Sheet) -> Result<End> {
    let (mut functions, mut loops, mut runs) =
        (vec![Function::Meaning(program.command.clone())], IndexSet::new(), 0..);
    while !functions.is_empty() {
        if sheet.is_full() {
            return Ok(End::OutOfRoom);
        }
        sheet.write(applied(&functions, sheet.state_name(), true));
        let next = functions.pop().expect("there is one");
        let show = |function: &Formula, functions: &[Function], sheet: &mut Sheet| {
            sheet.write(applied(
                functions,
                function.clone().text(" ").append(&sheet.state_name()).clone(),
                false,
            ));
        };
        let command = match next {
            Function::Meaning(command) => command,
            Function::Restore(name, outer) => {
                sheet.set(name, outer);
                continue;
            }
            Function::Fix { run, .. } if sheet.repeats(run) => return Ok(End::Never),
            Function::Fix { functional, ref test, ref body, .. } => {
                sheet.unfold(functional);
                show(&round(test, &fixed_point(functional), body), &functions, sheet);
                if sheet.decide(test)? {
                    let body = Function::Meaning(body.clone());
                    functions.extend([next, body]);
                } else {
                    show(&Formula::of("id"), &functions, sheet);
                }
                continue;
            }
        };
        match command.kind().clone() {
            Kind::Skip => show(&Formula::of("id"), &functions, sheet),
            Kind::Assign(target, value) => {
                sheet.write(applied(&functions, sheet.assigned(target, &value), false));
                sheet.set(target, sheet.state.value_of(&value)?);
            }
            Kind::Seq(first, second) => {
                let mut both = Formula::of("(");
                both.append(&meaning(&second)).text(" ∘").gap().append(&meaning(&first)).text(")");
                show(&both, &functions, sheet);
                functions.extend([second, first].map(Function::Meaning));
            }
            Kind::If(test, yes, no) => {
                show(&conditional(&test, &meaning(&yes), &meaning(&no)), &functions, sheet);
                functions.push(Function::Meaning(if sheet.decide(&test)? { yes } else { no }));
            }
            Kind::While { test, body, .. } => {
                let (functional, is_new) = loops.insert_full(command);
                if is_new {
                    let round = round(&test, &Formula::of("f"), &body);
                    sheet.define(&numbered("F", functional), Formula::of("λf. ").append(&round));
                }
                functions.push(Function::Fix { functional, run: runs.next().unwrap_or(0), test, body });
            }
            Kind::Block(name, initial, body) => {
                functions.extend([
                    Function::Restore(name, sheet.state.get(name).clone()),
                    Function::Meaning(body),
                ]);
                sheet.write(applied(&functions, sheet.assigned(name, &initial), false));
                sheet.set(name, sheet.state.value_of(&initial)?);
            }
            _ => unreachable!("`require_equations` has refused the others"),
        }
    }
    Ok(End::Outcome(None, Formula::default()))
}
