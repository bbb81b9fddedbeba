//! Which redex is contracted next. A strategy is no more than the order in which it looks for one.

use super::step::{Direction, child};
use crate::lambda::term::{Kind, Redex, Term};
use crate::limits;
use crate::settings::Strategy;

/// Where a redex may be, seen from a term.
#[derive(Clone, Copy)]
pub(super) enum Site {
    /// The term itself is the redex.
    Here,
    Inside(Direction),
}

/// The sites at which a strategy looks, in order.
fn sites(strategy: Strategy) -> &'static [Site] {
    use Direction::{Argument, Body, Function};
    use Site::{Here, Inside};
    match strategy {
        // The leftmost of the outermost redexes.
        Strategy::Normal => &[Here, Inside(Function), Inside(Argument), Inside(Body)],
        // The leftmost of the innermost redexes.
        Strategy::Applicative => &[Inside(Function), Inside(Argument), Inside(Body), Here],
        // As normal order, but never in an argument or under a λ.
        Strategy::Name => &[Here, Inside(Function)],
        // As applicative order, but never under a λ.
        Strategy::Value => &[Inside(Function), Inside(Argument), Here],
    }
}

fn is_redex(term: &Term) -> bool {
    matches!(term.kind(), Kind::App(function, _) if function.is_lambda())
}

/// Whether the strategy takes a step anywhere in `term`. This needs no search.
fn takes_step(term: &Term, strategy: Strategy) -> bool {
    let hardest_to_reach = match strategy {
        Strategy::Normal | Strategy::Applicative => Redex::UnderLambda,
        Strategy::Value => Redex::InArgument,
        Strategy::Name => Redex::AtHead,
    };
    term.redex() >= hardest_to_reach
}

/// The site of the strategy's next step in `term`, if it takes one.
#[inline]
pub(super) fn next_site(term: &Term, strategy: Strategy) -> Option<Site> {
    sites(strategy).iter().copied().find(|site| match *site {
        Site::Here => is_redex(term),
        Site::Inside(direction) => child(term, direction).is_some_and(|part| takes_step(part, strategy)),
    })
}

/// The path to the redex that the strategy picks. `None` if `term` is a normal form for this strategy.
pub(in crate::lambda) fn next_redex(term: &Term, strategy: Strategy) -> Option<Vec<Direction>> {
    let mut first = None;
    search(term, strategy, &mut Vec::new(), &mut |path| {
        first = Some(path.to_vec());
        true
    });
    first
}

/// Calls `visit` with the path to each redex that the strategy can reach, in its order. `path` leads to `term`.
///
/// `visit` returns true to stop the search, and the result says whether it did.
pub(in crate::lambda) fn search(
    term: &Term,
    strategy: Strategy,
    path: &mut Vec<Direction>,
    visit: &mut dyn FnMut(&[Direction]) -> bool,
) -> bool {
    if !takes_step(term, strategy) {
        return false;
    }
    for site in sites(strategy) {
        let is_stopped = match *site {
            Site::Here => is_redex(term) && visit(path),
            Site::Inside(direction) => {
                let Some(part) = child(term, direction) else { continue };
                path.push(direction);
                let is_stopped = limits::deep(|| search(part, strategy, path, visit));
                path.pop();
                is_stopped
            }
        };
        if is_stopped {
            return true;
        }
    }
    false
}
