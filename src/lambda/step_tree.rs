//! `:derive step`: the derivation of the first step of a term.
//!
//! Each rule on the path to the redex is about a smaller part of both sides:
//!
//! ```text
//!     ───────────── Beta
//!     (λx. x) y → y
//! ───────────────────── Cong-App-R
//! f ((λx. x) y) → f y
//! ```

use super::printer::print;
use super::reduce::{self, Direction};
use super::term::{Definitions, Kind, Term};
use crate::proof::{Derivation, Transition, no_step};
use crate::settings::Settings;
use crate::source::{Result, Symbol};

pub(super) fn derive(term: Term, definitions: &Definitions, settings: &Settings) -> Result<Derivation> {
    let Some(path) = reduce::next_redex(&term, settings.strategy) else {
        return Err(no_step("a normal form under the strategy in force"));
    };
    let show = |term: &Term| print(term, definitions, settings.print_limit());
    let mut sides = Sides { after: reduce::contract(&term, &path), before: term };

    // The chain is lazy, because a path may be far longer than what is shown of it.
    let chain = reduce::rules(&path).into_iter().enumerate().map(|(depth, rule)| {
        let transition =
            Transition { rule, before: show(&sides.before), after: show(&sides.after), side_condition: None };
        if let Some(direction) = path.get(depth) {
            sides = sides.of_premise(*direction);
        }
        transition
    });
    Ok(Derivation::of_step(chain, settings.max_shown))
}

/// `before → after`
struct Sides {
    before: Term,
    after: Term,
}

impl Sides {
    /// The step of the part in that direction.
    fn of_premise(&self, direction: Direction) -> Sides {
        let before = reduce::child(&self.before, direction).expect("the path leads to a redex");
        let after = reduce::child(&self.after, direction).expect("a congruence keeps the form of a term");
        let Kind::Lambda(parameter, _) = self.before.kind() else {
            return Sides { before: before.clone(), after: after.clone() };
        };
        // In the premise of Cong-Lam, the variable of the λ is free.
        let name = unused_name(*parameter, before);
        Sides {
            before: before.closed_by(1, |_| Kind::Free(name)),
            after: after.closed_by(1, |_| Kind::Free(name)),
        }
    }
}

/// `name`, with as many primes as it takes to differ from the names in `term`.
fn unused_name(mut name: Symbol, term: &Term) -> Symbol {
    let taken = term.names();
    while taken.contains(&name) {
        name = Symbol::new(&format!("{name}'"));
    }
    name
}
