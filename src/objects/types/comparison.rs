//! Decides equivalence `τ ∼ τ'` and subtyping `τ ≲ τ'`, and can record the derivation.
//!
//! Types may be recursive, so a pair is assumed to be related while its parts are compared. For `a = <next: a>` and
//! `b = <next: b>`, the goal `a ≲ b` leads by Sm-Object to `a ≲ b` again, which then holds by Asm.
//!
//! There are only finitely many pairs of nodes and each is entered once, so the comparison ends. And since any failure
//! fails the whole, no assumption ever has to be undone.

use super::condition::Condition;
use super::difference::{Difference, Part, Reason};
use super::graph::{ClassType, Fields, Range, Shape, Ty, Types, attribute_types, mutable_in_one};
use super::print::TypeWriter;
use super::relation::{MissingLabel, Relation};
use super::rules::{relation as rule, rule_for_data};
use crate::limits;
use crate::objects::syntax::{Former, Globals};
use crate::proof::{Formula, Recorder, Rule};
use crate::source::Symbol;
use rustc_hash::FxHashSet;

type Verdict = Result<(), Box<Difference>>;

impl Types {
    /// Whether the two are related, or else where they differ. A success is remembered.
    pub fn compare(&mut self, relation: Relation, left: Ty, right: Ty) -> Verdict {
        if left == right || self.proved.contains(&(relation, left, right)) {
            return Ok(());
        }
        self.decide(relation, left, right)?;
        self.proved.insert((relation, left, right));
        Ok(())
    }

    /// As [`Types::compare`], for a side condition of a rule.
    pub fn test(&mut self, condition: Condition) -> Verdict {
        self.compare(condition.relation, condition.left, condition.right)
    }

    pub fn holds(&mut self, relation: Relation, left: Ty, right: Ty) -> bool {
        self.compare(relation, left, right).is_ok()
    }

    /// As [`Types::compare`], without remembering the answer.
    fn decide(&self, relation: Relation, left: Ty, right: Ty) -> Verdict {
        Comparison::new(self, None).prove(Condition::new(relation, left, right))
    }

    /// As [`Types::holds`], for a caller that may not change the graph.
    pub(super) fn are_related(&self, relation: Relation, left: Ty, right: Ty) -> bool {
        self.decide(relation, left, right).is_ok()
    }

    /// As [`Types::compare`], and records the derivation.
    pub fn derive(
        &self,
        relation: Relation,
        [left, right]: [Ty; 2],
        recorder: &mut Recorder,
        writer: &mut TypeWriter,
        globals: &Globals,
    ) -> Verdict {
        let recording = Recording { recorder, writer, globals };
        Comparison::new(self, Some(recording)).prove(Condition::new(relation, left, right))
    }
}

/// What it takes to write a derivation down.
struct Recording<'a> {
    recorder: &'a mut Recorder,
    writer: &'a mut TypeWriter,
    globals: &'a Globals,
}

impl Recording<'_> {
    fn begin(&mut self, goal: Condition, types: &Types) {
        self.recorder.begin(|| {
            let mut formula = self.writer.write(goal.left, types, self.globals);
            formula.text(if goal.relation == Relation::Subtype { " ≲" } else { " ∼" }).gap();
            formula.append(&self.writer.write(goal.right, types, self.globals));
            formula
        });
        self.recorder.computes_nothing();
    }
}

struct Comparison<'a> {
    types: &'a Types,
    /// The goals that have been entered.
    assumed: FxHashSet<Condition>,
    recording: Option<Recording<'a>>,
}

