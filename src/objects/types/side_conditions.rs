//! The side conditions of the typing rules, each stated once.
//!
//! Two programs apply the typing rules. The checker finds the type of a term, and the marker checks a derivation that
//! a student has written. Both ask here what a rule demands besides its premises, so they cannot disagree about it.
//! Each words its own error. What a `let` or `rec` may generalise is in `generalisation`.
//!
//! A function that gives a [`Condition`] only states it, as `τ ≲ τ'` or `τ ∼ τ'`. The caller tests whether it holds.

use super::bounds::Bound;
use super::condition::Condition;
use super::difference::Difference;
use super::graph::{Attribute, Attributes, Fields, Shape, Ty, Types};
use super::relation::Relation;
use super::system::System;
use crate::objects::eval::lists_exactly;
use crate::objects::syntax::{Binder, Former, Heritage, Operands, Operator};
use crate::source::Symbol;
use std::rc::Rc;

/// (App, Rec, Let, Attr, Method, Dupl, Attr-Set) A term of the type `actual` may stand where `expected` is asked for.
pub(crate) fn fits(system: System, actual: Ty, expected: Ty) -> Condition {
    let relation = if system.implicit_subtyping { Relation::Subtype } else { Relation::Equivalent };
    Condition::new(relation, actual, expected)
}

/// (Coerce) In a language without coercions, `(e : τ)` only states the type of `e`.
pub(crate) fn coerces_to(system: System, source: Ty, target: Ty) -> Condition {
    let relation = if system.coercions { Relation::Subtype } else { Relation::Equivalent };
    Condition::new(relation, source, target)
}

/// (Cond, List) The type that two branches or elements have together. Without subtyping they must have the same.
pub(crate) fn common_type(
    system: System,
    types: &mut Types,
    one: Ty,
    other: Ty,
) -> Result<Ty, Box<Difference>> {
    if system.implicit_subtyping {
        return types.bound_of(Bound::Join, one, other);
    }
    types.compare(Relation::Equivalent, one, other)?;
    Ok(one)
}

/// (Abstr, Let) The type of each name that `binder` binds to a value of the type `ty`. A pattern `(x, y)` needs a tuple
/// of its own size, and gives `None` for any other type.
pub(crate) fn types_of_bound_names(types: &Types, binder: &Binder, ty: Ty) -> Option<Vec<Ty>> {
    if binder.parts.is_empty() {
        return Some(vec![ty]);
    }
    match types.shape(ty) {
        Shape::Data(Former::Tuple, parts) if parts.len() == binder.parts.len() => Some(parts.to_vec()),
        _ => None,
    }
}

/// Whether it is an `=` or `<>` that compares Booleans and strings as well as integers.
pub(crate) fn compares_basic_values(operator: Operator) -> bool {
    matches!(operator, Operator::Equal(Operands::Basic) | Operator::NotEqual(Operands::Basic))
}

/// (Const) The type `τ → τ → bool` of an `=` or `<>`, if `operator` is one that can compare values of the type `τ`.
pub(crate) fn type_of_equality(types: &mut Types, operator: Operator, operand: Ty) -> Option<Ty> {
    if !compares_basic_values(operator) || !types.is_basic(operand) {
        return None;
    }
    Some(types.function(&[operand, operand], Ty::BOOL))
}

/// (Object, Class) Self has an object type, or a type variable that is bounded by one.
pub(crate) fn may_be_type_of_self(types: &Types, ty: Ty) -> bool {
    types.methods(ty).is_some()
}

/// (Object, New) `τ ∼ <methods φ>`: an object has code for each method that its self type promises, and for no other.
pub(crate) fn self_has_exactly(types: &mut Types, self_type: Ty, methods: Rc<Fields>) -> Condition {
    Condition::equivalent(self_type, types.add(Shape::Object(methods)))
}

/// (Class) `τ ≲ <methods φ>`: a class may leave some methods of its self type to its heirs.
pub(crate) fn self_has_at_least(types: &mut Types, self_type: Ty, methods: Rc<Fields>) -> Condition {
    Condition::subtype(self_type, types.add(Shape::Object(methods)))
}

/// (Inherit) `Γ(self) ≲ τ`: the methods of the base class will run on the heir's self.
pub(crate) fn self_suits_base(self_type: Ty, self_type_of_base: Ty) -> Condition {
    Condition::subtype(self_type, self_type_of_base)
}

/// (Inherit) The `A` of `inherit A from e` lists exactly the attributes of the class `e`.
pub(crate) fn lists_attributes_of_base(heritage: &Heritage, of_base: &Attributes) -> bool {
    let names: Vec<Symbol> = of_base.keys().copied().collect();
    lists_exactly(&heritage.attributes, &names)
}

/// (Method) The type that a definition has to give the method `name`: that of its annotation, or else that of an
/// earlier definition in the row, or else the `τ` of `Γ(self) has name: τ`. `None` if there is none of the three.
pub(crate) fn type_of_method(
    types: &Types,
    name: Symbol,
    annotated: Option<Ty>,
    earlier: Option<Ty>,
    self_type: Option<Ty>,
) -> Option<Ty> {
    let promised = self_type.and_then(|this| types.method_type(this, name));
    annotated.or(earlier).or(promised)
}

/// (Method, Inherit) Two definitions of one method in a row give it the same type.
pub(crate) fn definitions_agree(one: Ty, other: Ty) -> Condition {
    Condition::equivalent(one, other)
}

/// (Attr-Set) The type of what may be assigned to the attribute. `None` if it is not mutable.
pub(crate) fn assignable_type(attribute: Attribute) -> Option<Ty> {
    if attribute.is_mutable { Some(attribute.ty) } else { None }
}
