//! The types of the operators, and of `[]`.

use super::graph::{Scheme, Shape, Ty, Types};
use crate::objects::syntax::{Former, Operator};

impl Types {
    /// That of `[]` for `None`. `=` and `<>` are at `int` here.
    pub fn constant(&mut self, operator: Option<Operator>) -> Scheme {
        self.constants.get(&operator).cloned().unwrap_or_else(|| {
            let ty = self.build_constant(operator);
            let scheme = Scheme::new(self.variables(ty), ty);
            self.constants.insert(operator, scheme.clone());
            scheme
        })
    }

    pub fn function(&mut self, parameters: &[Ty], result: Ty) -> Ty {
        parameters.iter().rev().fold(result, |result, parameter| self.add(Shape::Arrow(*parameter, result)))
    }

    fn build_constant(&mut self, operator: Option<Operator>) -> Ty {
        use Operator::*;
        let any = self.declare();
        let [list, reference] = [Former::List, Former::Ref].map(|former| self.data(former, &[any]));
        let Some(operator) = operator else { return list };
        if let Some((size, index)) = operator.projection() {
            let parts: Vec<Ty> = (0..size).map(|_| self.declare()).collect();
            let tuple = self.data(Former::Tuple, &parts);
            return self.function(&[tuple], parts[usize::from(index)]);
        }
        let (parameters, result) = match operator {
            Not => return Ty::NEGATION,
            Cons => (vec![any, list], list),
            ConsPair => (vec![self.data(Former::Tuple, &[any, list])], list),
            Head => (vec![list], any),
            Tail => (vec![list], list),
            IsEmpty => (vec![list], Ty::BOOL),
            Concatenate => (vec![Ty::TEXT, Ty::TEXT], Ty::TEXT),
            StringOfInt => (vec![Ty::INT], Ty::TEXT),
            Ref => (vec![any], reference),
            Deref => (vec![reference], any),
            Assign => (vec![reference, any], Ty::UNIT),
            Increment | Decrement => (vec![self.data(Former::Ref, &[Ty::INT])], Ty::UNIT),
            _ if operator.is_comparison() => return Ty::COMPARISON,
            _ => return Ty::ARITHMETIC,
        };
        self.function(&parameters, result)
    }

    /// Whether `=` can compare values of this type.
    pub fn is_basic(&self, ty: Ty) -> bool {
        matches!(self.shape(ty), Shape::Int | Shape::Bool | Shape::Data(Former::Text, _))
    }
}
