//! A written judgement about two types, `τ ≲ τ'` or `τ ∼ τ'`. Its rules are in `relations`.

use super::examiner::Examiner;
use crate::marking::Passage;
use crate::objects::syntax::TypeExpr;
use crate::objects::types::{Condition, Relation, Shape, Types};
use crate::source::{Result, Span};

/// How each relation may be spelled, in the order in which the signs are tried.
const SIGNS: [(Relation, &[&str]); 2] =
    [(Relation::Equivalent, &["∼", "~"]), (Relation::Subtype, &["≲", "≤", "<=", "<:"])];

#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub condition: Condition,
    pub place: Span,
}

impl Claim {
    /// Whether the two say the same but for the names of their type variables.
    pub fn is_renaming_of(&self, other: &Claim, types: &mut Types) -> bool {
        // Both sides must be renamed alike, so they are packed into one type.
        let own_sides = types.add(Shape::Arrow(self.condition.left, self.condition.right));
        let other_sides = types.add(Shape::Arrow(other.condition.left, other.condition.right));
        self.condition.relation == other.condition.relation && types.are_renamings(own_sides, other_sides)
    }
}

/// A claim that has been parsed, but whose types have not been looked at.
struct ParsedClaim {
    relation: Relation,
    left: TypeExpr,
    right: TypeExpr,
}

impl Examiner<'_> {
    /// Cuts the text at the first sign that has a type on each side. `None` if the text has no such sign at all.
    pub(super) fn read_claim(&mut self, text: &Passage) -> Option<Result<Claim>> {
        let mut first_error = None;
        for (relation, signs) in SIGNS {
            for (left, right) in text.splits(signs) {
                match self.parse_claim(relation, &left, &right) {
                    Ok(parsed) => return Some(self.elaborate_claim(&parsed, text.span())),
                    Err(error) => first_error = first_error.or(Some(error)),
                }
            }
        }
        first_error.map(Err)
    }

    fn parse_claim(&self, relation: Relation, left: &Passage, right: &Passage) -> Result<ParsedClaim> {
        let left = self.parse_type(left)?;
        let right = self.parse_type(right)?;
        Ok(ParsedClaim { relation, left, right })
    }

    fn elaborate_claim(&mut self, parsed: &ParsedClaim, place: Span) -> Result<Claim> {
        let left = self.elaborate(&parsed.left)?;
        let right = self.elaborate(&parsed.right)?;
        self.settle_bounds()?;
        let condition = Condition::new(parsed.relation, left, right).normalised(&self.types());
        Ok(Claim { condition, place })
    }

    /// Whether the two are about equivalent types, in the same order. Their relations may differ.
    pub(super) fn have_same_sides(&self, one: Condition, other: Condition) -> bool {
        self.are_equivalent(one.left, other.left) && self.are_equivalent(one.right, other.right)
    }

    pub(super) fn are_same_conditions(&self, one: Condition, other: Condition) -> bool {
        one.relation == other.relation && self.have_same_sides(one, other)
    }

    pub(super) fn condition_text(&self, Condition { relation, left, right }: Condition) -> String {
        format!("{} {} {}", self.type_text(left), relation.sign(), self.type_text(right))
    }
}
