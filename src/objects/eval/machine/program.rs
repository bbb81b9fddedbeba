//! The code, and the tables that describe functions, objects and classes.

use super::code::{self, Address, Instruction, Note};
use super::environment::{Binding, Environment, Knowledge, Name, Place, free_names, items_with_depth};
use super::heap::Root;
use super::word::{Block, Header, MAX_ARITY};
use crate::limits;
use crate::objects::syntax::{Kind, Operator, Site, Term};
use crate::source::Symbol;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::rc::{Rc, Weak};

pub(super) type FunctionId = u32;
pub(super) type BodyId = u32;
pub(super) type LayoutId = u32;
pub(super) type LineageId = u32;

pub(super) struct Function {
    pub source: FunctionSource,
    pub environment: Rc<Environment>,
    /// Its one closure, if it captures nothing.
    pub closure: Option<Root>,
    stub: Address,
}

#[derive(Clone)]
pub(super) enum FunctionSource {
    /// A λ, a `rec` or an operator.
    Closure(Term),
    /// The body of a method, or a whole phrase.
    Method(Term),
    /// What `new` does for this lineage.
    Constructor(LineageId),
}

/// The part of a function that calls look at.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub address: Address,
    pub arity: u8,
}

/// An `object … end` or `class … end`, and what its own items capture.
pub(super) struct Body {
    pub term: Term,
    pub bases: usize,
    pub for_methods: Environment,
    /// Empty for an object, whose attributes are computed on the spot.
    pub for_attributes: Environment,
}

impl Body {
    /// A class value holds its bases, the last one first, then the captures for methods and for attributes.
    pub fn class_fields(&self) -> usize {
        self.bases + self.for_methods.captures + self.for_attributes.captures
    }
}

/// A class body together with the lineages of the classes that it was given as bases.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Lineage {
    pub body: BodyId,
    pub bases: Vec<LineageId>,
}

/// The shape that all instances of one lineage, or of one `object … end`, share.
pub(super) struct Layout {
    /// The bodies whose rows make up the object's row, each with the field where its captures start.
    pub layers: Vec<(BodyId, usize)>,
    pub attributes: IndexSet<Symbol, FxBuildHasher>,
    pub header: Header,
    /// The last definition of each method, found when the first message arrives.
    definitions: Option<FxHashMap<Symbol, MethodDefinition>>,
}

#[derive(Clone)]
struct MethodDefinition {
    layer: usize,
    term: Term,
    attributes_in_scope: u32,
}

#[derive(Clone, Copy)]
pub(super) struct CachedMethod {
    pub header: Header,
    pub message: Symbol,
    pub function: FunctionId,
    pub entry: Entry,
}

#[derive(Clone, Copy)]
pub(super) struct CachedExtension {
    pub base: Header,
    pub body: BodyId,
    pub class: Header,
}

const CACHE_SIZE: usize = 1 << 11;

/// Where the caches keep what they know about a header and a message or body.
pub(super) fn cache_slot(header: Header, key: u32) -> usize {
    (header.id().wrapping_mul(65).wrapping_add(key)) as usize % CACHE_SIZE
}

/// The message that `new` sends to a class. No method can have this name.
pub(super) fn instantiation() -> Symbol {
    Symbol::new("new instance")
}

pub(super) struct Program {
    pub code: Vec<Instruction>,
    /// One for each instruction.
    pub notes: Vec<Note>,
    pub functions: Vec<Function>,
    pub entries: Vec<Entry>,
    pub bodies: Vec<Rc<Body>>,
    pub lineages: IndexSet<Lineage, FxBuildHasher>,
    pub layouts: Vec<Layout>,
    pub method_cache: Vec<CachedMethod>,
    pub extension_cache: Vec<CachedExtension>,
    /// Which bodies may be which base of which body.
    pub checked_bases: FxHashSet<(BodyId, u32, BodyId)>,
    pub imported: FxHashMap<Site, (Term, Root)>,
    pub machine: Weak<RefCell<Option<super::State>>>,
    /// Arithmetic cannot get stuck, so it may be done ahead of a call.
    pub is_typed: bool,

