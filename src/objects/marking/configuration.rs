//! A term with its store, `⟨e, σ⟩`, as it is written.

use super::examiner::Examiner;
use super::sameness::{Comparison, Mismatch, Purpose};
use crate::lexer::Token;
use crate::limits::{self, Effort};
use crate::marking::{Difference, Passage};
use crate::objects::eval::{CellId, Location};
use crate::objects::syntax::{Kind, Surroundings, Term};
use crate::proof::{Cells, Formula};
use crate::settings::Language;
use crate::source::{Diagnostic, Result, Span, Symbol};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::rc::Rc;

/// The effort for finding the names that one store has for the cells of another.
const PAIRINGS: u64 = 20_000_000;

pub(super) type Store = Rc<IndexMap<CellId, (Location, Term), FxBuildHasher>>;

#[derive(Clone)]
pub(super) struct Configuration {
    pub term: Term,
    /// A cell of the session that is left out holds what it does there.
    pub store: Store,
    place: Span,
}

/// What each `@n` of a work means.
#[derive(Default)]
pub(super) struct CellNames {
    by_number: Rc<FxHashMap<u64, Location>>,
    pub names: FxHashMap<CellId, Rc<str>>,
    of_work: FxHashSet<CellId>,
}

impl CellNames {
    /// Whether it is none of the session's.
    pub fn is_of_work(&self, cell: CellId) -> bool {
        self.of_work.contains(&cell)
    }

    fn add(&mut self, number: u64, location: Location) {
        self.names.insert(location.id(), format!("@{number}").into());
        Rc::make_mut(&mut self.by_number).insert(number, location);
    }
}

impl Configuration {
    pub fn with(&self, term: Term) -> Configuration {
        Configuration { term, ..self.clone() }
    }

    /// `σ[location ↦ value]`
    pub fn storing(mut self, location: &Location, value: &Term) -> Configuration {
        limits::checkpoint_after(self.store.len());
        Rc::make_mut(&mut self.store).insert(location.id(), (location.clone(), value.clone()));
        self
    }
}

