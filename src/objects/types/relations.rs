//! Equivalence `∼` and subtyping `≲`, both coinductive.
//!
//! A pair is assumed to hold while its parts are compared. There are only finitely many pairs of nodes and each
//! is entered once, so the comparison ends; and since any failure fails the whole, no assumption is ever undone.

use super::TypeWriter;
use super::graph::{Fields, Range, Shape, Ty, Types, attribute_types, mutable_in_one};
use super::rules::{relation as rule, relation_of_data};
use crate::limits;
use crate::objects::syntax::{Former, Globals};
use crate::proof::{Formula, Recorder};
use crate::source::Symbol;
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    Equivalent,
    Subtype,
}

/// Where two types first differ.
pub(crate) struct Difference {
    /// From the difference out to the root.
    pub path: Vec<Part>,
    pub left: Ty,
    pub right: Ty,
    pub reason: Reason,
}

#[derive(Clone, Copy)]
pub(crate) enum Part {
    Parameter,
    Result,
    Method(Symbol),
    Attribute(Symbol),
    SelfType,
    /// Of a tuple, list or reference, from 0.
    Data(Former, usize),
}

pub(crate) enum Reason {
    /// The two are built by different formers, or are different variables.
    Clash,
    /// They are the types of an attribute that is mutable on one side only.
    Mutability,
    LeftLacks(Part),
    RightLacks(Part),
}

type Verdict = Result<(), Box<Difference>>;

impl Types {
    pub fn compare(&mut self, relation: Relation, left: Ty, right: Ty) -> Verdict {
        if left == right || self.proved.contains(&(relation, left, right)) {
            return Ok(());
        }
        self.decide(relation, left, right)?;
        self.proved.insert((relation, left, right));
        Ok(())
    }

    /// As [`Types::compare`], without remembering the answer.
    pub(super) fn decide(&self, relation: Relation, left: Ty, right: Ty) -> Verdict {
        Comparison { types: self, assumed: FxHashSet::default(), observer: None }
            .relate(relation, left, right)
    }

    pub fn holds(&mut self, relation: Relation, left: Ty, right: Ty) -> bool {
        self.compare(relation, left, right).is_ok()
    }

    /// As [`Types::compare`], recording the derivation.
    pub fn derive(
        &self,
        relation: Relation,
        [left, right]: [Ty; 2],
        recorder: &mut Recorder,
        writer: &mut TypeWriter,
        globals: &Globals,
    ) -> Verdict {
        let observer = Some(Observer { recorder, writer, globals });
        Comparison { types: self, assumed: FxHashSet::default(), observer }.relate(relation, left, right)
    }
}

struct Observer<'a> {
    recorder: &'a mut Recorder,
    writer: &'a mut TypeWriter,
    globals: &'a Globals,
}

struct Comparison<'a> {
    types: &'a Types,
    assumed: FxHashSet<(Relation, Ty, Ty)>,
    observer: Option<Observer<'a>>,
}

