//! The forms that belong to one kind of type, such as `+` for `int` and `λ` for a function.

use super::generator::Generator;
use super::scope::{Scope, VARIABLES};
use crate::theorems::generate::types::{Class, Members, Type};

impl Generator<'_> {
    /// A term for when the fuel has run out: mostly a name if one fits, and else a constant or a bare value.
    pub fn smallest(&mut self, ty: &Type, scope: &Scope) -> String {
        let fitting: Vec<&str> = scope
            .usables()
            .rev()
            .filter(|usable| self.fits(&usable.ty, ty))
            .map(|usable| usable.text.as_str())
            .collect();
        if !fitting.is_empty() && !self.dice.one_in(6) {
            return self.dice.pick(&fitting).into();
        }
        match ty {
            Type::Int => self.dice.pick(&["1", "2", "0", "7", "(-3)", "4611686018427387903"]).into(),
            Type::Bool => self.dice.pick(&["true", "false"]).into(),
            Type::Text => self.dice.pick(&[r#""a""#, r#""""#, r#""\"λ;; (*\n""#]).into(),
            Type::Unit => "()".into(),
            // The `rec` provides a name that fits, so that a recursive type gets a finite term.
            Type::Mu(..) => {
                let name = self.fresh_name();
                format!("(rec {name}«: {ty}». {})", self.introduction(ty, &scope.with(&name, ty), 0))
            }
            _ => format!("({})", self.introduction(ty, scope, 0)),
        }
    }

    /// A term by the rule that introduces `ty`.
    pub fn introduction(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> String {
        match ty.unfolded() {
            Type::Int => self.infix(&Type::Int, &["+", "-", "*", "+", "-", "*", "/", "mod"], scope, fuel),
            // Without fuel it has to be a comparison, since the other forms need more Booleans.
            Type::Bool => match fuel % 3 {
                0 => self.infix(&Type::Int, &["=", "<", ">", "<=", ">=", "<>"], scope, fuel),
                1 => self.infix(&Type::Bool, &["&&", "||"], scope, fuel),
                _ => format!("not {}", self.term(&Type::Bool, scope, fuel)),
            },
            Type::Arrow(parameter, result) => self.function(&parameter, &result, scope, fuel),
            Type::Object(methods) => {
                let attributes = if fuel == 0 { Members::new() } else { self.features.attributes(self.dice) };
                self.object(&Class { this: ty.clone(), attributes, methods }, scope, fuel)
            }
            Type::Class(class) => self.class(&class, scope, fuel),
            other => self.data(&other, scope, fuel),
        }
    }

    fn infix(&mut self, operand: &Type, signs: &[&str], scope: &Scope, fuel: usize) -> String {
        let sign = self.dice.pick(signs);
        let left = self.term(operand, scope, fuel);
        let right = self.term(operand, scope, fuel);
        format!("{left} {sign} {right}")
    }

    /// A λ, or an operator that has one of its operands.
    fn function(&mut self, parameter: &Type, result: &Type, scope: &Scope, fuel: usize) -> String {
        if *parameter == Type::Int && *result == Type::Int && self.dice.one_in(3) {
            let sign = self.dice.pick(&["+", "-", "*"]);
            return format!("({sign}) {}", self.term(&Type::Int, scope, fuel));
        }
        let name = self.dice.pick(&VARIABLES);
        let body = self.term(result, &scope.with(name, parameter), fuel);
        format!("λ{name}«: {parameter}». {body}")
    }
}
