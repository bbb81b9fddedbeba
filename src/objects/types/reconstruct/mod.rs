//! Guesses the annotations that a phrase leaves out.
//!
//! This pass only proposes; the checker then decides as if the user had written the proposal. So a wrong guess
//! can be rejected, but never be unsound, and the pass itself need not fail: it skips what does not match.
//!
//! `infer` walks the phrase, and tells the `solver` which type flows where. The solver has two strategies:
//!
//! - `bounded` collects what flows into each unknown and what is asked of it, and chooses afterwards, so the
//!   order of the program's parts does not matter.
//! - `plain` unifies at once. It is quick, it is what is left when `bounded` runs out of fuel, and where its
//!   answer is as general as the other, it is the one that is printed.
//!
//! `attempts` says which is tried when.

mod attempts;
mod blame;
mod bounded;
mod flow;
mod generality;
mod infer;
mod infer_body;
mod infer_data;
mod infer_self;
mod infer_written;
mod plain;
mod proposal;
mod schemes;
mod solver;
