//! The four things that marking can say about an entry, or about a whole work.

use serde::{Deserialize, Serialize};

/// They are in order from best to worst, and a work gets the worst verdict of its entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Verdict {
    Right,
    /// The student has left a gap.
    Open,
    /// The solver or a search has given up.
    Undecided,
    Wrong,
}

impl Verdict {
    pub fn word(self) -> &'static str {
        match self {
            Verdict::Right => "right",
            Verdict::Open => "open",
            Verdict::Undecided => "undecided",
            Verdict::Wrong => "wrong",
        }
    }
}
