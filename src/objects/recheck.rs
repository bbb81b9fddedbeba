//! Progress and preservation for one program: runs it by small steps, and has the checker type each term on the way.
//!
//! Nothing is guessed after the first term. The later ones are checked with the same annotations, and with a store
//! typing that grows as cells are made. A few steps write a polymorphic constant that the program did not have, and
//! its instance is filled in here. Only the property tests use this file.

use super::Objects;
use super::dialect::DIALECT;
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
    let mut tokens = Tokens::new(source, 0, Layout::Whole, DIALECT);
    let (term, usage) = objects.read_term(&mut tokens, language)?;
    let system = System::of(language).expect("the language is typed");
    let program = Typing { system, globals: &objects.globals, binder: None, term: &term, usage: &usage };

    let mut types = objects.types.borrow_mut();
    let mut computation = Computation::new(term.clone(), objects.setting(language));
    let mut rechecker = Rechecker::new(program, &mut types)?;
    let store = &objects.globals.store;
    store.show_from(&term);

    for step in 1..=steps {
        let (_, Some(redex)) = computation.snapshot() else { break };
        // Past this many cells, the store does not list them all.
        if store.shown().len() >= limits::SHOWN_CELLS {
            break;
        }
        match computation.step(&mut Budget::new(None)) {
            Ok(_) => {}
            // The types do not rule these out.
            Err(error) if matches!(error.kind, ErrorKind::DivisionByZero | ErrorKind::EmptyList) => break,
            Err(error) => return Err(error),
        }
        rechecker.type_new_cell(&redex);
        rechecker.type_new_nil(&redex);
        let (next, _) = computation.snapshot();
        rechecker.check_term(&next, step)?;
        rechecker.check_store(step)?;
    }
    Ok(())
}

struct Rechecker<'a> {
    /// The first term, and the system in which the later ones are typed.
    program: Typing<'a>,
    types: &'a mut Types,
    /// The annotations of the first term, and the store typing.
    guesses: Guesses,
    /// The type of the latest term.
    ty: Ty,
}

impl<'a> Rechecker<'a> {
    /// Types the first term.
    fn new(mut program: Typing<'a>, types: &'a mut Types) -> Result<Rechecker<'a>> {
        let (_, mut guesses) = program.infer(types, &mut Recorder::default())?;
        // This check adds the type of each attribute and method to the guesses.
        let ty = program.check(&mut guesses, types, &mut Recorder::default())?.ty;
        // The rule Coerce erases a coercion, so what is left of a term of `lco` needs implicit subtyping.
        if program.system.coercions {
            program.system.implicit_subtyping = true;
        }
        Ok(Rechecker { program, types, guesses, ty })
    }

    /// A step keeps the type, or with subtyping it may make the type smaller.
    fn check_term(&mut self, term: &Term, step: usize) -> Result<()> {
        let relation =
            if self.program.system.implicit_subtyping { Relation::Subtype } else { Relation::Equivalent };
        let next = self.type_of(term)?;
        if !self.types.holds(relation, next, self.ty) {
            return Err(Diagnostic::new(ErrorKind::Type, format!("step {step} made the type larger")));
        }
        self.ty = next;
        Ok(())
    }

    /// The content of each cell has the type that the store typing gives it.
    fn check_store(&mut self, step: usize) -> Result<()> {
        let store = &self.program.globals.store;
        for cell in store.shown() {
            let content = self.type_of(&store.read(&cell))?;
            if !self.types.holds(Relation::Subtype, content, self.guesses.cells[&cell.id()]) {
                return Err(Diagnostic::new(ErrorKind::Type, format!("step {step} broke the store typing")));
            }
        }
        Ok(())
    }

    fn type_of(&mut self, term: &Term) -> Result<Ty> {
        let mut guesses = self.guesses.clone();
        instantiate_at_locations(term, &mut guesses, self.types);
        let typing = Typing { term, ..self.program };
        Ok(typing.check(&mut guesses, self.types, &mut Recorder::default())?.ty)
    }

    /// If the step from `redex` has made a cell, by Ref or Attr-Cell, adds that cell to the store typing.
    fn type_new_cell(&mut self, redex: &Term) {
        let cells = self.program.globals.store.shown();
        let Some(new) = cells.iter().find(|cell| !self.guesses.cells.contains_key(&cell.id())) else {
            return;
        };
        let content = match redex.kind() {
            Kind::App(operator, _) => {
                instance(operator.site(), &self.guesses).expect("`ref` has an instance")
            }
            Kind::Val(attribute, ..) => self.guesses.annotations[&attribute.site()],
            _ => unreachable!("no other step makes a cell"),
        };
        self.guesses.cells.insert(new.id(), content);
    }

    /// `tl [v]` gives a `[]` that the program did not write. It gets the element type that `tl` was used at.
    fn type_new_nil(&mut self, redex: &Term) {
        let Kind::App(operator, list) = redex.kind() else { return };
        let Kind::Operator(Operator::Tail) = operator.kind() else { return };
        let Kind::Parts(_, _, rest) = list.kind() else { return };
        let Kind::Nil = rest.kind() else { return };
        let Some(mut element) = instance(operator.site(), &self.guesses) else { return };
        // The same `[]` may have come out of another `tl` before, and then needs a type that suits both.
        if let Some(earlier) = instance(rest.site(), &self.guesses)
            && let Ok(meet) = self.types.bound_of(Bound::Meet, earlier, element)
        {
            element = meet;
        }
        let variable = self.types.type_of_empty_list().variables[0];
        set_instance(rest.site(), variable, element, &mut self.guesses);
    }
}

/// Send-Cell and duplication write `!ℓ` and `ℓ :=`, which the program did not. These are used at the type of the cell.
fn instantiate_at_locations(term: &Term, guesses: &mut Guesses, types: &mut Types) {
    if let Kind::App(function, argument) = term.kind()
        && let &Kind::Operator(operator @ (Operator::Deref | Operator::Assign)) = function.kind()
        && let Kind::Location(location) = argument.kind()
    {
        let variable = types.type_of_operator(operator).variables[0];
        let content = guesses.cells[&location.id()];
        set_instance(function.site(), variable, content, guesses);
    }
    if term.reaches_store() {
        term.kind().for_each_child(|child, _| instantiate_at_locations(child, guesses, types));
    }
}

/// What the one type variable of a constant stands for at this use of it.
fn instance(constant: Site, guesses: &Guesses) -> Option<Ty> {
    guesses.instances.get(&constant)?.values().next().copied()
}

/// Says that at this use of a constant, its one type `variable` stands for `ty`.
fn set_instance(constant: Site, variable: Ty, ty: Ty, guesses: &mut Guesses) {
    guesses.instances.insert(constant, [(variable, ty)].into_iter().collect());
}
