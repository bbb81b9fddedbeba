//! How objects are laid out, and which definition answers a message.

use super::environment::{Binding, Environment, Knowledge, Name, Place, free_names, items_with_depth};
use super::program::{
    BodyId, FunctionId, FunctionSource, LayoutId, Lineage, LineageId, Program, instantiation,
};
use super::word::{Block, Header};
use crate::limits;
use crate::objects::syntax::{Kind, SuperCall, Term};
use crate::source::Symbol;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::rc::Rc;

/// The shape that all instances of one lineage, or of one `object … end`, share.
pub(super) struct Layout {
    pub layers: Vec<Layer>,
    /// Each with whether it is mutable.
    pub attributes: IndexMap<Symbol, bool, FxBuildHasher>,
    pub header: Header,
    /// The definitions of each method in the order of the row, found when the first message arrives.
    definitions: Option<FxHashMap<Symbol, Vec<MethodDefinition>>>,
}

/// One of the bodies whose rows make up an object's row. Those of its bases stand right before it.
#[derive(Clone, Copy)]
pub(super) struct Layer {
    pub body: BodyId,
    /// The field where its captures start.
    pub captures_at: usize,
    /// The first layer that it inherits, or its own position.
    pub first: usize,
    pub bases: usize,
}

#[derive(Clone)]
pub(super) struct MethodDefinition {
    pub layer: usize,
    pub term: Term,
    attributes_in_scope: u32,
}

/// Where the layers end that `heir` got from its base at `position`. `first` is as in [`Layer`].
pub(super) fn end_of_base(heir: usize, bases: usize, position: u32, first: impl Fn(usize) -> usize) -> usize {
    (position as usize + 1..bases).fold(heir, |end, _| first(end - 1))
}

impl Layout {
    /// The definition that `s#m` means in a method of this layer.
    pub fn inherited(&self, layer: u32, call: &SuperCall) -> &MethodDefinition {
        let heir = layer as usize;
        let end = end_of_base(heir, self.layers[heir].bases, call.base, |layer| self.layers[layer].first);
        let all = &self.definitions.as_ref().expect("a method is running")[&call.message.name];
        &all[all.partition_point(|definition| definition.layer < end) - 1]
    }
}

impl Program {
    pub fn object_layout(&mut self, body: BodyId) -> LayoutId {
        self.object_layouts.get(&body).copied().unwrap_or_else(|| {
            let layout = self.add_layout(vec![body]);
            self.object_layouts.insert(body, layout);
            layout
        })
    }

    pub fn instance_layout(&mut self, lineage: LineageId) -> LayoutId {
        self.instance_layouts.get(&lineage).copied().unwrap_or_else(|| {
            // Each body comes before its bases, the last base first, so the reverse is the order of the row.
            let (mut bodies, mut pending) = (Vec::new(), vec![lineage]);
            while let Some(lineage) = pending.pop() {
                limits::checkpoint();
                let Lineage { body, bases } = &self.lineages[lineage as usize];
                bodies.push(*body);
                super::word::check_size(bodies.len());
                pending.extend(bases.iter().rev());
            }
            bodies.reverse();
            let layout = self.add_layout(bodies);
            self.instance_layouts.insert(lineage, layout);
            layout
        })
    }

    fn add_layout(&mut self, bodies: Vec<BodyId>) -> LayoutId {
        let items = bodies.iter().flat_map(|body| items_with_depth(&self.bodies[*body as usize].term));
        let items = items.inspect(|_| limits::checkpoint());
        let attributes: IndexMap<Symbol, bool, _> = items
            .filter_map(|(item, _)| {
                if let Kind::Val(attribute, ..) = item.kind() {
                    Some((attribute.name, attribute.is_mutable))
                } else {
                    None
                }
            })
            .collect();
        let (mut layers, mut fields) = (Vec::<Layer>::new(), attributes.len());
        for body in bodies {
            limits::checkpoint();
            let bases = self.bodies[body as usize].bases;
            let first = (0..bases).fold(layers.len(), |end, _| layers[end - 1].first);
            layers.push(Layer { body, captures_at: fields, first, bases });
            fields += self.bodies[body as usize].for_methods.captures;
        }
        let layout = self.layouts.len() as LayoutId;
        self.layouts.push(Layout {
            layers,
            attributes,
            header: Header::new(Block::Object, fields, layout),
            definitions: None,
        });
        layout
    }

    /// Whether some class in the lineage defines the method.
    pub fn lineage_defines(&self, lineage: LineageId, message: Symbol) -> bool {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![lineage]);
        while let Some(lineage) = pending.pop() {
            limits::checkpoint();
            let Lineage { body, bases } = &self.lineages[lineage as usize];
            if matches!(self.bodies[*body as usize].term.kind(), Kind::Class(_, items) if items.defines(message))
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
        let Layout { layers, definitions, .. } = &mut self.layouts[layout as usize];
        let definitions = definitions.get_or_insert_with(|| {
            let mut definitions = FxHashMap::<_, Vec<_>>::default();
            for (layer, Layer { body, .. }) in layers.iter().enumerate() {
                for (item, depth) in items_with_depth(&self.bodies[*body as usize].term) {
                    limits::checkpoint();
                    if let Kind::Method(method, term, _) = item.kind() {
                        let (term, attributes_in_scope) = (term.clone(), depth.attributes);
                        let definition = MethodDefinition { layer, term, attributes_in_scope };
                        definitions.entry(method.name).or_default().push(definition);
                    }
                }
            }
            definitions
        });
        definitions.get(&message)?.last().cloned()
    }

    /// A method finds everything in its receiver: self, the attributes, and what its body captured.
    pub fn method_environment(&self, layout: LayoutId, definition: &MethodDefinition) -> Environment {
        let Layout { layers, attributes, .. } = &self.layouts[layout as usize];
        let Layer { body, captures_at, .. } = layers[definition.layer];
        let captured = |name| self.bodies[body as usize].for_methods.relocated(name, 0, captures_at);
        let this = Knowledge::This { layout, layer: definition.layer as u32 };
        let bind = |(name, spelling): (Name, Option<Symbol>)| {
            let binding = match name {
                Name::This => Binding { place: Place::Register(0), knowledge: this },
                Name::Variable(_) => captured(name),
                Name::Attribute(index) => match index.checked_sub(definition.attributes_in_scope) {
                    Some(outer) => captured(Name::Attribute(outer)),
                    None => {
                        let found = spelling.and_then(|spelling| attributes.get_full(&spelling));
                        let (index, _, is_mutable) = found.expect("inherited attributes have been checked");
                        let knowledge = if *is_mutable { Knowledge::Cell } else { Knowledge::Nothing };
                        Binding { place: Place::Field { of: 0, index: index as u32 }, knowledge }
                    }
                },
            };
            (name, binding)
        };
        Environment { bindings: free_names(&definition.term).into_iter().map(bind).collect(), captures: 0 }
    }
}
