//! Where the parts of a term are written. Terms carry no places, but a mark has to point at the part that is wrong.

use crate::lambda::term::Term;
use crate::source::Span;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(in crate::lambda) struct Places {
    by_identity: FxHashMap<usize, Placed>,
}

struct Placed {
    span: Span,
    /// While the term is alive, no other can get its identity.
    _term: Term,
}

impl Places {
    pub(super) fn record(&mut self, term: &Term, span: Span) {
        self.by_identity.insert(term.identity(), Placed { span, _term: term.clone() });
    }

    /// `None` for a term that was computed, and not read.
    pub fn of(&self, term: &Term) -> Option<Span> {
        self.by_identity.get(&term.identity()).map(|placed| placed.span)
    }
}
