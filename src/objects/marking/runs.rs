//! What the object calculi can tell about a whole run, for the claim `diverges`.
//!
//! A run diverges if it comes back to a redex that it is still working on, as `rec x. x` does. The claim is wrong
//! if the engine reaches a value or gets stuck.

use super::configuration::Configuration;
use super::examiner::Examiner;
use crate::marking::{Fate, Patience, Runs, Step};
use crate::objects::eval::small_step;
use crate::source::Result;

/// The effort for running a term to its end.
const RUN_EFFORT: u64 = 20_000_000;

impl Runs for Examiner<'_> {
    fn comes_back(&mut self, earlier: &Step<Configuration>, later: &Step<Configuration>) -> bool {
        earlier.axiom() == later.axiom() && self.are_same_but_for_garbage(&earlier.redex, &later.redex)
    }

    fn run_by_engine(&mut self, state: &Configuration, patience: Patience) -> Result<Fate> {
        // A row on its own is no program for an engine.
        if state.term.is_body() {
            return Ok(Fate::Unknown);
        }
        let setting = self.session.setting(self.language);
        let run =
            || small_step::evaluate(&state.term, setting, &mut patience.budget(RUN_EFFORT)).map(|_value| ());
        // The engine works on the session's store, which gets the written contents for the time of the run.
        let outcome = self.session.globals.store.trying(state.store.values(), run);
        Fate::of_run(outcome)
    }

    /// The rules leave no choice.
    fn keeps_its_fate(&self, _: &Configuration) -> bool {
        true
    }
}