    // A method is compiled once for each layout. Without these, one that makes classes would make new layouts,
    // and so new methods, without end.
    closures: FxHashMap<(Site, Rc<Environment>), FunctionId>,
    known_bodies: FxHashMap<(Site, Environment, Environment), BodyId>,
    object_layouts: FxHashMap<BodyId, LayoutId>,
    instance_layouts: FxHashMap<LineageId, LayoutId>,
    methods: FxHashMap<(u64, Symbol), FunctionId>,
}

impl Default for Program {
    fn default() -> Program {
        let entry = Entry { address: code::HALT, arity: 0 };
        Program {
            code: code::PRELUDE.into(),
            notes: vec![Note::None; code::PRELUDE.len()],
            functions: Vec::new(),
            entries: Vec::new(),
            bodies: Vec::new(),
            lineages: IndexSet::default(),
            layouts: Vec::new(),
            method_cache: vec![
                CachedMethod {
                    header: Header::NONE,
                    message: instantiation(),
                    function: 0,
                    entry
                };
                CACHE_SIZE
            ],
            extension_cache: vec![
                CachedExtension { base: Header::NONE, body: 0, class: Header::NONE };
                CACHE_SIZE
            ],
            checked_bases: FxHashSet::default(),
            imported: FxHashMap::default(),
            machine: Weak::new(),
            is_typed: true,
            closures: FxHashMap::default(),
            known_bodies: FxHashMap::default(),
            object_layouts: FxHashMap::default(),
            instance_layouts: FxHashMap::default(),
            methods: FxHashMap::default(),
        }
    }
}

/// `term` without as many leading λ as one call can serve, and their number.
pub(super) fn strip_parameters(mut term: &Term) -> (&Term, u8) {
    let mut arity = 0;
    while let (Kind::Lambda(_, body), ..MAX_ARITY) = (term.kind(), arity) {
        (term, arity) = (body, arity + 1);
    }
    (term, arity as u8)
}

impl Program {
    /// Code that relied on types is forgotten when an untyped phrase may call it with anything.
    pub fn assume_typed(&mut self, is_typed: bool) {
        if std::mem::replace(&mut self.is_typed, is_typed) && !is_typed {
            self.entries
                .iter_mut()
                .zip(&self.functions)
                .for_each(|(entry, function)| entry.address = function.stub);
            self.method_cache.iter_mut().for_each(|cached| cached.header = Header::NONE);
        }
    }

    pub fn is_compiled(&self, function: FunctionId) -> bool {
        self.entries[function as usize].address != self.functions[function as usize].stub
    }

    pub fn arity(&self, function: FunctionId) -> u8 {
        self.entries[function as usize].arity
    }

    pub fn add_function(&mut self, source: FunctionSource, environment: Rc<Environment>) -> FunctionId {
        let arity = match &source {
            FunctionSource::Closure(term) => match term.kind() {
                Kind::Operator(Operator::Not) => 1,
                Kind::Operator(_) => 2,
                Kind::Rec(_, body) => strip_parameters(body).1,
                _ => strip_parameters(term).1,
            },
            FunctionSource::Method(term) => strip_parameters(term).1,
            FunctionSource::Constructor(_) => 0,
        };
        let (function, stub) = (self.functions.len() as FunctionId, self.code.len() as Address);
        self.code.push(Instruction::Compile { function });
        self.notes.push(Note::None);
        self.entries.push(Entry { address: stub, arity });
        self.functions.push(Function { source, environment, closure: None, stub });
        function
    }

