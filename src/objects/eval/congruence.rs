//! Where evaluation happens next.
//!
//! A *congruence* is a small-step rule with a premise. It lets one child of a term take a step, as App-Left does
//! for the function in `(f 1) 2`. Following these rules down from the root leads to the *redex*, which is the part
//! that an axiom rewrites. The small-step engine and the marker both ask here, so they cannot disagree on it.

use super::Order;
use super::mutable_attributes::lacks_cell;
use super::rules::small as rule;
use super::rules_beyond::{small as beyond, small_by_name as by_name};
use crate::objects::syntax::{Collection, Kind, Spelling, Term, always_a_value};
use crate::proof::Rule;

/// A rule that steps inside a term.
#[derive(Clone, Copy)]
pub(crate) struct Congruence {
    pub rule: Rule,
    /// The position of the child that takes the step, counted from 0.
    pub child: u8,
}

/// The rule that steps inside `term`. There is none if it is a value, or if it is the redex itself.
#[inline]
pub(crate) fn congruence(term: &Term, order: Order) -> Option<Congruence> {
    if term.is_value() {
        return None;
    }
    let inside = |child, rule| Some(Congruence { rule, child });
    match term.kind() {
        Kind::App(function, _) if !function.is_value() => inside(0, rule::APP_LEFT),
        Kind::App(function, argument) if !argument.is_value() && order.is_strict_in(function) => {
            inside(1, order.choose(rule::APP_RIGHT, by_name::APP_RIGHT))
        }
        Kind::Let(_, bound, _) if !bound.is_value() && order == Order::ByValue => inside(0, rule::LET_EVAL),
        Kind::Cond(Spelling::IfThen, test, ..) if !test.is_value() => inside(0, beyond::COND_1_EVAL),
        Kind::Cond(_, test, ..) if !test.is_value() => inside(0, rule::COND_EVAL),
        Kind::Sequence(first, _) if !first.is_value() => inside(0, beyond::SEQ_EVAL),
        // A tuple or list is its first element and the rest. This goes on to the rest if the first is a value. On paper
        // one rule skips all such values, so `small_step` shows the rule only once.
        Kind::Parts(collection, first, _) => {
            let child = if first.is_value() { 1 } else { 0 };
            match collection {
                Collection::Tuple => inside(child, beyond::TUPLE),
                Collection::List => inside(child, beyond::LIST),
            }
        }

        Kind::Object(..) => inside(0, rule::OBJECT_EVAL),
        Kind::Val(_, value, _) if !value.is_value() => inside(0, rule::ATTR_LEFT),
        Kind::Val(attribute, value, _) if !lacks_cell(attribute, value) => inside(1, rule::ATTR_RIGHT),
        Kind::Method(..) => inside(1, rule::METHOD_RIGHT),
        Kind::Send(receiver, _) if !receiver.is_value() => inside(0, rule::SEND_EVAL),

        Kind::Class(..) => inside(0, rule::CLASS_EVAL),
        Kind::Inherit(_, _, rest) if !rest.is_row() => inside(1, rule::INHERIT_RIGHT),
        Kind::Inherit(_, base, _) if !base.is_value() => inside(0, rule::INHERIT_LEFT),
        Kind::New(class) if !class.is_value() => inside(0, rule::NEW_EVAL),

        // These have evaluated all that their axioms need.
        Kind::App(..) | Kind::Let(..) | Kind::Cond(..) | Kind::Sequence(..) => None,
        Kind::Val(..) | Kind::Send(..) | Kind::Inherit(..) | Kind::New(_) => None,
        // No rule ever steps inside these.
        Kind::Rec(..) | Kind::Coerce(..) | Kind::While(..) | Kind::SetAttribute(..) => None,
        Kind::Select { .. } | Kind::Duplicate(_) | Kind::Super(_) => None,
        always_a_value!() => None,
    }
}

/// Whether `child`, which stands at this position in `parent`, has been evaluated as far as it will be there.
#[inline]
pub(super) fn is_finished(parent: &Kind, position: u8, child: &Term) -> bool {
    // A class does not evaluate its attributes, so its body is finished as soon as it is a row.
    let is_class_body = matches!((parent, position), (Kind::Class(..), 0) | (Kind::Inherit(..), 1));
    if is_class_body { child.is_row() } else { child.is_value() }
}
