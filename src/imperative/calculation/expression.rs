//! Calculates `A⟦a⟧σ` and `B⟦b⟧σ`.
//!
//! First the brackets move inward, one level a line. Then the variables get their values, and then the innermost
//! operators are applied: `A⟦x + 1⟧σ = A⟦x⟧σ + A⟦1⟧σ = σ(x) + 1 = 2 + 1 = 3`.

use super::notation::{meaning_of_expression, prefixed};
use crate::imperative::state::State;
use crate::imperative::syntax::{Binary, Expr, Form, Level, Sort, Unary, Value};
use crate::limits::{self, PRINTED_CHARACTERS};
use crate::proof::{Calculation, Equation, Formula, Region};
use crate::reply::{Content, Reply};
use crate::source::{Diagnostic, ErrorKind, Result};

/// A depth at which no part of an expression is left in brackets.
const ALL_LEVELS: usize = usize::MAX;

pub(crate) fn of_expression(expression: &Expr, state: &State, max_shown: usize) -> Result<Reply> {
    require_equations(expression)?;
    let depths = (1..=height(expression)).take(max_shown);
    let mut sides: Vec<Formula> = depths.map(|depth| side(expression, depth)).collect();

    let mut reduced = replace_by_values(expression, is_variable, state)?;
    sides.push(side(&reduced, ALL_LEVELS));
    while !is_literal(&reduced) && sides.len() <= max_shown {
        reduced = replace_by_values(&reduced, has_only_literal_operands, state)?;
        sides.push(side(&reduced, ALL_LEVELS));
    }
    let is_cut_off = sides.len() > max_shown && !is_literal(&reduced);
    sides.truncate(max_shown);

    let value = Expr::literal(state.value_of(expression)?);
    sides.push(side(&value, ALL_LEVELS));
    sides.dedup_by_key(|side| side.flat(false));
    let calculation = Calculation {
        given: prefixed("σ = ", &state.formula(PRINTED_CHARACTERS)),
        start: unfolded(expression, 0, Level::Loosest),
        equations: sides.into_iter().map(|side| Equation { side, remark: None }).collect(),
        is_cut_off,
    };
    Ok(Content::Calculation(calculation, Box::new(Content::Term(value.formula()))).into())
}

fn require_equations(expression: &Expr) -> Result<()> {
    for part in expression.nodes() {
        if let Some(what) = part.of_assertions_only() {
            return Err(Diagnostic::new(
                ErrorKind::NotInLanguage,
                format!("{what} belongs to assertions only"),
            )
            .label(part.span(), "A and B have no equation for this"));
        }
    }
    Ok(())
}

fn height(expression: &Expr) -> usize {
    let heights = expression.operands().map(|part| limits::deep(|| height(part)));
    1 + heights.max().unwrap_or(0)
}

fn is_literal(expression: &Expr) -> bool {
    matches!(expression.form(), Form::Literal(_))
}

fn is_variable(expression: &Expr) -> bool {
    matches!(expression.form(), Form::Variable(_))
}

fn has_only_literal_operands(expression: &Expr) -> bool {
    expression.operands().all(is_literal)
}

/// Evaluates the outermost parts that `is_ready` accepts, and leaves the rest.
fn replace_by_values(expression: &Expr, is_ready: fn(&Expr) -> bool, state: &State) -> Result<Expr> {
    if is_ready(expression) {
        return state.value_of(expression).map(Expr::literal);
    }
    let mut operands = Vec::new();
    for operand in expression.operands() {
        operands.push(limits::deep(|| replace_by_values(operand, is_ready, state))?);
    }
    Ok(expression.with_operands(operands))
}

/// The right side of one equation.
fn side(expression: &Expr, depth: usize) -> Formula {
    unfolded(expression, depth, setting_comparison_apart(expression, Level::Loosest))
}

/// The value of `expression` in `σ` as mathematics writes it, such as `σ(x) · 2 ≤ 5`.
pub(super) fn in_mathematics(expression: &Expr, place: Level) -> Formula {
    unfolded(expression, ALL_LEVELS, place)
}

/// As [`in_mathematics`], but the parts that are `depth` levels down stay in brackets.
fn unfolded(expression: &Expr, depth: usize, place: Level) -> Formula {
    let mut out = Formula::default();
    write(expression, depth, place, &mut out);
    out
}

/// A place in which a comparison gets parentheses. Without them, its sign would be taken for a link of the chain.
fn setting_comparison_apart(expression: &Expr, place: Level) -> Level {
    if expression.level() == Level::Comparison { Level::Sum } else { place }
}

/// `expression` gets parentheses if it binds more loosely than `place` asks for.
fn write(expression: &Expr, depth: usize, place: Level, out: &mut Formula) {
    if out.is_full() {
        return;
    }
    if depth == 0 {
        out.append(&meaning_of_expression(expression)).text("σ");
        return;
    }
    let needs_parentheses = expression.level() < place;
    out.open(Region::Group).text_if(needs_parentheses, "(");
    limits::deep(|| match expression.form() {
        Form::Literal(Value::Bool(truth)) => {
            out.text(if *truth { "tt" } else { "ff" });
        }
        Form::Literal(number) => number.write(out),
        Form::Variable(name) => {
            out.text("σ(").name(*name).text(")");
        }
        Form::Unary(operator, operand) => {
            out.text(if *operator == Unary::Not { "¬" } else { "-" });
            write(operand, depth - 1, Level::Power, out);
        }
        Form::Binary(operator, left, right) => write_binary(*operator, left, right, depth - 1, out),
        Form::Conditional(..) | Form::Call(..) | Form::Quantified(..) => {
            unreachable!("only assertions have these")
        }
    });
    out.text_if(needs_parentheses, ")").close();
}

fn write_binary(operator: Binary, left: &Expr, right: &Expr, depth_of_operands: usize, out: &mut Formula) {
    let mut places = operator.operand_levels();
    if operator.operand_sort() == Sort::Bool {
        places.left = setting_comparison_apart(left, places.left);
        places.right = setting_comparison_apart(right, places.right);
    }
    // On paper it is `1 - (-2)`, and not `1 - -2`.
    if right.level() == Level::Negation && operator.result_sort() == Sort::Int {
        places.right = Level::Power;
    }
    write(left, depth_of_operands, places.left, out);
    out.text(" ").text(sign_on_paper(operator)).gap();
    write(right, depth_of_operands, places.right, out);
}

fn sign_on_paper(operator: Binary) -> &'static str {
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
