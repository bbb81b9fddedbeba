//! The two ways in which one attempt at guessing differs from another: its guesser, and what its `let`s generalise.

/// What an unknown learns from a flow.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Guesser {
    /// It collects lower and upper bounds, and gets its type at the end of the `let`.
    Bounded,
    /// It becomes equal to the first type that it meets. If it may widen, a later value that does not fit
    /// makes it the join of the two types.
    Plain { may_widen: bool },
}

/// Which `let` may generalise what.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    /// Every `let` generalises. A written `'a` belongs to the innermost one that holds all its occurrences.
    InnermostLet,
    /// Every `let` generalises, but a written `'a` is one type throughout the phrase.
    Phrase,
    /// Only the phrase as a whole generalises, so the uses of a local name still have a say in its type.
    NoInnerLets,
}
