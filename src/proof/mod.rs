//! Traces, derivations, calculations and graphs as plain data, with their text, LaTeX, DOT and JSON forms.
//! Nothing here knows a language.
//!
//! - A family prints its terms into a `formula`, with `naming` for the bound variables and `cells` for a store.
//! - `flat` puts a formula on one line. `layout` breaks it into lines of a `style`, and a `legend` abbreviates its parts.
//! - A `rule` and a `rule_set` say what the rules look like.
//! - A `trace` is a run of small steps, and a `graph` has all runs. A `calculation` is a chain of equations.
//! - A `derivation` is a tree of rules. Engines and checkers make one with a `recorder`, or as a `step_tree`.
//! - `trace_text`, `derivation_text`, `dot`, `latex` and `runs` are the forms in which these are shown.

mod calculation;
mod cells;
mod derivation;
mod derivation_text;
mod dot;
mod flat;
mod formula;
mod graph;
pub(crate) mod latex;
mod layout;
mod legend;
mod naming;
mod recorder;
mod rule;
mod rule_set;
#[cfg(any(feature = "web", test))]
mod runs;
mod step_tree;
mod style;
mod trace;
mod trace_text;

pub(crate) use calculation::{Calculation, Equation};
pub(crate) use cells::Cells;
pub(crate) use derivation::{Derivation, Sign};
pub(crate) use formula::{Alias, Formula, Region, Slot};
pub(crate) use graph::{Graph, Successor};
pub(crate) use legend::Legend;
pub(crate) use naming::{BinderId, Naming};
pub(crate) use recorder::Recorder;
pub(crate) use rule::{Role, Rule, Statement};
pub(crate) use rule_set::{RuleSet, rules};
#[cfg(any(feature = "web", test))]
pub(crate) use runs::Run;
pub(crate) use step_tree::{Transition, no_step};
pub(crate) use style::Style;
pub(crate) use trace::{Moment, Next, Trace, rule_names};
pub(crate) use trace_text::TraceWriter;
