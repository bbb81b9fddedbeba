//! What may be written `by side`: `B⟦b⟧σ = tt`, `A⟦a⟧σ = n`, `σ(x) = n`, `Γ(x) = τ`, and assertions.

use super::judgement::Judgement;
use super::memory::Memory;
use super::reader::Examiner;
use super::typing;
use crate::imperative::syntax::{Expr, Sort, Value};
use crate::marking::{Checked, Fault, Passage, require};
use crate::source::Result;

/// That an expression has a value, in a state of its own or else in that of the conclusion.
struct Equation {
    expression: Expr,
    memory: Option<Memory>,
    value: Value,
}

/// The parts of `B⟦e⟧σ` or `σ(x)`: the expression, and the state.
fn application(text: &Passage) -> Option<(Passage, Passage)> {
    let Some(rest) = text.after(&["B⟦", "A⟦", "E⟦", "B[[", "A[[", "E[["]) else {
        let (state, name) = text.last_brackets("(", ")")?;
        return (state.text().ends_with(']') || ["σ", "s", "Γ", "G"].contains(&state.text()))
            .then_some((name, state));
    };
    let (end, closer) =
        ["⟧", "]]"].into_iter().find_map(|closer| Some((rest.text().find(closer)?, closer)))?;
    Some((rest.slice(0..end), rest.slice(end + closer.len()..rest.text().len())))
}

impl Examiner<'_> {
    fn equation(&self, text: &Passage) -> Result<Equation> {
        let sides = text.splits(&["="]).last().and_then(|(left, value)| Some((application(&left)?, value)));
        let Some(((expression, state), value)) = sides else {
            return Ok(Equation {
                expression: self.expression(text)?,
                memory: None,
                value: Value::Bool(true),
            });
        };
        // In `whilep` the state is `(s ∘ E)`.
        let composed = state.after(&["("]).and_then(|inside| inside.before(&[")"])?.split(&["∘", "o"]));
        let state = composed.map_or(state, |(store, _)| store);
        let memory =
            (!state.text().is_empty() && !state.is_word()).then(|| self.memory(&state)).transpose()?;
        Ok(Equation { expression: self.expression(&expression)?, memory, value: self.value(&value)? })
    }

    pub(super) fn check_side_condition(&mut self, text: &Passage, beside: &Judgement) -> Checked {
        let place = text.span();
        let equation = match beside {
            Judgement::Triple(_) => {
                let claim = self.expression(text).map_err(Fault::syntax)?;
                require(claim.sort() == Sort::Bool, place, || "this is a number, and claims nothing".into())?;
                return self.require_valid(&claim, place);
            }
            Judgement::Typing(typing) => return self.check_look_up(text, &typing.context),
            _ => self.equation(text).map_err(Fault::syntax)?,
        };
        let Equation { expression, memory, value } = equation;
        let is_plain = expression.nodes().iter().all(|node| node.of_assertions_only().is_none());
        require(is_plain, place, || "only the expressions of programs can stand here".into())?;
        let actual = match beside {
            Judgement::Run(run) => {
                run.start().value_in(memory.as_ref().unwrap_or(&run.start().memory), &expression)?
            }
            Judgement::Step(step) => memory.as_ref().unwrap_or(&step.before.memory).value_of(&expression)?,
            _ => unreachable!("the others have returned"),
        };
        require(actual == value, place, || {
            format!("`{}` is {actual} in this state", expression.formula().brief())
        })
    }

    fn check_look_up(&self, text: &Passage, own: &typing::Context) -> Checked {
        let sides = text.splits(&["="]).last().and_then(|(left, ty)| Some((application(&left)?, ty)));
        let ((name, context), ty) =
            sides.ok_or_else(|| Fault::syntax(text.unlike("a look-up `Γ(x) = τ`")))?;
        let context =
            if context.is_word() { own.clone() } else { self.context(&context).map_err(Fault::syntax)? };
        let ty = typing::sort(&ty).map_err(Fault::syntax)?;
        require(context.get(name.text()) == Some(&ty), text.span(), || "the context does not say so".into())
    }
}
