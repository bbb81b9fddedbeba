//! Compares configurations up to the names of their new cells.
//!
//! "ℓ is new" allows any name, so `⟨@1, [@1 ↦ 0]⟩` and `⟨@7, [@7 ↦ 0]⟩` are the same result of `ref 0`. The
//! comparison finds a partner for each cell, in three stages:
//!
//! 1. Comparing the terms pairs up the cells that they mention.
//! 2. Comparing the contents of those cells may pair up more.
//! 3. The cells that are left are *garbage*. No term reaches them, so their partners have to be found by trying.

use super::configuration::{Configuration, Store};
use super::examiner::Examiner;
use super::sameness::{Comparison, Mismatch, Purpose};
use crate::limits::{self, Effort};
use crate::marking::Difference;
use crate::objects::eval::{CellId, Location};
use crate::objects::syntax::Term;
use crate::source::Diagnostic;

/// The effort for finding partners for the garbage.
const PAIRING_EFFORT: u64 = 20_000_000;

/// How two configurations differ.
pub(super) enum Discrepancy {
    /// At this part of the terms, or of the contents of two cells.
    Terms(Mismatch),
    /// The stores differ, but in no one written part.
    Stores,
}

impl Examiner<'_> {
    /// How the configurations differ, if they do. The cells of `before` keep their names, and new ones may be renamed.
    pub(super) fn mismatch(
        &self,
        wanted: &Configuration,
        found: &Configuration,
        before: Option<&Store>,
    ) -> Option<Discrepancy> {
        let is_old = |cell: CellId| before.is_some_and(|store| store.contains_key(&cell));
        let mut comparison = Comparison::new(self, Purpose::Evaluation);
        comparison.is_pinned = &is_old;
        if let Err(mismatch) = comparison.terms(&wanted.term, &found.term) {
            return Some(Discrepancy::Terms(mismatch));
        }
        let stores = Stores { examiner: self, wanted: &wanted.store, found: &found.store };
        stores.pair_cells_that_keep_their_names(&mut comparison);
        if let Err(discrepancy) = stores.compare_contents(&mut comparison, 0) {
            return Some(discrepancy);
        }
        if !stores.can_pair_garbage(comparison, Effort::of(PAIRING_EFFORT)) {
            return Some(Discrepancy::Stores);
        }
        None
    }

    /// As [`Examiner::mismatch`], in the words of a message.
    pub(super) fn configuration_difference(
        &self,
        wanted: &Configuration,
        found: &Configuration,
        before: Option<&Store>,
    ) -> Option<Difference> {
        match self.mismatch(wanted, found, before)? {
            Discrepancy::Terms(mismatch) => Some(self.describe(mismatch)),
            Discrepancy::Stores => Some(Difference {
                wanted: self.store_formula(&wanted.store).mapping().brief(),
                found: self.store_formula(&found.store).mapping().brief(),
                place: found.store_place,
            }),
        }
    }

    /// Whether the terms are the same, and so are the cells that they can reach. The other cells have no say in a run.
    pub(super) fn are_same_but_for_garbage(&self, one: &Configuration, other: &Configuration) -> bool {
        let stores = Stores { examiner: self, wanted: &one.store, found: &other.store };
        let mut comparison = Comparison::new(self, Purpose::Evaluation);
        limits::checkpoint_after(one.store.len() + other.store.len());
        // A defined name can reach the cells of the session without showing them, so those are never garbage.
        stores.pair_cells_that_keep_their_names(&mut comparison);
        comparison.terms(&one.term, &other.term).is_ok()
            && stores.compare_contents(&mut comparison, 0).is_ok()
    }
}

/// The two stores that are being compared.
struct Stores<'a> {
    examiner: &'a Examiner<'a>,
    wanted: &'a Store,
    found: &'a Store,
}

