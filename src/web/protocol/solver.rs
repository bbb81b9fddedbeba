//! What the page tells the core after it has run Z3 for it.

use serde::Deserialize;

/// How a run of Z3 has ended.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum SolverAnswer {
    Printed { text: String },
    TimedOut,
    Failed { reason: String },
}
