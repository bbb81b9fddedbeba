//! What Inherit-Exec does: it puts one row in front of another, and the base's methods in place of each `s#m`.

use super::stuck;
use super::substitution::{has_loose_attribute, rewrite};
use crate::limits;
use crate::objects::syntax::{Depth, Heritage, Kind, Label, SuperCall, Term};
use crate::source::{Result, Span, Symbol};
use rustc_hash::FxHashMap;

/// Whether `inherit` lists exactly these attributes, in any order.
pub(crate) fn lists_exactly(listed: &[Label], actual: &[Symbol]) -> bool {
    let mut listed: Vec<Symbol> = listed.iter().map(|label| label.name).collect();
    let mut actual = actual.to_vec();
    listed.sort();
    actual.sort();
    listed == actual
}

/// `r1 r2'`, for `inherit A from class r1 end as s; r2`.
pub(crate) fn concatenate(heritage: &Heritage, class: &Term, rest: &Term, inherit: Span) -> Result<Term> {
    let Kind::Class(_, base) = class.opened().kind() else { return Err(stuck::not_a_class(class, inherit)) };
    let actual = base.attribute_names();
    if !lists_exactly(&heritage.attributes, &actual) {
        return Err(stuck::wrong_attributes(&actual, inherit));
    }
    let mut rest = in_order_of(&actual, &heritage.attributes, rest);
    let calls = super_calls(&rest, heritage.position);
    if !calls.is_empty() {
        let methods = last_definitions(base);
        if let Some(call) = calls.iter().find(|call| !methods.contains_key(&call.message.name)) {
            return Err(stuck::not_inherited(call));
        }
        rest = for_super(&rest, &|call, depth| {
            let (body, in_scope) =
                methods.get(&call.message.name).filter(|_| call.base == heritage.position)?;
            Some(under_new_attributes(body, actual.len() as u32 - in_scope + depth.attributes))
        });
    }
    Ok(Term::prepend(base.items().cloned().collect(), rest))
}

/// The rest of a body counts attributes in the order of the list, and from now on in the order of the base.
fn in_order_of(actual: &[Symbol], listed: &[Label], rest: &Term) -> Term {
    let is_reordered = !listed.iter().map(|label| label.name).eq(actual.iter().copied());
    let distances: FxHashMap<Symbol, u32> = actual.iter().rev().copied().zip(0..).collect();
    let replace = |term: &Term, depth: Depth| match *term.kind() {
        Kind::Attribute { name, index } if ((index - depth.attributes) as usize) < listed.len() => {
            Some(term.with(Kind::Attribute { name, index: depth.attributes + distances[&name] }))
        }
        _ => None,
    };
    rewrite(rest, Depth::default(), &|term, depth| is_reordered && has_loose_attribute(term, depth), &replace)
}

/// The body of each method of a row, with the number of attributes that it can see.
fn last_definitions(row: &Term) -> FxHashMap<Symbol, (&Term, u32)> {
    let (mut methods, mut attributes) = (FxHashMap::default(), 0);
    for item in row.items() {
        match item.kind() {
            Kind::Method(method, body, _) => _ = methods.insert(method.name, (body, attributes)),
            _ => attributes += 1,
        }
    }
    methods
}

/// Each `s#m` in `term`, from left to right, where `s` is the base at this position.
pub(super) fn super_calls(term: &Term, base: u32) -> Vec<SuperCall> {
    let mut calls = all_super_calls(term);
    calls.retain(|call| call.base == base);
    calls
}

pub(super) fn all_super_calls(term: &Term) -> Vec<SuperCall> {
    fn collect(term: &Term, calls: &mut Vec<SuperCall>) {
        match term.kind() {
            _ if !term.calls_super() => {}
            Kind::Super(call) => calls.push(*call),
            kind => limits::deep(|| kind.for_each_child(|child, _| collect(child, calls))),
        }
    }
    let mut calls = Vec::new();
    collect(term, &mut calls);
    calls
}

/// `term` with what `meaning` gives for each `s#m`.
pub(super) fn for_super(term: &Term, meaning: &impl Fn(&SuperCall, Depth) -> Option<Term>) -> Term {
    let replace =
        |term: &Term, depth| if let Kind::Super(call) = term.kind() { meaning(call, depth) } else { None };
    rewrite(term, Depth::default(), &|term, _| term.calls_super(), &replace)
}

/// `term`, moved under `count` more attribute binders.
pub(super) fn under_new_attributes(term: &Term, count: u32) -> Term {
    let replace = |term: &Term, _| match *term.kind() {
        Kind::Attribute { name, index } => Some(term.with(Kind::Attribute { name, index: index + count })),
        _ => None,
    };
    rewrite(term, Depth::default(), &|term, depth| count > 0 && has_loose_attribute(term, depth), &replace)
}
