//! Cuts a passage such as `[x ↦ 1, y ↦ 2][x ↦ 3]` into its keys and values.
//!
//! States, stores and environments are all written so. Each `k ↦ v` comes back as a pair `[key, value]`, in the order
//! of the text, so that a pair in later brackets can replace one in earlier brackets.

use super::passage::Passage;
use crate::source::Result;
use rustc_hash::FxHashSet;

/// The spellings of `↦`.
const MAPS_TO: &[&str] = &["↦", "|->", "->", "→", ":=", "=", ":"];

impl Passage {
    /// The pairs of a passage that is nothing but `[k ↦ v, …][k ↦ v]…`. If it is anything else, the error says that
    /// `description` was expected.
    pub fn mapping(&self, description: &str) -> Result<Vec<[Passage; 2]>> {
        match self.last_mapping()? {
            Some((before, pairs)) if before.text().is_empty() => Ok(pairs),
            Some((before, _)) => Err(before.expected(description)),
            None => Err(self.expected(description)),
        }
    }

    /// If the passage ends in `[k ↦ v, …][k ↦ v]…`, what stands before the first of these brackets, and the pairs.
    pub fn last_mapping(&self) -> Result<Option<(Passage, Vec<[Passage; 2]>)>> {
        let mut before = self.clone();
        let mut brackets_from_last = Vec::new();
        while let Some((rest, inside)) = before.last_brackets("[", "]") {
            brackets_from_last.push(inside);
            before = rest;
        }
        if brackets_from_last.is_empty() {
            return Ok(None);
        }
        let mut pairs = Vec::new();
        for inside in brackets_from_last.iter().rev() {
            pairs.extend(inside.pairs()?);
        }
        Ok(Some((before, pairs)))
    }

    /// The pairs of `k ↦ v, …`, which is the inside of one pair of brackets. No key may stand twice.
    pub fn pairs(&self) -> Result<Vec<[Passage; 2]>> {
        // What a cell holds may have commas of its own, so in a store only a comma before a location separates.
        let is_store = self.text().starts_with('@');
        let items = self.items_starting_with(|next| !is_store || next.starts_with('@'));
        let mut keys = FxHashSet::default();
        let mut pairs = Vec::new();
        for item in items {
            let Some((key, value)) = item.split(MAPS_TO) else {
                return Err(item.expected("an entry such as `x ↦ 1`"));
            };
            // A PDF gives TeX's `↦` as `7→`.
            let key = key.strip_suffix(&[" 7"]).unwrap_or(key);
            if !keys.insert(key.text().to_string()) {
                return Err(key.unreadable(format!("`{}` stands twice in these brackets", key.brief())));
            }
            pairs.push([key, value]);
        }
        Ok(pairs)
    }
}
