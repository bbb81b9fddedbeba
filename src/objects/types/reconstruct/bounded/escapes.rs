//! A `Self` that flows to an unknown outside the `let` of its class, as in `(self :> c)` or `observer#notify self`.
//!
//! As a rule, a bound moves out to the level of its unknown. If `Self` did, the `let` could not generalise it, and
//! the class would have no heirs with more methods. So such a flow is held back as an [`Escape`]. Once the class has
//! been generalised, the type of its own objects flows to the unknown in the place of `Self`.

use crate::objects::types::graph::Fields;
use crate::objects::types::reconstruct::bounds::{Direction, Escape};
use crate::objects::types::reconstruct::guess::Guess;
use crate::objects::types::reconstruct::solver::{GENERIC, Solver};
use rustc_hash::FxHashMap;

impl Solver<'_> {
    /// Whether `bound` is a `Self` that cannot be seen from where `unknown` is.
    pub(super) fn is_escaping_self(&self, bound: Guess, unknown: Guess) -> bool {
        self.is_self(bound) && self[bound].level > self[unknown].level
    }

    /// When `unknown` has moved to an outer level, adds its bounds to the guesses that have to `follow` it.
    /// A `Self` among them stays behind.
    pub fn take_bounds_along(&mut self, unknown: Guess, follow: &mut Vec<Guess>) {
        let Some(bounds) = self[unknown].bounds.clone() else { return };
        for &noted in bounds.below.iter().chain(&bounds.above) {
            let bound = self.resolve(noted);
            if !self.is_escaping_self(bound, unknown) {
                follow.push(bound);
            } else if self[bound].level != GENERIC {
                self.collected.escapes.push(Escape { this: bound, to: unknown });
            }
        }
    }

    /// Carries out the held-back flows whose `Self` has since been closed, or has moved to an outer level. The `let`
    /// will not generalise such a `Self`, so there is nothing left to wait for. This runs before its types are chosen.
    pub(super) fn release_fixed_selves(&mut self) {
        for escape in std::mem::take(&mut self.collected.escapes) {
            let this = self.resolve(escape.this);
            let to = self.resolve(escape.to);
            if self.is_escaping_self(this, to) {
                self.collected.escapes.push(escape);
                continue;
            }
            self.lower_level(this, self[to].level);
            for above in self.bounds(to, Direction::Above) {
                self.flow(this, above, self.place);
            }
            self.flow(this, to, self.place);
        }
    }

    /// After a `let`, lets a closed copy of each `Self` that it has generalised flow where that `Self` could not.
    pub fn release_closed_selves(&mut self) {
        for escape in std::mem::take(&mut self.collected.escapes) {
            let this = self.resolve(escape.this);
            if self[this].level == GENERIC {
                let closed = self.instantiate(this, &mut FxHashMap::default());
                self.close_self(closed, &Fields::default(), self.place);
                self.flow(closed, escape.to, self.place);
            } else {
                // The next `let` further out may still generalise it.
                self.lower_level(this, self.level);
                self.collected.escapes.push(escape);
            }
        }
    }
}
