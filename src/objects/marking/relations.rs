//! The rules of `≲` and `∼`, the algorithmic ones and those of the thesis.

use super::examiner::Examiner;
use super::judgement::Judgement;
use crate::marking::{Checked, Miss, Passage, Premises, Reason, misfit, require};
use crate::objects::syntax::Former;
use crate::objects::types::rules::{
    declarative_relation as thesis, relation as rule, relation_of_data as data,
};
use crate::objects::types::{Fields, Relation, Shape, Ty, attribute_types, mutable_in_one};
use crate::proof::Rule;
use crate::source::{Result, Span};

/// The rules that take a former off both sides, after which a pair may be assumed.
const GUARDS: [Rule; 8] = [
    rule::SM_ARROW,
    rule::SM_OBJECT,
    rule::EQU,
    thesis::ARROW,
    thesis::DEPTH,
    data::SM_TUPLE,
    data::SM_LIST,
    data::SM_REF,
];

/// `τ ≲ τ'` or `τ ∼ τ'`
#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub relation: Relation,
    pub left: Ty,
    pub right: Ty,
    pub place: Span,
}

pub(super) fn as_claim(judgement: &Judgement) -> Option<&Claim> {
    if let Judgement::Relation(claim) = judgement { Some(claim) } else { None }
}

