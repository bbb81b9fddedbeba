//! How the result of a phrase is shown: in brief, as `<obj x = 1>`, `<class>` or `<fun>`, or as its whole term.
//!
//! Either form comes with the cells that it mentions. The brief form is written from an [`Outline`], so that a value
//! on the machine's heap can be shown without first being turned into a term.

use super::eval::{CellId, Location, Store};
use super::syntax::{Collection, Globals, Kind, Printer, Punctuation, Term, never_a_value, write_text};
use crate::limits;
use crate::proof::{Cells, Formula, Region};
use crate::source::{Symbol, wording};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// The most characters of a value that an error message quotes.
const QUOTED_CHARACTERS: usize = 60;

/// The outermost layer of a value. `Value` is a term, or one of the machine's words.
pub(crate) enum Outline<Value> {
    /// A constant or a name.
    Atom(Kind),
    Function,
    Class,
    Object(Vec<Attribute<Value>>),
    /// No more parts than can be printed.
    Parts(Collection, Vec<Value>),
    Cell {
        id: CellId,
        content: Value,
    },
    /// A cell, where the store is not to be looked at.
    UnreadCell,
}

pub(crate) struct Attribute<Value> {
    pub name: Symbol,
    pub is_mutable: bool,
    pub value: Value,
}

/// A printed value, and the contents of the cells that it mentions.
pub(crate) struct Shown {
    pub value: Formula,
    pub cells: Cells,
}

pub(crate) fn brief_term(value: &Term, store: &Store) -> Shown {
    brief(value, store, &|value| outline(value, Some(store)))
}

/// The brief form of a value, which `outline` takes apart layer by layer.
pub(crate) fn brief<Value: Clone>(
    value: &Value,
    store: &Store,
    outline: &dyn Fn(&Value) -> Outline<Value>,
) -> Shown {
    let mut writer =
        BriefWriter { store, outline, mentioned: IndexMap::default(), being_written: Vec::new() };
    let value = writer.formula(value);
    // The content of one cell may mention further cells, which then join the end of the list.
    let mut cells = Cells::default();
    while !cells.is_full()
        && let Some((id, content)) = writer.mentioned.get_index(cells.0.len())
    {
        let name = store.name(*id);
        let content = content.clone();
        cells.0.push((name, writer.formula(&content)));
    }
    Shown { value, cells }
}

/// The whole term of a value.
pub(crate) fn full(value: &Term, globals: &Globals, limit: usize) -> Shown {
    let print = |term: &Term| Printer::for_value(globals, limit).print(term);
    Shown { value: print(value), cells: print_cells(&globals.store.reachable(value), &globals.store, print) }
}

/// The store of a trace or derivation.
pub(crate) fn shown_store(globals: &Globals, limit: usize) -> Cells {
    let print = |term: &Term| Printer::for_trace(globals, limit, None).print(term);
    print_cells(&globals.store.shown(), &globals.store, print)
}

fn print_cells(locations: &[Location], store: &Store, print: impl Fn(&Term) -> Formula) -> Cells {
    let mut cells = Cells::default();
    for location in locations {
        let name = store.name(location.id());
        cells.0.push((name, print(&store.read(location))));
    }
    cells
}

/// A value as an error message quotes it: brief, short, and without the contents of cells.
pub(crate) fn in_message(value: &Term) -> String {
    let shown = brief(value, &Store::default(), &|value| outline(value, None));
    wording::shorten(&shown.value.flat(false), QUOTED_CHARACTERS)
}

