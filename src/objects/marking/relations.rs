//! The rules of `≲` and `∼`: those that oolam's own derivations use (Sm-…, Equ, Asm), and those of the thesis (S-…).
//!
//! For most of them the conclusion fixes the premises. Sm-Arrow, for example, gives `τ1 → τ2 ≲ τ1' → τ2'` only from
//! `τ1' ≲ τ1` and `τ2 ≲ τ2'`. So we work out those premises, and look for each among the written ones.

use super::claim::Claim;
use super::examiner::Examiner;
use super::judgement::Judgement;
use crate::marking::{Checked, Fault, Miss, Premises, Reason, misfit, require};
use crate::objects::syntax::Former;
use crate::objects::types::rules::{
    declarative_relation as thesis, relation as rule, relation_of_data as data, rule_for_data,
};
use crate::objects::types::{
    ClassType, Condition, Fields, MissingLabel, Relation, Shape, Ty, attribute_types, mutable_in_one,
};
use crate::proof::Rule;
use crate::source::Span;

/// The rules whose premises are about smaller parts of both types. Above one of them its conclusion may be assumed.
const DECOMPOSING_RULES: [Rule; 8] = [
    rule::SM_ARROW,
    rule::SM_OBJECT,
    rule::EQU,
    thesis::ARROW,
    thesis::DEPTH,
    data::SM_TUPLE,
    data::SM_LIST,
    data::SM_REF,
];

/// Checks that the rule `by` gives `claim` from these premises.
pub(super) fn check(
    examiner: &Examiner,
    by: Rule,
    claim: &Claim,
    premises: &mut Premises<Judgement>,
) -> Checked {
    let application = Application { examiner, by, conclusion: claim.condition, place: claim.place };
    if by == rule::ASM {
        return application.assumption(premises);
    }
    if by == thesis::TRANS && claim.condition.relation == Relation::Subtype {
        return application.transitivity(premises);
    }
    let needed = application.needed_premises()?;
    require_premises(premises, needed.len())?;
    for condition in needed {
        let wanted = condition.normalised(&examiner.types());
        premises.take(Judgement::as_claim, |found| application.objection(wanted, found.condition))?;
        premises.settle_last();
    }
    Ok(())
}

/// One use of a rule in a student's derivation.
struct Application<'x> {
    examiner: &'x Examiner<'x>,
    by: Rule,
    conclusion: Condition,
    place: Span,
}

