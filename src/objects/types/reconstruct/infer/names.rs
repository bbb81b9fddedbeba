//! Names and constants. Each use of a polymorphic one gets fresh unknowns for its type variables.

use super::inference::Inference;
use crate::objects::syntax::{Definition, Operator, Term};
use crate::objects::types::graph::{Scheme, Shape};
use crate::objects::types::reconstruct::guess::{Guess, State, Subject};
use crate::objects::types::reconstruct::notes::{InstanceNote, Quantified, TypeArgument};
use crate::objects::types::side_conditions::compares_basic_values;
use crate::source::Symbol;
use rustc_hash::FxHashMap;
use std::rc::Rc;

impl Inference<'_> {
    /// The variable with this de Bruijn index. If its binder is a pattern, `part` says which of its names this is.
    pub(super) fn variable(&mut self, term: &Term, name: Symbol, index: u32, part: Option<u16>) -> Guess {
        let Some(variable) = self.variables.iter_mut().rev().nth(index as usize) else {
            return self.solver.unknown();
        };
        if let Some(uses) = &mut variable.uses {
            uses.push(term.site());
        }
        let mut copies = FxHashMap::default();
        let ty = self.solver.instantiate(variable.polytype.ty, &mut copies);
        let arguments = variable.polytype.arguments(&copies);
        self.note_instance(term, Some(name), arguments);

        if let State::Known(Shape::Data(_, parts)) = self.solver.state(ty)
            && let Some(part) = part
        {
            return match parts.get(usize::from(part)) {
                Some(part_type) => *part_type,
                None => self.solver.unknown(),
            };
        }
        ty
    }

    /// The name of an earlier top-level definition.
    pub(super) fn global(&mut self, term: &Term, definition: &Rc<Definition>) -> Guess {
        let Some(scheme) = self.typing.globals.scheme(definition, self.typing.system.language) else {
            return self.solver.unknown();
        };
        // Where the two guessers have found different types for it, each goes on with its own.
        let scheme = scheme.or_plainer(self.solver.is_plain());
        self.instance_of_scheme(&scheme, term, Some(definition.binder.name))
    }

    pub(super) fn attribute(&mut self, name: Symbol) -> Guess {
        if let Some(body) = &self.body
            && let Some(attribute) = body.attributes.get(&name)
        {
            return attribute.ty;
        }
        self.solver.unknown()
    }

    pub(super) fn type_of_self(&mut self) -> Guess {
        match &self.body {
            Some(body) => body.this,
            None => self.solver.unknown(),
        }
    }

    pub(super) fn operator(&mut self, term: &Term, operator: Operator) -> Guess {
        if compares_basic_values(operator) {
            return self.comparison(term);
        }
        let scheme = self.solver.types.type_of_operator(operator);
        self.instance_of_scheme(&scheme, term, None)
    }

    pub(super) fn empty_list(&mut self, term: &Term) -> Guess {
        let scheme = self.solver.types.type_of_empty_list();
        self.instance_of_scheme(&scheme, term, None)
    }

    /// The type of one use of a definition, or of a constant, which has no `name`.
    fn instance_of_scheme(&mut self, scheme: &Scheme, term: &Term, name: Option<Symbol>) -> Guess {
        // A weak variable is the same unknown at every use.
        let mut copies = scheme.weak.iter().map(|weak| (*weak, self.notes.weak[weak])).collect();
        let ty = self.solver.import(scheme.ty, &mut copies);
        let arguments = scheme
            .variables
            .iter()
            .map(|variable| TypeArgument { variable: Quantified::Global(*variable), guess: copies[variable] })
            .collect();
        self.note_instance(term, name, arguments);
        ty
    }

    fn note_instance(&mut self, term: &Term, name: Option<Symbol>, arguments: Vec<TypeArgument>) {
        if arguments.is_empty() {
            return;
        }
        for argument in &arguments {
            self.solver[argument.guess].subject = name.map(Subject::Instance);
        }
        self.notes.instances.push(InstanceNote { site: term.site(), arguments });
    }
}
