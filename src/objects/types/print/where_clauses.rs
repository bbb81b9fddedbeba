//! Prints the bounds of variables behind a type: `'a → 'b where 'a <: <m: 'b>, <x: int> <: 'b`.

use super::walk::Printing;
use super::writer::TypeWriter;
use crate::objects::syntax::Globals;
use crate::objects::types::graph::{Fields, Range, Ty, Types};
use crate::proof::{Formula, Region};

/// What a `where` says about one variable. It has at least one of the two bounds.
struct Clause {
    lower: Option<Ty>,
    variable: Ty,
    upper: Option<UpperBound>,
}

enum UpperBound {
    Whole(Ty),
    /// The variable is the self type of a class. Only the methods of its `bound` that the class type lacks are shown.
    Remainder {
        bound: Ty,
        methods: Fields,
    },
}

impl TypeWriter {
    /// Writes `ty`, with a `where` for the bounded variables that have had none yet.
    pub fn write_with_bounds(&mut self, ty: Ty, types: &Types, globals: &Globals) -> Formula {
        let mut out = self.write(ty, types, globals);
        let mut is_first = true;
        // A bound may have further variables, which then get their turn.
        while let Some(variable) = self.next_unexplained() {
            let Some(clause) = self.clause_for(variable, types) else { continue };
            let has_lower = clause.lower.is_some();
            out.text_if(!is_first, ",").gap();
            if has_lower {
                out.open(Region::Block);
            }
            out.text_if(is_first, "where ");
            self.write_clause(clause, types, globals, &mut out);
            if has_lower {
                out.close();
            }
            is_first = false;
        }
        out
    }

    /// `None` if there is nothing to say about the variable.
    fn clause_for(&mut self, variable: Ty, types: &Types) -> Option<Clause> {
        let Range { lower, upper } = types.range(variable);
        let bound = upper?;
        let mut methods = types.methods(bound).map(|methods| Fields::clone(methods)).unwrap_or_default();
        let upper = match self.implied_methods.remove(&variable) {
            Some(implied) => {
                methods.retain(|name, _| !implied.contains(name));
                if methods.is_empty() { None } else { Some(UpperBound::Remainder { bound, methods }) }
            }
            // A lower bound says already that the variable is below `<>`.
            None if methods.is_empty() && lower.is_some() => None,
            None => Some(UpperBound::Whole(bound)),
        };
        if lower.is_none() && upper.is_none() {
            return None;
        }
        Some(Clause { lower, variable, upper })
    }

    fn write_clause(&mut self, clause: Clause, types: &Types, globals: &Globals, out: &mut Formula) {
        if let Some(lower) = clause.lower {
            self.write_into(lower, types, globals, out);
            out.gap().text("<: ");
        }
        out.name(self.variable_name(clause.variable, globals));
        match clause.upper {
            None => {}
            Some(UpperBound::Whole(bound)) => {
                out.text(" <: ");
                self.write_into(bound, types, globals, out);
            }
            Some(UpperBound::Remainder { bound, methods }) => {
                out.text(" <: ").open(Region::Group);
                Printing::new(self, bound, types, globals, out).object(&methods);
                out.close();
            }
        }
    }
}