    pub fn closure_function(&mut self, term: &Term, environment: Environment) -> FunctionId {
        let key = (term.site(), Rc::new(environment));
        self.closures.get(&key).copied().unwrap_or_else(|| {
            let function = self.add_function(FunctionSource::Closure(term.clone()), key.1.clone());
            self.closures.insert(key, function);
            function
        })
    }

    pub fn closure_header(&self, function: FunctionId) -> Header {
        Header::closure(
            function,
            self.arity(function),
            self.functions[function as usize].environment.captures,
        )
    }

    pub fn body(&mut self, term: &Term, for_methods: Environment, for_attributes: Environment) -> BodyId {
        let bodies = &mut self.bodies;
        *self.known_bodies.entry((term.site(), for_methods.clone(), for_attributes.clone())).or_insert_with(
            || {
                let bases = items_with_depth(term).take_while(|(item, _)| !item.is_row()).count();
                bodies.push(Rc::new(Body { term: term.clone(), bases, for_methods, for_attributes }));
                bodies.len() as BodyId - 1
            },
        )
    }

    pub fn class_header(&mut self, body: BodyId, bases: Vec<LineageId>) -> Header {
        let lineage = self.lineages.insert_full(Lineage { body, bases }).0;
        Header::new(Block::Class, self.bodies[body as usize].class_fields(), lineage as LineageId)
    }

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
        let attributes: IndexSet<Symbol, _> =
            items
                .filter_map(|(item, _)| {
                    if let Kind::Val(attribute, ..) = item.kind() { Some(attribute.name) } else { None }
                })
                .collect();
        let (mut layers, mut fields) = (Vec::new(), attributes.len());
        for body in bodies {
            limits::checkpoint();
            layers.push((body, fields));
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
                let definition = self.method_definition(header.id(), message)?;
                let environment = self.method_environment(header.id(), &definition);
                self.add_function(FunctionSource::Method(definition.term), Rc::new(environment))
            }
            _ => return None,
        };
        self.methods.insert((header.0, message), function);
        Some(function)
    }

    fn method_definition(&mut self, layout: LayoutId, message: Symbol) -> Option<MethodDefinition> {
        let Layout { layers, definitions, .. } = &mut self.layouts[layout as usize];
        let definitions = definitions.get_or_insert_with(|| {
            let mut definitions = FxHashMap::default();
            for (layer, (body, _)) in layers.iter().enumerate() {
                for (item, depth) in items_with_depth(&self.bodies[*body as usize].term) {
                    limits::checkpoint();
                    if let Kind::Method(method, term, _) = item.kind() {
                        definitions.insert(
                            method.name,
                            MethodDefinition {
                                layer,
                                term: term.clone(),
                                attributes_in_scope: depth.attributes,
                            },
                        );
                    }
                }
            }
            definitions
        });
        definitions.get(&message).cloned()
    }

    /// A method finds everything in its receiver: self, the attributes, and what its body captured.
    fn method_environment(&self, layout: LayoutId, definition: &MethodDefinition) -> Environment {
        let Layout { layers, attributes, .. } = &self.layouts[layout as usize];
        let (body, captures_at) = layers[definition.layer];
        let captured = |name| self.bodies[body as usize].for_methods.relocated(name, 0, captures_at);
        let bind = |(name, spelling): (Name, Option<Symbol>)| {
            let binding = match name {
                Name::This => Binding { place: Place::Register(0), knowledge: Knowledge::This(layout) },
                Name::Variable(_) => captured(name),
                Name::Attribute(index) => match index.checked_sub(definition.attributes_in_scope) {
                    Some(outer) => captured(Name::Attribute(outer)),
                    None => {
                        let offset = spelling.and_then(|spelling| attributes.get_index_of(&spelling));
                        Place::Field {
                            of: 0,
                            index: offset.expect("inherited attributes have been checked") as u32,
                        }
                        .into()
                    }
                },
            };
            (name, binding)
        };
        Environment { bindings: free_names(&definition.term).into_iter().map(bind).collect(), captures: 0 }
    }
}
