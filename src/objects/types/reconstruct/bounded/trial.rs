//! Tries some flows, and takes them back if they lead to a conflict.

use crate::objects::types::reconstruct::flow::Flow;
use crate::objects::types::reconstruct::solver::Solver;
use rustc_hash::FxHashMap;

impl Solver<'_> {
    /// Runs `flows`, and keeps their effects only if they meet no conflict. Says whether it kept them.
    pub(super) fn trial(&mut self, flows: impl FnOnce(&mut Flow)) -> bool {
        let conflicts_before = self.conflicts.len();
        let related_before = self.collected.related.len();
        let escapes_before = self.collected.escapes.len();
        self.undo_log = Some(FxHashMap::default());
        flows(&mut self.begin_flow(self.place));
        let undo_log = self.undo_log.take().unwrap_or_default();
        if self.conflicts.len() == conflicts_before {
            return true;
        }
        for (guess, entry) in undo_log {
            self[guess] = entry;
        }
        self.conflicts.truncate(conflicts_before);
        self.collected.related.truncate(related_before);
        self.collected.escapes.truncate(escapes_before);
        false
    }
}
