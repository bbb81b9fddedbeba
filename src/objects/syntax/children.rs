//! The children of each construct, and the binders that they stand under.
//!
//! The table at the end says this once. Every walk that treats most constructs alike, such as substitution or the
//! search for free names, goes through [`Kind::for_each_child`] or [`Kind::map_children`]. So a new construct needs
//! one line in the table, and no change in those walks.

use super::{Binder, Depth, Kind, Operator, Term, Update};
use std::rc::Rc;

/// The names that a node binds in one of its children.
#[derive(Clone, Copy)]
pub(crate) enum Binds<'a> {
    Nothing,
    Variable(&'a Binder),
    Attributes(usize),
}

impl Binds<'_> {
    #[inline(always)]
    fn depth(self) -> Depth {
        match self {
            Binds::Nothing => Depth::default(),
            Binds::Variable(_) => Depth { variables: 1, attributes: 0 },
            Binds::Attributes(count) => Depth { variables: 0, attributes: count as u32 },
        }
    }
}

impl Kind {
    /// Visits each child from left to right, with the number of binders that the node puts around it.
    #[inline]
    pub fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Term, Depth)) {
        self.visit_children(
            #[inline(always)]
            |child, binds| visit(child, binds.depth()),
        );
    }

    /// The same construct, with what `map` makes of each child.
    #[inline]
    pub fn map_children(&self, mut map: impl FnMut(&Term, Depth) -> Term) -> Kind {
        self.map_children_with_binders(
            #[inline(always)]
            |child, binds| map(child, binds.depth()),
        )
    }

    /// As [`Kind::map_children`], for a walk that needs the binders themselves and not just their number.
    #[inline]
    pub fn map_children_with_binders(&self, map: impl FnMut(&Term, Binds) -> Term) -> Kind {
        match self.rebuild(map) {
            Kind::SetAttribute(target, value) => assignment(target, value),
            rebuilt => rebuilt,
        }
    }

    /// The child at `position`, counted from 0.
    #[inline]
    pub fn child_mut(&mut self, position: u8) -> &mut Term {
        let mut found = None;
        let mut passed = 0;
        self.visit_children_mut(|child| {
            if passed == usize::from(position) {
                found = Some(child);
            }
            passed += 1;
        });
        found.expect("the node has this child")
    }
}

/// `a <- e`, which becomes `ℓ := e` when Send-Cell has put `!ℓ` in the place of `a`.
fn assignment(target: Term, value: Term) -> Kind {
    match target.kind() {
        Kind::App(deref, location) if !target.is_value() => {
            let assign = deref.with(Kind::Operator(Operator::Assign));
            Kind::App(target.with(Kind::App(assign, location.clone())), value)
        }
        _ => Kind::SetAttribute(target, value),
    }
}

/// A field of a [`Kind`] that holds children: one term, or a list of things that have one each.
/// `outside` is what the table says that the node binds in this field.
trait Children {
    fn visit<'a>(&'a self, outside: Binds<'a>, visit: &mut impl FnMut(&'a Term, Binds<'a>));
    fn visit_mut<'a>(&'a mut self, visit: &mut impl FnMut(&'a mut Term));
    fn rebuild(&self, outside: Binds, map: &mut impl FnMut(&Term, Binds) -> Term) -> Self;
}

impl Children for Term {
    #[inline(always)]
    fn visit<'a>(&'a self, outside: Binds<'a>, visit: &mut impl FnMut(&'a Term, Binds<'a>)) {
        visit(self, outside);
    }

    #[inline(always)]
    fn visit_mut<'a>(&'a mut self, visit: &mut impl FnMut(&'a mut Term)) {
        visit(self);
    }

    #[inline(always)]
    fn rebuild(&self, outside: Binds, map: &mut impl FnMut(&Term, Binds) -> Term) -> Term {
        map(self, outside)
    }
}

