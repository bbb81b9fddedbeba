//! Traces, derivations and graphs as plain data, with their text, LaTeX, DOT and JSON forms.
//! Nothing here knows a language.

mod calculation;
mod cells;
mod derivation;
mod derivation_text;
mod formula;
mod graph;
pub(crate) mod latex;
mod layout;
mod legend;
mod naming;
mod rule;
mod rule_set;
#[cfg(any(feature = "web", test))]
mod runs;
mod step_tree;
mod trace;

pub(crate) use calculation::{Calculation, Equation};
pub(crate) use cells::Cells;
pub(crate) use derivation::{Derivation, Recorder, Sign};
pub(crate) use formula::{Alias, Formula, Region, Slot};
pub(crate) use graph::{Graph, Successor};
pub(crate) use layout::Style;
pub(crate) use legend::Legend;
pub(crate) use naming::{BinderId, Naming};
pub(crate) use rule::{Role, Rule, Statement};
pub(crate) use rule_set::{RuleSet, rules};
#[cfg(any(feature = "web", test))]
pub(crate) use runs::Run;
pub(crate) use step_tree::{Transition, no_step};
pub(crate) use trace::{Moment, Next, Trace, TraceWriter, rule_names};