impl Application<'_> {
    /// The premises from which the rule gives the conclusion.
    fn needed_premises(&self) -> Checked<Vec<Condition>> {
        let left = self.examiner.types().shape(self.conclusion.left).clone();
        let right = self.examiner.types().shape(self.conclusion.right).clone();
        match self.conclusion.relation {
            Relation::Subtype => self.subtyping(&left, &right),
            Relation::Equivalent if self.by == rule::EQU => self.equivalence(&left, &right),
            // (S-Refl) A `≲` between two class types has been read as `∼`.
            Relation::Equivalent if self.by == thesis::REFL && matches!(left, Shape::Class { .. }) => {
                self.reflexivity()
            }
            Relation::Equivalent => Err(misfit(self.by, self.place)),
        }
    }

    fn subtyping(&self, left_shape: &Shape, right_shape: &Shape) -> Checked<Vec<Condition>> {
        let by = self.by;
        // (S-Refl) is for any type, and (Sm-Refl) only for one without parts.
        if by == thesis::REFL || (by == rule::SM_REFL && has_no_parts(left_shape)) {
            return self.reflexivity();
        }
        match (left_shape, right_shape) {
            // (Sm-Bound) A variable is below all that its upper bound is below.
            (Shape::Variable(range), _)
                if by == rule::SM_BOUND
                    && let Some(upper) = range.upper =>
            {
                Ok(vec![Condition::subtype(upper, self.conclusion.right)])
            }
            // (Sm-Lower) A variable is above all that its lower bound is above.
            (_, Shape::Variable(range))
                if by == rule::SM_LOWER
                    && let Some(lower) = range.lower =>
            {
                Ok(vec![Condition::subtype(self.conclusion.left, lower)])
            }
            // (Sm-Arrow, S-Arrow)
            (&Shape::Arrow(parameter, result), &Shape::Arrow(other_parameter, other_result))
                if by == rule::SM_ARROW || by == thesis::ARROW =>
            {
                Ok(vec![
                    Condition::between_parameters(Relation::Subtype, parameter, other_parameter),
                    Condition::subtype(result, other_result),
                ])
            }
            (Shape::Object(left), Shape::Object(right)) => self.subtyping_of_objects(left, right),
            // (Sm-Tuple, Sm-List, Sm-Ref)
            (Shape::Data(former, left), Shape::Data(other_former, right))
                if former == other_former && left.len() == right.len() && by == rule_for_data(*former) =>
            {
                Ok(between_parts(Relation::Subtype.inside(*former), left, right))
            }
            _ => Err(misfit(by, self.place)),
        }
    }

    fn subtyping_of_objects(&self, left: &Fields, right: &Fields) -> Checked<Vec<Condition>> {
        if self.by == rule::SM_OBJECT {
            // (Sm-Object) The left may have more methods, and smaller types for them.
            self.require_labels(Relation::Subtype, left, right)?;
            Ok(between_fields(Relation::Subtype, left, right))
        } else if self.by == thesis::DEPTH {
            // (S-Obj-Depth) The left has the same methods, and may have smaller types for them.
            self.require_labels(Relation::Equivalent, left, right)?;
            Ok(between_fields(Relation::Subtype, left, right))
        } else if self.by == thesis::WIDTH {
            // (S-Obj-Width) The left may have more methods, and has the same types for the others.
            self.require_labels(Relation::Subtype, left, right)?;
            for (name, ty) in right {
                self.require_unchanged(left[name], *ty)?;
            }
            Ok(Vec::new())
        } else {
            Err(misfit(self.by, self.place))
        }
    }

    /// (Equ) Both types have the same former and labels, and their parts are equivalent.
    fn equivalence(&self, left_shape: &Shape, right_shape: &Shape) -> Checked<Vec<Condition>> {
        if has_no_parts(left_shape) {
            return self.reflexivity();
        }
        if let (Some(left), Some(right)) = (left_shape.as_class(), right_shape.as_class()) {
            return self.equivalence_of_classes(&left, &right);
        }
        match (left_shape, right_shape) {
            (&Shape::Arrow(parameter, result), &Shape::Arrow(other_parameter, other_result)) => Ok(vec![
                Condition::equivalent(parameter, other_parameter),
                Condition::equivalent(result, other_result),
            ]),
            (Shape::Object(left), Shape::Object(right)) => self.equivalence_of_fields(left, right),
            (Shape::Data(former, left), Shape::Data(other_former, right))
                if former == other_former && left.len() == right.len() =>
            {
                Ok(between_parts(Relation::Equivalent, left, right))
            }
            _ => Err(misfit(self.by, self.place)),
        }
    }

    fn equivalence_of_classes(&self, left: &ClassType, right: &ClassType) -> Checked<Vec<Condition>> {
        let left_attributes = attribute_types(&left.attributes);
        let right_attributes = attribute_types(&right.attributes);
        let of_attributes = self.equivalence_of_fields(&left_attributes, &right_attributes)?;
        let agree_on_mutability = mutable_in_one(&left.attributes, &right.attributes).is_none();
        require(agree_on_mutability, self.place, || "an attribute is mutable on one side only".into())?;
        let of_methods = self.equivalence_of_fields(&left.methods, &right.methods)?;
        let of_self = vec![Condition::equivalent(left.this, right.this)];
        Ok([of_self, of_attributes, of_methods].concat())
    }

    fn equivalence_of_fields(&self, left: &Fields, right: &Fields) -> Checked<Vec<Condition>> {
        self.require_labels(Relation::Equivalent, left, right)?;
        Ok(between_fields(Relation::Equivalent, left, right))
    }

    /// An axiom that relates a type to itself.
    fn reflexivity(&self) -> Checked<Vec<Condition>> {
        self.require_unchanged(self.conclusion.left, self.conclusion.right)?;
        Ok(Vec::new())
    }

    /// (S-Trans) `τ1 ≲ τ2` and `τ2 ≲ τ3` give `τ1 ≲ τ3`. The student chooses `τ2`.
    fn transitivity(&self, premises: &mut Premises<Judgement>) -> Checked {
        require_premises(premises, 2)?;
        let first = self.take_link(Some(self.conclusion.left), None, premises)?;
        let middle = first.map(|first| first.right);
        self.take_link(middle, Some(self.conclusion.right), premises)?;
        Ok(())
    }

    /// Takes a premise of S-Trans with these sides. A side that is `None` may be any type.
    fn take_link(
        &self,
        left: Option<Ty>,
        right: Option<Ty>,
        premises: &mut Premises<Judgement>,
    ) -> Checked<Option<Condition>> {
        let examiner = self.examiner;
        let agrees = |wanted: Option<Ty>, found| wanted.is_none_or(|ty| examiner.are_equivalent(ty, found));
        let taken = premises.take(Judgement::as_claim, |found| {
            if agrees(left, found.condition.left) && agrees(right, found.condition.right) {
                return None;
            }
            let left = examiner.type_text_or_dots(left);
            let right = examiner.type_text_or_dots(right);
            Some(Miss::far(self.fault(format!("S-Trans needs a premise `{left} ≲ {right}`"))))
        })?;
        Ok(taken.map(|claim| claim.condition))
    }

    /// (Asm) The same pair stands nearer to the root, and was taken apart on the way from there. Otherwise any claim
    /// could be proved by assuming it.
    ///
    /// So the rule at that pair has to take it apart. Or that rule only goes from a variable to its bound, and another
    /// one between there and here takes the bound apart.
    fn assumption(&self, premises: &Premises<Judgement>) -> Checked {
        require_premises(premises, 0)?;
        let mut decomposes_in_between = false;
        let mut has_met_pair = false;
        for (ancestor, by) in premises.ancestors() {
            let Some(ancestor) = ancestor.as_claim() else { break };
            // An ancestor that names no rule is open or wrong itself, so it is not held against this entry.
            let decomposes = by.is_none_or(|by| DECOMPOSING_RULES.contains(&by));
            let follows_bound = by == Some(rule::SM_BOUND) || by == Some(rule::SM_LOWER);
            if self.examiner.are_same_conditions(self.conclusion, ancestor.condition) {
                if decomposes || (follows_bound && decomposes_in_between) {
                    return Ok(());
                }
                has_met_pair = true;
            }
            decomposes_in_between |= decomposes;
        }
        let problem = if has_met_pair {
            "Asm may only assume a pair that a rule such as Sm-Object or Sm-Arrow has taken apart"
        } else {
            "Asm needs this very pair, in this order, on the way to the root"
        };
        Err(self.fault(problem.into()))
    }

    /// Why a written premise is not the wanted one, if it is not.
    fn objection(&self, wanted: Condition, found: Condition) -> Option<Miss> {
        let examiner = self.examiner;
        if examiner.are_same_conditions(wanted, found) {
            return None;
        }
        let need = format!("{} needs the premise `{}`", self.by.name(), examiner.condition_text(wanted));
        if examiner.are_same_conditions(wanted.reversed(), found) {
            Some(Miss::near(self.fault(need + "; yours is the other way round")))
        } else {
            Some(Miss::far(self.fault(need)))
        }
    }

    /// The two sides must have the labels that `relation` asks of them.
    fn require_labels(&self, relation: Relation, left: &Fields, right: &Fields) -> Checked {
        let need = match relation.missing_label(left, right) {
            None => return Ok(()),
            Some(MissingLabel::OnTheLeft(name)) => format!("`{name}` on the left"),
            Some(MissingLabel::OnTheRight(name)) => format!("`{name}` on the right"),
        };
        Err(self.fault(format!("{} needs {need} too", self.by.name())))
    }

    fn require_unchanged(&self, left: Ty, right: Ty) -> Checked {
        match self.examiner.obstacle(Condition::equivalent(left, right)) {
            None => Ok(()),
            Some(obstacle) => Err(self.fault(format!("{} changes no type, but {obstacle}", self.by.name()))),
        }
    }

    fn fault(&self, message: String) -> Fault {
        Reason::Result.at(self.place, message)
    }
}

/// Checks that so many premises are written, of whatever kind, or that a gap stands for the missing ones.
fn require_premises(premises: &Premises<Judgement>, count: usize) -> Checked {
    let of_any_kind = Some;
    premises.require_count(count, of_any_kind)
}

fn has_no_parts(shape: &Shape) -> bool {
    matches!(
        shape,
        Shape::Int | Shape::Bool | Shape::Unit | Shape::Variable(_) | Shape::Data(Former::Text, _)
    )
}

/// One premise for each label of `right`, all of which `left` has too.
fn between_fields(relation: Relation, left: &Fields, right: &Fields) -> Vec<Condition> {
    right.iter().map(|(name, ty)| Condition::new(relation, left[name], *ty)).collect()
}

fn between_parts(relation: Relation, left: &[Ty], right: &[Ty]) -> Vec<Condition> {
    left.iter().zip(right).map(|(one, other)| Condition::new(relation, *one, *other)).collect()
}