impl Comparison<'_> {
    fn relate(&mut self, mut relation: Relation, left: Ty, right: Ty) -> Verdict {
        if matches!(
            (self.types.shape(left), self.types.shape(right)),
            (Shape::Class { .. }, Shape::Class { .. })
        ) {
            relation = Relation::Equivalent;
        }
        let Some(Observer { recorder, writer, globals }) = &mut self.observer else {
            return if left == right {
                Ok(())
            } else {
                limits::deep(|| self.apply_rule(relation, left, right))
            };
        };
        recorder.begin(|| {
            let mut goal = writer.write(left, self.types, globals);
            goal.text(if relation == Relation::Subtype { " ≲" } else { " ∼" })
                .gap()
                .append(&writer.write(right, self.types, globals));
            goal
        });
        recorder.computes_nothing();
        let is_new = !self.assumed.contains(&(relation, left, right));
        limits::deep(|| self.apply_rule(relation, left, right))?;
        if let Some(Observer { recorder, .. }) = &mut self.observer {
            // On paper, an assumption holds only above the node that made it.
            if is_new && !recorder.has_overflowed() {
                self.assumed.remove(&(relation, left, right));
            }
            recorder.conclude(1, Formula::default);
        }
        Ok(())
    }

    fn by(&mut self, relation: Relation, subtyping_rule: crate::proof::Rule) {
        if let Some(observer) = &mut self.observer {
            observer.recorder.by(if relation == Relation::Subtype { subtyping_rule } else { rule::EQU });
        }
    }

    fn apply_rule(&mut self, relation: Relation, left: Ty, right: Ty) -> Verdict {
        let differ = |reason| Box::new(Difference { path: Vec::new(), left, right, reason });
        if !self.assumed.insert((relation, left, right)) {
            self.by(Relation::Subtype, rule::ASM);
            return Ok(());
        }
        match (self.types.shape(left), self.types.shape(right)) {
            (Shape::Int | Shape::Bool | Shape::Unit | Shape::Variable(_), _) if left == right => {
                self.by(relation, rule::SM_REFL);
                Ok(())
            }
            (_, &Shape::Variable(Range { lower: Some(bound), .. })) if relation == Relation::Subtype => {
                self.by(relation, rule::SM_LOWER);
                self.relate(relation, left, bound)
            }
            (&Shape::Variable(Range { upper: Some(bound), .. }), Shape::Object(_))
                if relation == Relation::Subtype =>
            {
                self.by(relation, rule::SM_BOUND);
                self.relate(relation, bound, right)
            }
            (&Shape::Arrow(parameter, result), &Shape::Arrow(other_parameter, other_result)) => {
                self.by(relation, rule::SM_ARROW);
                match relation {
                    // A function may accept more than is asked of it.
                    Relation::Subtype => self.part(Part::Parameter, relation, other_parameter, parameter)?,
                    Relation::Equivalent => {
                        self.part(Part::Parameter, relation, parameter, other_parameter)?
                    }
                }
                self.part(Part::Result, relation, result, other_result)
            }
            (Shape::Data(former, parts), Shape::Data(other, wanted))
                if former == other && parts.len() == wanted.len() =>
            {
                self.by(
                    relation,
                    match former {
                        Former::Text => rule::SM_REFL,
                        Former::Tuple => relation_of_data::SM_TUPLE,
                        Former::List => relation_of_data::SM_LIST,
                        Former::Ref => relation_of_data::SM_REF,
                    },
                );
                let relation = if former.is_covariant() { relation } else { Relation::Equivalent };
                let mut pairs = parts.iter().zip(wanted.iter()).enumerate();
                pairs.try_for_each(|(index, (part, wanted))| {
                    self.part(Part::Data(*former, index), relation, *part, *wanted)
                })
            }
            (Shape::Object(methods), Shape::Object(wanted)) => {
                self.by(relation, rule::SM_OBJECT);
                labels_agree(relation, methods, wanted, Part::Method).map_err(differ)?;
                self.fields(relation, methods, wanted, Part::Method)
            }
            (
                Shape::Class { this, attributes, methods },
                Shape::Class { this: other, attributes: other_attributes, methods: other_methods },
            ) => {
                self.by(relation, rule::EQU);
                labels_agree(relation, attributes, other_attributes, Part::Attribute).map_err(differ)?;
                labels_agree(relation, methods, other_methods, Part::Method).map_err(differ)?;
                self.part(Part::SelfType, relation, *this, *other)?;
                let own = attribute_types(attributes);
                let others = attribute_types(other_attributes);
                if let Some(name) = mutable_in_one(attributes, other_attributes) {
                    let path = vec![Part::Attribute(name)];
                    let reason = Reason::Mutability;
                    return Err(Box::new(Difference {
                        path,
                        left: own[&name],
                        right: others[&name],
                        reason,
                    }));
                }
                self.fields(relation, &own, &others, Part::Attribute)?;
                self.fields(relation, methods, other_methods, Part::Method)
            }
            _ => Err(differ(Reason::Clash)),
        }
    }

    fn fields(
        &mut self,
        relation: Relation,
        left: &Fields,
        right: &Fields,
        part: fn(Symbol) -> Part,
    ) -> Verdict {
        right.iter().try_for_each(|(name, wanted)| self.part(part(*name), relation, left[name], *wanted))
    }

    fn part(&mut self, part: Part, relation: Relation, left: Ty, right: Ty) -> Verdict {
        self.relate(relation, left, right).map_err(|mut difference| {
            difference.path.push(part);
            difference
        })
    }
}

fn labels_agree<T>(
    relation: Relation,
    left: &Fields<T>,
    right: &Fields<T>,
    part: fn(Symbol) -> Part,
) -> Result<(), Reason> {
    let first_missing =
        |from: &Fields<T>, within: &Fields<T>| from.keys().find(|name| !within.contains_key(*name)).copied();
    match first_missing(right, left) {
        Some(name) => Err(Reason::LeftLacks(part(name))),
        None if relation == Relation::Subtype => Ok(()),
        None => first_missing(left, right).map_or(Ok(()), |name| Err(Reason::RightLacks(part(name)))),
    }
}
