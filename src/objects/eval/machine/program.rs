//! The code, and the tables that describe functions and classes. `layout` has those for objects.

use super::code::{self, Address, Instruction, Note};
use super::environment::{Environment, items_with_depth};
use super::heap::Root;
use super::ids::{BodyId, FunctionId, LayoutId, LineageId};
use super::layout::Layout;
use super::word::{Block, Header, MAX_ARITY};
use crate::objects::syntax::{Kind, Site, Term};
use crate::source::Symbol;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::rc::{Rc, Weak};

pub(super) struct Function {
    pub source: FunctionSource,
    pub environment: Rc<Environment>,
    /// Its one closure, if it captures nothing.
    pub closure: Option<Root>,
    /// The address of the `Compile` instruction that stands in for it until it has code.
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
    /// The number of its `inherit`s.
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
#[inline]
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
    /// One for each function.
    pub entries: Vec<Entry>,
    pub bodies: Vec<Rc<Body>>,
    pub lineages: IndexSet<Lineage, FxBuildHasher>,
    pub layouts: Vec<Layout>,
    pub method_cache: Vec<CachedMethod>,
    pub extension_cache: Vec<CachedExtension>,
    /// Which lineages may be which base of which body.
    pub checked_bases: FxHashSet<(BodyId, u32, LineageId)>,
    /// The terms that are on the heap already. Each is kept, so that no other term gets its site.
    pub imported: FxHashMap<Site, (Term, Root)>,
    pub machine: Weak<RefCell<Option<super::State>>>,
    /// Arithmetic cannot get stuck, so it may be done ahead of a call.
    pub is_typed: bool,

    // A method is compiled once for each layout. Without these, one that makes classes would make new layouts,
    // and so new methods, without end.
    closures: FxHashMap<(Site, Rc<Environment>), FunctionId>,
    known_bodies: FxHashMap<(Site, Environment, Environment), BodyId>,
    pub object_layouts: FxHashMap<BodyId, LayoutId>,
    pub instance_layouts: FxHashMap<LineageId, LayoutId>,
    pub methods: FxHashMap<(u64, Symbol), FunctionId>,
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
    while arity < MAX_ARITY
        && let Kind::Lambda(parameter, body) = term.kind()
    {
        term = body;
        arity += 1;
        // A pattern can be stuck, which has to show before the next argument is evaluated.
        if parameter.is_pattern() {
            break;
        }
    }
    (term, arity as u8)
}

impl Program {
    /// Code that relied on types is forgotten when an untyped phrase may call it with anything.
    pub fn assume_typed(&mut self, is_typed: bool) {
        if self.is_typed && !is_typed {
            for (entry, function) in self.entries.iter_mut().zip(&self.functions) {
                entry.address = function.stub;
            }
            for cached in &mut self.method_cache {
                cached.header = Header::NONE;
            }
        }
        self.is_typed = is_typed;
    }

    pub fn is_compiled(&self, function: FunctionId) -> bool {
        self.entries[function as usize].address != self.functions[function as usize].stub
    }

    pub fn arity(&self, function: FunctionId) -> u8 {
        self.entries[function as usize].arity
    }

    /// Adds a function without code. It is compiled when it is first entered.
    pub fn add_function(&mut self, source: FunctionSource, environment: Rc<Environment>) -> FunctionId {
        let arity = match &source {
            FunctionSource::Closure(term) => match term.kind() {
                Kind::Operator(operator) => operator.arity(),
                Kind::Rec(_, body) => strip_parameters(body).1,
                _ => strip_parameters(term).1,
            },
            FunctionSource::Method(term) => strip_parameters(term).1,
            FunctionSource::Constructor(_) => 0,
        };
        let function = self.functions.len() as FunctionId;
        let stub = self.code.len() as Address;
        self.code.push(Instruction::Compile { function });
        self.notes.push(Note::None);
        self.entries.push(Entry { address: stub, arity });
        self.functions.push(Function { source, environment, closure: None, stub });
        function
    }

    /// The function for this λ, `rec` or operator in this environment.
    pub fn closure_function(&mut self, term: &Term, environment: Environment) -> FunctionId {
        let environment = Rc::new(environment);
        let key = (term.site(), environment.clone());
        if let Some(known) = self.closures.get(&key) {
            return *known;
        }
        let function = self.add_function(FunctionSource::Closure(term.clone()), environment);
        self.closures.insert(key, function);
        function
    }

    pub fn closure_header(&self, function: FunctionId) -> Header {
        let captures = self.functions[function as usize].environment.captures;
        Header::closure(function, self.arity(function), captures)
    }

    /// The body for this object or class in these environments.
    pub fn body(&mut self, term: &Term, for_methods: Environment, for_attributes: Environment) -> BodyId {
        let key = (term.site(), for_methods.clone(), for_attributes.clone());
        if let Some(known) = self.known_bodies.get(&key) {
            return *known;
        }
        let body = self.bodies.len() as BodyId;
        let bases = items_with_depth(term).take_while(|(item, _)| !item.is_row()).count();
        self.bodies.push(Rc::new(Body { term: term.clone(), bases, for_methods, for_attributes }));
        self.known_bodies.insert(key, body);
        body
    }

    pub fn class_header(&mut self, body: BodyId, bases: Vec<LineageId>) -> Header {
        let lineage = self.lineages.insert_full(Lineage { body, bases }).0;
        Header::new(Block::Class, self.bodies[body as usize].class_fields(), lineage as LineageId)
    }
}
