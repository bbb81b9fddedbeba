//! What a rule may look at beside the judgement that it is tried on: the premises that are written for that
//! judgement, and the way from there to the root.

use super::entries::{Content, TreeEntry, ancestors};
use crate::proof::Rule;
use crate::source::Span;
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

/// What stands around one entry of a tree.
pub(super) struct Neighbours<'a, J> {
    /// What to underline if the premises do not fit: the name of the rule, or else the judgement.
    pub place: Span,
    /// The premises that parse, in the order of the text.
    pub premises: Vec<WrittenPremise<'a, J>>,
    /// A gap is among the premises, or an entry that does not parse. Either stands for all the premises that are
    /// missing.
    pub has_gap: bool,
    entries: &'a [TreeEntry<J>],
    index: usize,
    /// All the ancestors, the nearest first. Few rules look beyond the nearest, so the list is made on demand.
    path_to_root: OnceCell<Vec<usize>>,
}

pub(super) struct WrittenPremise<'a, J> {
    /// Its index among the entries of the tree.
    pub index: usize,
    pub judgement: &'a J,
    /// The position of the last premise before it that has the same text.
    pub earlier_copy: Option<usize>,
}

impl<'a, J> Neighbours<'a, J> {
    pub fn of(entries: &'a [TreeEntry<J>], index: usize) -> Neighbours<'a, J> {
        let entry = &entries[index];
        let mut premises = Vec::new();
        let mut has_gap = false;
        let mut last_position_of_text = FxHashMap::default();
        for &child in &entry.children {
            match &entries[child].content {
                Content::Judgement(judgement) => {
                    let text = entries[child].written.body.text();
                    let earlier_copy = last_position_of_text.insert(text, premises.len());
                    premises.push(WrittenPremise { index: child, judgement, earlier_copy });
                }
                Content::Gap | Content::Unreadable(_) => has_gap = true,
                Content::SideCondition => {}
            }
        }
        let place = entry.written.rule.as_ref().unwrap_or(&entry.written.body).span();
        Neighbours { place, premises, has_gap, entries, index, path_to_root: OnceCell::new() }
    }

    /// A judgement on the way to the root, with its rule if it has one. The nearest is at the `distance` 0.
    pub fn ancestor(&self, distance: usize) -> Option<(&'a J, Option<Rule>)> {
        let index = if distance == 0 {
            self.entries[self.index].readable_ancestor?
        } else {
            let path = self.path_to_root.get_or_init(|| ancestors(self.entries, self.index).collect());
            *path.get(distance)?
        };
        let ancestor = &self.entries[index];
        let judgement = ancestor.judgement()?;
        Some((judgement, ancestor.rule))
    }
}
