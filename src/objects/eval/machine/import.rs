//! Puts values that are terms onto the heap: constants in programs, and what another engine computed.

use super::State;
use super::environment::{Binding, Environment, Knowledge, Place};
use super::heap::Root;
use super::ids::FunctionId;
use super::word::{Block, Header, Word};
use crate::limits;
use crate::objects::syntax::{Collection, Definition, Kind, Term};

impl State {
    /// Where code finds a closed value.
    pub(super) fn constant(&mut self, value: &Term) -> Binding {
        let word = self.import(value);
        let knowledge = match self.heap.header(word) {
            None => return Place::Immediate(word).into(),
            Some(header) if header.block() == Block::Closure => Knowledge::Closure(header.id()),
            Some(_) => Knowledge::Nothing,
        };
        let root = match value.kind() {
            Kind::Global(definition) => self.root_of(definition),
            _ => self.remember(value, word),
        };
        Binding { place: Place::Root(root), knowledge }
    }

    /// Keeps `word` as the import of `value`, unless it has one already. Returns the root that holds it.
    fn remember(&mut self, value: &Term, word: Word) -> Root {
        if let Some((_, root)) = self.program.imported.get(&value.site()) {
            return *root;
        }
        let root = self.heap.add_root(word);
        self.program.imported.insert(value.site(), (value.clone(), root));
        root
    }

    /// The value of a definition, which is imported if another engine has computed it.
    fn root_of(&mut self, definition: &Definition) -> Root {
        let import = || {
            let word = limits::deep(|| self.import_part(definition.value()));
            self.handle(word)
        };
        definition.stored.handle.get_or_init(import).root
    }

    /// The one closure of a function that captures nothing.
    pub(super) fn static_closure(&mut self, function: FunctionId) -> Root {
        let header = self.program.closure_header(function);
        *self.program.functions[function as usize].closure.get_or_insert_with(|| {
            let closure = self.heap.allocate(header, []);
            self.heap.add_root(closure)
        })
    }

    /// Puts a closed value on the heap, with the contents of the cells that it reaches.
    pub(super) fn import(&mut self, value: &Term) -> Word {
        let word = self.import_part(value);
        if value.reaches_store() {
            self.reclaim_contents();
        }
        word
    }

    /// As [`State::import`], but leaves the cells empty for now. They may hold the very value that is being imported.
    pub(super) fn import_part(&mut self, value: &Term) -> Word {
        if let Some((_, root)) = self.program.imported.get(&value.site()) {
            return self.heap.root(*root);
        }
        let word = limits::deep(|| self.import_node(value));
        // A term may be a small graph with a huge unfolding.
        if value.is_shared() && matches!(value.kind(), Kind::Object(..) | Kind::App(..) | Kind::Parts(..)) {
            self.remember(value, word);
        }
        word
    }

    fn import_node(&mut self, value: &Term) -> Word {
        match value.kind() {
            Kind::Int(number) => self.heap.store_integer(number),
            Kind::Bool(truth) => Word::boolean(*truth),
            Kind::Unit => Word::UNIT,
            Kind::Nil => Word::NIL,
            Kind::Text(text) => self.heap.store_text(text),
            Kind::Parts(Collection::List, first, rest) => {
                let fields = [self.import_part(first), self.import_part(rest)];
                self.heap.allocate(Header::LIST, fields)
            }
            Kind::Parts(Collection::Tuple, ..) => {
                let fields: Vec<Word> = value.parts().map(|part| self.import_part(part)).collect();
                self.heap.allocate(Header::tuple(fields.len()), fields)
            }
            Kind::Location(location) | Kind::Cell(location) => self.twin(location),
            Kind::Global(definition) => {
                let root = self.root_of(definition);
                self.heap.root(root)
            }
            Kind::Lambda(..) | Kind::Operator(_) => {
                let function = self.program.closure_function(value, Environment::default());
                let root = self.static_closure(function);
                self.heap.root(root)
            }
            Kind::App(operator, operand) => {
                let fields = [self.import_part(operator), self.import_part(operand)];
                let function = Header(self.heap.words[fields[0].address()].0).id();
                self.heap.allocate(Header::partial(function, 1), fields)
            }
            Kind::Object(_, row) => {
                let mut fields = Vec::new();
                for item in row.items() {
                    if let Kind::Val(_, attribute, _) = item.kind() {
                        fields.push(self.import_part(attribute));
                    }
                }
                let body = self.program.body(value, Environment::default(), Environment::default());
                let layout = self.program.object_layout(body);
                self.heap.allocate(self.program.layouts[layout as usize].header, fields)
            }
            Kind::Class(..) => {
                let body = self.program.body(value, Environment::default(), Environment::default());
                self.heap.allocate(self.program.class_header(body, Vec::new()), [])
            }
            _ => unreachable!("the machine only gets closed values without free names"),
        }
    }
}
