//! `A⟦a⟧σ` and `B⟦b⟧σ`: the brackets move inward one level a line, and then the operators are applied.

use crate::imperative::state::State;
use crate::imperative::syntax::{Binary, Expr, Form, Level, Sort, Unary, Value};
use crate::limits::{self, PRINTED_CHARACTERS};
use crate::proof::{Calculation, Equation, Formula, Region};
use crate::reply::{Content, Reply};
use crate::source::{Diagnostic, ErrorKind, Result};

/// `A⟦a⟧` or `B⟦b⟧`
pub(super) fn meaning(expression: &Expr) -> Formula {
    let mut out = Formula::of(if expression.sort() == Sort::Int { "A⟦" } else { "B⟦" });
    out.append(&expression.formula()).text("⟧");
    out
}

fn sign(operator: Binary) -> &'static str {
    match operator {
        Binary::Multiply => "·",
        Binary::LessEqual => "≤",
        Binary::GreaterEqual => "≥",
        Binary::Equal => "=",
        Binary::NotEqual => "≠",
        Binary::And => "∧",
        Binary::Or => "∨",
        Binary::Implies => "→",
        _ => operator.sign(),
    }
}

/// The value of `expression` in `σ` as mathematics writes it. From `depth` levels down, it stays in brackets.
pub(super) fn in_mathematics(expression: &Expr, depth: usize, place: Level) -> Formula {
    let mut out = Formula::default();
    write(expression, depth, place, &mut out);
    out
}

/// A comparison gets parentheses, or its sign would be taken for a link of the chain.
fn apart(expression: &Expr, place: Level) -> Level {
    if expression.level() == Level::Comparison { Level::Sum } else { place }
}

fn write(expression: &Expr, depth: usize, place: Level, out: &mut Formula) {
    if out.is_full() {
        return;
    } else if depth == 0 {
        out.append(&meaning(expression)).text("σ");
        return;
    }
    let parenthesize = expression.level() < place;
    out.open(Region::Group).text_if(parenthesize, "(");
    limits::deep(|| match expression.form() {
        Form::Literal(Value::Bool(truth)) => _ = out.text(if *truth { "tt" } else { "ff" }),
        Form::Literal(number) => number.write(out),
        Form::Variable(name) => _ = out.text("σ(").name(*name).text(")"),
        Form::Unary(operator, operand) => {
            write(
                operand,
                depth - 1,
                Level::Power,
                out.text(if *operator == Unary::Not { "¬" } else { "-" }),
            );
        }
        Form::Binary(operator, left, right) => {
            let [left_place, right_place] = match operator.operand_sort() {
                Sort::Int => operator.operand_levels(),
                Sort::Bool => {
                    let [for_left, for_right] = operator.operand_levels();
                    [apart(left, for_left), apart(right, for_right)]
                }
            };
            write(left, depth - 1, left_place, out);
            let is_negative =
                depth > 1 && right.level() == Level::Negation && operator.level() > Level::Comparison;
            write(
                right,
                depth - 1,
                if is_negative { Level::Power } else { right_place },
                out.text(" ").text(sign(*operator)).gap(),
            );
        }
        _ => unreachable!("only assertions have these"),
    });
    out.text_if(parenthesize, ")").close();
}

fn is_literal(expression: &Expr) -> bool {
    matches!(expression.form(), Form::Literal(_))
}

/// Replaces by its value each part that `is_due`, and that is not inside another.
fn reduce(expression: &Expr, is_due: fn(&Expr) -> bool, state: &State) -> Result<Expr> {
    if is_due(expression) {
        return state.value_of(expression).map(Expr::literal);
    }
    let parts = expression.operands().map(|part| limits::deep(|| reduce(part, is_due, state)));
    Ok(expression.with_operands(parts.collect::<Result<_>>()?))
}

fn height(expression: &Expr) -> usize {
    1 + expression.operands().map(|part| limits::deep(|| height(part))).max().unwrap_or(0)
}

pub(crate) fn of_expression(expression: &Expr, state: &State, max_shown: usize) -> Result<Reply> {
    if let Some((part, what)) =
        expression.nodes().iter().find_map(|part| Some((part.span(), part.of_assertions_only()?)))
    {
        return Err(Diagnostic::new(ErrorKind::NotInLanguage, format!("{what} belongs to assertions only"))
            .label(part, "A and B have no equation for this"));
    }
    let side =
        |expression: &Expr, depth| in_mathematics(expression, depth, apart(expression, Level::Loosest));
    let mut sides: Vec<Formula> =
        (1..=height(expression)).take(max_shown).map(|depth| side(expression, depth)).collect();
    let mut now = reduce(expression, |part| matches!(part.form(), Form::Variable(_)), state)?;
    sides.push(side(&now, usize::MAX));
    while !is_literal(&now) && sides.len() <= max_shown {
        now = reduce(&now, |part| part.operands().all(is_literal), state)?;
        sides.push(side(&now, usize::MAX));
    }
    let value = Expr::literal(state.value_of(expression)?);
    let is_cut_off = sides.len() > max_shown && !is_literal(&now);
    sides.truncate(max_shown);
    sides.push(side(&value, usize::MAX));
    sides.dedup_by_key(|side| side.flat(false));
    let calculation = Calculation {
        given: Formula::of("σ = ").append(&state.formula(PRINTED_CHARACTERS)).clone(),
        start: in_mathematics(expression, 0, Level::Loosest),
        equations: sides.into_iter().map(|side| Equation { side, remark: None }).collect(),
        is_cut_off,
    };
    Ok(Content::Calculation(calculation, Box::new(Content::Term(value.formula()))).into())
}
