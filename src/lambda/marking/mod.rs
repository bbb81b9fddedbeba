//! Marks written β-reductions, and the derivations of their steps.
//!
//! The shared `marking` cuts the work into entries, draws the marks and counts the credit. It asks a family about
//! its rules through three traits, which a [`Marker`] implements:
//!
//! - `steps` says what a term can step to. The redex is the student's choice, unless the exercise names a strategy.
//! - `trees` checks one inference of a derivation.
//! - `divergence` helps to decide the claim that a term has no normal form.

mod divergence;
mod marker;
mod steps;
mod trees;

use super::term::Definitions;
use crate::family::MOST_WARNINGS;
use crate::marking::{Form, Marking, Task, mark_steps, mark_tree};
use crate::source::Result;
use marker::Marker;
use std::rc::Rc;

pub(super) fn mark(definitions: &Rc<Definitions>, task: Task) -> Result<Marking> {
    let mut marker = Marker::new(definitions.clone(), &task);
    let mut marking = match task.work.form {
        Form::Steps => mark_steps(&mut marker, task)?,
        Form::Tree | Form::Result => mark_tree(&mut marker, task)?,
    };
    marking.warnings = marker.warnings.into_iter().take(MOST_WARNINGS).collect();
    Ok(marking)
}
