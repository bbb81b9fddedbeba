//! Finds out which types have to be put for the variables of a pattern to get a given type.
//!
//! The pattern `'a → 'a` matches `int → int` with the choice `'a = int`, and does not match `int → bool`. The marker
//! asks this, since a student writes an instance without saying how it was chosen. The checker is told by
//! reconstruction.

use super::condition::Condition;
use super::elaborate::{Constraint, Elaborator};
use super::graph::{Fields, Scheme, Shape, Ty, Types, attribute_types, mutable_in_one};
use super::relation::Relation;
use crate::limits;
use crate::objects::syntax::{Globals, TypeExpr};
use crate::source::{Result, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

/// What each variable of a pattern stands for.
pub(crate) type Choices = FxHashMap<Ty, Ty>;

impl Types {
    /// If `target` has the form of an instance of `scheme`, the subtypings that keep its choices within their bounds.
    /// `hints` are the subtypings that the student has written, which show the choice for a variable that only a bound
    /// has.
    pub fn as_instance(
        &mut self,
        scheme: &Scheme,
        target: Ty,
        hints: &[Condition],
        choices: &mut Choices,
    ) -> Option<Vec<Condition>> {
        let is_open = &|variable| scheme.variables.contains(&variable) || scheme.weak.contains(&variable);
        let mut matching = Matching { types: self, is_open, choices };
        if !matching.matches(scheme.ty, target) {
            return None;
        }
        let mut unchosen = scheme.variables.to_vec();
        while let Some(variable) = matching.take_chosen(&mut unchosen) {
            let chosen = matching.choices[&variable];
            for bound in matching.types.range(variable).bounds() {
                matching.choose_within_bound(bound, chosen, hints);
            }
        }
        // A variable that does not matter for the target stands for itself, and its bounds ask nothing.
        let mut copies = choices.clone();
        copies.extend(unchosen.iter().map(|variable| (*variable, *variable)));
        let mut chosen = scheme.variables.to_vec();
        chosen.retain(|variable| !unchosen.contains(variable));
        let conditions = self.bound_conditions(&chosen, &mut copies);
        Some(conditions.into_iter().map(|of_bound| of_bound.condition).collect())
    }

    /// Whether `target` is what the annotation `written` says, for some choice of its holes. `named` has what each `'a`
    /// of earlier annotations stands for, and gets the choices for the new ones.
    pub fn fills(
        &mut self,
        written: &TypeExpr,
        target: Ty,
        meaning_of_self: Option<Ty>,
        named: &mut FxHashMap<Symbol, Ty>,
        globals: &Globals,
    ) -> Result<bool> {
        // The holes of the annotation are the variables that are made after this node.
        let marker = self.declare();
        let is_hole = &|variable| variable > marker;
        let mut elaborator = Elaborator::default();
        elaborator.own_selves.extend(meaning_of_self);
        let pattern = elaborator.elaborate(written, self, globals)?;

        let means_self = |name: Symbol| meaning_of_self.is_some() && name.is("Self");
        let mut choices = Choices::default();
        for (name, variable) in elaborator.named() {
            let given = if means_self(name) { meaning_of_self } else { named.get(&name).copied() };
            if let Some(ty) = given {
                choices.insert(variable, ty);
            }
        }
        let mut matching = Matching { types: self, is_open: is_hole, choices: &mut choices };
        if !matching.matches(pattern, target) {
            return Ok(false);
        }
        for Constraint { variable, bound, .. } in &elaborator.constraints {
            let chosen = *matching.choices.get(variable).unwrap_or(variable);
            matching.choose_within_bound(*bound, chosen, &[]);
        }
        for (name, variable) in elaborator.named() {
            if !means_self(name)
                && let Some(chosen) = matching.choices.get(&variable)
            {
                named.insert(name, *chosen);
            }
        }
        Ok(elaborator.constraints.iter().all(|constraint| matching.meets(constraint)))
    }

    /// Whether the two are equivalent but for the names of their variables.
    pub fn are_renamings(&mut self, one: Ty, other: Ty) -> bool {
        let mut choices = Choices::default();
        let mut matching = Matching { types: self, is_open: &|_| true, choices: &mut choices };
        let mut do_match = matching.matches(one, other);
        let mut unchosen = matching.types.variables(one).to_vec();
        while let Some(variable) = matching.take_chosen(&mut unchosen) {
            let range = matching.types.range(variable);
            let other_range = matching.types.range(matching.choices[&variable]);
            do_match &= matching.bounds_match(range.lower, other_range.lower);
            do_match &= matching.bounds_match(range.upper, other_range.upper);
        }
        // Each variable has to stand for a variable, and no two for the same.
        let images: FxHashSet<Ty> =
            choices.values().copied().filter(|image| self.is_variable(*image)).collect();
        do_match && images.len() == choices.len()
    }
}

struct Matching<'a> {
    types: &'a mut Types,
    /// Whether a type may be chosen for this variable. Any other variable matches only itself.
    is_open: &'a dyn Fn(Ty) -> bool,
    choices: &'a mut Choices,
}

