//! Substitution for variables, attributes and self.
//!
//! Evaluation never goes under a variable's binder, so what is substituted has no loose variables and the name
//! it replaces is the outermost one. Subterms without that name are shared, not copied.

use super::stuck;
use crate::limits;
use crate::objects::syntax::{Binder, Depth, Kind, Label, Operator, Term, Update};
use crate::source::{Result, Span};

/// Rebuilds the parts of `term` that `concerns` selects, up to the nodes that `replace` has a term for.
pub(crate) fn rewrite(
    term: &Term,
    depth: Depth,
    concerns: &impl Fn(&Term, Depth) -> bool,
    replace: &impl Fn(&Term, Depth) -> Option<Term>,
) -> Term {
    if !concerns(term, depth) {
        return term.clone();
    }
    replace(term, depth).unwrap_or_else(|| {
        limits::deep(|| {
            term.with(
                term.kind().map_children(|child, under| rewrite(child, depth.plus(under), concerns, replace)),
            )
        })
    })
}

#[inline]
pub(super) fn has_loose_variable(term: &Term, depth: Depth) -> bool {
    term.needs().variables > depth.variables
}

#[inline]
pub(super) fn has_loose_attribute(term: &Term, depth: Depth) -> bool {
    term.needs().attributes > depth.attributes
}

#[inline]
fn substitutable(value: &Term, step: Span) -> Result<()> {
    if value.is_substitutable() { Ok(()) } else { Err(stuck::not_substitutable(step)) }
}

/// `e[v/x]`, for the body of the binder of `x`.
pub(super) fn for_variable(binder: &Binder, body: &Term, value: &Term, step: Span) -> Result<Term> {
    substitutable(value, step)?;
    if !binder.parts.is_empty() && !value.is_tuple_of(binder.parts.len()) {
        return Err(stuck::not_matched(binder, value));
    }
    Ok(for_closed_value(body, value))
}

pub(super) fn for_closed_value(body: &Term, value: &Term) -> Term {
    let replace = |term: &Term, _| {
        if let Kind::Variable { part, .. } = term.kind() { Some(value.part(*part)) } else { None }
    };
    rewrite(body, Depth::default(), &has_loose_variable, &replace)
}

/// `ω[v/a]`, for the rest of the row after `val a` or `cell a`.
pub(crate) fn for_attribute(rest: &Term, value: &Term) -> Term {
    let value = &present_value(value);
    let replace = |term: &Term, _| matches!(term.kind(), Kind::Attribute { .. }).then(|| value.clone());
    rewrite(rest, Depth::default(), &has_loose_attribute, &replace)
}

/// `!ℓ` for the right side of `cell a = ℓ`, and any other value itself.
pub(super) fn present_value(value: &Term) -> Term {
    let Kind::Cell(location) = value.kind() else { return value.clone() };
    value.with(Kind::App(
        value.with(Kind::Operator(Operator::Deref)),
        value.with(Kind::Location(location.clone())),
    ))
}

/// `ω[o/self]`, for `o = object (self) ω end`.
pub(super) fn unfold_self(object: &Term, row: &Term, step: Span) -> Result<Term> {
    substitutable(object, step)?;
    Ok(for_self(row, object))
}

/// `e[o/self]`. An inner object or class has its own self, so it never mentions this one.
pub(crate) fn for_self(term: &Term, object: &Term) -> Term {
    let replace = |term: &Term, _| match term.kind() {
        Kind::SelfRef(_) => Some(object.clone()),
        Kind::Duplicate(updates) => Some(duplicate(object, updates, term.span())),
        _ => None,
    };
    rewrite(term, Depth::default(), &|term, _| term.mentions_self(), &replace)
}

