//! Substitution for variables, attributes and self.
//!
//! Evaluation never goes under a variable's binder. So what is substituted has no loose variables, and the name
//! that it replaces is the only loose one in the term. Nothing has to be renamed or renumbered.
//!
//! Substitution for self also gives a duplication its meaning: `{< a = e >}` becomes a copy of the object.

use super::stuck;
use crate::limits;
use crate::objects::syntax::{
    Binder, Depth, Kind, Label, Operator, Term, Update, has_loose_attribute, has_loose_variable, rewrite,
    under_new_variables,
};
use crate::source::{Result, Span};

/// The step at this place is stuck if it would move a term in which an attribute or self is free.
#[inline]
pub(super) fn require_substitutable(value: &Term, step: Span) -> Result<()> {
    if value.is_substitutable() { Ok(()) } else { Err(stuck::not_substitutable(step)) }
}

/// `body[value/x]`, for the body of the binder of `x`.
pub(super) fn for_variable(x: &Binder, body: &Term, value: &Term, step: Span) -> Result<Term> {
    require_substitutable(value, step)?;
    if x.is_pattern() && !value.is_tuple_of(x.parts.len()) {
        return Err(stuck::not_matched(x, value));
    }
    Ok(for_closed_value(body, value))
}

/// As [`for_variable`], for a value that is known to fit.
pub(super) fn for_closed_value(body: &Term, value: &Term) -> Term {
    let replace = |term: &Term, _| match term.kind() {
        Kind::Variable { part, .. } => Some(value.part(*part)),
        _ => None,
    };
    rewrite(body, Depth::default(), &has_loose_variable, &replace)
}

/// `rest[value/a]`, for the rest of the row after `val a` or `cell a`.
pub(super) fn for_attribute(rest: &Term, value: &Term) -> Term {
    let value = present_value(value);
    let replace = |term: &Term, _| match term.kind() {
        Kind::Attribute { .. } => Some(value.clone()),
        _ => None,
    };
    rewrite(rest, Depth::default(), &has_loose_attribute, &replace)
}

/// What an attribute with this right side stands for: `!ℓ` after `cell a = ℓ`, and `v` after `val a = v`.
pub(super) fn present_value(value: &Term) -> Term {
    let Kind::Cell(location) = value.kind() else { return value.clone() };
    let deref = value.with(Kind::Operator(Operator::Deref));
    let location = value.with(Kind::Location(location.clone()));
    value.with(Kind::App(deref, location))
}

/// `term[object/self]`. An inner object or class has its own self, so it never mentions this one.
pub(super) fn for_self(term: &Term, object: &Term) -> Term {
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
/// attributes that are not listed are read first, as if they were listed.
fn duplicate(object: &Term, listed: &[Update], span: Span) -> Term {
    let Kind::Object(this, row) = object.opened().kind() else { unreachable!("self is an object") };
    let mut updates = Vec::new();
    if object.reaches_store() && listed.iter().any(|update| may_assign(&update.value)) {
        updates = unlisted_cells(row, listed, span);
    }
    updates.extend_from_slice(listed);

    let mut copy = Term::new(Kind::Object(this.clone(), updated_row(row, &updates)), span);
    for (lets_around, update) in updates.iter().enumerate().rev() {
        let value = limits::deep(|| for_self(&update.value, object));
        let value = under_new_variables(&value, lets_around as u32);
        copy = Term::new(Kind::Let(update.fresh.clone(), value, copy), span);
    }
    copy
}

/// The row `r'` of a copy: each attribute `a` of the updates has the variable `a'` for its value.
fn updated_row(row: &Term, updates: &[Update]) -> Term {
    let mut items = Vec::new();
    let mut rest = row;
    let mut updates_left = updates.len();
    // Behind the last update and the last cell, the copy shares its row with the original.
    while let Kind::Val(binder, value, next) | Kind::Method(binder, value, next) = rest.kind()
        && (updates_left > 0 || rest.reaches_store())
    {
        let with_value = |value| rest.with(Kind::Val(binder.clone(), value, next.clone()));
        if matches!(rest.kind(), Kind::Method(..)) {
            items.push(rest.clone());
        } else if let Some(variable) = variable_for(binder, updates) {
            updates_left -= 1;
            items.push(with_value(variable));
        } else if binder.is_mutable {
            // The copy gets a cell of its own, with what the original's holds.
            items.push(with_value(present_value(value)));
        } else {
            items.push(rest.clone());
        }
        rest = next;
    }
    Term::prepend(items, rest.clone())
}

/// The variable `a'`, as it is numbered under the `let`s of all the updates, if one of them is for `attribute`.
fn variable_for(attribute: &Binder, updates: &[Update]) -> Option<Term> {
    let mut nearest_first = updates.iter().rev().enumerate();
    let (index, update) = nearest_first.find(|(_, update)| update.label.name == attribute.name)?;
    let variable = Kind::Variable { name: update.fresh.name, index: index as u32, part: None };
    Some(Term::new(variable, update.label.span))
}

/// `b = !ℓ` for each `cell b = ℓ` of the row that is not listed.
fn unlisted_cells(row: &Term, listed: &[Update], span: Span) -> Vec<Update> {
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

/// Whether evaluating `term` might change a cell. In doubt, it might.
fn may_assign(term: &Term) -> bool {
    if term.is_value() {
        return false;
    }
    match term.kind() {
        Kind::App(function, argument) => limits::deep(|| call_may_assign(function) || may_assign(argument)),
        // These run nothing but their children.
        Kind::Cond(..) | Kind::Let(..) | Kind::Coerce(..) | Kind::Parts(..) | Kind::Duplicate(_) => {
            let mut is_found = false;
            term.kind().for_each_child(|child, _| is_found = is_found || limits::deep(|| may_assign(child)));
            is_found
        }
        // This is safe for any other construct, a new one too.
        _ => true,
    }
}

/// Whether it might change a cell to evaluate `function` and apply it.
fn call_may_assign(function: &Term) -> bool {
    match function.kind() {
        Kind::Operator(operator) => operator.assigns(),
        Kind::App(head, operand) if matches!(head.kind(), Kind::Operator(operator) if operator.is_binary()) => {
            call_may_assign(head) || may_assign(operand)
        }
        _ => true,
    }
}
