//! The typing rules for data and state.

use super::Bound;
use super::check::Checker;
use super::errors::{Role, type_error};
use super::graph::{Shape, Ty};
use super::rules::{typing, typing_beyond as rule};
use crate::objects::syntax::{Binder, Collection, Former, Kind, Operands, Operator, Spelling, Term};
use crate::source::{Result, Span};

impl Checker<'_> {
    /// An operator, or for `None`, `[]`.
    pub(super) fn polymorphic_constant(&mut self, operator: Option<Operator>, term: &Term) -> Result<Ty> {
        self.recorder.by(typing::CONST);
        let compares_any =
            matches!(operator, Some(Operator::Equal(Operands::Basic) | Operator::NotEqual(Operands::Basic)));
        match self.guesses.compared.get(&term.site()) {
            Some(&operand) if compares_any && self.types.is_basic(operand) => {
                Ok(self.types.function(&[operand; 2], Ty::BOOL))
            }
            _ => {
                let scheme = self.types.constant(operator);
                self.instantiate(&scheme, term)
            }
        }
    }

    pub(super) fn data_rule(&mut self, term: &Term) -> Result<Ty> {
        match term.kind() {
            Kind::Parts(Collection::Tuple, ..) => {
                self.recorder.by(rule::TUPLE);
                let parts = term.parts().map(|part| self.term(part)).collect::<Result<Vec<Ty>>>()?;
                Ok(self.types.data(Former::Tuple, &parts))
            }
            Kind::Parts(Collection::List, first, rest) => self.list(first, rest),
            Kind::Sequence(first, second) => {
                self.recorder.by(rule::SEQ);
                self.term(first).and_then(|_| self.term(second))
            }
            Kind::While(test, body) => {
                self.recorder.by(rule::WHILE);
                self.check_fit(test, Ty::BOOL, Role::Condition(Spelling::If))?;
                self.term(body).map(|_| Ty::UNIT)
            }
            Kind::Cond(_, test, branch, _) => {
                self.recorder.by(rule::COND_1);
                self.check_fit(test, Ty::BOOL, Role::Condition(Spelling::If))?;
                self.check_fit(branch, Ty::UNIT, Role::OnlyBranch).map(|()| Ty::UNIT)
            }
            Kind::SetAttribute(attribute, value) => self.assignment(attribute, value),
            Kind::Location(location) => {
                Ok(self.types.data(Former::Ref, &[self.guesses.cells[&location.id()]]))
            }
            Kind::Cell(location) => Ok(self.guesses.cells[&location.id()]),
            _ => unreachable!("`apply_rule` has the other terms"),
        }
    }

    fn list(&mut self, first: &Term, rest: &Term) -> Result<Ty> {
        self.recorder.by(rule::LIST);
        let mut element = self.term(first)?;
        for next in rest.parts() {
            let ty = self.term(next)?;
            element = self.types.bound_of(Bound::Join, element, ty).map_err(|difference| {
                let error = self.label_type(
                    type_error("the elements of this list have no common type"),
                    next.span(),
                    "has type",
                    ty,
                );
                let error = self.label_type(error, first.span(), "the earlier ones have type", element);
                self.with_difference(error, &difference)
            })?;
        }
        Ok(self.types.data(Former::List, &[element]))
    }

    fn assignment(&mut self, attribute: &Term, value: &Term) -> Result<Ty> {
        self.recorder.by(rule::ATTR_SET);
        let (Kind::Attribute { name, .. }, Some(declared)) = (attribute.kind(), self.attribute(attribute))
        else {
            return Err(self.unbound(attribute));
        };
        if !declared.is_mutable {
            return Err(type_error(format!("the attribute `{name}` is not mutable"))
                .label(attribute.span(), "so it cannot be assigned to")
                .help(format!(
                    "write `val mutable {name}`, or make a changed copy with `{{< {name} = … >}}`"
                )));
        }
        self.check_fit(value, declared.ty, Role::Update(*name)).map(|()| Ty::UNIT)
    }

    /// A pattern needs a tuple of its own size.
    pub(super) fn check_pattern(&mut self, binder: &Binder, ty: Ty, place: Span) -> Result<()> {
        let size = binder.parts.len();
        if size == 0
            || matches!(self.types.shape(ty), Shape::Data(Former::Tuple, parts) if parts.len() == size)
        {
            return Ok(());
        }
        Err(self.label_type(
            type_error(format!("`{}` needs a tuple of {size}", binder.name)),
            place,
            "has type",
            ty,
        ))
    }
}
