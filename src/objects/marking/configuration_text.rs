//! Reads and prints a configuration: a term `e`, or a term with its store, as in `⟨!@1, [@1 ↦ 0]⟩`.

use super::configuration::{Configuration, Store};
use super::examiner::Examiner;
use crate::lexer::Token;
use crate::marking::Passage;
use crate::objects::syntax::{Frame, Kind, Surroundings, Term};
use crate::proof::{Cells, Formula};
use crate::settings::Language;
use crate::source::{Result, Span, Symbol};
use indexmap::IndexMap;
use std::rc::Rc;

impl Examiner<'_> {
    /// Parses `e` or `⟨e, σ⟩`. A term alone has the empty store.
    pub(super) fn configuration(&mut self, text: &Passage) -> Result<Configuration> {
        // The parser has to know what each `@n` means before it starts. Only these two languages have cells.
        if matches!(self.language, Language::Auto | Language::Lx) {
            self.name_cells_of_definitions(text);
            self.name_written_cells(text);
        }
        let term_and_store = text.in_angles().and_then(|inside| inside.splits(&[","]).last());
        let Some((term_text, store_text)) = term_and_store else {
            let term = self.read_term(text, self.frames.clone())?;
            return Ok(Configuration { term, store: Store::default(), store_place: text.span() });
        };
        let store = self.read_store(&store_text)?;
        let term = self.read_term(&term_text, self.frames.clone())?;
        Ok(Configuration { term, store, store_place: store_text.span() })
    }

    /// Gives the cells that the definitions in `text` reach the numbers that a trace would give them.
    fn name_cells_of_definitions(&mut self, text: &Passage) {
        let globals = &self.session.globals;
        for (token, range) in text.lexemes() {
            if token == Token::Word
                && let Some(definition) = globals.values.get(&Symbol::new(&text.text()[range]))
                && definition.is_impure()
            {
                let name = Term::new(Kind::Global(definition.clone()), Span::NOWHERE);
                for location in globals.store.reachable(&name) {
                    let number = globals.store.number(location.id()) as u64;
                    self.cells.add(number, location);
                }
            }
        }
    }

    /// Makes sure that each `@n` in `text` means some cell.
    fn name_written_cells(&mut self, text: &Passage) {
        for after_sign in text.text().split('@').skip(1) {
            let digits = after_sign.bytes().take_while(u8::is_ascii_digit).count();
            if let Ok(number) = after_sign[..digits].parse() {
                self.cells.find_or_make_up(number, &self.session.globals.store);
            }
        }
    }

    /// `[@1 ↦ v1, @2 ↦ v2, …]`
    fn read_store(&self, text: &Passage) -> Result<Store> {
        let mut store = IndexMap::default();
        for [name, value] in text.mapping("a store such as `[@1 ↦ 0]`")? {
            let cell = self.read_term(&name, Vec::new())?;
            let Kind::Location(location) = cell.kind() else {
                return Err(name.expected("a location such as `@1`"));
            };
            let content = self.read_term(&value, Vec::new())?;
            if !content.is_value() || content.is_body() {
                return Err(value.expected("a value"));
            }
            store.insert(location.id(), (location.clone(), content));
        }
        Ok(Rc::new(store))
    }

    /// A term or a row, which stands inside the objects and classes that `frames` describes.
    fn read_term(&self, text: &Passage, frames: Vec<Frame>) -> Result<Term> {
        let around = Surroundings { frames, context: None, cells: self.cells.by_number.clone() };
        let (term, _) = self.parse_subject(text, around)?;
        Ok(term)
    }

    pub(super) fn store_formula(&self, store: &Store) -> Cells {
        let mut cells = Cells::default();
        for (cell, (_, content)) in store.iter() {
            let name = self.cells.names.get(cell).map_or("@", |name| &**name);
            cells.0.push((name.to_string(), self.formula(content)));
        }
        cells
    }

    pub(super) fn configuration_formula(&self, configuration: &Configuration) -> Formula {
        let store = self.store_formula(&configuration.store);
        store.around(self.formula(&configuration.term))
    }
}
