//! Compiles objects, classes, duplications and `new`.

use super::code::{Instruction, Register};
use super::compile::Compiler;
use super::environment::{
    Binding, Environment, FreeNames, Knowledge, Name, Place, collect_free_names, items_with_depth,
};
use super::program::{BodyId, Lineage, LineageId};
use crate::limits;
use crate::objects::eval::lacks_cell;
use crate::objects::syntax::{Kind, Label, SuperCall, Term, Update};
use crate::source::Symbol;
use std::rc::Rc;

impl Compiler<'_> {
    /// The body of an object or class, and the places that it captures.
    fn body(&mut self, term: &Term) -> (BodyId, Vec<Place>) {
        let (mut in_methods, mut in_attributes) = (FreeNames::new(), FreeNames::new());
        for (item, depth) in items_with_depth(term) {
            match (item.kind(), term.kind()) {
                (Kind::Method(_, body, _), _) => collect_free_names(body, depth, &mut in_methods),
                (Kind::Val(_, value, _), Kind::Class(..)) => {
                    collect_free_names(value, depth, &mut in_attributes)
                }
                _ => {}
            }
        }
        let ((for_methods, mut captured), (for_attributes, more)) =
            (self.capturing(in_methods), self.capturing(in_attributes));
        captured.extend(more);
        (self.state.program.body(term, for_methods, for_attributes), captured)
    }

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
        let at = self.next;
        let (body, captured) = self.body(term);
        self.push_attributes(term);
        captured.into_iter().for_each(|place| _ = self.push_place(place));
        let layout = self.state.program.object_layout(body);
        self.emit(Instruction::Make { at, header: self.state.program.layouts[layout as usize].header });
        Place::Register(self.reuse(at))
    }

    pub fn class(&mut self, term: &Term) -> Place {
        let at = self.next;
        let (body, captured) = self.body(term);
        let bases: Vec<&Term> = items_with_depth(term)
            .filter_map(
                |(item, _)| if let Kind::Inherit(_, base, _) = item.kind() { Some(base) } else { None },
            )
            .collect();
        // As in the rules, the last `inherit` is evaluated and checked first.
        for (position, base) in bases.iter().enumerate().rev() {
            let at = self.push(base);
            if bases.len() > 1 {
                self.emit(Instruction::CheckBase { at, body, position: position as u32 });
            }
        }
        captured.into_iter().for_each(|place| _ = self.push_place(place));
        let make = match bases.len() {
            0 => Instruction::Make { at, header: self.state.program.class_header(body, Vec::new()) },
            1 => Instruction::Extend { at, body },
            _ => Instruction::ExtendMany { at, body },
        };
        self.emit(make);
        Place::Register(self.reuse(at))
    }

    pub fn duplication(&mut self, updates: &[Update]) -> Place {
        let Binding { place, knowledge: Knowledge::This { layout, .. } } = self.lookup(Name::This) else {
            unreachable!("self always has a known layout")
        };
        let to = self.fresh();
        let attributes = self.state.program.layouts[layout as usize].attributes.clone();
        let is_listed = |name: &Symbol| updates.iter().any(|update| update.label.name == *name);
        let mut changes: Vec<Option<Register>> = vec![None; attributes.len()];
        // The copy is of the object as it is before the new values are computed, which may assign to it.
        for (index, (name, is_mutable)) in attributes.iter().enumerate() {
            if *is_mutable && !is_listed(name) {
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
            if let (Some(content), true) = (*change, *is_mutable) {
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

    /// Computes the attributes of every class in the lineage, and makes one object of them.
    pub fn constructor(&mut self, lineage: LineageId) {
        let mut layers = Vec::new();
        self.load_classes(lineage, 0, &mut layers);
        let at = self.next;
        for &(body, class) in &layers {
            let body = self.state.program.bodies[body as usize].clone();
            let offset = body.bases + body.for_methods.captures;
            let bindings = body
                .for_attributes
                .bindings
                .keys()
                .map(|name| (*name, body.for_attributes.relocated(*name, class, offset)));
            self.outer = Rc::new(Environment { bindings: bindings.collect(), captures: 0 });
            self.push_attributes(&body.term);
        }
        for (body, class) in layers {
            let body = self.state.program.bodies[body as usize].clone();
            (0..body.for_methods.captures).for_each(|index| {
                _ = self.push_place(Place::Field { of: class, index: (body.bases + index) as u32 })
            });
        }
        let layout = self.state.program.instance_layout(lineage);
        self.emit(Instruction::Make { at, header: self.state.program.layouts[layout as usize].header });
        self.reuse(at);
        self.emit(Instruction::Return { result: at });
    }

    /// Lists the bodies of a lineage in the order of the row, each with the register that holds its class.
    fn load_classes(&mut self, lineage: LineageId, class: Register, layers: &mut Vec<(BodyId, Register)>) {
        let Lineage { body, bases } = self.state.program.lineages[lineage as usize].clone();
        for (index, base) in bases.into_iter().enumerate().rev() {
            let base_body = self.state.program.lineages[base as usize].body;
            let is_empty = self.state.program.bodies[base_body as usize].class_fields() == 0;
            let register = if is_empty {
                class
            } else {
                self.push_place(Place::Field { of: class, index: index as u32 })
            };
            limits::deep(|| self.load_classes(base, register, layers));
        }
        layers.push((body, class));
    }
}