/// `{< a1 = e1; …; an = en >}[o/self] = let a1' = e1[o/self] in … in object (self) r' end`
///
/// As in OCaml, the copy is of the object as it is before the `ei` run. So if one of them might assign, the mutable
/// attributes that are not listed are read first, as if they were.
fn duplicate(object: &Term, listed: &[Update], span: Span) -> Term {
    let mut updates = Vec::new();
    if object.reaches_store() && listed.iter().any(|update| may_assign(&update.value)) {
        updates = unlisted_cells(object, listed, span);
    }
    updates.extend_from_slice(listed);
    let Kind::Object(this, row) = object.opened().kind() else { unreachable!("self is an object") };
    let (mut changed, mut rest, mut missing) = (Vec::new(), row, updates.len());
    while let Kind::Val(binder, value, next) | Kind::Method(binder, value, next) = rest.kind()
        && (missing > 0 || rest.reaches_store())
    {
        let update = updates.iter().rev().enumerate().find(|(_, update)| update.label.name == binder.name);
        changed.push(match (rest.kind(), update) {
            (Kind::Val(..), Some((index, update))) => {
                missing -= 1;
                let fresh = Term::new(
                    Kind::Variable { name: update.fresh.name, index: index as u32, part: None },
                    update.label.span,
                );
                rest.with(Kind::Val(binder.clone(), fresh, next.clone()))
            }
            // The copy has cells of its own.
            (Kind::Val(..), None) if binder.is_mutable => {
                rest.with(Kind::Val(binder.clone(), present_value(value), next.clone()))
            }
            _ => rest.clone(),
        });
        rest = next;
    }
    let copy = Term::new(Kind::Object(this.clone(), Term::prepend(changed, rest.clone())), span);
    updates.iter().enumerate().rev().fold(copy, |body, (position, update)| {
        let value = under_new_variables(&limits::deep(|| for_self(&update.value, object)), position as u32);
        Term::new(Kind::Let(update.fresh.clone(), value, body), span)
    })
}

/// `b = !ℓ` for each `cell b = ℓ` of the object that is not listed.
fn unlisted_cells(object: &Term, listed: &[Update], span: Span) -> Vec<Update> {
    let Kind::Object(_, row) = object.opened().kind() else { unreachable!("self is an object") };
    let mut updates = Vec::new();
    for item in row.items() {
        if let Kind::Val(attribute, cell, _) = item.kind()
            && attribute.is_mutable
            && listed.iter().all(|update| update.label.name != attribute.name)
        {
            updates.push(Update::new(Label { name: attribute.name, span }, present_value(cell)));
        }
    }
    updates
}

/// Only a call, a message or an assignment itself can change a cell.
fn may_assign(term: &Term) -> bool {
    match term.kind() {
        _ if term.is_value() => false,
        Kind::App(function, argument) => limits::deep(|| call_may_assign(function) || may_assign(argument)),
        Kind::Cond(..) | Kind::Let(..) | Kind::Coerce(..) | Kind::Parts(..) | Kind::Duplicate(_) => {
            let mut found = false;
            term.kind().for_each_child(|child, _| found = found || limits::deep(|| may_assign(child)));
            found
        }
        _ => true,
    }
}

/// Whether it may change a cell to evaluate `function` and apply it.
fn call_may_assign(function: &Term) -> bool {
    match function.kind() {
        Kind::Operator(operator) => {
            matches!(operator, Operator::Assign | Operator::Increment | Operator::Decrement)
        }
        Kind::App(head, operand) if matches!(head.kind(), Kind::Operator(operator) if operator.is_binary()) => {
            call_may_assign(head) || may_assign(operand)
        }
        _ => true,
    }
}

/// `term`, moved under `count` more variable binders.
pub(crate) fn under_new_variables(term: &Term, count: u32) -> Term {
    let replace = |term: &Term, _| match *term.kind() {
        Kind::Variable { name, index, part } => {
            Some(term.with(Kind::Variable { name, index: index + count, part }))
        }
        _ => None,
    };
    rewrite(term, Depth::default(), &|term, depth| count > 0 && has_loose_variable(term, depth), &replace)
}
