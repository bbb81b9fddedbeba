//! Works out the `layout` of an object, and finds the definition that answers a message to it.
//!
//! The search happens once for each layout and message. Its result is a function that knows where in such an
//! object each attribute and captured value is.

use super::environment::{Binding, Environment, Knowledge, Name, Place, free_names, items_with_depth};
use super::ids::{BodyId, FunctionId, LayoutId, LineageId};
use super::layout::{Layer, Layout, MethodDefinition, start_of_last_bases};
use super::program::{FunctionSource, Lineage, Program, instantiation};
use super::word::{self, Block, Header};
use crate::limits;
use crate::objects::syntax::{Kind, SuperCall};
use crate::source::Symbol;
use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

impl Program {
    /// The layout of the objects that an `object … end` makes.
    pub fn object_layout(&mut self, body: BodyId) -> LayoutId {
        if let Some(known) = self.object_layouts.get(&body) {
            return *known;
        }
        let layout = self.add_layout(vec![body]);
        self.object_layouts.insert(body, layout);
        layout
    }

    /// The layout of the objects that `new` makes of a class.
    pub fn instance_layout(&mut self, lineage: LineageId) -> LayoutId {
        if let Some(known) = self.instance_layouts.get(&lineage) {
            return *known;
        }
        let layout = self.add_layout(self.bodies_in_row_order(lineage));
        self.instance_layouts.insert(lineage, layout);
        layout
    }

    fn bodies_in_row_order(&self, lineage: LineageId) -> Vec<BodyId> {
        // The walk meets each body before its bases, the last base first. That is the reverse of the row.
        let mut bodies = Vec::new();
        let mut pending = vec![lineage];
        while let Some(lineage) = pending.pop() {
            limits::checkpoint();
            let Lineage { body, bases } = &self.lineages[lineage as usize];
            bodies.push(*body);
            word::check_size(bodies.len());
            pending.extend(bases.iter().rev());
        }
        bodies.reverse();
        bodies
    }

    fn add_layout(&mut self, bodies: Vec<BodyId>) -> LayoutId {
        let mut attributes = IndexMap::default();
        for body in &bodies {
            for (item, _) in items_with_depth(&self.bodies[*body as usize].term) {
                limits::checkpoint();
                if let Kind::Val(attribute, ..) = item.kind() {
                    attributes.insert(attribute.name, attribute.is_mutable);
                }
            }
        }
        let mut layers: Vec<Layer> = Vec::new();
        let mut fields = attributes.len();
        for body in bodies {
            limits::checkpoint();
            let bases = self.bodies[body as usize].bases;
            let first = start_of_last_bases(layers.len(), bases, |layer| layers[layer].first);
            layers.push(Layer { body, captures_at: fields, first, bases });
            fields += self.bodies[body as usize].for_methods.captures;
        }
        let layout = self.layouts.len() as LayoutId;
        let header = Header::new(Block::Object, fields, layout);
        self.layouts.push(Layout { layers, attributes, header, definitions: None });
        layout
    }

    /// Whether some class in the lineage defines the method.
    pub fn lineage_defines(&self, lineage: LineageId, message: Symbol) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![lineage];
        while let Some(lineage) = pending.pop() {
            limits::checkpoint();
            let Lineage { body, bases } = &self.lineages[lineage as usize];
            if let Kind::Class(_, items) = self.bodies[*body as usize].term.kind()
                && items.defines(message)
            {
                return true;
            }
            pending.extend(bases.iter().filter(|base| seen.insert(**base)));
        }
        false
    }

    /// The function that answers `message` for blocks with this header.
    pub fn method(&mut self, header: Header, message: Symbol) -> Option<FunctionId> {
        if let Some(function) = self.methods.get(&(header.0, message)) {
            return Some(*function);
        }
        let function = match header.block() {
            Block::Class if message == instantiation() => {
                self.add_function(FunctionSource::Constructor(header.id()), Rc::default())
            }
            Block::Object => {
                let definition = self.last_definition(header.id(), message)?;
                self.add_method(header.id(), definition)
            }
            _ => return None,
        };
        self.methods.insert((header.0, message), function);
        Some(function)
    }

    /// A message that no program can write, to which the layout answers as `s#m` does in this layer.
    pub fn super_message(&mut self, layout: LayoutId, layer: u32, call: &SuperCall) -> Symbol {
        let definition = self.layouts[layout as usize].inherited(layer, call).clone();
        let message = Symbol::new(&format!("{} of layer {}", call.message.name, definition.layer));
        let key = (self.layouts[layout as usize].header.0, message);
        if !self.methods.contains_key(&key) {
            let function = self.add_method(layout, definition);
            self.methods.insert(key, function);
        }
        message
    }

    fn add_method(&mut self, layout: LayoutId, definition: MethodDefinition) -> FunctionId {
        let environment = self.method_environment(layout, &definition);
        self.add_function(FunctionSource::Method(definition.term), Rc::new(environment))
    }

    fn last_definition(&mut self, layout: LayoutId, message: Symbol) -> Option<MethodDefinition> {
        let layout = layout as usize;
        if self.layouts[layout].definitions.is_none() {
            self.layouts[layout].definitions = Some(self.definitions_in(&self.layouts[layout].layers));
        }
        let definitions = self.layouts[layout].definitions.as_ref()?;
        definitions.get(&message)?.last().cloned()
    }

    /// All the definitions of each method, in the order of the row.
    fn definitions_in(&self, layers: &[Layer]) -> FxHashMap<Symbol, Vec<MethodDefinition>> {
        let mut definitions: FxHashMap<Symbol, Vec<MethodDefinition>> = FxHashMap::default();
        for (layer, Layer { body, .. }) in layers.iter().enumerate() {
            for (item, depth) in items_with_depth(&self.bodies[*body as usize].term) {
                limits::checkpoint();
                if let Kind::Method(method, term, _) = item.kind() {
                    let definition =
                        MethodDefinition { layer, term: term.clone(), attributes_in_scope: depth.attributes };
                    definitions.entry(method.name).or_default().push(definition);
                }
            }
        }
        definitions
    }

    /// A method finds everything in its receiver, which is in register 0: self, the attributes, and what its body
    /// has captured.
    pub fn method_environment(&self, layout: LayoutId, definition: &MethodDefinition) -> Environment {
        let Layout { layers, attributes, .. } = &self.layouts[layout as usize];
        let Layer { body, captures_at, .. } = layers[definition.layer];
        let captured = |name| self.bodies[body as usize].for_methods.relocated(name, 0, captures_at);
        let mut environment = Environment::default();
        for (name, spelling) in free_names(&definition.term) {
            let binding = match name {
                Name::This => {
                    let knowledge = Knowledge::This { layout, layer: definition.layer as u32 };
                    Binding { place: Place::Register(0), knowledge }
                }
                Name::Variable(_) => captured(name),
                // This is an attribute of an object further out.
                Name::Attribute(index) if index >= definition.attributes_in_scope => {
                    captured(Name::Attribute(index - definition.attributes_in_scope))
                }
                Name::Attribute(_) => {
                    let found = spelling.and_then(|spelling| attributes.get_full(&spelling));
                    let (field, _, is_mutable) = found.expect("inherited attributes have been checked");
                    let knowledge = if *is_mutable { Knowledge::Cell } else { Knowledge::Nothing };
                    Binding { place: Place::Field { of: 0, index: field as u32 }, knowledge }
                }
            };
            environment.bindings.insert(name, binding);
        }
        environment
    }
}