impl Children for Rc<[Update]> {
    #[inline(always)]
    fn visit<'a>(&'a self, outside: Binds<'a>, visit: &mut impl FnMut(&'a Term, Binds<'a>)) {
        for update in self.iter() {
            visit(&update.value, outside);
        }
    }

    #[inline(always)]
    fn visit_mut<'a>(&'a mut self, visit: &mut impl FnMut(&'a mut Term)) {
        for update in Rc::make_mut(self) {
            visit(&mut update.value);
        }
    }

    #[inline]
    fn rebuild(&self, outside: Binds, map: &mut impl FnMut(&Term, Binds) -> Term) -> Self {
        self.iter().map(|update| Update { value: map(&update.value, outside), ..update.clone() }).collect()
    }
}

/// Turns the table into three `match`es, which read, change and rebuild the children. Each is as fast as one
/// written by hand, and fails to compile if the table lacks a construct or a field.
macro_rules! children {
    (
        leaves: $leaf:pat,
        $( $construct:ident $fields:tt { $( $child:ident: $binds:expr ),+ $(; keeps $( $kept:ident ),+ )? } )+
    ) => {
        // Not every `match` needs every field that a line names.
        #[allow(unused_variables)]
        impl Kind {
            #[inline(always)]
            fn visit_children<'a>(&'a self, mut visit: impl FnMut(&'a Term, Binds<'a>)) {
                match self {
                    $leaf => {}
                    $( Kind::$construct $fields => {
                        $( $child.visit($binds, &mut visit); )+
                    } )+
                }
            }

            #[inline(always)]
            fn visit_children_mut<'a>(&'a mut self, mut visit: impl FnMut(&'a mut Term)) {
                match self {
                    $leaf => {}
                    $( Kind::$construct $fields => {
                        $( $child.visit_mut(&mut visit); )+
                    } )+
                }
            }

            #[inline(always)]
            fn rebuild(&self, mut map: impl FnMut(&Term, Binds) -> Term) -> Kind {
                match self {
                    $leaf => self.clone(),
                    $( Kind::$construct $fields => {
                        $( let $child = $child.rebuild($binds, &mut map); )+
                        $($( let $kept = Clone::clone($kept); )+)?
                        Kind::$construct $fields
                    } )+
                }
            }
        }
    };
}

// Each line has a construct, its children with what it binds in each, and the other fields, which a walk keeps.
children! {
    leaves: Kind::Int(_) | Kind::Bool(_) | Kind::Unit | Kind::Text(_) | Kind::Operator(_) | Kind::Nil
        | Kind::Variable { .. } | Kind::Attribute { .. } | Kind::SelfRef(_) | Kind::Free(_) | Kind::Global(_)
        | Kind::Location(_) | Kind::Cell(_) | Kind::Super(_) | Kind::Empty,

    Lambda(x, body)                   { body: Binds::Variable(x); keeps x }
    Rec(x, body)                      { body: Binds::Variable(x); keeps x }
    Let(x, bound, body)               { bound: Binds::Nothing, body: Binds::Variable(x); keeps x }
    App(function, argument)           { function: Binds::Nothing, argument: Binds::Nothing }
    Cond(spelling, test, yes, no)     { test: Binds::Nothing, yes: Binds::Nothing, no: Binds::Nothing; keeps spelling }
    Coerce(inner, types)              { inner: Binds::Nothing; keeps types }

    Parts(collection, first, rest)    { first: Binds::Nothing, rest: Binds::Nothing; keeps collection }
    Sequence(first, second)           { first: Binds::Nothing, second: Binds::Nothing }
    While(test, body)                 { test: Binds::Nothing, body: Binds::Nothing }
    SetAttribute(attribute, value)    { attribute: Binds::Nothing, value: Binds::Nothing }

    Object(this, row)                 { row: Binds::Nothing; keeps this }
    Send(receiver, message)           { receiver: Binds::Nothing; keeps message }
    Select { row, message, receiver } { row: Binds::Nothing; keeps message, receiver }
    Duplicate(updates)                { updates: Binds::Nothing }
    Class(this, body)                 { body: Binds::Nothing; keeps this }
    New(class)                        { class: Binds::Nothing }

    Val(attribute, value, rest)       { value: Binds::Nothing, rest: Binds::Attributes(1); keeps attribute }
    Method(method, body, rest)        { body: Binds::Nothing, rest: Binds::Nothing; keeps method }
    Inherit(heritage, base, rest)     {
        base: Binds::Nothing, rest: Binds::Attributes(heritage.attributes.len()); keeps heritage
    }
}
