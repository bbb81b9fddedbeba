//! Turns machine values into the very terms that the substituting engines would have computed.

use super::State;
use super::environment::{Environment, Knowledge, Name, Place, items_with_depth};
use super::layout::{self, end_of_base};
use super::program::{Body, FunctionId, FunctionSource};
use super::word::{Block, Header, Word};
use crate::limits;
use crate::objects::eval::inheritance::{all_super_calls, for_super};
use crate::objects::eval::substitution;
use crate::objects::syntax::{
    Collection, Depth, Kind, Term, has_loose_attribute, has_loose_variable, rewrite, under_new_attributes,
};
use crate::objects::value::{Attribute, Outline};
use crate::source::{Span, Symbol};
use rustc_hash::FxHashMap;

impl State {
    pub(super) fn read_back(&mut self, value: Word) -> Term {
        let (values, closures, inherited) = Default::default();
        let mut reader = Reader { state: self, values, closures, inherited };
        let (term, values) = (reader.value(value), reader.values);
        for (cell, term) in values {
            if let Kind::Location(location) = term.kind() {
                location.0.twin.get_or_init(|| self.handle(cell));
            }
        }
        term
    }

    pub(super) fn outline(&self, value: Word) -> Outline<Word> {
        if let Some(constant) =
            self.heap.integer(value).map(Kind::Int).or_else(|| self.heap.text(value).map(Kind::Text))
        {
            return Outline::Atom(constant);
        }
        let Some(header) = self.heap.header(value) else {
            return Outline::Atom(match value {
                Word::UNIT => Kind::Unit,
                Word::NIL => Kind::Nil,
                _ => Kind::Bool(value == Word::TRUE),
            });
        };
        let fields = self.heap.fields(value);
        match header.block() {
            Block::Object => {
                let attributes = self.program.layouts[header.id() as usize].attributes.iter().zip(fields);
                Outline::Object(
                    attributes
                        .map(|((&name, &is_mutable), &value)| Attribute { name, is_mutable, value })
                        .collect(),
                )
            }
            Block::Data if header == Header::LIST => {
                let rest = |list: &Word| Some(self.heap.fields(*list)[1]).filter(|rest| *rest != Word::NIL);
                let lists = std::iter::successors(Some(value), rest).take(limits::PRINTED_CHARACTERS);
                Outline::Parts(Collection::List, lists.map(|list| self.heap.fields(list)[0]).collect())
            }
            Block::Data => Outline::Parts(Collection::Tuple, fields.into()),
            Block::Cell => Outline::Cell { id: self.heap.cell_id(value), content: fields[0] },
            Block::Class => Outline::Class,
            _ => Outline::Function,
        }
    }

    pub(super) fn is_binary_operator(&self, value: Word) -> bool {
        self.heap.header(value).filter(|header| header.block() == Block::Closure).is_some_and(|header| {
            matches!(&self.program.functions[header.id() as usize].source, FunctionSource::Closure(term) if term.is_binary_operator())
        })
    }
}

/// Remembers what it has read, so that shared values become shared terms.
struct Reader<'a> {
    state: &'a State,
    values: FxHashMap<Word, Term>,
    closures: FxHashMap<Word, Term>,
    /// The method of a layer of an object.
    inherited: FxHashMap<(Word, usize, Symbol), Term>,
}

/// The terms for the free names of some code.
type Meanings = FxHashMap<Name, Term>;

/// One body's share of a row, with the meanings of what it captured.
struct Layer<'a> {
    body: &'a Body,
    for_methods: Meanings,
    for_attributes: Meanings,
}

fn substitute_all(
    term: &Term,
    meanings: &Meanings,
    own_attributes: u32,
    distance: impl Fn(Symbol) -> u32,
) -> Term {
    let concerns = |term: &Term, depth| has_loose_variable(term, depth) || has_loose_attribute(term, depth);
    let replace = |term: &Term, depth: Depth| match *term.kind() {
        Kind::Variable { index, part, .. } => {
            Some(meanings[&Name::Variable(index - depth.variables)].part(part))
        }
        Kind::Attribute { name, index } => {
            Some(match (index - depth.attributes).checked_sub(own_attributes) {
                Some(outer) => meanings[&Name::Attribute(outer)].clone(),
                None => term.with(Kind::Attribute { name, index: depth.attributes + distance(name) }),
            })
        }
        _ => None,
    };
    rewrite(term, Depth::default(), &concerns, &replace)
}

