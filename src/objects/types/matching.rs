//! Whether a given type is an instance of a scheme, or fills the holes of an annotation. Marking asks this; the
//! checker is told the instance by reconstruction.

use super::graph::{Fields, Range, Scheme, Shape, Ty, Types, attribute_types, mutable_in_one};
use super::{Elaborator, Relation};
use crate::limits;
use crate::objects::syntax::{Globals, TypeExpr};
use crate::source::{Result, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

/// What each variable of a pattern stands for.
pub(crate) type Choices = FxHashMap<Ty, Ty>;

struct Matching<'a> {
    is_open: &'a dyn Fn(Ty) -> bool,
    choices: &'a mut Choices,
}

/// The parts of two types that correspond, and whether the types have one form.
fn corresponding(pattern: &Shape, target: &Shape) -> (Vec<(Ty, Ty)>, bool) {
    let fields = |own: &Fields, other: &Fields| {
        let common = Vec::from_iter(own.iter().filter_map(|(name, ty)| Some((*ty, *other.get(name)?))));
        let are_all = common.len() == own.len().max(other.len());
        (common, are_all)
    };
    match (pattern, target) {
        (Shape::Arrow(..), Shape::Arrow(..)) => {
            (pattern.children().into_iter().zip(target.children()).collect(), true)
        }
        (Shape::Data(former, parts), Shape::Data(other, others))
            if (former, parts.len()) == (other, others.len()) =>
        {
            (parts.iter().copied().zip(others.iter().copied()).collect(), true)
        }
        (Shape::Object(own), Shape::Object(other)) => fields(own, other),
        (
            Shape::Class { this, attributes, methods },
            Shape::Class { this: other, attributes: theirs, methods: others },
        ) => {
            let are_alike = mutable_in_one(attributes, theirs).is_none();
            let (attributes, same_attributes) =
                fields(&attribute_types(attributes), &attribute_types(theirs));
            let (methods, same_methods) = fields(methods, others);
            let parts = [vec![(*this, *other)], attributes, methods].concat();
            (parts, are_alike && same_attributes && same_methods)
        }
        _ => (Vec::new(), false),
    }
}

impl Matching<'_> {
    /// Whether `pattern ∼ target` under the choices. Even if not, it chooses for all the variables that it meets.
    fn run(&mut self, pattern: Ty, target: Ty, types: &mut Types) -> bool {
        let (mut pending, mut seen, mut is_exact) = (vec![(pattern, target)], FxHashSet::default(), true);
        while let Some((pattern, target)) = pending.pop() {
            limits::checkpoint();
            if !seen.insert((pattern, target)) {
                continue;
            }
            if types.is_variable(pattern) && (self.is_open)(pattern) {
                is_exact &=
                    types.holds(Relation::Equivalent, *self.choices.entry(pattern).or_insert(target), target);
            } else if types.is_variable(pattern) || types.shape(pattern).children().is_empty() {
                is_exact &= types.holds(Relation::Equivalent, pattern, target);
            } else {
                let (parts, are_alike) =
                    corresponding(types.shape(pattern), types.shape(types.bound(target).unwrap_or(target)));
                is_exact &= are_alike && !types.is_variable(target);
                pending.extend(parts.into_iter().rev());
            }
        }
        is_exact
    }

    /// Chooses for the variables that occur only in `bound`, by one of `hints` if that fits exactly.
    fn learn(&mut self, bound: Ty, chosen: Ty, hints: &[[Ty; 2]], types: &mut Types) {
        for (own, other) in hints.iter().flat_map(|&[left, right]| [(left, right), (right, left)]) {
            let mut trial = self.choices.clone();
            if types.holds(Relation::Equivalent, own, chosen)
                && (Matching { is_open: self.is_open, choices: &mut trial }).run(bound, other, types)
            {
                return *self.choices = trial;
            }
        }
        self.run(bound, chosen, types);
    }
}

