//! The forms that make and use tuples, lists, strings and state.

use super::generator::Generator;
use super::scope::Scope;
use crate::source::wording::joined;
use crate::theorems::generate::types::{MUTABLE, Type};
use std::rc::Rc;

impl Generator<'_> {
    /// The introduction of a tuple, list, reference, string or `()`.
    pub fn data(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> String {
        let form = self.dice.below(if fuel == 0 { 1 } else { 4 });
        let mut term = |ty: &Type| self.term(ty, scope, fuel);
        match (ty, form) {
            (Type::Tuple(parts), _) => joined(parts.iter().map(term), ", "),
            (Type::Ref(content), _) => format!("(ref {} : {ty})", term(content)),
            (Type::List(_), 0) => format!("([] : {ty})"),
            (Type::List(element), 1) => format!("[{}; {}]", term(element), term(element)),
            (Type::List(element), 2) => format!("{} :: {}", term(element), term(ty)),
            (Type::List(element), _) => format!("tl (cons ({}, {}))", term(element), term(ty)),
            (Type::Text, 0 | 1) => format!("string_of_int {}", term(&Type::Int)),
            (Type::Text, _) => format!("{} ^ {}", term(&Type::Text), term(&Type::Text)),
            _ => "()".into(),
        }
    }

    /// A term of any type that takes data apart, or has an effect on the way.
    pub fn use_of_data(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> String {
        let other = self.any_type();
        let name = self.fresh_name();
        let form = self.dice.below(13);
        let mut term = |ty: &Type| self.term(ty, scope, fuel);
        if let Some(content) = scope.attributes.get(MUTABLE)
            && form <= 5
        {
            return format!("{MUTABLE} <- {}; {}", term(content), term(ty));
        }
        match form {
            0 => format!("fst {}", term(&Type::Tuple(vec![ty.clone(), other]))),
            1 => format!("snd {}", term(&Type::Tuple(vec![other, ty.clone()]))),
            2 => format!("#3_2 {}", term(&Type::Tuple(vec![Type::Int, ty.clone(), other]))),
            3 => format!("!({})", term(&Type::Ref(Rc::new(ty.clone())))),
            4 | 5 => {
                let pair = Type::Tuple(vec![ty.clone(), other.clone()]);
                let bound = term(&pair);
                let body = self.term(ty, &scope.with(&name, ty).with("y", &other), fuel);
                if form == 4 {
                    format!("let ({name}, y)«: {pair} » = {bound} in {body}")
                } else {
                    format!("(λ({name}, y)«: {pair}». {body}) {bound}")
                }
            }
            6 | 7 => self.head_of_list(&name, ty, scope, fuel),
            8 | 9 => self.assignment(&name, ty, scope, fuel),
            10 => format!("(if {} then {}); {}", term(&Type::Bool), term(&Type::Unit), term(ty)),
            11 => {
                let compared = if other == Type::Bool { Type::Bool } else { Type::Text };
                format!("if {} = {} then {} else {}", term(&compared), term(&compared), term(ty), term(ty))
            }
            _ => format!(
                "let {name} = ref 2 in while !{name} > 0 do {}; decr {name} done; {}",
                term(&other),
                term(ty)
            ),
        }
    }

    fn head_of_list(&mut self, name: &str, ty: &Type, scope: &Scope, fuel: usize) -> String {
        let list = Type::List(Rc::new(ty.clone()));
        let bound = self.term(&list, scope, fuel);
        let otherwise = self.term(ty, &scope.with(name, &list), fuel);
        format!("let {name}«: {list} » = {bound} in if is_empty {name} then {otherwise} else hd {name}")
    }

    /// Reads a cell after an assignment, which may or may not be to that cell.
    fn assignment(&mut self, name: &str, ty: &Type, scope: &Scope, fuel: usize) -> String {
        let cell = Type::Ref(Rc::new(ty.clone()));
        let bound = self.term(&cell, scope, fuel);
        let inner = scope.with(name, &cell);
        let target = self.term(&cell, &inner, fuel);
        let value = self.term(ty, &inner, fuel);
        format!("let {name}«: {cell} » = {bound} in {target} := {value}; !{name}")
    }
}
