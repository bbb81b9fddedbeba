//! What has to be known before a phrase can be read, although only reading it can tell. `readings` deals with that by
//! reading the phrase several times.

use crate::source::Symbol;
use rustc_hash::FxHashSet;

/// Whether a phrase closes its loops by a word such as `od`, and its conditionals by one such as `fi`.
#[derive(Clone, Copy)]
pub(super) struct Convention {
    pub closes_loops: bool,
    pub closes_ifs: bool,
}

impl Convention {
    /// That of the lecture notes, which have no closing words.
    pub const OF_NOTES: Convention = Convention { closes_loops: false, closes_ifs: false };
    pub const OTHERS: [Convention; 3] = [
        Convention { closes_loops: true, closes_ifs: false },
        Convention { closes_loops: false, closes_ifs: true },
        Convention { closes_loops: true, closes_ifs: true },
    ];
}

/// What only shows further on in a phrase. If a first pass finds any of this, there is a second one.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Findings {
    /// Where each `if` starts that has no `else`.
    pub lacking_else: FxHashSet<u32>,
    /// `True` or `False`, if they are assigned, and so are variables.
    pub assigned_truths: FxHashSet<Symbol>,
    /// The names that are assigned or bound in two styles of letters, like `𝑥` and `x`, and so are two variables.
    pub in_two_styles: FxHashSet<Symbol>,
    /// The function that is being defined gives a truth value.
    pub defines_predicate: bool,
}
