//! The premise `Γ, x: τ ⊢ e :: τ'` for the body of a λ, `let` or `rec`.
//!
//! Such a premise leaves the student two choices. It may rename the variable, as `y: int ⊢ y :: int` does above
//! `⊢ λx: int. x :: int → int`. And where the rule does not dictate `τ`, the context of the premise says what it is.

use super::context::Context;
use super::inference::Inference;
use super::judgement::Typing;
use super::premises::Wanted;
use crate::marking::{Checked, require};
use crate::objects::marking::examiner::Examiner;
use crate::objects::marking::sameness::{Purpose, outer_names};
use crate::objects::syntax::{Binder, Depth, Former, Kind, Term, rewrite};
use crate::objects::types::side_conditions::types_of_bound_names;
use crate::objects::types::{PolymorphicBinder, Scheme, Ty};
use crate::source::Symbol;

/// What a rule says about a variable and the term in which it is bound.
pub(super) struct Binding<'t> {
    pub binder: &'t Binder,
    pub body: &'t Term,
    pub variable_type: VariableType,
    /// `None` if the variable is never polymorphic, as that of a λ is not.
    pub polymorphism: Option<PolymorphicBinder<'t>>,
}

#[derive(Clone, Copy)]
pub(super) enum VariableType {
    /// The rule leaves no choice.
    Dictated(Ty),
    /// It is what the context of the premise says. If that has no entry, the complaint asks for the `fallback`.
    Chosen { fallback: Option<Ty> },
}

/// What the premise for the body says.
pub(super) struct TypedBody {
    /// The type of the variable, or of the whole pattern.
    pub variable: Scheme,
    pub body_type: Ty,
}

impl Inference<'_, '_, '_> {
    /// Takes the premise for the body of a binder. `None` if a gap stands for it.
    pub fn take_body(&mut self, binding: &Binding) -> Checked<Option<TypedBody>> {
        let binder = binding.binder;
        if let VariableType::Dictated(ty) = binding.variable_type {
            let fits_pattern = types_of_bound_names(&self.examiner.types(), binder, ty).is_some();
            require(fits_pattern, binder.span, || {
                format!("this pattern needs a tuple of {}", binder.parts.len())
            })?;
        }
        let outer = self.context;
        let claimed = self.claimed_type();
        let taken = self.take(binding.body, |examiner, premise| {
            let reading = BodyPremise { examiner, binding, outer, premise };
            reading.spellings().iter().map(|names| reading.wanted(names, claimed)).collect()
        })?;

        let Some(taken) = taken else { return Ok(None) };
        let Some(body_type) = taken.premise.ty() else { return Ok(None) };
        let reading = BodyPremise { examiner: self.examiner, binding, outer, premise: taken.premise };
        let names = &reading.spellings()[taken.alternative];
        let variable = reading.scheme(&reading.types_of(names));
        Ok(Some(TypedBody { variable, body_type }))
    }
}

/// A written premise, read as the one for the body of `binding`.
struct BodyPremise<'x> {
    examiner: &'x Examiner<'x>,
    binding: &'x Binding<'x>,
    /// The context of the conclusion.
    outer: &'x Context,
    premise: &'x Typing,
}

