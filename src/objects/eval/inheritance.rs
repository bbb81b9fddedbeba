//! What Inherit-Exec does: it puts the row of a base class in front of the row of its heir.
//!
//! `inherit a from class val a = 1; method m = a end as s; method n = s#m` becomes
//! `val a = 1; method m = a; method n = a`. So each `s#m` is replaced by the body that the base has for `m`.

use super::stuck;
use crate::limits;
use crate::objects::syntax::{
    Depth, Heritage, Kind, Label, SuperCall, Term, has_loose_attribute, rewrite, under_new_attributes,
};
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
    let attributes = base.attribute_names();
    if !lists_exactly(&heritage.attributes, &attributes) {
        return Err(stuck::wrong_attributes(&attributes, inherit));
    }
    let rest = renumber_attributes(rest, &heritage.attributes, &attributes);
    let rest = resolve_super_calls(rest, heritage, base)?;
    Ok(Term::prepend(base.items().cloned().collect(), rest))
}

/// `rest` counts the inherited attributes in the order in which they are `listed`. The result counts them in the
/// order that the base `actual`ly has.
fn renumber_attributes(rest: &Term, listed: &[Label], actual: &[Symbol]) -> Term {
    if listed.iter().map(|label| label.name).eq(actual.iter().copied()) {
        return rest.clone();
    }
    let indices: FxHashMap<Symbol, u32> = actual.iter().rev().copied().zip(0..).collect();
    let renumber = |term: &Term, depth: Depth| match *term.kind() {
        Kind::Attribute { name, index } if ((index - depth.attributes) as usize) < listed.len() => {
            Some(term.with(Kind::Attribute { name, index: depth.attributes + indices[&name] }))
        }
        _ => None,
    };
    rewrite(rest, Depth::default(), &has_loose_attribute, &renumber)
}

/// `rest`, with the methods of the row `base` in the place of each `s#m` that belongs to this `inherit`.
fn resolve_super_calls(rest: Term, heritage: &Heritage, base: &Term) -> Result<Term> {
    let calls = super_calls(&rest, heritage.position);
    if calls.is_empty() {
        return Ok(rest);
    }
    let methods = last_definitions(base);
    if let Some(call) = calls.iter().find(|call| !methods.contains_key(&call.message.name)) {
        return Err(stuck::not_inherited(call));
    }
    let inherited_attributes = heritage.attributes.len() as u32;
    let meaning = |call: &SuperCall, depth: Depth| {
        if call.base != heritage.position {
            return None;
        }
        // The body moves past the later attributes of the base, and past those of the heir before the call.
        let method = methods.get(&call.message.name)?;
        let passed = inherited_attributes - method.attributes_in_scope + depth.attributes;
        Some(under_new_attributes(method.body, passed))
    };
    Ok(for_super(&rest, &meaning))
}

struct BaseMethod<'a> {
    body: &'a Term,
    /// How many attributes stand before it in its row.
    attributes_in_scope: u32,
}

/// The definition that counts for each method of a row.
fn last_definitions(row: &Term) -> FxHashMap<Symbol, BaseMethod<'_>> {
    let mut methods = FxHashMap::default();
    let mut attributes_in_scope = 0;
    for item in row.items() {
        if let Kind::Method(method, body, _) = item.kind() {
            methods.insert(method.name, BaseMethod { body, attributes_in_scope });
        } else {
            attributes_in_scope += 1;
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
    let mut calls = Vec::new();
    collect_super_calls(term, &mut calls);
    calls
}

fn collect_super_calls(term: &Term, calls: &mut Vec<SuperCall>) {
    if let Kind::Super(call) = term.kind() {
        calls.push(*call);
    } else if term.calls_super() {
        limits::deep(|| term.kind().for_each_child(|child, _| collect_super_calls(child, calls)));
    }
}

/// `term`, with each `s#m` replaced for which `meaning` has a term.
pub(super) fn for_super(term: &Term, meaning: &impl Fn(&SuperCall, Depth) -> Option<Term>) -> Term {
    let replace = |term: &Term, depth| match term.kind() {
        Kind::Super(call) => meaning(call, depth),
        _ => None,
    };
    rewrite(term, Depth::default(), &|term, _| term.calls_super(), &replace)
}
