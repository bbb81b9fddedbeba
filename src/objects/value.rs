//! The brief form of values, such as `<obj x = 1>`, `<class>` and `<fun>`, and the cells that they mention.

use super::eval::{CellId, Location, Store};
use super::syntax::{Collection, Globals, Kind, Printer, Term, write_text};
use crate::limits;
use crate::proof::{Cells, Formula, Region};
use crate::source::Symbol;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// As much of a value as its brief form shows. Terms and the machine's words both have one.
pub(crate) enum Outline<Value> {
    /// A constant or a name.
    Atom(Kind),
    Function,
    Class,
    Object(Vec<Attribute<Value>>),
    /// No more parts than can be printed.
    Parts(Collection, Vec<Value>),
    /// With its content, unless the store is not to be looked at.
    Cell(Option<(CellId, Value)>),
}

pub(crate) struct Attribute<Value> {
    pub name: Symbol,
    pub is_mutable: bool,
    pub value: Value,
}

pub(crate) struct Shown {
    pub value: Formula,
    pub cells: Cells,
}

fn outline(value: &Term, store: Option<&Store>) -> Outline<Term> {
    match value.opened().kind() {
        Kind::Lambda(..) | Kind::Operator(_) | Kind::App(..) => Outline::Function,
        Kind::Class(..) => Outline::Class,
        Kind::Object(_, row) => {
            let attribute = |item: &Term| match item.kind() {
                Kind::Val(binder, value, _) => {
                    Some(Attribute { name: binder.name, is_mutable: binder.is_mutable, value: value.clone() })
                }
                _ => None,
            };
            Outline::Object(row.items().filter_map(attribute).collect())
        }
        Kind::Parts(collection, ..) => {
            Outline::Parts(*collection, value.parts().take(limits::PRINTED_CHARACTERS).cloned().collect())
        }
        Kind::Location(location) | Kind::Cell(location) => {
            Outline::Cell(store.map(|store| (location.id(), store.read(location))))
        }
        atom => Outline::Atom(atom.clone()),
    }
}

pub(crate) fn brief_term(value: &Term, store: &Store) -> Shown {
    brief(value, store, &|value| outline(value, Some(store)))
}

pub(crate) fn brief<Value: Clone>(
    value: &Value,
    store: &Store,
    outline: &dyn Fn(&Value) -> Outline<Value>,
) -> Shown {
    let mut writer = Writer { store, outline, mentioned: IndexMap::default(), open: Vec::new() };
    let (value, mut cells) = (writer.formula(value), Cells::default());
    while let Some((id, content)) = writer.mentioned.get_index(cells.0.len()).filter(|_| !cells.is_full()) {
        let (name, content) = (store.name(*id), content.clone());
        cells.0.push((name, writer.formula(&content)));
    }
    Shown { value, cells }
}

/// The whole term of a value.
pub(crate) fn full(value: &Term, globals: &Globals, limit: usize) -> Shown {
    let print = |term: &Term| Printer::for_value(globals, limit).print(term);
    Shown { value: print(value), cells: cells(globals.store.reachable(value), &globals.store, print) }
}

/// The store of a trace or derivation.
pub(crate) fn shown_store(globals: &Globals, limit: usize) -> Cells {
    cells(globals.store.shown(), &globals.store, |term| Printer::for_trace(globals, limit, None).print(term))
}

fn cells(locations: Vec<Location>, store: &Store, print: impl Fn(&Term) -> Formula) -> Cells {
    Cells(
        locations.iter().map(|location| (store.name(location.id()), print(&store.read(location)))).collect(),
    )
}

pub(crate) fn in_message(value: &Term) -> String {
    let shown = brief(value, &Store::default(), &|value| outline(value, None));
    crate::source::wording::shorten(&shown.value.flat(false), 60)
}

struct Writer<'a, Value> {
    store: &'a Store,
    outline: &'a dyn Fn(&Value) -> Outline<Value>,
    /// The cells that have been printed by name.
    mentioned: IndexMap<CellId, Value, FxBuildHasher>,
    /// The mutable attributes whose contents are being printed.
    open: Vec<CellId>,
}

impl<Value: Clone> Writer<'_, Value> {
    fn formula(&mut self, value: &Value) -> Formula {
        let mut out = Formula::default();
        self.write(value, &mut out);
        out
    }

    fn write(&mut self, value: &Value, out: &mut Formula) {
        match (self.outline)(value) {
            Outline::Function => _ = out.text("<fun>"),
            Outline::Class => _ = out.text("<class>"),
            Outline::Atom(Kind::Int(number)) => _ = out.integer(&number),
            Outline::Atom(Kind::Bool(truth)) => _ = out.text(if truth { "true" } else { "false" }),
            Outline::Atom(Kind::Text(text)) => write_text(&text, out),
            Outline::Atom(Kind::Nil) => _ = out.text("[]"),
            Outline::Atom(Kind::Free(name) | Kind::SelfRef(name) | Kind::Attribute { name, .. }) => {
                _ = out.name(name)
            }
            Outline::Atom(_) => _ = out.text("()"),
            Outline::Cell(None) => _ = out.text("<ref>"),
            Outline::Cell(Some((id, content))) => {
                self.store.write_name(id, out);
                self.mentioned.insert(id, content);
            }
            Outline::Parts(collection, parts) => {
                let super::syntax::Punctuation { opening, separator, closing } = collection.punctuation();
                out.text(opening).open(Region::Indent);
                for (index, part) in parts.iter().enumerate() {
                    if out.is_full() {
                        break;
                    }
                    if index > 0 {
                        out.text(separator).gap();
                    }
                    limits::deep(|| self.write(part, out));
                }
                out.close().text(closing);
            }
            Outline::Object(attributes) => {
                out.text("<obj").open(Region::Indent);
                for (index, attribute) in attributes.iter().enumerate() {
                    if out.is_full() {
                        break;
                    }
                    out.text_if(index > 0, ";").gap().name(attribute.name).text(" = ");
                    limits::deep(|| self.attribute(attribute, out));
                }
                out.close().text(">");
            }
        }
    }

    /// A mutable attribute shows its content, unless that would never end.
    fn attribute(&mut self, Attribute { is_mutable, value, .. }: &Attribute<Value>, out: &mut Formula) {
        match is_mutable.then(|| (self.outline)(value)) {
            Some(Outline::Cell(Some((id, content)))) if !self.open.contains(&id) => {
                self.open.push(id);
                self.write(&content, out);
                self.open.pop();
            }
            Some(_) => _ = out.text("…"),
            None => self.write(value, out),
        }
    }
}
