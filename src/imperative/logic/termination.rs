//! A function may only be defined if its recursion ends. Otherwise its equation could be false, as that of
//! `f(n) = f(n) + 1` is, and would prove anything.
//!
//! It is enough that one parameter gets smaller in every recursive call, and stays above a constant.

use super::decide::{Validity, decide};
use crate::host::{Host, Silence};
use crate::imperative::syntax::{Binary, Callee, Expr, Form, Function, Sort, Value};
use crate::limits::{self, integer::Integer};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};

/// A call of the function in its own body. Its parts have an unknown in place of each other such call.
struct Recursion {
    span: Span,
    /// What the `if`s around it say.
    guard: Expr,
    arguments: Vec<Expr>,
}

/// Why a parameter does not show that the recursion ends.
struct Obstacle {
    parameter: Symbol,
    call: Span,
    problem: Problem,
}

enum Problem {
    NoDecrease,
    Undecided(Silence),
    NoBound,
}

pub(crate) fn require_termination(function: &Function, host: &dyn Host) -> Result<()> {
    let mut recursions = Vec::new();
    find_recursions(&function.body, &Expr::truth(true), &mut recursions)?;
    let Some(first_recursion) = recursions.first() else { return Ok(()) };
    let mut obstacles = Vec::new();
    for position in 0..function.parameters.len() {
        match obstacle_for(function, position, &recursions, host)? {
            Some(obstacle) => obstacles.push(obstacle),
            None => return Ok(()),
        }
    }
    let error =
        Diagnostic::new(ErrorKind::Unproved, format!("cannot prove that `{}` always ends", function.name));
    let error = match obstacles.into_iter().max_by_key(Obstacle::closeness_to_proof) {
        Some(obstacle) => obstacle.explain(error),
        None => error.label(first_recursion.span, "in this call"),
    };
    Err(error.note("one parameter, the same in every call, has to get smaller and stay above a constant"))
}

impl Obstacle {
    /// The parameter that has got furthest is probably the one that the user has in mind.
    fn closeness_to_proof(&self) -> u8 {
        match self.problem {
            Problem::NoDecrease => 0,
            Problem::Undecided(_) => 1,
            Problem::NoBound => 2,
        }
    }

    fn explain(self, error: Diagnostic) -> Diagnostic {
        let name = self.parameter;
        match self.problem {
            Problem::NoDecrease => error.label(self.call, "in this call"),
            Problem::Undecided(silence) => error
                .label(self.call, format!("it is undecided whether `{name}` gets smaller here"))
                .note(silence.reason)
                .maybe_help(silence.advice),
            Problem::NoBound => {
                let advice = format!(
                    "let the base case take all small values, as `if {name} <= 0` does and `if {name} = 0` does not"
                );
                error
                    .label(self.call, format!("`{name}` gets smaller here, but may do so for ever"))
                    .help(advice)
            }
        }
    }
}

/// There is none if the parameter at `position` shows that the recursion ends.
fn obstacle_for(
    function: &Function,
    position: usize,
    recursions: &[Recursion],
    host: &dyn Host,
) -> Result<Option<Obstacle>> {
    let parameter = function.parameters[position];
    let variable = Expr::variable(parameter);
    for call in recursions {
        let decreases = call.arguments[position].combine(Binary::Less, &variable);
        if let Some(problem) = call.problem_with(&decreases, Problem::NoDecrease, host)? {
            return Ok(Some(Obstacle { parameter, call: call.span, problem }));
        }
    }
    let is_bounded = lower_bound(function).combine(Binary::Less, &variable);
    for call in recursions {
        if let Some(problem) = call.problem_with(&is_bounded, Problem::NoBound, host)? {
            return Ok(Some(Obstacle { parameter, call: call.span, problem }));
        }
    }
    Ok(None)
}

impl Recursion {
    /// There is none if `claim` holds whenever this call is made.
    fn problem_with(&self, claim: &Expr, if_false: Problem, host: &dyn Host) -> Result<Option<Problem>> {
        Ok(match decide(&self.guard.implies(claim), host)? {
            Validity::Valid => None,
            Validity::Refuted(_) => Some(if_false),
            Validity::Unknown(silence) => Some(Problem::Undecided(silence)),
        })
    }
}

/// Any constant is sound. This one is far below all that the body mentions.
fn lower_bound(function: &Function) -> Expr {
    let mut total = Integer::ONE;
    for node in function.body.nodes() {
        if let Form::Literal(Value::Int(number)) = node.form() {
            total += (-number).max(number.clone());
        }
    }
    Expr::number(total * Integer::from(-1_000_000))
}

/// Adds the recursive calls in `part` to `found`. Returns `part` with an unknown for each of them, so that no proof
/// rests on the function's own equation. `guard` is what the `if`s around `part` say.
fn find_recursions(part: &Expr, guard: &Expr, found: &mut Vec<Recursion>) -> Result<Expr> {
    if let Form::Conditional(test, yes, no) = part.form() {
        let test = limits::deep(|| find_recursions(test, guard, found))?;
        let yes = limits::deep(|| find_recursions(yes, &guard.and(&test), found))?;
        let no = limits::deep(|| find_recursions(no, &guard.and(&test.not()), found))?;
        return Ok(Expr::new(Form::Conditional(test, yes, no), part.span()));
    }
    let found_before = found.len();
    let mut operands = Vec::new();
    for operand in part.operands() {
        operands.push(limits::deep(|| find_recursions(operand, guard, found))?);
    }
    match part.form() {
        Form::Quantified(..) if found.len() > found_before => {
            Err(Diagnostic::new(ErrorKind::Unproved, "cannot prove that a recursion under a quantifier ends")
                .label(found[found_before].span, "this call"))
        }
        Form::Call(Callee::Itself(_, sort), _) => {
            let unknown = unknown_result(found.len(), *sort);
            found.push(Recursion { span: part.span(), guard: guard.clone(), arguments: operands });
            Ok(unknown)
        }
        _ => Ok(part.with_operands(operands)),
    }
}

/// Stands for the result of the call with this number.
fn unknown_result(number: usize, sort: Sort) -> Expr {
    // No name of the user's has a blank in it.
    let unknown = Expr::variable(Symbol::new(&format!("call {number}")));
    match sort {
        Sort::Int => unknown,
        // Variables are numbers, so an unknown truth value is a comparison of one.
        Sort::Bool => unknown.combine(Binary::Equal, &Expr::number(0)),
    }
}