impl<'a> Reader<'a> {
    fn value(&mut self, value: Word) -> Term {
        let Some(header) = self.state.heap.header(value).filter(|header| header.holds_values()) else {
            let Outline::Atom(constant) = self.state.outline(value) else {
                unreachable!("all else is a block")
            };
            return Term::new(constant, Span::NOWHERE);
        };
        if let Some(term) = self.values.get(&value) {
            return term.clone();
        }
        let term = limits::deep(|| match header.block() {
            Block::Closure => self.function(header.id(), value),
            Block::Partial => {
                let fields = self.state.heap.fields(value);
                let function = self.function(header.id(), fields[0]);
                fields[1..].iter().fold(function, |function, argument| {
                    match (function.kind(), self.value(*argument)) {
                        (Kind::Lambda(_, body), argument) => substitution::for_closed_value(body, &argument),
                        (_, operand) => function.with(Kind::App(function.clone(), operand)),
                    }
                })
            }
            Block::Data if header == Header::LIST => {
                let [first, rest] = [0, 1].map(|index| self.value(self.state.heap.fields(value)[index]));
                Term::new(Kind::Parts(Collection::List, first, rest), Span::NOWHERE)
            }
            Block::Data => {
                let parts = self.state.heap.fields(value).iter().map(|part| self.value(*part)).collect();
                Term::collection(Collection::Tuple, parts, Span::NOWHERE)
            }
            Block::Cell => Term::new(
                Kind::Location(self.state.store.location_of(self.state.heap.cell_id(value))),
                Span::NOWHERE,
            ),
            Block::Object => self.object(header.id(), value),
            _ => self.class(value),
        });
        self.values.insert(value, term.clone());
        term
    }

    /// The function's value: a `rec` has been unfolded once.
    fn function(&mut self, function: FunctionId, holder: Word) -> Term {
        let term = self.code(function, holder);
        match term.kind() {
            Kind::Rec(_, body) => substitution::for_closed_value(body, &term),
            _ => term,
        }
    }

    /// The function's term, with values for its free names. `holder` is its closure or receiver.
    fn code(&mut self, function: FunctionId, holder: Word) -> Term {
        let function = &self.state.program.functions[function as usize];
        let (FunctionSource::Closure(source) | FunctionSource::Method(source)) = &function.source else {
            unreachable!("a constructor is no value")
        };
        self.closed(source, &function.environment, holder)
    }

    fn closed(&mut self, source: &Term, environment: &Environment, holder: Word) -> Term {
        let meanings = self.meanings(environment, holder, 0);
        let mut term = substitute_all(source, &meanings, 0, |_| 0);
        let Some(this) = environment.bindings.get(&Name::This) else { return term };
        if let Knowledge::This { layout, layer } = this.knowledge {
            let (program, object) = (&self.state.program, self.word(this.place, holder, 0));
            let definition = |call: &_| program.layouts[layout as usize].inherited(layer, call);
            for call in all_super_calls(&term) {
                let (definition, key) =
                    (definition(&call), (object, definition(&call).layer, call.message.name));
                if !self.inherited.contains_key(&key) {
                    let environment = program.method_environment(layout, definition);
                    let method = limits::deep(|| self.closed(&definition.term, &environment, object));
                    self.inherited.insert(key, method);
                }
            }
            term = for_super(&term, &|call, _| {
                self.inherited.get(&(object, definition(call).layer, call.message.name)).cloned()
            });
        }
        substitution::for_self(&term, &meanings[&Name::This])
    }

    fn word(&self, place: Place, holder: Word, offset: usize) -> Word {
        match place {
            Place::Register(_) => holder,
            Place::Field { index, .. } => self.state.heap.fields(holder)[offset + index as usize],
            Place::Immediate(word) => word,
            Place::Root(root) => self.state.heap.root(root),
        }
    }

    fn meanings(&mut self, environment: &Environment, holder: Word, offset: usize) -> Meanings {
        let mut meanings = Meanings::default();
        for (name, binding) in &environment.bindings {
            let word = self.word(binding.place, holder, offset);
            meanings.insert(
                *name,
                match binding.knowledge {
                    // The rules put the `rec` term for its name, and not that term's value.
                    Knowledge::Recursion(function) => {
                        self.closures.get(&word).cloned().unwrap_or_else(|| {
                            let term = limits::deep(|| self.code(function, word));
                            self.closures.insert(word, term.clone());
                            term
                        })
                    }
                    Knowledge::Cell => substitution::present_value(&self.cell(word)),
                    _ => self.value(word),
                },
            );
        }
        meanings
    }

