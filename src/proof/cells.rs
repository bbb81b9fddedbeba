//! A store as it is shown: the names of its cells, and what they hold.

use super::{Formula, Region};
use crate::limits;
use serde::{Serialize, Serializer};

/// One more than can be shown stands for all the rest.
#[derive(Clone, Default)]
pub(crate) struct Cells(pub Vec<(String, Formula)>);

impl Cells {
    pub fn is_full(&self) -> bool {
        self.0.len() > limits::SHOWN_CELLS
    }

    fn shown(&self) -> impl Iterator<Item = &(String, Formula)> {
        self.0.iter().take(limits::SHOWN_CELLS)
    }

    /// `[@1 ↦ 3, @2 ↦ true]`
    pub fn mapping(&self) -> Formula {
        let entries = self.shown().map(Some).chain(self.is_full().then_some(None));
        Formula::mapping(entries, limits::PRINTED_CHARACTERS, |entry, out| match entry {
            Some((name, content)) => {
                _ = out.literal(name.as_str().into()).text(" ↦ ").enclose(Region::Group, content)
            }
            None => _ = out.text("…"),
        })
    }

    /// `⟨e, σ⟩`, or `e` alone if the store is empty.
    pub fn around(&self, term: Formula) -> Formula {
        if self.0.is_empty() {
            return term;
        }
        let mut out = Formula::default();
        out.text("⟨").open(Region::Block).enclose(Region::Group, &term).text(",").gap();
        out.enclose(Region::Foldable("σ"), &self.mapping()).close().text("⟩");
        out
    }
}

impl Serialize for Cells {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.shown().map(|(name, content)| (name, content)))
    }
}
