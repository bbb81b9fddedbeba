//! Well-typed chains of classes with `Self`, without other annotations than a binary method needs.
//!
//! Class `c2` inherits from `c1`, and that from `c0`. Each adds members that are named after its level: `c1` has the
//! attribute `a1`, and the methods `get1`, which gives a number, `next1`, which gives `Self`, and `with1`, which takes one.

use crate::source::wording::joined;
use crate::theorems::dice::Dice;

/// A term of type `int`.
pub fn program(dice: &mut Dice) -> String {
    let last = 1 + dice.below(3);
    let classes: String = (0..=last).map(|level| class(dice, level)).collect();
    let argument = dice.below(4);
    let outside = Place { levels: last + 1, is_in_method: false };
    format!("{classes}let o = new c{last} {argument} in {}", outside.number(dice, "o", 3))
}

fn class(dice: &mut Dice, level: usize) -> String {
    let place = Place { levels: level, is_in_method: true };
    let mut methods = vec![
        format!("get{level} = a{level}"),
        format!("next{level} = {{< a{level} = {} >}}", place.number(dice, "self", 1)),
        format!("with{level} (o : Self) = {}", place.object(dice, "o", 2)),
    ];
    let mut base = String::new();
    if level > 0 {
        base = format!("inherit c{} (n + 1);", level - 1);
        methods.extend(overrides(dice, level));
    }
    let methods = joined(dice.shuffled(methods).iter().map(|method| format!("method {method}")), "; ");
    format!("let c{level} n = class (self : Self) {base} val a{level} = n; {methods} end in ")
}

/// New bodies for some methods of one earlier level. Each calls only what it overrides, so that every program ends.
fn overrides(dice: &mut Dice, level: usize) -> Vec<String> {
    let old = dice.below(level);
    dice.subset(&[
        format!("get{old} = super#get{old} * 2 + a{level}"),
        format!("next{old} = if a{level} > 2 then super#next{old} else {{< a{level} = a{old} >}}"),
        format!("with{old} o = if o#get{level} > a{old} then super#with{old} o else o"),
    ])
}

/// Where a term stands.
struct Place {
    /// It may call the methods of so many levels.
    levels: usize,
    is_in_method: bool,
}

impl Place {
    /// A term of type `int`. `variable` is the name of an object.
    fn number(&self, dice: &mut Dice, variable: &str, fuel: usize) -> String {
        if self.levels == 0 {
            return "a0 + 1".into();
        }
        let object = self.object(dice, variable, fuel);
        format!("{object}#get{}", dice.below(self.levels))
    }

    /// A term that has the type of `variable`.
    fn object(&self, dice: &mut Dice, variable: &str, fuel: usize) -> String {
        let name = if self.is_in_method { dice.pick(&[variable, "self", "{< >}"]) } else { variable };
        if fuel == 0 || self.levels == 0 {
            return name.into();
        }
        let inner = self.object(dice, variable, fuel - 1);
        let level = dice.below(self.levels);
        match dice.below(4) {
            0 => format!("{inner}#next{level}"),
            1 => format!("({inner}#with{level} {})", self.object(dice, variable, fuel - 1)),
            2 if self.is_in_method => format!("(super#with{level} {inner})"),
            _ => format!("(if {inner}#get{level} > 3 then {name} else {inner})"),
        }
    }
}
