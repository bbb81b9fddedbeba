//! What is kept while one program is generated: its language, its flaws, and the names that have been used.

use crate::theorems::dice::Dice;
use crate::theorems::generate::types::{Features, Type};
use std::rc::Rc;

pub(super) struct Generator<'a> {
    pub dice: &'a mut Dice,
    pub features: Features,
    /// How many subterms may still get a type that is slightly wrong.
    flaws_left: usize,
    /// It differs from program to program, because likely flaws are all used up near the root.
    pub rarity_of_flaws: usize,
    fresh_names: usize,
}

impl<'a> Generator<'a> {
    pub fn new(dice: &'a mut Dice, features: Features, flaws: usize) -> Generator<'a> {
        let rarity_of_flaws = dice.pick(&[4, 20, 100]);
        Generator { dice, features, flaws_left: flaws, rarity_of_flaws, fresh_names: 0 }
    }

    pub fn any_type(&mut self) -> Type {
        self.features.any_type(self.dice, 2)
    }

    pub fn subtype(&mut self, ty: &Type) -> Type {
        self.features.subtype(self.dice, ty)
    }

    /// Whether a term of the `actual` type may stand where the other is `wanted`.
    pub fn fits(&self, actual: &Type, wanted: &Type) -> bool {
        if self.features.subsumption { actual.is_below(wanted) } else { actual.is_same_tree(wanted) }
    }

    /// Whether to make a mistake here. That happens once in `rarity` times, as long as flaws are left.
    pub fn takes_flaw(&mut self, rarity: usize) -> bool {
        let is_taken = self.flaws_left > 0 && self.dice.one_in(rarity);
        if is_taken {
            self.flaws_left -= 1;
        }
        is_taken
    }

    /// A type that a careless checker might take for `ty`.
    pub fn slightly_wrong(&mut self, ty: &Type) -> Type {
        if self.dice.one_in(2)
            && let Type::Ref(content) = ty
        {
            return Type::Ref(Rc::new(self.subtype(content)));
        }
        if self.dice.one_in(5) { self.any_type() } else { self.features.supertype(self.dice, ty) }
    }

    pub fn fresh_name(&mut self) -> String {
        self.fresh_names += 1;
        format!("r{}", self.fresh_names)
    }
}
