//! Types each term of a computation again, which the test of progress and preservation needs.

use super::Objects;
use super::eval::small_step::Computation;
use super::types::{Guesses, Relation, System, Typing};
use crate::lexer::{Layout, Tokens};
use crate::limits::Budget;
use crate::proof::Recorder;
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Origin, Result, SourceMap};

/// Fails if the term in `text` is ill typed, gets stuck, or loses its type within so many steps.
pub(crate) fn recheck_steps(text: &str, language: Language, steps: usize) -> Result<()> {
    let objects = Objects::default();
    let source = SourceMap::default().add(Origin::Prompt, text.into(), 1)?;
    let (term, _) = objects.read_term(&mut Tokens::new(source, 0, Layout::Whole), language)?;
    let mut system = System::of(language).expect("the language is typed");
    let (mut types, mut recorded) = (objects.types.borrow_mut(), Guesses::default());
    let mut computation = Computation::new(term.clone());
    let typing = Typing { system, globals: &objects.globals, binder: None, term: &term };
    let mut ty = typing.check(&mut recorded, &mut types, &mut Recorder::default())?.ty;

    // Coerce erases the coercion, so what is left of `lco` needs implicit subtyping.
    system.implicit_subtyping |= system.coercions;
    let relation = if system.implicit_subtyping { Relation::Subtype } else { Relation::Equivalent };
    for step in 1..=steps {
        if computation.is_done() {
            break;
        }
        match computation.step(&mut Budget::new(None)) {
            Err(error) if error.kind == ErrorKind::DivisionByZero => break,
            outcome => outcome?,
        };
        let typing = Typing { system, term: &computation.snapshot().0, ..typing };
        let next = typing.check(&mut recorded.clone(), &mut types, &mut Recorder::default())?.ty;
        if !types.holds(relation, next, std::mem::replace(&mut ty, next)) {
            return Err(Diagnostic::new(ErrorKind::Type, format!("step {step} made the type larger")));
        }
    }
    Ok(())
}
