//! A store as it is shown: the names of its cells, and what they hold, as in `[@1 ↦ 3, @2 ↦ true]`.

use super::{Formula, Region};
use crate::limits;
use serde::{Serialize, Serializer};

/// The name and the content of each cell. Only so many are shown, and one more stands for all the rest.
#[derive(Clone, Default)]
pub(crate) struct Cells(pub Vec<(String, Formula)>);

impl Cells {
    /// Whether there are more cells than are shown, so that it is no use to add any.
    pub fn is_full(&self) -> bool {
        self.0.len() > limits::SHOWN_CELLS
    }

    fn shown(&self) -> impl Iterator<Item = &(String, Formula)> {
        self.0.iter().take(limits::SHOWN_CELLS)
    }

    /// `[@1 ↦ 3, @2 ↦ true]`
    pub fn mapping(&self) -> Formula {
        let mut entries: Vec<Entry> =
            self.shown().map(|(name, content)| Entry::Cell { name, content }).collect();
        if self.is_full() {
            entries.push(Entry::Ellipsis);
        }
        Formula::mapping(entries, limits::PRINTED_CHARACTERS, Entry::write)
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

enum Entry<'a> {
    Cell { name: &'a str, content: &'a Formula },
    Ellipsis,
}

impl Entry<'_> {
    fn write(self, out: &mut Formula) {
        match self {
            Entry::Cell { name, content } => {
                out.literal(name.into()).text(" ↦ ").enclose(Region::Group, content)
            }
            Entry::Ellipsis => out.text("…"),
        };
    }
}

impl Serialize for Cells {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.shown().map(|(name, content)| (name, content)))
    }
}