impl Examiner<'_> {
    fn cell(&mut self, number: u64) -> Location {
        self.cells.by_number.get(&number).cloned().unwrap_or_else(|| {
            let location = self.session.globals.store.allocate(&Term::new(Kind::Unit, Span::NOWHERE));
            self.cells.of_work.insert(location.id());
            self.cells.add(number, location.clone());
            location
        })
    }

    pub(super) fn new_cell(&mut self, store: &Store) -> Location {
        let mut number = store.len() as u64;
        loop {
            number += 1;
            let location = self.cell(number);
            if self.cells.is_of_work(location.id()) && !store.contains_key(&location.id()) {
                return location;
            }
        }
    }

    pub(super) fn content(&self, store: &Store, location: &Location) -> Option<Term> {
        let in_session =
            || (!self.cells.is_of_work(location.id())).then(|| self.session.globals.store.read(location));
        store.get(&location.id()).map(|(_, value)| value.clone()).or_else(in_session)
    }

    /// The cells that the definitions in `text` reach have the numbers that a trace would give them.
    fn meet_cells(&mut self, text: &Passage) {
        let globals = &self.session.globals;
        let words = text
            .lexemes()
            .filter(|(token, _)| *token == Token::Word)
            .map(|(_, word)| Symbol::new(&text.text()[word]));
        for definition in words.filter_map(|name| globals.values.get(&name)).filter(|known| known.is_impure())
        {
            for location in
                globals.store.reachable(&Term::new(Kind::Global(definition.clone()), Span::NOWHERE))
            {
                let number = globals.store.number(location.id()) as u64;
                if !self.cells.by_number.contains_key(&number) {
                    self.cells.add(number, location);
                }
            }
        }
        for rest in text.text().split('@').skip(1) {
            let digits =
                &rest[..rest.len() - rest.trim_start_matches(|sign: char| sign.is_ascii_digit()).len()];
            digits.parse().into_iter().for_each(|number| _ = self.cell(number));
        }
    }

    fn subject(&self, text: &Passage, has_frames: bool) -> Result<Term> {
        let frames = if has_frames { self.frames.clone() } else { Vec::new() };
        let around = Surroundings { frames, context: None, cells: self.cells.by_number.clone() };
        self.parse_subject(text, around).map(|(term, _)| term)
    }

    pub(super) fn configuration(&mut self, text: &Passage) -> Result<Configuration> {
        if matches!(self.language, Language::Auto | Language::Lx) {
            self.meet_cells(text);
        }
        let parts = text.in_angles().and_then(|inside| inside.splits(&[","]).last());
        let Some((term, store)) = parts else {
            return Ok(Configuration {
                term: self.subject(text, true)?,
                store: Store::default(),
                place: text.span(),
            });
        };
        let mut cells = IndexMap::default();
        for [name, value] in store.mapping("a store such as `[@1 ↦ 0]`")? {
            let Kind::Location(location) = self.subject(&name, false)?.kind().clone() else {
                return Err(name.unlike("a location such as `@1`"));
            };
            let content = self.subject(&value, false)?;
            if !content.is_value() || content.is_body() {
                return Err(value.unlike("a value"));
            }
            cells.insert(location.id(), (location, content));
        }
        Ok(Configuration { term: self.subject(&term, true)?, store: Rc::new(cells), place: store.span() })
    }

    fn store_formula(&self, store: &Store) -> Cells {
        let name = |cell| self.cells.names.get(cell).map_or("@".into(), |name| name.to_string());
        Cells(store.iter().map(|(cell, (_, value))| (name(cell), self.formula(value))).collect())
    }

    pub(super) fn configuration_formula(&self, Configuration { term, store, .. }: &Configuration) -> Formula {
        self.store_formula(store).around(self.formula(term))
    }

    /// The cells of `before` keep their names, and the others may be renamed.
    pub(super) fn mismatch(
        &self,
        wanted: &Configuration,
        found: &Configuration,
        before: Option<&Store>,
    ) -> Option<Option<Mismatch>> {
        let pinned = |cell| before.is_some_and(|store| store.contains_key(&cell));
        let mut comparison = Comparison::new(self, Purpose::Evaluation);
        comparison.pinned = &pinned;
        let stores = [&wanted.store, &found.store];
        let outcome = comparison.terms(&wanted.term, &found.term).map_err(Some);
        outcome.and_then(|()| self.compare_stores(comparison, stores)).err()
    }

    /// Whether the terms are the same, and so are the cells that they can reach. The other cells have no say in a run.
    pub(super) fn are_same_but_for_garbage(&self, one: &Configuration, other: &Configuration) -> bool {
        let stores = [&one.store, &other.store];
        let mut comparison = Comparison::new(self, Purpose::Evaluation);
        // A defined name can reach the cells of the session without showing them.
        for (location, _) in one.store.values().chain(other.store.values()) {
            limits::checkpoint();
            if comparison.keeps_name(location.id()) {
                comparison.pair(location, location);
            }
        }
        comparison.terms(&one.term, &other.term).is_ok()
            && self.compare_contents(&mut comparison, stores, 0).is_ok()
    }

    pub(super) fn configuration_difference(
        &self,
        wanted: &Configuration,
        found: &Configuration,
        before: Option<&Store>,
    ) -> Option<Difference> {
        Some(self.mismatch(wanted, found, before)?.map_or_else(
            || {
                let [wanted_text, found_text] =
                    [wanted, found].map(|one| self.store_formula(&one.store).mapping().brief());
                Difference { wanted: wanted_text, found: found_text, place: found.place }
            },
            |mismatch| self.describe(mismatch),
        ))
    }

    /// Fails without a mismatch where the stores do not have the same cells.
    fn compare_stores(
        &self,
        mut comparison: Comparison,
        stores @ [wanted, found]: [&Store; 2],
    ) -> Result<(), Option<Mismatch>> {
        for (location, _) in wanted.values().chain(found.values()) {
            if comparison.keeps_name(location.id()) {
                comparison.pair(location, location);
            }
        }
        self.compare_contents(&mut comparison, stores, 0)?;
        if self.can_pair_garbage(comparison, stores, Effort::of(PAIRINGS)) { Ok(()) } else { Err(None) }
    }

    /// Whether the cells that the terms no longer reach can be paired too. They are known by their contents alone.
    fn can_pair_garbage(&self, mut comparison: Comparison, stores: [&Store; 2], effort: Effort) -> bool {
        let [wanted, found] = stores;
        let mut unpaired =
            Vec::from_iter(wanted.values().filter(|(cell, _)| !comparison.cells.contains_key(&cell.id())));
        // A cell that holds another decides that one's partner too, so each partner for it may have to be tried.
        if let Some((holder, _)) = unpaired.iter().find(|(_, content)| content.reaches_store()) {
            if effort.is_spent() {
                limits::abandon(Diagnostic::limit(
                    "the cells of these stores can be renamed in too many ways to try them all",
                ));
            }
            let mut pairings = self.pairings(holder, &comparison, stores);
            return pairings.any(|paired| limits::deep(|| self.can_pair_garbage(paired, stores, effort)));
        }
        while let Some((cell, _)) = unpaired.pop() {
            let Some(paired) = self.pairings(cell, &comparison, stores).next() else { return false };
            comparison = paired;
        }
        found.keys().all(|cell| comparison.images.contains(cell))
    }

    /// `comparison` with each possible partner for a wanted cell, the one of the same name first.
    fn pairings<'c, 'e>(
        &'c self,
        cell: &'c Location,
        comparison: &'c Comparison<'e>,
        stores: [&'c Store; 2],
    ) -> impl Iterator<Item = Comparison<'e>> {
        let [_, found] = stores;
        let others = found.values().filter(|(other, _)| other.id() != cell.id());
        let candidates = found.get(&cell.id()).into_iter().chain(others).map(|(candidate, _)| candidate);
        candidates.filter(|candidate| !comparison.images.contains(&candidate.id())).filter_map(
            move |candidate| {
                limits::checkpoint_after(found.len());
                let mut trial = comparison.clone();
                let is_partner = trial.pair(cell, candidate)
                    && self.compare_contents(&mut trial, stores, comparison.cells.len()).is_ok();
                is_partner.then_some(trial)
            },
        )
    }

    /// Those of the cells that have been paired, from the `first` on.
    fn compare_contents(
        &self,
        comparison: &mut Comparison,
        stores: [&Store; 2],
        first: usize,
    ) -> Result<(), Option<Mismatch>> {
        for next in first.. {
            let Some((_, [wanted, found])) = comparison.cells.get_index(next) else { break };
            match (self.content(stores[0], wanted), self.content(stores[1], found)) {
                (Some(wanted), Some(content)) if stores[1].contains_key(&found.id()) => {
                    comparison.terms(&wanted, &content)?
                }
                (Some(wanted), Some(content)) => comparison.terms(&wanted, &content).map_err(|_| None)?,
                (None, None) => {}
                _ => return Err(None),
            }
        }
        Ok(())
    }
}
