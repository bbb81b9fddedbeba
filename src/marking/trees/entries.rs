//! A written tree, as a list of its entries in the order of the text.
//!
//! The root comes first, and each conclusion comes before its premises. Entries refer to each other by their index in
//! that list. `J` is the type of a language's judgements.

use crate::marking::fault::Fault;
use crate::marking::reading::Entry;
use crate::proof::{Role, Rule};

/// The index of the root.
pub(super) const ROOT: usize = 0;

/// An entry in its place in the tree.
pub(super) struct TreeEntry<J> {
    /// Its text, which may run over several lines.
    pub written: Entry,
    pub content: Content<J>,
    /// The rule that it names. If it names none, marking puts the one here that gives it.
    pub rule: Option<Rule>,
    /// Its conclusion. Only the root should have none.
    pub parent: Option<usize>,
    /// The nearest entry on the way to the root whose judgement could be read.
    pub readable_ancestor: Option<usize>,
    /// Its premises and side conditions.
    pub children: Vec<usize>,
    /// The rule of its conclusion would have taken any judgement in its place, since it depends on a gap. If a gap
    /// stands for `e1 ⇓ v1` in Let, for example, the rule cannot tell what `e2[v1/x]` is.
    pub is_unconstrained: bool,
}

pub(super) enum Content<J> {
    Judgement(J),
    /// It should be a judgement, but does not parse.
    Unreadable(Fault),
    Gap,
    /// It gets no mark of its own, but is checked with the judgement that it belongs to.
    SideCondition,
}

impl<J> TreeEntry<J> {
    pub fn judgement(&self) -> Option<&J> {
        match &self.content {
            Content::Judgement(judgement) => Some(judgement),
            Content::Unreadable(_) | Content::Gap | Content::SideCondition => None,
        }
    }

    pub fn is_side_condition(&self) -> bool {
        matches!(self.content, Content::SideCondition)
    }

    pub fn has_rule_of_role(&self, role: Role) -> bool {
        self.rule.is_some_and(|rule| rule.role() == role)
    }
}

/// The indices of the entries with a judgement on the way from the one at `index` to the root, the nearest first.
pub(super) fn ancestors<J>(entries: &[TreeEntry<J>], index: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(entries[index].readable_ancestor, |ancestor| entries[*ancestor].readable_ancestor)
}
