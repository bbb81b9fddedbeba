//! Formulas, one below the other: a calculation, a listing of code, or the conditions of a triple.

use super::setter::{Form, Setter, Typeset};
use super::wrapping::{paragraphs, wrap};
use crate::proof::{Formula, Legend, Sign};

pub(crate) fn lines(formulas: &[Formula], signs: &'static [Sign], form: Form) -> Typeset {
    let mut setter = Setter::new(form, Legend::default(), signs);
    let room = setter.line_width();
    for formula in formulas {
        setter.abbreviate(formula, room);
    }
    let mut body = Vec::new();
    for formula in formulas {
        let lines = wrap(&setter.prepare(formula), room);
        body.extend(paragraphs("", &lines));
    }
    setter.finish("", body, formulas)
}
