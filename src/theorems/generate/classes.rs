//! Programs that pass classes with state around, and then put what they got to the test.
//!
//! Many of them have no type, and would get stuck if they were accepted. In the templates, `?` stands for a class.

use crate::theorems::dice::Dice;

/// Joins definitions and a last term, either as phrases of their own or into one term.
fn program(dice: &mut Dice, definitions: &[String], last: &str) -> String {
    let glue = dice.pick(&[";;\n", " in "]);
    format!("{}{glue}{last}", definitions.join(glue))
}

fn mutability(dice: &mut Dice) -> &'static str {
    dice.pick(&["", "mutable "])
}

/// A function takes a class with the attribute `a`, whose written type may be a variable, and hands on its value.
/// Any of the attributes on the way may be mutable.
pub fn through_a_function(dice: &mut Dice) -> String {
    let written = dice.pick(&["'a", "_", "int"]);
    let expected = mutability(dice);
    let given = if dice.one_in(3) { mutability(dice) } else { expected };
    let source = passed_on(dice, "c", expected);
    let reader = dice.pick(&[
        "(object inherit ? method m = a end)#m",
        "(new class (self : Self) inherit a from ? method m = a end)#m",
        "(object (self) inherit ? method m = a method copy = {< a = a >} end)#copy#m",
        "(object inherit ? method m = a <- a; a end)#m",
    ]);
    let definitions = [
        format!("let get (c : ζ(<> : attr {expected}a: {written})) = {}", reader.replace('?', &source)),
        format!("let v = get {}", class_with_attribute(given)),
    ];
    let holder = format!("object val {}b = v", mutability(dice));
    let last = match dice.below(4) {
        0 => format!("({holder} method set = b <- 2; b + 1 end)#set"),
        1 => format!("({holder} method set = {{< b = 2 >}} method b = b + 1 end)#set#b"),
        2 => "let c = class val b = v end in (object inherit c method set = b <- 2 end)#set".into(),
        _ => "v + 1".into(),
    };
    program(dice, &definitions, &last)
}

fn class_with_attribute(mutability: &str) -> String {
    format!("(class (self : <>) val {mutability}a = 1 end)")
}

/// The class of this name, maybe after it has been through a polymorphic function, an heir or a join.
fn passed_on(dice: &mut Dice, name: &str, its_mutability: &str) -> String {
    match dice.below(6) {
        0..=2 => name.into(),
        3 => format!("(let same x = x in same {name})"),
        4 => format!("(class (self : <>) inherit a from {name} end)"),
        _ => {
            let other = if dice.one_in(2) { mutability(dice) } else { its_mutability };
            format!("(if false then {name} else {})", class_with_attribute(other))
        }
    }
}

/// A recursive class gets a cell from an instance of itself, binds it by `let`, writes to it and reads it.
pub fn instantiating_itself(dice: &mut Dice) -> String {
    let argument = dice.pick(&["", " ()"]);
    let holder = dice.pick(&[
        "method r = ref []",
        "inherit (λheld. class method r = held end) (ref []);",
        "val held = ref [] method r = held",
        "val mutable held = ref [] method r = held",
    ]);
    let source = dice
        .pick(&[
            "(new ?)#r",
            "let o = new ? in o#r",
            "(λu. (new ?)#r) ()",
            "fst ((new ?)#r, 0)",
            "self#r",
            "{< >}#r",
        ])
        .replace('?', &format!("c{argument}"));
    let written = dice.pick(&["1", "true"]);
    let row = format!("{holder} method test = let k = {source} in k := [{written}]; hd !k + 1");
    let this = dice.pick(&["(self : Self)", "(self)"]);
    let last = dice
        .pick(&["(new ?)#test", "(object inherit ? end)#test", "let o = new ? in o#r := [true]; o#test"])
        .replace('?', &format!("c{argument}"));
    match dice.below(3) {
        0 => format!("class c{argument} = object (self) {row} end;;\n{last}"),
        1 => program(dice, &[format!("let rec c{argument} = class {this} {row} end")], &last),
        _ => {
            let parameter = if argument.is_empty() { "" } else { "λ(). " };
            program(dice, &[format!("let c = rec c. {parameter}class {this} {row} end")], &last)
        }
    }
}