impl<'a> Comparison<'a> {
    fn new(types: &'a Types, recording: Option<Recording<'a>>) -> Comparison<'a> {
        Comparison { types, assumed: FxHashSet::default(), recording }
    }

    fn prove(&mut self, goal: Condition) -> Verdict {
        let goal = goal.normalised(self.types);
        if self.recording.is_some() {
            return self.prove_and_record(goal);
        }
        if goal.left == goal.right {
            return Ok(());
        }
        limits::deep(|| self.apply_rule(goal))
    }

    fn prove_and_record(&mut self, goal: Condition) -> Verdict {
        if let Some(recording) = &mut self.recording {
            recording.begin(goal, self.types);
        }
        let was_assumed = self.assumed.contains(&goal);
        limits::deep(|| self.apply_rule(goal))?;
        if let Some(Recording { recorder, .. }) = &mut self.recording {
            // On paper, an assumption holds only above the node that made it. That can make the tree huge, so once
            // it is too large to show, assumptions are kept.
            if !was_assumed && !recorder.has_overflowed() {
                self.assumed.remove(&goal);
            }
            recorder.conclude(1, Formula::default);
        }
        Ok(())
    }

    fn apply_rule(&mut self, goal: Condition) -> Verdict {
        let Condition { relation, left, right } = goal;
        // (Asm) This pair has been met before.
        if !self.assumed.insert(goal) {
            self.record(rule::ASM);
            return Ok(());
        }
        let is_subtyping = relation == Relation::Subtype;
        let left_shape = self.types.shape(left);
        let right_shape = self.types.shape(right);
        match (left_shape, right_shape) {
            // (Sm-Refl)
            (Shape::Int | Shape::Bool | Shape::Unit | Shape::Variable(_), _) if left == right => {
                self.record_for(relation, rule::SM_REFL);
                Ok(())
            }
            // (Sm-Lower) What is below a variable's lower bound is below the variable.
            (_, &Shape::Variable(Range { lower: Some(lower), .. })) if is_subtyping => {
                self.record(rule::SM_LOWER);
                self.prove(Condition::subtype(left, lower))
            }
            // (Sm-Bound) What is above a variable's upper bound is above the variable.
            (&Shape::Variable(Range { upper: Some(upper), .. }), Shape::Object(_)) if is_subtyping => {
                self.record(rule::SM_BOUND);
                self.prove(Condition::subtype(upper, right))
            }
            // (Sm-Arrow)
            (&Shape::Arrow(parameter, result), &Shape::Arrow(other_parameter, other_result)) => {
                self.record_for(relation, rule::SM_ARROW);
                let of_parameters = Condition::between_parameters(relation, parameter, other_parameter);
                self.prove_part(Part::Parameter, of_parameters)?;
                self.prove_part(Part::Result, Condition::new(relation, result, other_result))
            }
            (Shape::Data(former, parts), Shape::Data(other_former, other_parts))
                if former == other_former && parts.len() == other_parts.len() =>
            {
                self.data(relation, *former, parts, other_parts)
            }
            // (Sm-Object)
            (Shape::Object(methods), Shape::Object(other_methods)) => {
                self.record_for(relation, rule::SM_OBJECT);
                require_labels(goal, methods, other_methods, Part::Method)?;
                self.prove_fields(relation, methods, other_methods, Part::Method)
            }
            _ => match (left_shape.as_class(), right_shape.as_class()) {
                (Some(class), Some(other_class)) => self.classes(goal, &class, &other_class),
                _ => Err(differ(goal, Reason::Clash)),
            },
        }
    }

    /// (Sm-Tuple, Sm-List, Sm-Ref)
    fn data(&mut self, relation: Relation, former: Former, left: &[Ty], right: &[Ty]) -> Verdict {
        self.record_for(relation, rule_for_data(former));
        for (index, (one, other)) in left.iter().zip(right).enumerate() {
            self.prove_part(
                Part::Data(former, index),
                Condition::new(relation.inside(former), *one, *other),
            )?;
        }
        Ok(())
    }

    /// (Equ) Two class types are only ever compared for equivalence.
    fn classes(&mut self, goal: Condition, left: &ClassType, right: &ClassType) -> Verdict {
        self.record(rule::EQU);
        require_labels(goal, &left.attributes, &right.attributes, Part::Attribute)?;
        require_labels(goal, &left.methods, &right.methods, Part::Method)?;
        self.prove_part(Part::SelfType, Condition::equivalent(left.this, right.this))?;
        if let Some(name) = mutable_in_one(&left.attributes, &right.attributes) {
            return Err(Box::new(Difference {
                path: vec![Part::Attribute(name)],
                left: left.attributes[&name].ty,
                right: right.attributes[&name].ty,
                reason: Reason::Mutability,
            }));
        }
        let left_attributes = attribute_types(&left.attributes);
        let right_attributes = attribute_types(&right.attributes);
        self.prove_fields(Relation::Equivalent, &left_attributes, &right_attributes, Part::Attribute)?;
        self.prove_fields(Relation::Equivalent, &left.methods, &right.methods, Part::Method)
    }

    /// Relates the two types of each label of `right`, all of which `left` has too.
    fn prove_fields(
        &mut self,
        relation: Relation,
        left: &Fields,
        right: &Fields,
        part: fn(Symbol) -> Part,
    ) -> Verdict {
        for (name, wanted) in right {
            self.prove_part(part(*name), Condition::new(relation, left[name], *wanted))?;
        }
        Ok(())
    }

    /// Proves a premise. If it fails, the difference notes in which part it lies.
    fn prove_part(&mut self, part: Part, premise: Condition) -> Verdict {
        self.prove(premise).map_err(|mut difference| {
            difference.path.push(part);
            difference
        })
    }

    fn record(&mut self, by: Rule) {
        if let Some(recording) = &mut self.recording {
            recording.recorder.by(by);
        }
    }

    /// Subtyping has a rule for each former. Equivalence has the one rule Equ for all of them.
    fn record_for(&mut self, relation: Relation, subtyping_rule: Rule) {
        match relation {
            Relation::Subtype => self.record(subtyping_rule),
            Relation::Equivalent => self.record(rule::EQU),
        }
    }
}

/// `part` says whether the labels are methods or attributes.
fn require_labels<T>(
    goal: Condition,
    left: &Fields<T>,
    right: &Fields<T>,
    part: fn(Symbol) -> Part,
) -> Verdict {
    match goal.relation.missing_label(left, right) {
        None => Ok(()),
        Some(MissingLabel::OnTheLeft(name)) => Err(differ(goal, Reason::LeftLacks(part(name)))),
        Some(MissingLabel::OnTheRight(name)) => Err(differ(goal, Reason::RightLacks(part(name)))),
    }
}

/// A difference at the top of the two types of `goal`.
fn differ(goal: Condition, reason: Reason) -> Box<Difference> {
    Box::new(Difference { path: Vec::new(), left: goal.left, right: goal.right, reason })
}