impl Types {
    /// If `target` has the form of an instance, the subtypings that the bounds ask of it. `hints` are written ones.
    pub fn as_instance(
        &mut self,
        scheme: &Scheme,
        target: Ty,
        hints: &[[Ty; 2]],
        choices: &mut Choices,
    ) -> Option<Vec<[Ty; 2]>> {
        let is_open = &|variable| scheme.variables.contains(&variable) || scheme.weak.contains(&variable);
        let mut matching = Matching { is_open, choices };
        if !matching.run(scheme.ty, target, self) {
            return None;
        }
        let mut waiting = scheme.variables.to_vec();
        while let Some(position) = waiting.iter().position(|variable| matching.choices.contains_key(variable))
        {
            let variable = waiting.remove(position);
            let Range { lower, upper } = self.range(variable);
            for bound in upper.into_iter().chain(lower) {
                matching.learn(bound, matching.choices[&variable], hints, self);
            }
        }
        let mut copies = choices.clone();
        copies.extend(waiting.iter().map(|variable| (*variable, *variable)));
        let chosen =
            Vec::from_iter(scheme.variables.iter().copied().filter(|variable| !waiting.contains(variable)));
        Some(self.conditions(&chosen, &mut copies).into_iter().map(|(pair, _)| pair).collect())
    }

    /// Whether `target` is what `written` says. `named` has what each `'a` of the annotations stands for.
    pub fn fills(
        &mut self,
        written: &TypeExpr,
        target: Ty,
        own_self: Option<Ty>,
        named: &mut FxHashMap<Symbol, Ty>,
        globals: &Globals,
    ) -> Result<bool> {
        let (mut elaborator, before) = (Elaborator::default(), self.declare());
        elaborator.own_selves.extend(own_self);
        let pattern = elaborator.elaborate(written, self, globals)?;
        let given = |name: Symbol| own_self.filter(|_| name.is("Self")).or(named.get(&name).copied());
        let mut choices: Choices =
            elaborator.named().filter_map(|(name, variable)| Some((variable, given(name)?))).collect();
        let mut matching = Matching { is_open: &|variable| variable > before, choices: &mut choices };
        if !matching.run(pattern, target, self) {
            return Ok(false);
        }
        for constraint in &elaborator.constraints {
            let chosen = *matching.choices.get(&constraint.variable).unwrap_or(&constraint.variable);
            matching.learn(constraint.bound, chosen, &[], self);
        }
        named.extend(
            elaborator
                .named()
                .filter(|(name, _)| own_self.is_none() || !name.is("Self"))
                .filter_map(|(name, variable)| Some((name, *choices.get(&variable)?))),
        );
        Ok(elaborator.constraints.iter().all(|constraint| {
            let is_chosen = constraint.variable < before || choices.contains_key(&constraint.variable);
            let [below, above] = constraint.ordered().map(|ty| self.substitute(ty, &mut choices.clone()));
            !is_chosen || self.holds(Relation::Subtype, below, above)
        }))
    }

    /// Whether the two are equivalent but for the names of their variables.
    pub fn are_renamings(&mut self, one: Ty, other: Ty) -> bool {
        let mut choices = Choices::default();
        let mut matching = Matching { is_open: &|_| true, choices: &mut choices };
        let (mut is_exact, mut waiting) = (matching.run(one, other, self), self.variables(one).to_vec());
        while let Some(position) = waiting.iter().position(|variable| matching.choices.contains_key(variable))
        {
            let variable = waiting.remove(position);
            let [own, theirs] = [variable, matching.choices[&variable]].map(|variable| self.range(variable));
            for pair in [(own.lower, theirs.lower), (own.upper, theirs.upper)] {
                is_exact &= pair
                    .0
                    .zip(pair.1)
                    .map_or(pair.0 == pair.1, |(own, theirs)| matching.run(own, theirs, self));
            }
        }
        let images: FxHashSet<Ty> =
            choices.values().copied().filter(|image| self.is_variable(*image)).collect();
        is_exact && images.len() == choices.len()
    }
}
