//! What a language has, and random types of that language.
//!
//! `depth` is how many more levels a type may have, and `binders` counts the μ around it, whose variables it may use.

use super::tree::{Class, MUTABLE, Members, Type, arrow};
use crate::settings::Language;
use crate::theorems::dice::Dice;
use std::rc::Rc;

// There are few names, so that random types often have the same members.
pub const METHODS: [&str; 3] = ["m", "n", "k"];
pub const ATTRIBUTES: [&str; 3] = ["a", "b", "c"];

/// What a generated program may use.
#[derive(Clone, Copy)]
pub struct Features {
    pub objects: bool,
    pub recursive_types: bool,
    pub classes: bool,
    pub subsumption: bool,
    pub coercions: bool,
    /// `super`, data and state.
    pub extensions: bool,
}

impl Features {
    /// `lf` has none of them, so it gets the simply typed terms.
    pub fn of(language: Language) -> Features {
        use Language::*;
        Features {
            objects: language != Lf,
            recursive_types: matches!(language, Lrt | Lsrt | Ltc | Auto),
            classes: matches!(language, Ltc | Auto),
            extensions: language == Auto,
            subsumption: matches!(language, Lsub | Lsrt | Ltc | Auto),
            coercions: matches!(language, Lsub | Lco | Lsrt | Ltc | Auto),
        }
    }

    /// A closed type.
    pub fn any_type(self, dice: &mut Dice, depth: usize) -> Type {
        if self.classes && depth > 0 && dice.one_in(8) {
            let this = self.object_type(dice, depth - 1, 0);
            let methods = some_of(dice, &this.methods());
            let attributes = self.attributes(dice);
            return Type::Class(Rc::new(Class { this, attributes, methods }));
        }
        self.open_type(dice, depth, 0)
    }

    pub fn attributes(self, dice: &mut Dice) -> Members {
        let has_mutable = self.extensions && dice.one_in(2);
        let mut names = dice.subset(&ATTRIBUTES);
        if has_mutable {
            names.push(MUTABLE);
        }
        names.into_iter().map(|name| (name, self.open_type(dice, 1, 0))).collect()
    }

    /// Any type but that of a class.
    fn open_type(self, dice: &mut Dice, depth: usize, binders: usize) -> Type {
        if self.extensions && depth > 0 && dice.one_in(3) {
            return self.data_type(dice, depth - 1, binders);
        }
        if self.extensions && dice.one_in(12) {
            return Type::Text;
        }
        match dice.below(if depth == 0 { 3 } else { 8 }) {
            1 | 2 if binders > 0 => Type::Variable(dice.below(binders)),
            3 | 4 => self.function_type(dice, depth - 1, binders),
            5.. if self.objects => self.object_type(dice, depth - 1, binders),
            _ => dice.pick(&[Type::Int, Type::Int, Type::Int, Type::Bool, Type::Bool, Type::Unit]),
        }
    }

    fn data_type(self, dice: &mut Dice, depth: usize, binders: usize) -> Type {
        let form = dice.below(5);
        let mut part = || self.open_type(dice, depth, binders);
        match form {
            0 => Type::Tuple(vec![part(), part()]),
            1 => Type::Tuple(vec![part(), part(), part()]),
            2 => Type::List(Rc::new(part())),
            _ => Type::Ref(Rc::new(part())),
        }
    }

    fn function_type(self, dice: &mut Dice, depth: usize, binders: usize) -> Type {
        self.maybe_recursive(dice, binders, 6, |dice, binders| {
            let parameter = self.open_type(dice, depth, binders);
            let result = self.open_type(dice, depth, binders);
            arrow(&parameter, &result)
        })
    }

    pub fn object_type(self, dice: &mut Dice, depth: usize, binders: usize) -> Type {
        self.maybe_recursive(dice, binders, 2, |dice, binders| {
            let names = dice.subset(&METHODS);
            Type::Object(names.into_iter().map(|name| (name, self.open_type(dice, depth, binders))).collect())
        })
    }

    /// Puts a μ around `body`, once in `rarity` times.
    fn maybe_recursive(
        self,
        dice: &mut Dice,
        binders: usize,
        rarity: usize,
        body: impl Fn(&mut Dice, usize) -> Type,
    ) -> Type {
        if self.recursive_types && dice.one_in(rarity) {
            Type::Mu(binders, Rc::new(body(dice, binders + 1)))
        } else {
            body(dice, binders)
        }
    }

    pub fn subtype(self, dice: &mut Dice, ty: &Type) -> Type {
        self.related(dice, ty, true)
    }

    pub fn supertype(self, dice: &mut Dice, ty: &Type) -> Type {
        self.related(dice, ty, false)
    }

    /// A subtype of a closed type if `is_below`, and else a supertype.
    pub fn related(self, dice: &mut Dice, ty: &Type, is_below: bool) -> Type {
        let may_change = dice.one_in(2) || dice.one_in(2);
        if !may_change {
            return ty.clone();
        }
        match ty.unfolded() {
            Type::Arrow(parameter, result) => {
                let parameter = self.related(dice, &parameter, !is_below);
                let result = self.related(dice, &result, is_below);
                arrow(&parameter, &result)
            }
            Type::Tuple(parts) => {
                Type::Tuple(parts.iter().map(|part| self.related(dice, part, is_below)).collect())
            }
            Type::List(element) => Type::List(Rc::new(self.related(dice, &element, is_below))),
            Type::Object(methods) => Type::Object(self.related_methods(dice, methods, is_below)),
            invariant => invariant,
        }
    }

    /// Changes the type of one method. Going down it may also add one, and going up it may drop one.
    fn related_methods(self, dice: &mut Dice, mut methods: Members, is_below: bool) -> Members {
        let name = dice.pick(&METHODS);
        if let Some(old) = methods.remove(name) {
            if is_below || dice.one_in(2) {
                methods.insert(name, self.related(dice, &old, is_below));
            }
        } else if is_below {
            methods.insert(name, self.any_type(dice, 1));
        }
        methods
    }
}

/// About half of the members.
pub fn some_of(dice: &mut Dice, members: &Members) -> Members {
    members.clone().into_iter().filter(|_| dice.one_in(2)).collect()
}
