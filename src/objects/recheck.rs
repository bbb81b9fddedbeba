//! Types each term of a computation again, which the test of progress and preservation needs.

use super::Objects;
use super::eval::small_step::Computation;
use super::syntax::{Kind, Operator, Site, Term};
use super::types::{Bound, Guesses, Relation, System, Ty, Types, Typing};
use crate::lexer::{Layout, Tokens};
use crate::limits::{self, Budget};
use crate::proof::Recorder;
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Origin, Result, SourceMap};

/// Fails if the term in `text` is ill typed, gets stuck, or loses its type within so many steps.
pub(crate) fn recheck_steps(text: &str, language: Language, steps: usize) -> Result<()> {
    let objects = Objects::default();
    let source = SourceMap::default().add(Origin::Prompt, text.into(), 1)?;
    let (term, usage) =
        objects.read_term(&mut Tokens::new(source, 0, Layout::Whole, super::dialect::DIALECT), language)?;
    let mut system = System::of(language).expect("the language is typed");
    let (types, store) = (&mut *objects.types.borrow_mut(), &objects.globals.store);
    let mut computation = Computation::new(term.clone(), objects.setting(language));
    let typing = Typing { system, globals: &objects.globals, binder: None, term: &term, usage: &usage };
    let mut recorded = typing.infer(types, &mut Recorder::default())?.1;
    let mut ty = typing.check(&mut recorded, types, &mut Recorder::default())?.ty;
    store.show_from(&term);

    // Coerce erases the coercion, so what is left of `lco` needs implicit subtyping.
    system.implicit_subtyping |= system.coercions;
    let relation = if system.implicit_subtyping { Relation::Subtype } else { Relation::Equivalent };
    for step in 1..=steps {
        let Some(redex) = computation.snapshot().1.filter(|_| store.shown().len() < limits::SHOWN_CELLS)
        else {
            break;
        };
        match computation.step(&mut Budget::new(None)) {
            Err(error) if matches!(error.kind, ErrorKind::DivisionByZero | ErrorKind::EmptyList) => break,
            outcome => outcome?,
        };
        if let Some(new) = store.shown().iter().find(|cell| !recorded.cells.contains_key(&cell.id())) {
            recorded.cells.insert(new.id(), content_type(&redex, &recorded));
        }
        type_new_nil(&redex, &mut recorded, types);
        let type_of = |term: &Term, types: &mut Types| {
            let mut guesses = recorded.clone();
            instantiate_at_locations(term, &mut guesses, types);
            Typing { system, term, ..typing }
                .check(&mut guesses, types, &mut Recorder::default())
                .map(|scheme| scheme.ty)
        };
        let next = type_of(&computation.snapshot().0, types)?;
        if !types.holds(relation, next, std::mem::replace(&mut ty, next)) {
            return Err(Diagnostic::new(ErrorKind::Type, format!("step {step} made the type larger")));
        }
        for cell in store.shown() {
            let content = type_of(&store.read(&cell), types)?;
            if !types.holds(Relation::Subtype, content, recorded.cells[&cell.id()]) {
                return Err(Diagnostic::new(ErrorKind::Type, format!("step {step} broke the store typing")));
            }
        }
    }
    Ok(())
}

/// What the one type variable of a constant stands for.
fn instance(constant: Site, guesses: &Guesses) -> Option<Ty> {
    guesses.instances.get(&constant)?.values().next().copied()
}

fn set_instance(
    operator: Option<Operator>,
    constant: Site,
    ty: Ty,
    guesses: &mut Guesses,
    types: &mut Types,
) {
    guesses.instances.insert(constant, [(types.constant(operator).variables[0], ty)].into_iter().collect());
}

/// The type of the cell that a step by Ref or Attr-Cell makes.
fn content_type(redex: &Term, guesses: &Guesses) -> Ty {
    match redex.kind() {
        Kind::App(operator, _) => instance(operator.site(), guesses).expect("`ref` has an instance"),
        Kind::Val(attribute, ..) => guesses.annotations[&attribute.site()],
        _ => unreachable!("no other step makes a cell"),
    }
}

/// `tl [v]` gives a `[]` that the program did not write.
fn type_new_nil(redex: &Term, guesses: &mut Guesses, types: &mut Types) {
    if let Kind::App(operator, list) = redex.kind()
        && let (Kind::Operator(Operator::Tail), Kind::Parts(_, _, rest)) = (operator.kind(), list.kind())
        && let (Kind::Nil, Some(element)) = (rest.kind(), instance(operator.site(), guesses))
    {
        let earlier = instance(rest.site(), guesses)
            .and_then(|earlier| types.bound_of(Bound::Meet, earlier, element).ok());
        set_instance(None, rest.site(), earlier.unwrap_or(element), guesses, types);
    }
}

/// Send-Cell and duplication write `!ℓ` and `ℓ :=`, which the program did not.
fn instantiate_at_locations(term: &Term, guesses: &mut Guesses, types: &mut Types) {
    if let Kind::App(function, argument) = term.kind()
        && let (&Kind::Operator(operator @ (Operator::Deref | Operator::Assign)), Kind::Location(location)) =
            (function.kind(), argument.kind())
    {
        set_instance(Some(operator), function.site(), guesses.cells[&location.id()], guesses, types);
    }
    if term.reaches_store() {
        term.kind().for_each_child(|child, _| instantiate_at_locations(child, guesses, types));
    }
}
