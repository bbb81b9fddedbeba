//! The part of `typed` that makes and uses data and state.

use super::typed::{Generator, Scope};
use super::types::{BOOL, INT, MUTABLE, TEXT, Type, UNIT};
use crate::source::wording::joined;

fn of(former: &'static str, part: &Type) -> Type {
    Type::Data(former, vec![part.clone()])
}

impl Generator<'_> {
    /// The introduction of a tuple, list, reference, string or `()`.
    pub fn data(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> String {
        let form = self.dice.below(if fuel == 0 { 1 } else { 4 });
        let mut term = |ty: &Type| self.term(ty, scope, fuel);
        match (ty, form) {
            (Type::Data("*", parts), _) => joined(parts.iter().map(term), ", "),
            (Type::Data("ref", parts), _) => format!("(ref {} : {ty})", term(&parts[0])),
            (Type::Data(..), 0) => format!("([] : {ty})"),
            (Type::Data(_, parts), 1) => format!("[{}; {}]", term(&parts[0]), term(&parts[0])),
            (Type::Data(_, parts), 2) => format!("{} :: {}", term(&parts[0]), term(ty)),
            (Type::Data(_, parts), _) => format!("tl (cons ({}, {}))", term(&parts[0]), term(ty)),
            (Type::Base("string"), 0 | 1) => format!("string_of_int {}", term(&INT)),
            (Type::Base("string"), _) => format!("{} ^ {}", term(&TEXT), term(&TEXT)),
            _ => "()".into(),
        }
    }

    /// A term of any type that takes data apart, or has an effect on the way.
    pub fn use_of_data(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> String {
        let (other, name, form) = (self.any_type(), self.fresh_name(), self.dice.below(13));
        let (pair, cell) = (Type::Data("*", vec![ty.clone(), other.clone()]), of("ref", ty));
        let mut term = |ty: &Type, scope: &Scope| self.term(ty, scope, fuel);
        match (form, scope.attributes.get(MUTABLE)) {
            (0..=5, Some(content)) => format!("{MUTABLE} <- {}; {}", term(content, scope), term(ty, scope)),
            (0, _) => format!("fst {}", term(&pair, scope)),
            (1, _) => format!("snd {}", term(&Type::Data("*", vec![other, ty.clone()]), scope)),
            (2, _) => format!("#3_2 {}", term(&Type::Data("*", vec![INT, ty.clone(), other]), scope)),
            (3, _) => format!("!({})", term(&cell, scope)),
            (4 | 5, _) => {
                let inner = scope.with(&name, ty).with("y", &other);
                let (bound, body) = (term(&pair, scope), term(ty, &inner));
                match form {
                    4 => format!("let ({name}, y)«: {pair} » = {bound} in {body}"),
                    _ => format!("(λ({name}, y)«: {pair}». {body}) {bound}"),
                }
            }
            (6 | 7, _) => {
                let (list, inner) = (of("list", ty), scope.with(&name, &of("list", ty)));
                format!(
                    "let {name}«: {list} » = {} in if is_empty {name} then {} else hd {name}",
                    term(&list, scope),
                    term(ty, &inner)
                )
            }
            (8 | 9, _) => {
                let (first, inner) = (term(&cell, scope), scope.with(&name, &cell));
                format!(
                    "let {name}«: {cell} » = {first} in {} := {}; !{name}",
                    term(&cell, &inner),
                    term(ty, &inner)
                )
            }
            (10, _) => {
                format!("(if {} then {}); {}", term(&BOOL, scope), term(&UNIT, scope), term(ty, scope))
            }
            (11, _) => {
                let compared = if other == BOOL { BOOL } else { TEXT };
                let [left, right, yes, no] = [&compared, &compared, ty, ty].map(|ty| term(ty, scope));
                format!("if {left} = {right} then {yes} else {no}")
            }
            _ => format!(
                "let {name} = ref 2 in while !{name} > 0 do {}; decr {name} done; {}",
                term(&other, scope),
                term(ty, scope)
            ),
        }
    }
}
