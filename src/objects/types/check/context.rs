//! The context `Γ` of the checker: the variables around a term, and the object or class that it is part of.
//!
//! A `let` may only generalise the type variables that `Γ` does not mention. Searching all of `Γ` at each `let` would
//! be slow, so the context counts the mentions of each type variable as entries come and go.

use crate::limits;
use crate::objects::syntax::Binder;
use crate::objects::types::graph::{Attribute, Attributes, ClassType, Fields, Scheme, Ty, Types};
use crate::source::Symbol;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

#[derive(Default)]
pub(super) struct Context {
    /// The type variables of the phrase that have a bound.
    pub bounded: Vec<Ty>,
    /// The variables of the enclosing binders, the nearest last.
    pub variables: Vec<Variable>,
    /// The part that `Γ*` leaves out.
    pub body: Option<Body>,
    /// For each type variable, how many entries mention it. Those that `Γ*` hides count too.
    mentions: FxHashMap<Ty, usize>,
    /// This only saves time. It has the parts of the types of `variables`, those of outer ones first. If the type of a
    /// new variable is among them, its type variables are mentioned already, and it is not searched for them. Otherwise
    /// a long chain like `let x = x#next in …` would search one large type again at each `let`.
    counted_parts: IndexSet<Ty, FxBuildHasher>,
}

pub(super) struct Variable {
    pub name: Symbol,
    /// The names of its parts, if it is a pattern.
    pub parts: Vec<Symbol>,
    pub scheme: Scheme,
    /// How many `counted_parts` there were before it came. `None` if its type was among them, and so was not counted.
    earlier_parts: Option<usize>,
}

/// The object or class whose row is being checked, with the members that the row has had so far.
#[derive(Default)]
pub(super) struct Body {
    /// There is none in the row of `ω#m`, where the object has been substituted for self.
    pub this: Option<SelfEntry>,
    pub attributes: Attributes,
    pub methods: Fields,
    /// The class of each `inherit`, for `s#m`.
    pub bases: Vec<ClassType>,
}

#[derive(Clone, Copy)]
pub(super) struct SelfEntry {
    pub name: Symbol,
    pub ty: Ty,
}

impl Context {
    /// A context that has only these bounded type variables.
    pub fn with_bounds(bounded: Vec<Ty>) -> Context {
        Context { bounded, ..Context::default() }
    }

    /// The type of the variable whose binder is so many binders away.
    pub fn variable(&self, index: u32) -> Option<&Scheme> {
        self.variables.iter().rev().nth(index as usize).map(|variable| &variable.scheme)
    }

    /// `Γ(self)`
    pub fn self_type(&self) -> Option<Ty> {
        Some(self.body.as_ref()?.this?.ty)
    }

    /// `Γ(a)`
    pub fn attribute(&self, name: Symbol) -> Option<Attribute> {
        self.body.as_ref()?.attributes.get(&name).copied()
    }

    pub fn push_variable(&mut self, binder: &Binder, scheme: Scheme, types: &mut Types) {
        let mut earlier_parts = None;
        if !self.counted_parts.contains(&scheme.ty) {
            earlier_parts = Some(self.counted_parts.len());
            self.note_parts(scheme.ty, types);
            self.add_mentions(scheme.ty, types);
        }
        self.variables.push(Variable {
            name: binder.name,
            parts: binder.parts.clone(),
            scheme,
            earlier_parts,
        });
    }

    pub fn pop_variable(&mut self, types: &mut Types) {
        let Some(variable) = self.variables.pop() else { return };
        if let Some(earlier_parts) = variable.earlier_parts {
            self.counted_parts.truncate(earlier_parts);
            self.remove_mentions(variable.scheme.ty, types);
        }
    }

    /// Adds the parts of `ty` to `counted_parts`. Those whose variables are known are cheap to count, and are left out.
    fn note_parts(&mut self, ty: Ty, types: &Types) {
        let mut pending = vec![ty];
        while let Some(part) = pending.pop() {
            limits::checkpoint();
            if !types.knows_variables_of(part) && self.counted_parts.insert(part) {
                pending.extend(types.shape(part).children());
            }
        }
    }

    /// Notes that an entry of this type has come.
    pub fn add_mentions(&mut self, ty: Ty, types: &mut Types) {
        for variable in types.variables(ty).iter() {
            *self.mentions.entry(*variable).or_default() += 1;
        }
    }

    /// Notes that an entry of this type has gone.
    pub fn remove_mentions(&mut self, ty: Ty, types: &mut Types) {
        for variable in types.variables(ty).iter() {
            let mentions = self.mentions.entry(*variable).or_default();
            *mentions = mentions.saturating_sub(1);
        }
    }

    pub fn mentions(&self, variable: Ty) -> bool {
        self.mentions.get(&variable).is_some_and(|&mentions| mentions > 0)
    }
}
