//! Turns machine values into the very terms that the substituting engines would have computed.
//!
//! A closure is the term of its function, with what it has captured put in the place of its free names. So the
//! closure that `let y = 2 in λx. x + y` makes reads back as `λx. x + 2`.

use super::State;
use super::environment::{Environment, Knowledge, Name, Place};
use super::ids::{FunctionId, LayoutId};
use super::program::FunctionSource;
use super::read_back_rows::{Meanings, ReadLayer, row, self_binder, substitute_all};
use super::word::{Block, Header, Word};
use crate::limits;
use crate::objects::eval::inheritance::{all_super_calls, for_super};
use crate::objects::eval::substitution;
use crate::objects::syntax::{Collection, Kind, SuperCall, Term};
use crate::objects::value::{Attribute, Outline};
use crate::source::{Span, Symbol};
use rustc_hash::FxHashMap;

impl State {
    pub(super) fn read_back(&mut self, value: Word) -> Term {
        let mut reader = Reader {
            state: self,
            values: FxHashMap::default(),
            recursions: FxHashMap::default(),
            inherited: FxHashMap::default(),
        };
        let term = reader.value(value);
        // Each location that has been made has to keep its cell on the heap alive.
        for (cell, term) in reader.values {
            if let Kind::Location(location) = term.kind() {
                location.0.twin.get_or_init(|| self.handle(cell));
            }
        }
        term
    }

    /// The outermost layer of a value, for its brief form.
    pub(super) fn outline(&self, value: Word) -> Outline<Word> {
        let Some(header) = self.heap.header(value) else { return Outline::Atom(self.atom(value)) };
        let fields = self.heap.fields(value);
        match header.block() {
            Block::Integer | Block::Text => Outline::Atom(self.atom(value)),
            Block::Closure | Block::Partial => Outline::Function,
            Block::Class => Outline::Class,
            Block::Object => {
                let attributes = self.program.layouts[header.id() as usize].attributes.iter().zip(fields);
                let attributes =
                    attributes.map(|((&name, &is_mutable), &value)| Attribute { name, is_mutable, value });
                Outline::Object(attributes.collect())
            }
            Block::Data if header == Header::LIST => {
                Outline::Parts(Collection::List, self.printable_elements(value))
            }
            Block::Data => Outline::Parts(Collection::Tuple, fields.into()),
            Block::Cell => Outline::Cell { id: self.heap.cell_id(value), content: fields[0] },
        }
    }

    /// A value that holds no other values.
    fn atom(&self, value: Word) -> Kind {
        if let Some(number) = self.heap.integer(value) {
            return Kind::Int(number);
        }
        if let Some(text) = self.heap.text(value) {
            return Kind::Text(text);
        }
        match value {
            Word::UNIT => Kind::Unit,
            Word::NIL => Kind::Nil,
            _ => Kind::Bool(value == Word::TRUE),
        }
    }

    fn printable_elements(&self, mut list: Word) -> Vec<Word> {
        let mut elements = Vec::new();
        while list != Word::NIL && elements.len() < limits::PRINTED_CHARACTERS {
            let fields = self.heap.fields(list);
            elements.push(fields[0]);
            list = fields[1];
        }
        elements
    }

    pub(super) fn is_binary_operator(&self, value: Word) -> bool {
        if let Some(header) = self.heap.header(value)
            && header.block() == Block::Closure
            && let FunctionSource::Closure(term) = &self.program.functions[header.id() as usize].source
        {
            return term.is_binary_operator();
        }
        false
    }
}

/// Remembers what it has read, so that shared values become shared terms.
struct Reader<'a> {
    state: &'a State,
    values: FxHashMap<Word, Term>,
    /// For the closure of a `rec`, the `rec` term itself.
    recursions: FxHashMap<Word, Term>,
    inherited: FxHashMap<MethodOfObject, Term>,
}

