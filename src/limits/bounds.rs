//! The fixed limits, which no setting moves, and the errors that name them.

use super::watch::abandon;
use crate::source::{Diagnostic, Result};

/// How deeply a phrase may be nested as it is written.
pub(crate) const NESTING: usize = 100_000;
/// The size of the largest integer.
pub(crate) const INTEGER_BITS: usize = 1 << 24;
/// The usual length at which a printed term is cut off with `…`.
pub(crate) const PRINTED_CHARACTERS: usize = 10_000;
/// The size of the longest string.
pub(crate) const STRING_BYTES: usize = 1 << 26;
/// The cells of the store that an answer, a step or a judgement shows.
pub(crate) const SHOWN_CELLS: usize = 100;
/// Pending premises or context frames under `small` and `big`. One call of a program may need several.
pub(crate) const RULE_DEPTH: usize = 8_000_000;
/// Pending calls under `fast`.
pub(crate) const CALL_DEPTH: usize = 21_000_000;
/// The states that a search for all outcomes may keep. A search that gets so far seldom has an end, and it would
/// take long to fill the memory.
const SEARCHED_STATES: usize = 5_000_000;
/// The nodes that one use of a polymorphic name may copy. Each definition can double them.
const TYPE_PARTS: usize = 250_000;

#[cold]
pub(crate) fn too_deep(limit: usize) -> Diagnostic {
    Diagnostic::limit(format!("the evaluation is more than {limit} levels deep, the limit on depth"))
        .help("look for a recursion that never reaches its base case; tail calls use no depth")
}

/// Fails if an evaluation is deeper than `limit`.
#[inline]
pub(crate) fn admit_depth(depth: usize, limit: usize) -> Result<()> {
    if depth > limit { Err(too_deep(limit)) } else { Ok(()) }
}

/// Fails if a search has kept too many states.
pub(crate) fn admit_states(count: usize) -> Result<()> {
    if count <= SEARCHED_STATES {
        return Ok(());
    }
    Err(Diagnostic::limit(format!(
        "this program has more than {SEARCHED_STATES} states, the limit on a search"
    )))
}

/// Abandons the phrase if a type that is being built has too many parts.
#[inline]
pub(crate) fn check_type_size(parts: usize) {
    if parts > TYPE_PARTS {
        abandon(
            Diagnostic::limit(format!("a type has more than {TYPE_PARTS} parts, the limit on the size of types"))
                .help("a polymorphic function that applies another twice can double its type; an annotation stops that"),
        );
    }
}
