//! Writes the context for a judgement of a derivation: `'a <: <m: int>, x: 'a, self: <>, mutable a: int ⊢ `.

use super::context::{Context, Variable};
use crate::objects::syntax::Globals;
use crate::objects::types::graph::{Range, Shape, Ty, Types};
use crate::objects::types::print::TypeWriter;
use crate::proof::{Formula, Region};
use crate::source::Symbol;

/// One `x: τ`.
struct Entry {
    name: Symbol,
    ty: Ty,
    is_mutable: bool,
}

impl Entry {
    fn immutable(name: Symbol, ty: Ty) -> Entry {
        Entry { name, ty, is_mutable: false }
    }
}

impl Types {
    /// The context `'a <: τ ⊢ ` for a judgement about two types, if they have variables with bounds.
    pub fn write_bounds(
        &self,
        sides: [Ty; 2],
        writer: &mut TypeWriter,
        globals: &Globals,
    ) -> Option<Formula> {
        let bounded = self.bounded_variables(sides);
        if bounded.is_empty() {
            return None;
        }
        Some(Context::with_bounds(bounded).write(writer, self, globals))
    }
}

impl Context {
    /// `Γ ⊢ `
    pub fn write(&self, writer: &mut TypeWriter, types: &Types, globals: &Globals) -> Formula {
        let mut write_type = |ty| writer.write(ty, types, globals);
        let mut out = Formula::default();
        let mut is_empty = true;
        out.open(Region::Background("Γ"));
        for &variable in &self.bounded {
            let Range { lower, upper: Some(upper) } = types.range(variable) else { continue };
            if !is_empty {
                out.text(",").gap();
            }
            if let Some(lower) = lower {
                out.append(&write_type(lower)).text(" <: ");
            }
            out.append(&write_type(variable)).text(" <: ").append(&write_type(upper));
            is_empty = false;
        }
        for entry in self.entries(types) {
            if out.is_full() {
                break;
            }
            if !is_empty {
                out.text(",").gap();
            }
            out.text_if(entry.is_mutable, "mutable ")
                .name(entry.name)
                .text(": ")
                .append(&write_type(entry.ty));
            is_empty = false;
        }
        out.close().text_if(!is_empty, " ").text("⊢ ");
        out
    }

    /// The variables, then self, then the attributes. They are made one by one, since a long context is cut off.
    fn entries(&self, types: &Types) -> impl Iterator<Item = Entry> {
        let variables = self.variables.iter().flat_map(|variable| entries_of(variable, types));
        let this =
            self.body.iter().filter_map(|body| body.this).map(|this| Entry::immutable(this.name, this.ty));
        let attributes = self.body.iter().flat_map(|body| &body.attributes);
        let attributes = attributes.map(|(name, attribute)| Entry {
            name: *name,
            ty: attribute.ty,
            is_mutable: attribute.is_mutable,
        });
        variables.chain(this).chain(attributes)
    }
}

/// A pattern has one entry for each of its names.
fn entries_of(variable: &Variable, types: &Types) -> Vec<Entry> {
    match types.shape(variable.scheme.ty) {
        Shape::Data(_, parts) if !variable.parts.is_empty() => {
            variable.parts.iter().zip(parts.iter()).map(|(name, ty)| Entry::immutable(*name, *ty)).collect()
        }
        _ => vec![Entry::immutable(variable.name, variable.scheme.ty)],
    }
}