/// The definition that one layer of an object has for a message.
#[derive(PartialEq, Eq, Hash)]
struct MethodOfObject {
    object: Word,
    layer: usize,
    message: Symbol,
}

/// A term that stands nowhere in the program's text.
fn node(kind: Kind) -> Term {
    Term::new(kind, Span::NOWHERE)
}

impl Reader<'_> {
    fn value(&mut self, value: Word) -> Term {
        let header = match self.state.heap.header(value) {
            Some(header) if header.holds_values() => header,
            _ => return node(self.state.atom(value)),
        };
        if let Some(term) = self.values.get(&value) {
            return term.clone();
        }
        let term = limits::deep(|| self.block(header, value));
        self.values.insert(value, term.clone());
        term
    }

    fn block(&mut self, header: Header, value: Word) -> Term {
        let State { heap, store, .. } = self.state;
        let fields = heap.fields(value);
        match header.block() {
            Block::Closure => self.function(header.id(), value),
            Block::Partial => self.partial_application(header.id(), fields[0], &fields[1..]),
            Block::Data if header == Header::LIST => {
                let first = self.value(fields[0]);
                let rest = self.value(fields[1]);
                node(Kind::Parts(Collection::List, first, rest))
            }
            Block::Data => {
                let parts = fields.iter().map(|part| self.value(*part)).collect();
                Term::collection(Collection::Tuple, parts, Span::NOWHERE)
            }
            Block::Cell => node(Kind::Location(store.location_of(heap.cell_id(value)))),
            Block::Object => self.object(header.id(), value),
            Block::Class => self.class(value),
            Block::Integer | Block::Text => node(self.state.atom(value)),
        }
    }

    /// The rules would have substituted the arguments so far. Only an operator keeps its operand beside it.
    fn partial_application(&mut self, function: FunctionId, holder: Word, arguments: &[Word]) -> Term {
        let mut function = self.function(function, holder);
        for argument in arguments {
            let argument = self.value(*argument);
            function = match function.kind() {
                Kind::Lambda(_, body) => substitution::for_closed_value(body, &argument),
                _ => function.with(Kind::App(function.clone(), argument)),
            };
        }
        function
    }

    /// The function's value, in which a `rec` has been unfolded once. `holder` is its closure or receiver.
    fn function(&mut self, function: FunctionId, holder: Word) -> Term {
        let term = self.source_of(function, holder);
        match term.kind() {
            Kind::Rec(_, body) => substitution::for_closed_value(body, &term),
            _ => term,
        }
    }

    /// The function's term, with values for its free names.
    fn source_of(&mut self, function: FunctionId, holder: Word) -> Term {
        let function = &self.state.program.functions[function as usize];
        let (FunctionSource::Closure(source) | FunctionSource::Method(source)) = &function.source else {
            unreachable!("a constructor is no value")
        };
        self.closed(source, &function.environment, holder)
    }

    /// `source`, with values for the free names that `environment` places in `holder`, self included.
    fn closed(&mut self, source: &Term, environment: &Environment, holder: Word) -> Term {
        let meanings = self.meanings(environment, holder, 0);
        let mut term = substitute_all(source, &meanings);
        let Some(this) = environment.bindings.get(&Name::This) else { return term };
        if let Knowledge::This { layout, layer } = this.knowledge {
            let object = self.word_at(this.place, holder, 0);
            term = self.without_super_calls(&term, object, layout, layer);
        }
        substitution::for_self(&term, &meanings[&Name::This])
    }

    /// `term`, which is from a method of this `layer` of the `object`, with the inherited method for each `s#m`.
    fn without_super_calls(&mut self, term: &Term, object: Word, layout: LayoutId, layer: u32) -> Term {
        let program = &self.state.program;
        let definition_of = |call: &SuperCall| program.layouts[layout as usize].inherited(layer, call);
        let key_of = |call: &SuperCall| MethodOfObject {
            object,
            layer: definition_of(call).layer,
            message: call.message.name,
        };
        for call in all_super_calls(term) {
            if !self.inherited.contains_key(&key_of(&call)) {
                let definition = definition_of(&call);
                let environment = program.method_environment(layout, definition);
                let method = limits::deep(|| self.closed(&definition.term, &environment, object));
                self.inherited.insert(key_of(&call), method);
            }
        }
        for_super(term, &|call, _| self.inherited.get(&key_of(call)).cloned())
    }

    /// The value at a place of an environment whose captures are the fields of `holder` from `offset` on.
    fn word_at(&self, place: Place, holder: Word, offset: usize) -> Word {
        match place {
            Place::Register(_) => holder,
            Place::Field { index, .. } => self.state.heap.fields(holder)[offset + index as usize],
            Place::Immediate(word) => word,
            Place::Root(root) => self.state.heap.root(root),
        }
    }

    /// What the rules would have put in the place of each name of the environment.
    fn meanings(&mut self, environment: &Environment, holder: Word, offset: usize) -> Meanings {
        let mut meanings = Meanings::default();
        for (name, binding) in &environment.bindings {
            let word = self.word_at(binding.place, holder, offset);
            let meaning = match binding.knowledge {
                Knowledge::Recursion(function) => self.recursion(function, word),
                Knowledge::Cell => substitution::present_value(&self.cell(word)),
                Knowledge::Nothing | Knowledge::Closure(_) | Knowledge::This { .. } => self.value(word),
            };
            meanings.insert(*name, meaning);
        }
        meanings
    }

    /// Unfold puts the `rec` term in the place of its name, and not that term's value.
    fn recursion(&mut self, function: FunctionId, closure: Word) -> Term {
        if let Some(term) = self.recursions.get(&closure) {
            return term.clone();
        }
        let term = limits::deep(|| self.source_of(function, closure));
        self.recursions.insert(closure, term.clone());
        term
    }

    /// The right side of `cell a = ℓ`.
    fn cell(&mut self, cell: Word) -> Term {
        let value = self.value(cell);
        let Kind::Location(location) = value.kind() else {
            unreachable!("a mutable attribute holds its cell")
        };
        value.with(Kind::Cell(location.clone()))
    }

    fn object(&mut self, layout: LayoutId, object: Word) -> Term {
        let State { program, heap, .. } = self.state;
        let layout = &program.layouts[layout as usize];
        let mut layers = Vec::new();
        for layer in &layout.layers {
            let body = &program.bodies[layer.body as usize];
            let for_methods = self.meanings(&body.for_methods, object, layer.captures_at);
            layers.push(ReadLayer { body, for_methods, for_attributes: Meanings::default() });
        }
        let fields = heap.fields(object);
        let row = row(&layers, |position, _, _| {
            let is_mutable = layout.attributes[position];
            if is_mutable { self.cell(fields[position]) } else { self.value(fields[position]) }
        });
        node(Kind::Object(self_binder(&layers), row))
    }

    fn class(&mut self, class: Word) -> Term {
        let State { program, heap, .. } = self.state;
        // The walk meets each class before its bases, the last base first. That is the reverse of the row.
        let mut layers = Vec::new();
        let mut pending = vec![class];
        while let Some(class) = pending.pop() {
            limits::checkpoint();
            let lineage = heap.header(class).expect("a class is a block").id();
            let body = &program.bodies[program.lineages[lineage as usize].body as usize];
            let for_methods = self.meanings(&body.for_methods, class, body.bases);
            let for_attributes =
                self.meanings(&body.for_attributes, class, body.bases + body.for_methods.captures);
            layers.push(ReadLayer { body, for_methods, for_attributes });
            pending.extend(heap.fields(class)[..body.bases].iter().rev());
        }
        layers.reverse();
        let row = row(&layers, |_, written, layer| substitute_all(written, &layer.for_attributes));
        node(Kind::Class(self_binder(&layers), row))
    }
}