fn outline(value: &Term, store: Option<&Store>) -> Outline<Term> {
    let kind = value.opened().kind();
    let atom = || Outline::Atom(kind.clone());
    match kind {
        // The only application that is a value is an operator with its first operand.
        Kind::Lambda(..) | Kind::Operator(_) | Kind::App(..) => Outline::Function,
        Kind::Class(..) => Outline::Class,
        Kind::Object(_, row) => Outline::Object(attributes_of(row)),
        Kind::Parts(collection, ..) => {
            Outline::Parts(*collection, value.parts().take(limits::PRINTED_CHARACTERS).cloned().collect())
        }
        Kind::Location(location) | Kind::Cell(location) => match store {
            Some(store) => Outline::Cell { id: location.id(), content: store.read(location) },
            None => Outline::UnreadCell,
        },
        Kind::Int(_) | Kind::Bool(_) | Kind::Unit | Kind::Text(_) | Kind::Nil => atom(),
        Kind::Attribute { .. } | Kind::SelfRef(_) | Kind::Free(_) => atom(),
        // No evaluation ends in these, so they have no brief form of their own.
        Kind::Variable { .. } | Kind::Global(_) | never_a_value!() => atom(),
        Kind::Empty | Kind::Val(..) | Kind::Method(..) => atom(),
    }
}

fn attributes_of(row: &Term) -> Vec<Attribute<Term>> {
    let mut attributes = Vec::new();
    for item in row.items() {
        if let Kind::Val(binder, value, _) = item.kind() {
            attributes.push(Attribute {
                name: binder.name,
                is_mutable: binder.is_mutable,
                value: value.clone(),
            });
        }
    }
    attributes
}

struct BriefWriter<'a, Value> {
    store: &'a Store,
    outline: &'a dyn Fn(&Value) -> Outline<Value>,
    /// The cells that have been printed by name, with their contents.
    mentioned: IndexMap<CellId, Value, FxBuildHasher>,
    /// The cells of the mutable attributes whose contents are being printed.
    being_written: Vec<CellId>,
}

impl<Value: Clone> BriefWriter<'_, Value> {
    fn formula(&mut self, value: &Value) -> Formula {
        let mut out = Formula::default();
        self.write(value, &mut out);
        out
    }

    fn write(&mut self, value: &Value, out: &mut Formula) {
        match (self.outline)(value) {
            Outline::Atom(atom) => write_atom(&atom, out),
            Outline::Function => {
                out.text("<fun>");
            }
            Outline::Class => {
                out.text("<class>");
            }
            Outline::UnreadCell => {
                out.text("<ref>");
            }
            Outline::Cell { id, content } => {
                self.store.write_name(id, out);
                self.mentioned.insert(id, content);
            }
            Outline::Parts(collection, parts) => self.write_collection(collection, &parts, out),
            Outline::Object(attributes) => self.write_object(&attributes, out),
        }
    }

    fn write_collection(&mut self, collection: Collection, parts: &[Value], out: &mut Formula) {
        let Punctuation { opening, separator, closing } = collection.punctuation();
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

    fn write_object(&mut self, attributes: &[Attribute<Value>], out: &mut Formula) {
        out.text("<obj").open(Region::Indent);
        for (index, attribute) in attributes.iter().enumerate() {
            if out.is_full() {
                break;
            }
            out.text_if(index > 0, ";").gap().name(attribute.name).text(" = ");
            limits::deep(|| self.write_attribute(attribute, out));
        }
        out.close().text(">");
    }

    /// A mutable attribute shows the content of its cell, unless that would never end.
    fn write_attribute(&mut self, attribute: &Attribute<Value>, out: &mut Formula) {
        if !attribute.is_mutable {
            return self.write(&attribute.value, out);
        }
        if let Outline::Cell { id, content } = (self.outline)(&attribute.value)
            && !self.being_written.contains(&id)
        {
            self.being_written.push(id);
            self.write(&content, out);
            self.being_written.pop();
        } else {
            out.text("…");
        }
    }
}

fn write_atom(atom: &Kind, out: &mut Formula) {
    if let Kind::Text(text) = atom {
        return write_text(text, out);
    }
    match atom {
        Kind::Int(number) => out.integer(number),
        Kind::Bool(truth) => out.text(if *truth { "true" } else { "false" }),
        Kind::Nil => out.text("[]"),
        Kind::Free(name) | Kind::SelfRef(name) | Kind::Attribute { name, .. } => out.name(*name),
        _ => out.text("()"),
    };
}
