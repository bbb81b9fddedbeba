//! The types of the operators, and of the empty list.

use super::graph::{Scheme, Ty, Types};
use crate::objects::syntax::{Former, Operator};

impl Types {
    /// `'a list`
    pub fn type_of_empty_list(&mut self) -> Scheme {
        self.constant(None)
    }

    /// `=` and `<>` compare integers here. Their other types are in `side_conditions`.
    pub fn type_of_operator(&mut self, operator: Operator) -> Scheme {
        self.constant(Some(operator))
    }

    /// The type of an operator, or that of `[]` if there is none. Each is built only once.
    fn constant(&mut self, operator: Option<Operator>) -> Scheme {
        if let Some(known) = self.constants.get(&operator) {
            return known.clone();
        }
        let ty = match operator {
            Some(operator) => self.build_type_of(operator),
            None => {
                let element = self.declare();
                self.data(Former::List, &[element])
            }
        };
        let scheme = Scheme::new(self.variables(ty), ty);
        self.constants.insert(operator, scheme.clone());
        scheme
    }

    fn build_type_of(&mut self, operator: Operator) -> Ty {
        let any = self.declare();
        let list = self.data(Former::List, &[any]);
        let reference = self.data(Former::Ref, &[any]);
        match operator {
            Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Divide | Operator::Modulo => {
                Ty::ARITHMETIC
            }
            Operator::Equal(_) | Operator::NotEqual(_) => Ty::COMPARISON,
            Operator::Less | Operator::Greater | Operator::LessEqual | Operator::GreaterEqual => {
                Ty::COMPARISON
            }
            Operator::Not => Ty::NEGATION,
            Operator::First => self.type_of_projection(2, 0),
            Operator::Second => self.type_of_projection(2, 1),
            Operator::Project { size, index } => self.type_of_projection(size, index),
            Operator::Cons => self.function(&[any, list], list),
            Operator::ConsPair => {
                let pair = self.data(Former::Tuple, &[any, list]);
                self.function(&[pair], list)
            }
            Operator::Head => self.function(&[list], any),
            Operator::Tail => self.function(&[list], list),
            Operator::IsEmpty => self.function(&[list], Ty::BOOL),
            Operator::Concatenate => self.function(&[Ty::TEXT, Ty::TEXT], Ty::TEXT),
            Operator::StringOfInt => self.function(&[Ty::INT], Ty::TEXT),
            Operator::Ref => self.function(&[any], reference),
            Operator::Deref => self.function(&[reference], any),
            Operator::Assign => self.function(&[reference, any], Ty::UNIT),
            Operator::Increment | Operator::Decrement => {
                let counter = self.data(Former::Ref, &[Ty::INT]);
                self.function(&[counter], Ty::UNIT)
            }
        }
    }

    /// `'a1 * … * 'an → 'ai`, for tuples of this size and the part at this index.
    fn type_of_projection(&mut self, size: u16, index: u16) -> Ty {
        let parts: Vec<Ty> = (0..size).map(|_| self.declare()).collect();
        let tuple = self.data(Former::Tuple, &parts);
        self.function(&[tuple], parts[usize::from(index)])
    }
}