impl Examiner<'_> {
    /// `None` if it has no such sign between two types.
    pub(super) fn read_claim(&mut self, text: &Passage) -> Option<Result<Claim>> {
        let signs = [(Relation::Equivalent, &["∼", "~"][..]), (Relation::Subtype, &["≲", "≤", "<=", "<:"])];
        let mut failure = None;
        for (relation, (left, right)) in
            signs.iter().flat_map(|(relation, signs)| text.splits(signs).map(|sides| (*relation, sides)))
        {
            match self.type_expr(&left).and_then(|left| Ok((left, self.type_expr(&right)?))) {
                Ok((left, right)) => {
                    let types = self.elaborate(&left).and_then(|left| Ok((left, self.elaborate(&right)?)));
                    let types = types.and_then(|types| self.settle_bounds().map(|()| types));
                    return Some(types.map(|(left, right)| self.claim(relation, [left, right], text.span())));
                }
                Err(error) => _ = failure.get_or_insert(error),
            }
        }
        failure.map(Err)
    }

    /// Class types have no subtypes, so between two of them `≲` is `∼`.
    fn claim(&self, relation: Relation, pair: [Ty; 2], place: Span) -> Claim {
        let [left, right] = pair;
        let are_classes =
            [left, right].iter().all(|ty| matches!(self.types().shape(*ty), Shape::Class { .. }));
        Claim { relation: if are_classes { Relation::Equivalent } else { relation }, left, right, place }
    }

    fn claim_text(&self, claim: &Claim) -> String {
        let sign = if claim.relation == Relation::Subtype { "≲" } else { "∼" };
        format!("{} {sign} {}", self.type_text(claim.left), self.type_text(claim.right))
    }

    fn are_same_claims(&self, one: &Claim, other: &Claim) -> bool {
        one.relation == other.relation
            && self.are_equivalent(one.left, other.left)
            && self.are_equivalent(one.right, other.right)
    }

    pub(super) fn check_claim(&self, by: Rule, own: &Claim, premises: &mut Premises<Judgement>) -> Checked {
        if by == rule::ASM {
            return premises.count(0, Some).and_then(|()| self.assumption(own, premises));
        }
        if by == thesis::TRANS && own.relation == Relation::Subtype {
            return self.transitivity(own, premises);
        }
        let wanted = self.parts(by, own)?;
        premises.count(wanted.len(), Some)?;
        for wanted in wanted {
            premises.take(as_claim, |found| {
                let is_reversed = || {
                    self.are_same_claims(&Claim { left: wanted.right, right: wanted.left, ..wanted }, found)
                };
                (!self.are_same_claims(&wanted, found)).then(|| {
                    let need = format!("{} needs the premise `{}`", by.name(), self.claim_text(&wanted));
                    match is_reversed() {
                        true => {
                            Miss::near(Reason::Result.at(own.place, need + "; yours is the other way round"))
                        }
                        false => Miss::far(Reason::Result.at(own.place, need)),
                    }
                })
            })?;
            premises.settle_last();
        }
        Ok(())
    }

    /// The premises that the rule has for this claim.
    fn parts(&self, by: Rule, own: &Claim) -> Checked<Vec<Claim>> {
        use Relation::*;
        let &Claim { relation, left, right, place } = own;
        let shapes = [left, right].map(|ty| self.types().shape(ty).clone());
        let is_by =
            |rules: &[Rule]| if relation == Equivalent { by == rule::EQU } else { rules.contains(&by) };
        let fields = |own: &Fields, other: &Fields, may_forget: bool| {
            let lacking = other.keys().find(|name| !own.contains_key(*name)).map(|name| (name, "left"));
            match lacking.or(own
                .keys()
                .find(|name| !may_forget && !other.contains_key(*name))
                .map(|name| (name, "right")))
            {
                Some((name, side)) => {
                    Err(Reason::Result.at(place, format!("{} needs `{name}` on the {side} too", by.name())))
                }
                None => Ok(Vec::from_iter(other.iter().map(|(name, ty)| [own[name], *ty]))),
            }
        };
        let claims = |relation, pairs: Vec<[Ty; 2]>| {
            pairs.into_iter().map(|pair| self.claim(relation, pair, place)).collect()
        };
        let same = |[one, other]: [Ty; 2]| {
            let obstacle = self.obstacle(Equivalent, one, other);
            obstacle.map_or(Ok(()), |obstacle| {
                Err(Reason::Result.at(place, format!("{} changes no type, but {obstacle}", by.name())))
            })
        };
        Ok(match &shapes {
            _ if by == thesis::REFL && (relation == Subtype || matches!(shapes[0], Shape::Class { .. })) => {
                same([left, right]).map(|()| Vec::new())?
            }
            [
                Shape::Int | Shape::Bool | Shape::Unit | Shape::Variable(_) | Shape::Data(Former::Text, _),
                _,
            ] if is_by(&[rule::SM_REFL]) => same([left, right]).map(|()| Vec::new())?,
            [Shape::Variable(range), _]
                if by == rule::SM_BOUND
                    && relation == Subtype
                    && let Some(upper) = range.upper =>
            {
                claims(Subtype, vec![[upper, right]])
            }
            [_, Shape::Variable(range)]
                if by == rule::SM_LOWER
                    && relation == Subtype
                    && let Some(lower) = range.lower =>
            {
                claims(Subtype, vec![[left, lower]])
            }
            &[Shape::Arrow(parameter, result), Shape::Arrow(other, its)]
                if is_by(&[rule::SM_ARROW, thesis::ARROW]) =>
            {
                claims(
                    relation,
                    vec![
                        if relation == Subtype { [other, parameter] } else { [parameter, other] },
                        [result, its],
                    ],
                )
            }
            [Shape::Object(own), Shape::Object(other)] if is_by(&[rule::SM_OBJECT, thesis::DEPTH]) => {
                claims(relation, fields(own, other, by == rule::SM_OBJECT)?)
            }
            [Shape::Object(own), Shape::Object(other)] if by == thesis::WIDTH && relation == Subtype => {
                fields(own, other, true)?.into_iter().try_for_each(same).map(|()| Vec::new())?
            }
            [Shape::Data(former, own), Shape::Data(other, its)]
                if (former, own.len()) == (other, its.len()) && is_by(&[rule_for(*former)]) =>
            {
                let pairs = own.iter().zip(its.iter()).map(|(one, other)| [*one, *other]).collect();
                claims(if former.is_covariant() { relation } else { Equivalent }, pairs)
            }
            [
                Shape::Class { this, attributes, methods },
                Shape::Class { this: other, attributes: theirs, methods: its },
            ] if by == rule::EQU => {
                let agree = mutable_in_one(attributes, theirs).is_none();
                let attributes = fields(&attribute_types(attributes), &attribute_types(theirs), false)?;
                require(agree, place, || "an attribute is mutable on one side only".into())?;
                claims(Equivalent, [vec![[*this, *other]], attributes, fields(methods, its, false)?].concat())
            }
            _ => return Err(misfit(by, place)),
        })
    }

    fn transitivity(&self, own: &Claim, premises: &mut Premises<Judgement>) -> Checked {
        premises.count(2, Some)?;
        let mut link = |left: Option<Ty>, right: Option<Ty>| {
            premises.take(as_claim, |found| {
                let agrees = |wanted: Option<Ty>, found| {
                    wanted.is_none_or(|wanted| self.are_equivalent(wanted, found))
                };
                (!(agrees(left, found.left) && agrees(right, found.right))).then(|| {
                    let [left, right] =
                        [left, right].map(|ty| ty.map_or("…".into(), |ty| self.type_text(ty)));
                    Miss::far(
                        Reason::Result.at(own.place, format!("S-Trans needs a premise `{left} ≲ {right}`")),
                    )
                })
            })
        };
        let middle = link(Some(own.left), None)?.map(|first| first.right);
        link(middle, Some(own.right)).map(drop)
    }

    fn assumption(&self, own: &Claim, premises: &Premises<Judgement>) -> Checked {
        let (mut is_guarded, mut is_met) = (false, false);
        for (ancestor, by) in premises.ancestors().map_while(|(ancestor, by)| Some((as_claim(ancestor)?, by)))
        {
            // One that names no rule is open or wrong itself.
            let is_guard = by.is_none_or(|by| GUARDS.contains(&by));
            let is_same = self.are_same_claims(own, ancestor);
            if is_same
                && (is_guard
                    || is_guarded && by.is_some_and(|by| [rule::SM_BOUND, rule::SM_LOWER].contains(&by)))
            {
                return Ok(());
            }
            (is_guarded, is_met) = (is_guarded || is_guard, is_met || is_same);
        }
        Err(Reason::Result.at(
            own.place,
            match is_met {
                true => {
                    "Asm may only assume a pair that a rule such as Sm-Object or Sm-Arrow has taken apart"
                }
                false => "Asm needs this very pair, in this order, on the way to the root",
            },
        ))
    }
}

fn rule_for(former: Former) -> Rule {
    match former {
        Former::Text => rule::SM_REFL,
        Former::Tuple => data::SM_TUPLE,
        Former::List => data::SM_LIST,
        Former::Ref => data::SM_REF,
    }
}
