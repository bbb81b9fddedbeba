//! A function may only be defined if its recursion ends. Otherwise its equation could be false, as that of
//! `f(n) = f(n) + 1` is, and would prove anything.

use super::decide::{Validity, decide};
use crate::host::{Host, Silence};
use crate::imperative::state::State;
use crate::imperative::syntax::{Binary, Callee, Expr, Form, Function, Sort, Value};
use crate::limits::{self, integer::Integer};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};

/// A call of the function in its own body. Its parts have an unknown in place of each other such call.
struct Recursion {
    span: Span,
    /// What the enclosing `if`s say.
    guard: Expr,
    arguments: Vec<Expr>,
}

/// Why a parameter does not show that the recursion ends. The most telling comes last.
enum Obstacle {
    NoDecrease,
    Undecided(Silence),
    NoBound,
}

pub(crate) fn require_termination(function: &Function, host: &dyn Host) -> Result<()> {
    let mut recursions = Vec::new();
    without_recursion(&function.body, &Expr::truth(true), &mut recursions)?;
    let mut obstacles = Vec::new();
    for position in 0..function.parameters.len() {
        match obstacle(function, position, &recursions, host)? {
            Some(found) => obstacles.push((function.parameters[position], found)),
            None => return Ok(()),
        }
    }
    let Some(first) = recursions.first() else { return Ok(()) };
    let rank = |obstacle: &Obstacle| match obstacle {
        Obstacle::NoDecrease => 0,
        Obstacle::Undecided(_) => 1,
        Obstacle::NoBound => 2,
    };
    let error =
        Diagnostic::new(ErrorKind::Unproved, format!("cannot prove that `{}` always ends", function.name));
    let rule = "one parameter, the same in every call, has to get smaller and stay above a constant";
    Err(match obstacles.into_iter().max_by_key(|(_, (obstacle, _))| rank(obstacle)) {
        Some((name, (Obstacle::NoBound, span))) => error
            .label(span, format!("`{name}` gets smaller here, but may do so for ever"))
            .help(format!("let the base case take all small values, as `if {name} <= 0` does and `if {name} = 0` does not")),
        Some((name, (Obstacle::Undecided(silence), span))) => error
            .label(span, format!("it is undecided whether `{name}` gets smaller here"))
            .note(silence.reason)
            .maybe_help(silence.advice),
        other => error.label(other.map_or(first.span, |(_, (_, span))| span), "in this call"),
    }
    .note(rule))
}

fn obstacle(
    function: &Function,
    position: usize,
    recursions: &[Recursion],
    host: &dyn Host,
) -> Result<Option<(Obstacle, Span)>> {
    let (parameter, floor) = (Expr::variable(function.parameters[position]), floor(function));
    let decreases = recursions
        .iter()
        .map(|call| (call, call.arguments[position].combine(Binary::Less, &parameter), Obstacle::NoDecrease));
    let is_bounded =
        recursions.iter().map(|call| (call, floor.combine(Binary::Less, &parameter), Obstacle::NoBound));
    for (call, claim, if_false) in decreases.chain(is_bounded) {
        let claim = call.guard.implies(&claim);
        match decide(&claim, &State::new([], []).covering(&claim), host)? {
            Validity::Valid => {}
            Validity::Refuted(_) => return Ok(Some((if_false, call.span))),
            Validity::Unknown(silence) => return Ok(Some((Obstacle::Undecided(silence), call.span))),
        }
    }
    Ok(None)
}

/// Any constant is sound. This one is below all that the body mentions.
fn floor(function: &Function) -> Expr {
    let size = |node: &Expr| match node.form() {
        Form::Literal(Value::Int(number)) => (-number).max(number.clone()),
        _ => Integer::ZERO,
    };
    let total: Integer = function.body.nodes().into_iter().map(size).sum();
    Expr::number((total + Integer::ONE) * Integer::from(-1_000_000))
}

/// `node` with an unknown for each call of the function itself, so that nothing rests on its equation.
fn without_recursion(node: &Expr, guard: &Expr, found: &mut Vec<Recursion>) -> Result<Expr> {
    if let Form::Conditional(test, yes, no) = node.form() {
        let mut inside = |part: &Expr, guard: &Expr| limits::deep(|| without_recursion(part, guard, found));
        let test = inside(test, guard)?;
        let (yes, no) = (inside(yes, &guard.and(&test))?, inside(no, &guard.and(&test.not()))?);
        return Ok(Expr::new(Form::Conditional(test, yes, no), node.span()));
    }
    let before = found.len();
    let parts = node
        .operands()
        .map(|part| limits::deep(|| without_recursion(part, guard, found)))
        .collect::<Result<Vec<_>>>()?;
    match node.form() {
        Form::Quantified(..) if found.len() > before => {
            Err(Diagnostic::new(ErrorKind::Unproved, "cannot prove that a recursion under a quantifier ends")
                .label(found[before].span, "this call"))
        }
        Form::Call(Callee::Itself(_, sort), _) => {
            // No name of the user's has a blank in it.
            let unknown = Expr::variable(Symbol::new(&format!("call {}", found.len())));
            found.push(Recursion { span: node.span(), guard: guard.clone(), arguments: parts });
            Ok(if *sort == Sort::Int { unknown } else { unknown.combine(Binary::Equal, &Expr::number(0)) })
        }
        _ => Ok(node.with_operands(parts)),
    }
}