impl Matching<'_> {
    /// Whether `pattern ∼ target` under the choices. Even if not, it makes a choice for each open variable that it
    /// meets.
    fn matches(&mut self, pattern: Ty, target: Ty) -> bool {
        let mut pending = vec![(pattern, target)];
        let mut seen = FxHashSet::default();
        let mut do_match = true;
        while let Some((pattern, target)) = pending.pop() {
            limits::checkpoint();
            if !seen.insert((pattern, target)) {
                continue;
            }
            let is_variable = self.types.is_variable(pattern);
            if is_variable && (self.is_open)(pattern) {
                let chosen = *self.choices.entry(pattern).or_insert(target);
                do_match &= self.types.holds(Relation::Equivalent, chosen, target);
            } else if is_variable || self.types.shape(pattern).children().is_empty() {
                do_match &= self.types.holds(Relation::Equivalent, pattern, target);
            } else {
                // A variable never matches a compound pattern, but its bound still suggests choices.
                let suggestive = self.types.bound(target).unwrap_or(target);
                let overlap = Overlap::of(self.types.shape(pattern), self.types.shape(suggestive));
                do_match &= overlap.is_complete && !self.types.is_variable(target);
                pending.extend(overlap.parts.into_iter().rev());
            }
        }
        do_match
    }

    fn bounds_match(&mut self, pattern: Option<Ty>, target: Option<Ty>) -> bool {
        match (pattern, target) {
            (Some(pattern), Some(target)) => self.matches(pattern, target),
            (None, None) => true,
            (Some(_), None) | (None, Some(_)) => false,
        }
    }

    /// Removes the first of these variables that has a choice by now.
    fn take_chosen(&self, variables: &mut Vec<Ty>) -> Option<Ty> {
        let position = variables.iter().position(|variable| self.choices.contains_key(variable))?;
        Some(variables.remove(position))
    }

    /// Makes choices for the variables in the `bound` of a variable that stands for `chosen`. If a hint relates
    /// `chosen` to a type that matches the bound, the choices are taken from that type, and otherwise from `chosen`
    /// itself.
    fn choose_within_bound(&mut self, bound: Ty, chosen: Ty, hints: &[Condition]) {
        for hint in hints.iter().flat_map(|hint| [*hint, hint.reversed()]) {
            if !self.types.holds(Relation::Equivalent, hint.left, chosen) {
                continue;
            }
            let before = self.choices.clone();
            if self.matches(bound, hint.right) {
                return;
            }
            *self.choices = before;
        }
        self.matches(bound, chosen);
    }

    /// Whether the choices keep to a written bound. A hole that has no choice can still be made to.
    fn meets(&mut self, constraint: &Constraint) -> bool {
        if (self.is_open)(constraint.variable) && !self.choices.contains_key(&constraint.variable) {
            return true;
        }
        let Condition { left, right, .. } = constraint.condition();
        let below = self.types.substitute(left, &mut self.choices.clone());
        let above = self.types.substitute(right, &mut self.choices.clone());
        self.types.holds(Relation::Subtype, below, above)
    }
}

/// What the top levels of a pattern and a target have in common.
struct Overlap {
    /// Each part of the pattern that the target has too, with that of the target.
    parts: Vec<(Ty, Ty)>,
    /// Whether the two have the same former and the same labels.
    is_complete: bool,
}

impl Overlap {
    fn of(pattern: &Shape, target: &Shape) -> Overlap {
        let mut overlap = Overlap { parts: Vec::new(), is_complete: true };
        match (pattern, target) {
            (Shape::Arrow(parameter, result), Shape::Arrow(other_parameter, other_result)) => {
                overlap.parts = vec![(*parameter, *other_parameter), (*result, *other_result)];
            }
            (Shape::Data(former, parts), Shape::Data(other_former, other_parts))
                if former == other_former && parts.len() == other_parts.len() =>
            {
                overlap.parts = parts.iter().copied().zip(other_parts.iter().copied()).collect();
            }
            (Shape::Object(methods), Shape::Object(other_methods)) => {
                overlap.add_fields(methods, other_methods)
            }
            (
                Shape::Class { this, attributes, methods },
                Shape::Class { this: other_this, attributes: other_attributes, methods: other_methods },
            ) => {
                overlap.is_complete = mutable_in_one(attributes, other_attributes).is_none();
                overlap.parts.push((*this, *other_this));
                overlap.add_fields(&attribute_types(attributes), &attribute_types(other_attributes));
                overlap.add_fields(methods, other_methods);
            }
            _ => overlap.is_complete = false,
        }
        overlap
    }

    fn add_fields(&mut self, pattern: &Fields, target: &Fields) {
        self.is_complete &= Relation::Equivalent.missing_label(pattern, target).is_none();
        for (name, ty) in pattern {
            if let Some(other) = target.get(name) {
                self.parts.push((*ty, *other));
            }
        }
    }
}