impl Stores<'_> {
    fn pair_cells_that_keep_their_names(&self, comparison: &mut Comparison) {
        for (location, _) in self.wanted.values().chain(self.found.values()) {
            if comparison.keeps_name(location.id()) {
                comparison.pair(location, location);
            }
        }
    }

    fn content(&self, location: &Location, store: &Store) -> Option<Term> {
        self.examiner.cells.content(location, store, &self.examiner.session.globals.store)
    }

    /// Compares the contents of the paired cells, from the `first` pair on. The pairs that this adds are included.
    fn compare_contents(&self, comparison: &mut Comparison, first: usize) -> Result<(), Discrepancy> {
        let mut next = first;
        while let Some((_, pair)) = comparison.pairs.get_index(next) {
            next += 1;
            let is_written = self.found.contains_key(&pair.found.id());
            match (self.content(&pair.wanted, self.wanted), self.content(&pair.found, self.found)) {
                (Some(wanted), Some(found)) => match comparison.terms(&wanted, &found) {
                    Ok(()) => {}
                    Err(mismatch) if is_written => return Err(Discrepancy::Terms(mismatch)),
                    // The content comes from the session, so there is nothing in the work to point at.
                    Err(_) => return Err(Discrepancy::Stores),
                },
                (None, None) => {}
                (Some(_), None) | (None, Some(_)) => return Err(Discrepancy::Stores),
            }
        }
        Ok(())
    }

    /// Whether the cells that have no partner yet can all get one. They are known by their contents alone.
    fn can_pair_garbage(&self, mut comparison: Comparison, effort: Effort) -> bool {
        let unpaired: Vec<&(Location, Term)> =
            self.wanted.values().filter(|(cell, _)| !comparison.pairs.contains_key(&cell.id())).collect();
        if let Some((holder, _)) = unpaired.iter().find(|(_, content)| content.reaches_store()) {
            return self.can_pair_garbage_starting_with(holder, &comparison, effort);
        }
        // No cell that is left holds another, so any partner with the same content is as good as the next.
        for (cell, _) in unpaired.into_iter().rev() {
            match self.candidates_for(cell).find_map(|partner| self.try_pair(&comparison, cell, partner)) {
                Some(paired) => comparison = paired,
                None => return false,
            }
        }
        self.found.keys().all(|cell| comparison.partners.contains(cell))
    }

    /// The content of `holder` mentions other cells, so its partner decides theirs too. A choice may therefore turn out
    /// wrong later, and each is tried in turn.
    fn can_pair_garbage_starting_with(
        &self,
        holder: &Location,
        comparison: &Comparison,
        effort: Effort,
    ) -> bool {
        if effort.is_spent() {
            limits::abandon(Diagnostic::limit(
                "the cells of these stores can be renamed in too many ways to try them all",
            ));
        }
        for partner in self.candidates_for(holder) {
            if let Some(paired) = self.try_pair(comparison, holder, partner)
                && limits::deep(|| self.can_pair_garbage(paired, effort))
            {
                return true;
            }
        }
        false
    }

    /// The found cells, starting with the one that has the same name as the wanted `cell`.
    fn candidates_for(&self, cell: &Location) -> impl Iterator<Item = &Location> {
        let id = cell.id();
        let namesake = self.found.get(&id);
        let others = self.found.values().filter(move |(other, _)| other.id() != id);
        namesake.into_iter().chain(others).map(|(candidate, _)| candidate)
    }

    /// `comparison` with these two cells paired as well, if `found` is still free and their contents agree.
    fn try_pair<'c>(
        &self,
        comparison: &Comparison<'c>,
        wanted: &Location,
        found: &Location,
    ) -> Option<Comparison<'c>> {
        if comparison.partners.contains(&found.id()) {
            return None;
        }
        limits::checkpoint_after(self.found.len());
        let mut trial = comparison.clone();
        let agree =
            trial.pair(wanted, found) && self.compare_contents(&mut trial, comparison.pairs.len()).is_ok();
        agree.then_some(trial)
    }
}
