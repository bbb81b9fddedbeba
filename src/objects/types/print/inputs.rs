//! Finds the bounded variables that say no more than their bounds do.
//!
//! `'a → int where 'a <: <m: int>` accepts the same arguments as `<m: int> → int`, which is easier to read. That does
//! not work for `'a → 'a`, where the variable also tells what comes out.

use super::writer::TypeWriter;
use crate::objects::syntax::Former;
use crate::objects::types::graph::{Range, Shape, Ty, Types};
use crate::objects::types::relation::Relation;
use rustc_hash::FxHashSet;

/// Whether the values at some place in a type go into a term of that type, or come out of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Direction {
    Input,
    Output,
}

impl Direction {
    fn opposite(self) -> Direction {
        match self {
            Direction::Input => Direction::Output,
            Direction::Output => Direction::Input,
        }
    }
}

impl TypeWriter {
    /// From now on, each of these variables prints as its upper bound if it is only an input of `ty`, or if its two
    /// bounds leave it no room.
    pub fn hide_inputs(&mut self, ty: Ty, among: &[Ty], types: &Types) {
        let occurrences = occurrences(ty, types);
        for &variable in among {
            let Range { lower, upper: Some(upper) } = types.range(variable) else { continue };
            let is_only_input = !occurrences.contains(&(variable, Direction::Output));
            if is_only_input
                || lower.is_some_and(|lower| types.are_related(Relation::Equivalent, lower, upper))
            {
                self.shown_as_bounds.insert(variable);
            }
        }
    }
}

/// The parts of `ty` that may have variables, each with the directions in which it occurs.
fn occurrences(ty: Ty, types: &Types) -> FxHashSet<(Ty, Direction)> {
    let mut seen = FxHashSet::default();
    let mut pending = vec![(ty, Direction::Output)];
    while let Some((part, direction)) = pending.pop() {
        if types.is_ground(part) || !seen.insert((part, direction)) {
            continue;
        }
        let shape = types.shape(part);
        match shape {
            Shape::Arrow(parameter, result) => {
                pending.push((*parameter, direction.opposite()));
                pending.push((*result, direction));
            }
            // Whoever picks the variable has to meet its bounds.
            Shape::Variable(Range { lower, upper }) => {
                pending.extend(upper.map(|upper| (upper, Direction::Input)));
                pending.extend(lower.map(|lower| (lower, Direction::Output)));
            }
            // These have no subtypes, so their parts count in both directions.
            Shape::Class { .. } | Shape::Data(Former::Ref, _) => {
                for child in shape.children() {
                    pending.push((child, Direction::Output));
                    pending.push((child, Direction::Input));
                }
            }
            Shape::Int | Shape::Bool | Shape::Unit | Shape::Data(..) | Shape::Object(_) => {
                pending.extend(shape.children().into_iter().map(|child| (child, direction)));
            }
        }
    }
    seen
}