impl BodyPremise<'_> {
    fn spellings(&self) -> Vec<Vec<Symbol>> {
        spellings(self.binding.binder, self.binding.body, self.premise, self.outer)
    }

    /// What the premise has to be if it calls the bound variables by these names. `claimed` is the conclusion's type.
    fn wanted(&self, names: &[Symbol], claimed: Ty) -> Wanted {
        let types = self.types_of(names);
        let scheme = self.scheme(&types);
        let mut context = self.outer.clone();
        for (name, ty) in names.iter().zip(types) {
            context.add_variable(*name, Scheme { ty, ..scheme.clone() });
        }
        let is_rec = matches!(self.binding.polymorphism, Some(PolymorphicBinder::Rec { .. }));
        if is_rec && !scheme.variables.is_empty() {
            context
                .allowed_in_recursion
                .insert(names[0], self.examiner.variables_inside_recursion(&scheme, claimed));
        }
        Wanted::new(context, with_variable_named(self.binding.body, names))
    }

    /// The type of each of the bound names.
    fn types_of(&self, names: &[Symbol]) -> Vec<Ty> {
        let split = |whole| types_of_bound_names(&self.examiner.types(), self.binding.binder, whole);
        let fallbacks = match self.binding.variable_type {
            VariableType::Dictated(ty) => return split(ty).expect("`take_body` has checked the pattern"),
            VariableType::Chosen { fallback } => fallback.and_then(split),
        };
        // With nothing to go by, any type will do: a name without an entry is a mistake whatever its type.
        let fallbacks = fallbacks.unwrap_or_else(|| vec![Ty::UNIT; names.len()]);
        let mut types = Vec::new();
        for (name, fallback) in names.iter().zip(fallbacks) {
            types.push(self.written_type(*name).unwrap_or(fallback));
        }
        types
    }

    fn written_type(&self, name: Symbol) -> Option<Ty> {
        // A pattern may have several `_`, so an entry of that name says nothing about this one.
        if self.is_pattern() && name.is("_") {
            return None;
        }
        let entry = self.examiner.entry_for_variable(&self.premise.written_context, name, self.outer)?;
        Some(entry.ty)
    }

    /// The type of the variable or the whole pattern, as polymorphic as it may be.
    fn scheme(&self, types_of_names: &[Ty]) -> Scheme {
        let ty = if self.is_pattern() {
            self.examiner.types().data(Former::Tuple, types_of_names)
        } else {
            types_of_names[0]
        };
        match self.binding.polymorphism {
            Some(binder) => self.examiner.generalise(binder, ty, self.outer),
            None => ty.into(),
        }
    }

    fn is_pattern(&self) -> bool {
        !self.binding.binder.parts.is_empty()
    }
}

/// The ways in which `premise` may be naming what `binder` binds. Each has one name, or one for each part of a pattern.
///
/// The binder's own names come first. A renaming shows in the context of the premise, usually as the names that `outer`
/// does not have. A new name may also hide one of `outer`, so the last names of that context are tried too.
pub(super) fn spellings(binder: &Binder, body: &Term, premise: &Typing, outer: &Context) -> Vec<Vec<Symbol>> {
    let original = if binder.parts.is_empty() { vec![binder.name] } else { binder.parts.clone() };
    let written: Vec<Symbol> = premise.written_context.iter().map(|entry| entry.name).collect();
    let new_names: Vec<Symbol> = written.iter().copied().filter(|name| !outer.is_visible(*name)).collect();
    let last_names = written[written.len().saturating_sub(original.len())..].to_vec();

    let mut spellings = vec![original.clone()];
    for names in [new_names, last_names] {
        if names.len() == original.len() && names != original && captures_nothing(&names, body) {
            spellings.push(names);
        }
    }
    spellings
}

/// Whether the names differ from each other and from all that are free in `body`.
fn captures_nothing(names: &[Symbol], body: &Term) -> bool {
    let mut in_use = outer_names(body, Purpose::Typing);
    names.iter().all(|name| in_use.insert(*name))
}

/// The body of a binder as a premise has it: with these free names for the variable, or for the parts of its pattern.
fn with_variable_named(body: &Term, names: &[Symbol]) -> Term {
    let mentions_variable = |term: &Term, depth: Depth| term.needs().variables > depth.variables;
    let as_free_name = |term: &Term, _| match term.kind() {
        Kind::Variable { part, .. } => Some(term.with(Kind::Free(names[usize::from(part.unwrap_or(0))]))),
        _ => None,
    };
    rewrite(body, Depth::default(), &mentions_variable, &as_free_name)
}
