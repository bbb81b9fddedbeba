//! Programs without annotations that are likely to have a type, and that lean on subtyping to have it.

use crate::source::wording::joined;
use crate::theorems::dice::Dice;

/// What the programs may use.
pub const PRELUDE: &str = "let p = object method x = 1 end
let cp = object method x = 2; method y = 3 end
let q = object method y = 0; method m z = z end
let either a b = if true then a else b
let base = class (self : Self) method x = 1; method m z = if z#x > 0 then z else cp; method n = self end";

/// One program in two orders: of its methods, its branches and its arguments.
#[derive(Clone)]
pub struct Program(pub [String; 2]);

impl From<&str> for Program {
    fn from(text: &str) -> Program {
        Program([text.into(), text.into()])
    }
}

fn each(write: impl Fn(usize) -> String) -> Program {
    Program([0, 1].map(|order| format!("({})", write(order))))
}

#[derive(Clone, Default)]
struct Scope {
    variables: Vec<String>,
    /// Self, the attribute and each `super#m`.
    members: Vec<String>,
}

impl Scope {
    fn with(&self, count: usize) -> (Vec<String>, Scope) {
        let names: Vec<String> =
            (0..count).map(|index| format!("v{}", self.variables.len() + index)).collect();
        (names.clone(), Scope { variables: [self.variables.clone(), names].concat(), ..self.clone() })
    }
}

pub fn program(dice: &mut Dice) -> Program {
    term(dice, &Scope::default(), 4)
}

fn name(dice: &mut Dice, scope: &Scope) -> Program {
    let bound = [scope.variables.clone(), scope.members.clone()].concat();
    if bound.is_empty() || dice.one_in(3) {
        dice.pick(&["cp", "p", "cp", "q"]).into()
    } else {
        (*dice.pick(&bound)).into()
    }
}

fn term(dice: &mut Dice, scope: &Scope, fuel: usize) -> Program {
    let Some(fuel) = fuel.checked_sub(1) else { return name(dice, scope) };
    let part = |dice: &mut Dice| term(dice, scope, fuel).0;
    match dice.below(14) {
        0 => name(dice, scope),
        1..=3 => {
            let test =
                if dice.one_in(2) { "true".into() } else { format!("{}#x > 0", name(dice, scope).0[0]) };
            let [yes, no] = [part(dice), part(dice)];
            each(|order| match order {
                0 => format!("if {test} then {} else {}", yes[0], no[0]),
                _ => format!("if not ({test}) then {} else {}", no[1], yes[1]),
            })
        }
        4 => {
            let arguments = [part(dice), part(dice)];
            each(|order| format!("either {} {}", arguments[order][order], arguments[1 - order][order]))
        }
        5 | 6 => {
            let (names, inner) = scope.with(2);
            let (body, arguments) = (term(dice, &inner, fuel).0, [part(dice), part(dice)]);
            let is_named = dice.one_in(2);
            each(|order| {
                let function = format!("fun {} {} -> {}", names[order], names[1 - order], body[order]);
                let function =
                    if is_named { format!("let f = {function} in f") } else { format!("({function})") };
                format!("{function} {} {}", arguments[order][order], arguments[1 - order][order])
            })
        }
        7 => {
            let (names, inner) = scope.with(1);
            let (bound, body) = (part(dice), term(dice, &inner, fuel).0);
            each(|order| format!("let {} = {} in {}", names[0], bound[order], body[order]))
        }
        8 | 9 => {
            let (receiver, argument) =
                (if dice.one_in(2) { body(dice, scope, fuel).0 } else { part(dice) }, part(dice));
            each(|order| format!("{}#m {}", receiver[order], argument[order]))
        }
        10 => {
            let receiver = part(dice);
            each(|order| format!("let r = {} in if r#x > 0 then r else r", receiver[order]))
        }
        11 if scope.members.iter().any(|member| member == "a") => {
            let value = part(dice);
            each(|order| format!("{{< a = {} >}}", value[order]))
        }
        11 => {
            let receiver = body(dice, scope, fuel).0;
            each(|order| format!("{}#n", receiver[order]))
        }
        _ => body(dice, scope, fuel),
    }
}

/// Makes a cell in some roundabout way, and then tries to use it at two types.
pub fn polymorphic_cell(dice: &mut Dice) -> String {
    let mut maker = dice
        .pick(&[
            "let r = ref [] in object method put x = r := [x]; method get = hd !r end",
            "object val mutable l = []; method put x = l <- [x]; method get = hd l end",
            "new class val r = ref []; method put x = r := [x]; method get = hd !r end",
            "object method put x = (); method get = hd [] end",
        ])
        .to_string();
    for _ in 0..dice.below(4) {
        let wrapper = dice.pick(&[
            "let make u = ? in make ()",
            "let o = ? in o",
            "fst (?, 1)",
            "let (o, n) = (?, 1) in o",
            "(λo. o) (?)",
            "hd [?]",
            "(? : _)",
            "let c = class (self : Self) val o = ?; method put x = o#put x; method get = o#get end in new c",
            "let c o = class method put x = o#put x; method get = o#get end in let d = class inherit c (?) end in new d",
            "let d = class inherit (let o = ? in class method put x = o#put x; method get = o#get end) end in new d",
        ]);
        maker = wrapper.replace('?', &format!("({maker})"));
    }
    let (glue, second) = (dice.pick(&[" in ", ";;\n"]), dice.pick(&["1", "true"]));
    let alias = dice.pick(&["cell", "(λo. o) cell", "(cell : 'a)"]);
    let steps = [
        format!("let cell = {maker}"),
        format!("let same u = {alias}"),
        format!("let u = cell#put {second}"),
    ];
    format!("{}{glue}not (same ())#get", steps.join(glue))
}

/// An object, made in one of the ways that there are.
fn body(dice: &mut Dice, outer: &Scope, fuel: usize) -> Program {
    let starred = Scope { members: Vec::new(), ..outer.clone() };
    let (opening, closing) = dice.pick(&[
        ("object (self)", "end"),
        ("new class (self)", "end"),
        ("let c = class (self : Self)", "end in new c"),
        ("let c = class (self : Self) inherit base;", "end in new c"),
        ("object (self) inherit base;", "end"),
    ]);
    let mut scope = Scope { members: vec!["self".into(), "a".into()], ..starred.clone() };
    scope.members.extend(opening.contains("inherit").then(|| "super#n".into()));
    let (attribute, (parameters, inner)) = (term(dice, &starred, fuel.min(1)).0, scope.with(1));
    let methods = [
        ("x".to_string(), Program::from("1")),
        (format!("m {}", parameters[0]), term(dice, &inner, fuel)),
        (if opening.contains("inherit") { "k" } else { "n" }.to_string(), term(dice, &scope, fuel)),
    ];
    let orders = [methods.to_vec(), dice.shuffled(methods.to_vec())];
    each(|order| {
        let methods = orders[order].iter().map(|(head, body)| format!("method {head} = {}", body.0[order]));
        format!("{opening} val a = {}; {} {closing}", attribute[order], joined(methods, "; "))
    })
}
