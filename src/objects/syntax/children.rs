//! The children of each kind of node, and the binders that they stand under.

use super::{Kind, Operator, Term, Update};

/// A number of binders of each kind.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Depth {
    pub variables: u32,
    pub attributes: u32,
}

impl Depth {
    pub(super) const VARIABLE: Depth = Depth { variables: 1, attributes: 0 };
    pub(super) const NONE: Depth = Depth { variables: 0, attributes: 0 };

    #[inline]
    fn attributes(count: usize) -> Depth {
        Depth { variables: 0, attributes: count as u32 }
    }

    #[inline]
    pub fn plus(self, more: Depth) -> Depth {
        Depth { variables: self.variables + more.variables, attributes: self.attributes + more.attributes }
    }
}

impl Kind {
    /// Visits each child, with the binders that the node puts around it.
    #[inline]
    pub fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Term, Depth)) {
        match self {
            Kind::Lambda(_, body) | Kind::Rec(_, body) => visit(body, Depth::VARIABLE),
            Kind::Let(_, bound, body) => {
                visit(bound, Depth::NONE);
                visit(body, Depth::VARIABLE);
            }
            Kind::App(first, second)
            | Kind::Method(_, first, second)
            | Kind::Parts(_, first, second)
            | Kind::Sequence(first, second)
            | Kind::While(first, second)
            | Kind::SetAttribute(first, second) => {
                visit(first, Depth::NONE);
                visit(second, Depth::NONE);
            }
            Kind::Cond(_, test, yes, no) => {
                [test, yes, no].into_iter().for_each(|child| visit(child, Depth::NONE))
            }
            Kind::Coerce(only, _)
            | Kind::Object(_, only)
            | Kind::Class(_, only)
            | Kind::Send(only, _)
            | Kind::Select { row: only, .. }
            | Kind::New(only) => visit(only, Depth::NONE),
            Kind::Duplicate(updates) => updates.iter().for_each(|update| visit(&update.value, Depth::NONE)),
            Kind::Val(_, value, rest) => {
                visit(value, Depth::NONE);
                visit(rest, Depth::attributes(1));
            }
            Kind::Inherit(heritage, base, rest) => {
                visit(base, Depth::NONE);
                visit(rest, Depth::attributes(heritage.attributes.len()));
            }
            _ => {}
        }
    }

    /// As [`Kind::for_each_child`], building a node of the results.
    #[inline]
    pub fn map_children(&self, mut map: impl FnMut(&Term, Depth) -> Term) -> Kind {
        let none = Depth::NONE;
        match self {
            Kind::Lambda(x, body) => Kind::Lambda(x.clone(), map(body, Depth::VARIABLE)),
            Kind::Rec(x, body) => Kind::Rec(x.clone(), map(body, Depth::VARIABLE)),
            Kind::Let(x, bound, body) => Kind::Let(x.clone(), map(bound, none), map(body, Depth::VARIABLE)),
            Kind::App(function, argument) => Kind::App(map(function, none), map(argument, none)),
            Kind::Cond(how, test, yes, no) => {
                Kind::Cond(*how, map(test, none), map(yes, none), map(no, none))
            }
            Kind::Coerce(term, types) => Kind::Coerce(map(term, none), types.clone()),
            Kind::Parts(collection, first, rest) => {
                Kind::Parts(*collection, map(first, none), map(rest, none))
            }
            Kind::Sequence(first, second) => Kind::Sequence(map(first, none), map(second, none)),
            Kind::While(test, body) => Kind::While(map(test, none), map(body, none)),
            Kind::SetAttribute(attribute, value) => Kind::assignment(map(attribute, none), map(value, none)),
            Kind::Object(this, row) => Kind::Object(this.clone(), map(row, none)),
            Kind::Class(this, body) => Kind::Class(this.clone(), map(body, none)),
            Kind::Send(receiver, message) => Kind::Send(map(receiver, none), *message),
            Kind::Select { row, message, receiver } => {
                Kind::Select { row: map(row, none), message: *message, receiver: receiver.clone() }
            }
            Kind::New(class) => Kind::New(map(class, none)),
            Kind::Duplicate(updates) => Kind::Duplicate(
                updates
                    .iter()
                    .map(|update| Update { value: map(&update.value, none), ..update.clone() })
                    .collect(),
            ),
            Kind::Val(a, value, rest) => {
                Kind::Val(a.clone(), map(value, none), map(rest, Depth::attributes(1)))
            }
            Kind::Method(m, body, rest) => Kind::Method(m.clone(), map(body, none), map(rest, none)),
            Kind::Inherit(heritage, base, rest) => {
                let inherited = Depth::attributes(heritage.attributes.len());
                Kind::Inherit(heritage.clone(), map(base, none), map(rest, inherited))
            }
            leaf => leaf.clone(),
        }
    }

    /// `a <- e`, which becomes `ℓ := e` when `a` becomes `!ℓ`.
    fn assignment(target: Term, value: Term) -> Kind {
        match target.kind() {
            Kind::App(deref, location) if !target.is_value() => {
                let assign = deref.with(Kind::Operator(Operator::Assign));
                Kind::App(target.with(Kind::App(assign, location.clone())), value)
            }
            _ => Kind::SetAttribute(target, value),
        }
    }

    /// The first or second child of a node that evaluation can step inside.
    #[inline]
    pub fn child_mut(&mut self, position: u8) -> &mut Term {
        match self {
            Kind::App(first, second)
            | Kind::Let(_, first, second)
            | Kind::Cond(_, first, second, _)
            | Kind::Parts(_, first, second)
            | Kind::Sequence(first, second)
            | Kind::Val(_, first, second)
            | Kind::Method(_, first, second)
            | Kind::Inherit(_, first, second) => {
                if position == 0 {
                    first
                } else {
                    second
                }
            }
            Kind::Object(_, only) | Kind::Class(_, only) | Kind::Send(only, _) | Kind::New(only) => only,
            _ => unreachable!("no rule steps inside this node"),
        }
    }
}
