//! Formulas, one below the other.

use super::setter::{self, Form, MARGIN, Setter, Typeset};
use crate::proof::{Formula, Legend, Sign};

pub(crate) fn lines(formulas: &[Formula], signs: &'static [Sign], form: Form) -> Typeset {
    let mut setter = Setter::new(form, Legend::default(), signs);
    let room = setter.page() - MARGIN;
    formulas.iter().for_each(|formula| setter.abbreviate(formula, room));
    let paragraphs = |formula| setter::paragraphs("", &setter::lines(&setter.prepare(formula), room));
    let body = formulas.iter().flat_map(paragraphs).collect();
    setter.finish("", body, formulas)
}