    /// The right side of `cell a = ℓ`.
    fn cell(&mut self, cell: Word) -> Term {
        let value = self.value(cell);
        let Kind::Location(location) = value.kind() else {
            unreachable!("a mutable attribute holds its cell")
        };
        value.with(Kind::Cell(location.clone()))
    }

    fn object(&mut self, layout: u32, object: Word) -> Term {
        let layout = &self.state.program.layouts[layout as usize];
        let layer = |&layout::Layer { body, captures_at, .. }| {
            let body = &self.state.program.bodies[body as usize];
            Layer {
                body,
                for_methods: self.meanings(&body.for_methods, object, captures_at),
                for_attributes: Meanings::default(),
            }
        };
        let layers: Vec<Layer> = layout.layers.iter().map(layer).collect();
        let fields = self.state.heap.fields(object);
        let (this, row) = row(&layers, |position, _, _| {
            if layout.attributes[position] {
                self.cell(fields[position])
            } else {
                self.value(fields[position])
            }
        });
        Term::new(Kind::Object(this, row), Span::NOWHERE)
    }

    fn class(&mut self, class: Word) -> Term {
        let (mut layers, mut pending) = (Vec::new(), vec![class]);
        while let Some((class, header)) =
            pending.pop().and_then(|class| Some((class, self.state.heap.header(class)?)))
        {
            limits::checkpoint();
            let body =
                &self.state.program.bodies[self.state.program.lineages[header.id() as usize].body as usize];
            let for_methods = self.meanings(&body.for_methods, class, body.bases);
            let for_attributes =
                self.meanings(&body.for_attributes, class, body.bases + body.for_methods.captures);
            layers.push(Layer { body, for_methods, for_attributes });
            pending.extend(self.state.heap.fields(class)[..body.bases].iter().rev());
        }
        layers.reverse();
        let (this, row) =
            row(&layers, |_, term, layer| substitute_all(term, &layer.for_attributes, 0, |_| 0));
        Term::new(Kind::Class(this, row), Span::NOWHERE)
    }
}

/// A method of a row, with how many attributes it can see.
struct Method {
    layer: usize,
    body: Term,
    attributes: u32,
}

/// The rows of the layers, one after another, and the self of the last. `attribute` gives each `val` its term.
fn row(
    layers: &[Layer],
    mut attribute: impl FnMut(usize, &Term, &Layer) -> Term,
) -> (std::rc::Rc<crate::objects::syntax::Binder>, Term) {
    let (mut items, mut positions) = (Vec::new(), FxHashMap::default());
    let (mut firsts, mut methods) = (Vec::<usize>::new(), FxHashMap::<Symbol, Vec<Method>>::default());
    for (index, layer) in layers.iter().enumerate() {
        firsts.push((0..layer.body.bases).fold(index, |end, _| firsts[end - 1]));
        for (item, depth) in items_with_depth(&layer.body.term) {
            items.push(match item.kind() {
                Kind::Val(binder, term, rest) => {
                    let value = attribute(positions.len(), term, layer);
                    positions.insert(binder.name, positions.len() as u32);
                    item.with(Kind::Val(binder.clone(), value, rest.clone()))
                }
                Kind::Method(..) if layers.len() == 1 && layer.for_methods.is_empty() => item.clone(),
                Kind::Method(binder, term, rest) => {
                    let distance = |name| positions.len() as u32 - 1 - positions[&name];
                    let attributes = positions.len() as u32;
                    let own = substitute_all(term, &layer.for_methods, depth.attributes, distance);
                    let body = for_super(&own, &|call, _| {
                        let end = end_of_base(index, layer.body.bases, call.base, |layer| firsts[layer]);
                        let method = methods[&call.message.name].iter().rfind(|method| method.layer < end)?;
                        Some(under_new_attributes(&method.body, attributes - method.attributes))
                    });
                    let method = Method { layer: index, body: body.clone(), attributes };
                    methods.entry(binder.name).or_default().push(method);
                    item.with(Kind::Method(binder.clone(), body, rest.clone()))
                }
                _ => continue,
            });
        }
    }
    let Some(Kind::Object(this, _) | Kind::Class(this, _)) =
        layers.last().map(|layer| layer.body.term.kind())
    else {
        unreachable!("every object and class has a body of its own")
    };
    (this.clone(), Term::prepend(items, Term::new(Kind::Empty, Span::NOWHERE)))
}
