//! Compiles objects, classes, duplications and `new`.
//!
//! No method is compiled here. An object or class only captures the values that its methods will need, and `methods`
//! finds them there when a message arrives.

use super::code::{Instruction, Register};
use super::compiler::Compiler;
use super::environment::{
    Binding, Environment, FreeNames, Knowledge, Name, Place, collect_free_names, items_with_depth,
};
use super::ids::{BodyId, LayoutId, LineageId};
use super::program::Lineage;
use crate::limits;
use crate::objects::eval::lacks_cell;
use crate::objects::syntax::{Kind, Label, SuperCall, Term, Update};
use std::rc::Rc;

/// One layer of an object that is being made, and the register that holds the class that it comes from.
#[derive(Clone, Copy)]
struct LoadedClass {
    body: BodyId,
    register: Register,
}

impl Compiler<'_> {
    /// The body of an object or class, and the places that it captures.
    fn body(&mut self, term: &Term) -> (BodyId, Vec<Place>) {
        let is_class = matches!(term.kind(), Kind::Class(..));
        let mut in_methods = FreeNames::new();
        let mut in_attributes = FreeNames::new();
        for (item, depth) in items_with_depth(term) {
            match item.kind() {
                Kind::Method(_, body, _) => collect_free_names(body, depth, &mut in_methods),
                // The attributes of an object are computed on the spot, but those of a class wait for `new`.
                Kind::Val(_, value, _) if is_class => collect_free_names(value, depth, &mut in_attributes),
                _ => {}
            }
        }
        let (for_methods, mut captured) = self.capturing(in_methods);
        let (for_attributes, captured_for_attributes) = self.capturing(in_attributes);
        captured.extend(captured_for_attributes);
        (self.state.program.body(term, for_methods, for_attributes), captured)
    }

    /// Evaluates the attributes into consecutive registers. A mutable one is put into a new cell.
    fn push_attributes(&mut self, object_or_class: &Term) {
        for (item, _) in items_with_depth(object_or_class) {
            if let Kind::Val(attribute, value, _) = item.kind() {
                let to = self.push(value);
                if lacks_cell(attribute, value) {
                    self.emit(Instruction::NewCell { to, from: to });
                }
            }
        }
    }

    pub fn object(&mut self, term: &Term) -> Place {
        let at = self.first_free;
        let (body, captured) = self.body(term);
        self.push_attributes(term);
        self.push_places(captured);
        let layout = self.state.program.object_layout(body);
        Place::Register(self.make_object(at, layout))
    }

    /// Makes an object of the registers from `at` on, and leaves it in `at`.
    fn make_object(&mut self, at: Register, layout: LayoutId) -> Register {
        self.emit(Instruction::Make { at, header: self.state.program.layouts[layout as usize].header });
        self.use_up_to(at)
    }

    pub fn class(&mut self, term: &Term) -> Place {
        let at = self.first_free;
        let (body, captured) = self.body(term);
        let mut bases = Vec::new();
        for (item, _) in items_with_depth(term) {
            if let Kind::Inherit(_, base, _) = item.kind() {
                bases.push(base);
            }
        }
        // As in the rules, the last `inherit` is evaluated and checked first.
        for (position, base) in bases.iter().enumerate().rev() {
            let at = self.push(base);
            // A single base is checked by `Extend`.
            if bases.len() > 1 {
                self.emit(Instruction::CheckBase { at, body, position: position as u32 });
            }
        }
        self.push_places(captured);
        let make = match bases.len() {
            0 => Instruction::Make { at, header: self.state.program.class_header(body, Vec::new()) },
            1 => Instruction::Extend { at, body },
            _ => Instruction::ExtendMany { at, body },
        };
        self.emit(make);
        Place::Register(self.use_up_to(at))
    }

    /// `{< a = e; … >}`: copies self, and then sets the fields that differ.
    pub fn duplication(&mut self, updates: &[Update]) -> Place {
        let Binding { place, knowledge: Knowledge::This { layout, .. } } = self.lookup(Name::This) else {
            unreachable!("self always has a known layout")
        };
        let to = self.fresh();
        let attributes = self.state.program.layouts[layout as usize].attributes.clone();
        // For each attribute that does not just keep its field, the register with its new value.
        let mut changes: Vec<Option<Register>> = vec![None; attributes.len()];
        // The copy is of the object as it is before the new values are computed, which may assign to it.
        for (index, (name, is_mutable)) in attributes.iter().enumerate() {
            let is_listed = updates.iter().any(|update| update.label.name == *name);
            if *is_mutable && !is_listed {
                let content = self.fresh();
                let of = self.in_register(place);
                self.emit(Instruction::ReadAttribute { to: content, of, index: index as u32 });
                changes[index] = Some(content);
            }
        }
        for update in updates {
            let index =
                attributes.get_index_of(&update.label.name).expect("the parser has checked the label");
            changes[index] = Some(self.register(&update.value));
        }
        let of = self.in_register(place);
        // The copy has cells of its own. They are made first, so that it is younger than all that it holds.
        for (change, is_mutable) in changes.iter_mut().zip(attributes.values()) {
            if *is_mutable && let Some(content) = *change {
                let cell = self.fresh();
                self.emit(Instruction::NewCell { to: cell, from: content });
                *change = Some(cell);
            }
        }
        self.emit(Instruction::Copy { to, of });
        for (index, change) in changes.into_iter().enumerate() {
            if let Some(from) = change {
                self.emit(Instruction::Set { of: to, index: index as u32, from });
            }
        }
        Place::Register(to)
    }

    /// `s#m` is a message to self, under a name that only this one definition answers to.
    pub fn super_message(&mut self, call: &SuperCall) -> Label {
        let Knowledge::This { layout, layer } = self.lookup(Name::This).knowledge else {
            unreachable!("self always has a known layout")
        };
        Label { name: self.state.program.super_message(layout, layer, call), span: call.message.span }
    }

    /// What `new` does with the class in register 0: it computes the attributes of every layer, and makes one
    /// object of them and of what the methods have captured.
    pub fn constructor(&mut self, lineage: LineageId) {
        let mut classes = Vec::new();
        self.load_classes(lineage, 0, &mut classes);
        let at = self.first_free;
        for class in &classes {
            self.push_attributes_of_class(*class);
        }
        for class in &classes {
            self.push_captures_of_methods(*class);
        }
        let layout = self.state.program.instance_layout(lineage);
        let result = self.make_object(at, layout);
        self.emit(Instruction::Return { result });
    }

    /// Adds the class in `register` to `classes`, after its bases, which it loads into registers of their own.
    fn load_classes(&mut self, lineage: LineageId, register: Register, classes: &mut Vec<LoadedClass>) {
        let Lineage { body, bases } = self.state.program.lineages[lineage as usize].clone();
        // A class holds its bases with the last one first.
        for (field, base) in bases.into_iter().enumerate().rev() {
            let base_body = self.state.program.lineages[base as usize].body;
            // Nothing is ever read from a base without fields, so any register will do for it.
            let has_fields = self.state.program.bodies[base_body as usize].class_fields() > 0;
            let base_register = if has_fields {
                self.push_place(Place::Field { of: register, index: field as u32 })
            } else {
                register
            };
            limits::deep(|| self.load_classes(base, base_register, classes));
        }
        classes.push(LoadedClass { body, register });
    }

    fn push_attributes_of_class(&mut self, class: LoadedClass) {
        let body = self.state.program.bodies[class.body as usize].clone();
        // The terms of the attributes find their free names among the last fields of the class.
        let offset = body.bases + body.for_methods.captures;
        let mut environment = Environment::default();
        for name in body.for_attributes.bindings.keys() {
            environment.bindings.insert(*name, body.for_attributes.relocated(*name, class.register, offset));
        }
        self.outer = Rc::new(environment);
        self.push_attributes(&body.term);
    }

    fn push_captures_of_methods(&mut self, class: LoadedClass) {
        let body = self.state.program.bodies[class.body as usize].clone();
        for field in body.bases..body.bases + body.for_methods.captures {
            self.push_place(Place::Field { of: class.register, index: field as u32 });
        }
    }
}
