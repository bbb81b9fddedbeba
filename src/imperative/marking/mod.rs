//! Marks the traces and derivations that students write for the While family.
//!
//! `crate::marking` cuts the work into entries, and asks about one at a time: "does this judgement follow from these
//! premises by the rule Seq?" This folder answers. The engines cannot, since they only build derivations of their
//! own, so the rules are stated here a second time, as checks.
//!
//! | files | job |
//! |---|---|
//! | `examiner` | the entry point, which hands each entry to the rules for its kind of judgement |
//! | `small_step`, `big_step`, `typing`, `hoare` | the rules; search for a name in parentheses, such as `(WhileTT)` |
//! | `side_conditions`, `validity` | whether what stands beside a rule is true |
//! | `divergence`, `endless_loops`, `dependencies` | whether a run is endless, for the claim `diverges` |
//! | `grouping` | a hint for a student who has misread where a loop ends |
//! | `reader`, `read_judgement` | from text to judgements |
//! | `judgement`, `configuration`, `environment`, `memory` | the judgements and their parts, as data |
//! | `sameness` | which differences in spelling do not count |

mod big_step;
mod configuration;
mod dependencies;
mod divergence;
mod endless_loops;
mod environment;
mod examiner;
mod grouping;
mod hoare;
mod judgement;
mod memory;
mod read_judgement;
mod reader;
mod sameness;
mod side_conditions;
mod small_step;
mod typing;
mod validity;

pub(super) use examiner::mark;
