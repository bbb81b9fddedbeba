//! The context `Γ` of a typing judgement.

use super::TypeWriter;
use super::graph::{Attributes, Fields, Scheme, Shape, Ty, Types};
use crate::limits;
use crate::objects::syntax::{Binder, Globals};
use crate::proof::{Formula, Region};
use crate::source::Symbol;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::rc::Rc;

#[derive(Default)]
pub(super) struct Context {
    /// The phrase's type variables that have a bound. Only a derivation needs them.
    pub bounded: Vec<Ty>,
    /// The nearest last.
    pub variables: Vec<Variable>,
    /// The part that `Γ*` leaves out.
    pub body: Option<Body>,
    /// For each type variable, how many entries mention it. Hidden entries count too.
    mentions: FxHashMap<Ty, usize>,
    /// Parts of the types of `variables`, those of outer ones first. Their type variables have been counted, so a
    /// long chain like `let x = x#n in …` need not count each rest of one type again.
    counted_parts: IndexSet<Ty, FxBuildHasher>,
}

pub(super) struct Variable {
    pub name: Symbol,
    /// The names of its parts, if it is a pattern.
    pub parts: Vec<Symbol>,
    pub scheme: Scheme,
    /// The length to cut `counted_parts` back to when it goes. `None` if its type was there already.
    earlier_parts: Option<usize>,
}

impl Variable {
    fn entries(&self, types: &Types) -> Vec<(Symbol, Ty)> {
        match types.shape(self.scheme.ty) {
            Shape::Data(_, parts) if !self.parts.is_empty() => {
                self.parts.iter().copied().zip(parts.iter().copied()).collect()
            }
            _ => vec![(self.name, self.scheme.ty)],
        }
    }
}

/// The object or class whose row is being checked.
pub(super) struct Body {
    pub self_name: Symbol,
    /// `None` in `ω#m`, where self has been substituted away.
    pub self_type: Option<Ty>,
    pub attributes: Attributes,
    pub methods: Fields,
    /// The methods of each base class, for `s#m`.
    pub bases: Vec<Base>,
}

pub(super) struct Base {
    pub this: Ty,
    pub methods: Rc<Fields>,
}

impl Types {
    /// `'a <: τ ⊢ `, if these types have variables with bounds.
    pub fn write_bounds(
        &self,
        roots: [Ty; 2],
        writer: &mut TypeWriter,
        globals: &Globals,
    ) -> Option<Formula> {
        let bounded =
            Vec::from_iter(self.reachable(roots).into_iter().filter(|ty| self.bound(*ty).is_some()));
        let context = Context { bounded, ..Context::default() };
        (!context.bounded.is_empty()).then(|| context.write(&mut |ty| writer.write(ty, self, globals), self))
    }
}

impl Context {
    pub fn variable(&self, index: u32) -> Option<&Scheme> {
        self.variables.iter().rev().nth(index as usize).map(|variable| &variable.scheme)
    }

    pub fn push(&mut self, binder: &Binder, scheme: Scheme, types: &mut Types) {
        let mut earlier_parts = None;
        if !self.counted_parts.contains(&scheme.ty) {
            earlier_parts = Some(self.counted_parts.len());
            self.note_parts(scheme.ty, types);
            self.count(&scheme, 1, types);
        }
        self.variables.push(Variable {
            name: binder.name,
            parts: binder.parts.clone(),
            scheme,
            earlier_parts,
        });
    }

    pub fn pop(&mut self, types: &mut Types) {
        if let Some(Variable { scheme, earlier_parts: Some(earlier_parts), .. }) = self.variables.pop() {
            self.counted_parts.truncate(earlier_parts);
            self.count(&scheme, -1, types);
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

    /// Notes that an entry of this type comes (1) or goes (-1).
    pub fn count(&mut self, scheme: &Scheme, change: isize, types: &mut Types) {
        for variable in types.variables(scheme.ty).iter() {
            let mentions = self.mentions.entry(*variable).or_default();
            *mentions = mentions.saturating_add_signed(change);
        }
    }

    /// `Γ ⊢ `
    pub fn write(&self, write_type: &mut dyn FnMut(Ty) -> Formula, types: &Types) -> Formula {
        let (mut out, mut is_empty) = (Formula::default(), true);
        let mut separate = |out: &mut Formula| {
            if !std::mem::take(&mut is_empty) {
                out.text(",").gap();
            }
        };
        out.open(Region::Background("Γ"));
        for (variable, bound) in self.bounded.iter().filter_map(|ty| Some((*ty, types.bound(*ty)?))) {
            separate(&mut out);
            if let Some(lower) = types.range(variable).lower {
                out.append(&write_type(lower)).text(" <: ");
            }
            out.append(&write_type(variable)).text(" <: ").append(&write_type(bound));
        }
        let variables = self.variables.iter().flat_map(|variable| variable.entries(types));
        let this = self.body.iter().filter_map(|body| Some((body.self_name, body.self_type?)));
        let unchanging = variables.chain(this).map(|(name, ty)| (name, ty, false));
        let attributes = self.body.iter().flat_map(|body| &body.attributes);
        let attributes = attributes.map(|(name, attribute)| (*name, attribute.ty, attribute.is_mutable));
        for (name, ty, is_mutable) in unchanging.chain(attributes) {
            if out.is_full() {
                break;
            }
            separate(&mut out);
            out.text_if(is_mutable, "mutable ").name(name).text(": ").append(&write_type(ty));
        }
        out.close().text_if(!is_empty, " ").text("⊢ ");
        out
    }

    pub fn mentions(&self, variable: Ty) -> bool {
        self.mentions.get(&variable).is_some_and(|&mentions| mentions > 0)
    }
}
