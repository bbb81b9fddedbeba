//! Checks an entry that is marked `by side`. It only has to be true: no rule depends on it.
//!
//! | beside | one may write |
//! |---|---|
//! | a small or a big step | `B⟦b⟧σ = tt`, `A⟦a⟧σ = n`, `σ(x) = n`, or just the condition `b` |
//! | a typing | `Γ(x) = τ` |
//! | a triple | an assertion that holds in every state |

use super::configuration::Configuration;
use super::environment::Environment;
use super::judgement::{Context, Start};
use super::memory::Memory;
use super::read_judgement::read_sort;
use super::reader::Reader;
use super::validity::Validities;
use crate::imperative::syntax::{Expr, Sort, Value};
use crate::marking::{Checked, Fault, Passage, require};
use crate::source::Result;

const SEMANTIC_FUNCTIONS: &[&str] = &["B⟦", "A⟦", "E⟦", "B[[", "A[[", "E[["];
const CLOSING_BRACKETS: &[&str] = &["⟧", "]]"];
const NAMES_OF_MAPS: &[&str] = &["σ", "s", "Γ", "G"];

pub(super) fn check_beside_step(text: &Passage, before: &Configuration, reader: Reader) -> Checked {
    check_equation(text, &Environment::Absent, &before.memory, reader)
}

pub(super) fn check_beside_run(text: &Passage, start: &Start, reader: Reader) -> Checked {
    check_equation(text, &start.environment, &start.memory, reader)
}

/// `Γ(x) = τ`, where a name such as `Γ` stands for the context of the conclusion.
pub(super) fn check_look_up(text: &Passage, context_of_conclusion: &Context, reader: Reader) -> Checked {
    let Some((look_up, sort)) = split_equation(text) else {
        return Err(Fault::syntax(text.expected("a look-up `Γ(x) = τ`")));
    };
    let context = if look_up.map.is_word() {
        context_of_conclusion.clone()
    } else {
        reader.context(&look_up.map).map_err(Fault::syntax)?
    };
    let sort = read_sort(&sort).map_err(Fault::syntax)?;
    let is_true = context.get(look_up.subject.text()) == Some(&sort);
    require(is_true, text.span(), || "the context does not say so".into())
}

pub(super) fn check_assertion(text: &Passage, reader: Reader, validities: &mut Validities) -> Checked {
    let claim = reader.expression(text).map_err(Fault::syntax)?;
    require(claim.sort() == Sort::Bool, text.span(), || "this is a number, and claims nothing".into())?;
    validities.require_valid(&claim, text.span())
}

/// The claim that an expression has a value in a state.
struct Equation {
    expression: Expr,
    memory: Memory,
    value: Value,
}

fn check_equation(
    text: &Passage,
    environment: &Environment,
    memory_of_conclusion: &Memory,
    reader: Reader,
) -> Checked {
    let Equation { expression, memory, value } =
        read_equation(text, memory_of_conclusion, reader).map_err(Fault::syntax)?;
    let is_of_programs = expression.nodes().iter().all(|part| part.of_assertions_only().is_none());
    require(is_of_programs, text.span(), || "only the expressions of programs can stand here".into())?;
    let actual = environment.value_of(&expression, &memory)?;
    require(actual == value, text.span(), || format!("`{}` is {actual} in this state", expression.brief()))
}

/// Unless the text spells out a state of its own, it is about that of the conclusion.
fn read_equation(text: &Passage, memory_of_conclusion: &Memory, reader: Reader) -> Result<Equation> {
    let Some((look_up, value)) = split_equation(text) else {
        // A bare condition claims to be true.
        let expression = reader.expression(text)?;
        return Ok(Equation { expression, memory: memory_of_conclusion.clone(), value: Value::Bool(true) });
    };
    let state = store_of_composition(&look_up.map).unwrap_or(look_up.map);
    let is_spelt_out = !state.text().is_empty() && !state.is_word();
    let memory = if is_spelt_out { reader.memory(&state)? } else { memory_of_conclusion.clone() };
    let expression = reader.expression(&look_up.subject)?;
    let value = reader.value(&value)?;
    Ok(Equation { expression, memory, value })
}

/// The `s` of `(s ∘ E)`, which is how `whilep` writes a state.
fn store_of_composition(text: &Passage) -> Option<Passage> {
    let inside = text.strip_prefix(&["("])?.strip_suffix(&[")"])?;
    let (store, _environment) = inside.split(&["∘", "o"])?;
    Some(store)
}

/// The left side of an equation: `B⟦subject⟧map`, or `map(subject)`.
struct LookUp {
    subject: Passage,
    /// A state or a context.
    map: Passage,
}

/// The two sides of `look-up = result`, if the text has that form.
fn split_equation(text: &Passage) -> Option<(LookUp, Passage)> {
    let (left, result) = text.splits(&["="]).last()?;
    let look_up = match left.strip_prefix(SEMANTIC_FUNCTIONS) {
        Some(rest) => split_at_closing_bracket(&rest)?,
        None => split_application(&left)?,
    };
    Some((look_up, result))
}

/// `subject⟧map`
fn split_at_closing_bracket(text: &Passage) -> Option<LookUp> {
    for bracket in CLOSING_BRACKETS {
        if let Some(position) = text.text().find(bracket) {
            let subject = text.slice(0..position);
            let map = text.slice(position + bracket.len()..text.text().len());
            return Some(LookUp { subject, map });
        }
    }
    None
}

/// `σ(x)`, or `[x ↦ 1](x)`.
fn split_application(text: &Passage) -> Option<LookUp> {
    let (map, subject) = text.last_brackets("(", ")")?;
    let is_map = map.text().ends_with(']') || NAMES_OF_MAPS.contains(&map.text());
    if is_map { Some(LookUp { subject, map }) } else { None }
}
