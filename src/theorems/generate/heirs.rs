//! Well-typed chains of classes with `Self`, without other annotations than a binary method needs.

use crate::source::wording::joined;
use crate::theorems::dice::Dice;

/// A term here may call the methods of the levels before this one. Each level adds an attribute `a`, and methods that give a number (`get`), give
/// `Self` (`next`) and take `Self` (`with`), all named after the level.
struct Level {
    number: usize,
    is_in_method: bool,
}

/// A term of type `int`.
pub fn program(dice: &mut Dice) -> String {
    let (depth, mut text) = (1 + dice.below(3), String::new());
    for number in 0..=depth {
        let level = Level { number, is_in_method: true };
        let mut methods = vec![
            format!("get{number} = a{number}"),
            format!("next{number} = {{< a{number} = {} >}}", level.number(dice, "self", 1)),
            format!("with{number} (o : Self) = {}", level.object(dice, "o", 2)),
        ];
        // An override calls only what it overrides, so that every program ends.
        if let Some(old) = (number > 0).then(|| dice.below(number)) {
            let overrides = [
                format!("get{old} = super#get{old} * 2 + a{number}"),
                format!("next{old} = if a{number} > 2 then super#next{old} else {{< a{number} = a{old} >}}"),
                format!("with{old} o = if o#get{number} > a{old} then super#with{old} o else o"),
            ];
            methods.extend(dice.subset(&overrides));
        }
        let base = if number == 0 { String::new() } else { format!("inherit c{} (n + 1);", number - 1) };
        let methods = joined(dice.shuffled(methods).iter().map(|method| format!("method {method}")), "; ");
        text += &format!("let c{number} n = class (self : Self) {base} val a{number} = n; {methods} end in ");
    }
    let outside = Level { number: depth + 1, is_in_method: false };
    format!("{text}let o = new c{depth} {} in {}", dice.below(4), outside.number(dice, "o", 3))
}

impl Level {
    fn number(&self, dice: &mut Dice, this: &str, fuel: usize) -> String {
        match self.number {
            0 => "a0 + 1".into(),
            known => format!("{}#get{}", self.object(dice, this, fuel), dice.below(known)),
        }
    }

    fn object(&self, dice: &mut Dice, this: &str, fuel: usize) -> String {
        let name = if self.is_in_method { dice.pick(&[this, "self", "{< >}"]) } else { this };
        let (Some(fuel), 1..) = (fuel.checked_sub(1), self.number) else { return name.into() };
        let (inner, level) = (self.object(dice, this, fuel), dice.below(self.number));
        match dice.below(4) {
            0 => format!("{inner}#next{level}"),
            1 => format!("({inner}#with{level} {})", self.object(dice, this, fuel)),
            2 if self.is_in_method => format!("(super#with{level} {inner})"),
            _ => format!("(if {inner}#get{level} > 3 then {name} else {inner})"),
        }
    }
}
