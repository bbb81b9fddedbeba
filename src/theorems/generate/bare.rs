//! Programs without annotations that are likely to have a type, and that lean on subtyping to have it.

use crate::source::wording::joined;
use crate::theorems::dice::Dice;
use std::ops::Index;

/// What the programs may use.
pub const PRELUDE: &str = "let p = object method x = 1 end
let cp = object method x = 2; method y = 3 end
let q = object method y = 0; method m z = z end
let either a b = if true then a else b
let base = class (self : Self) method x = 1; method m z = if z#x > 0 then z else cp; method n = self end";

/// One program in two orders: of its methods, its branches and its arguments. Both should get the same verdict.
#[derive(Clone)]
pub struct Program(pub [String; 2]);

#[derive(Clone, Copy)]
enum Order {
    AsDrawn,
    Swapped,
}

impl Order {
    /// The two texts side by side, in this order.
    fn arrange(self, first: &str, second: &str) -> String {
        match self {
            Order::AsDrawn => format!("{first} {second}"),
            Order::Swapped => format!("{second} {first}"),
        }
    }
}

impl Index<Order> for Program {
    type Output = str;

    fn index(&self, order: Order) -> &str {
        &self.0[order as usize]
    }
}

impl From<&str> for Program {
    fn from(text: &str) -> Program {
        Program([text.into(), text.into()])
    }
}

fn in_both_orders(write: impl Fn(Order) -> String) -> Program {
    Program([Order::AsDrawn, Order::Swapped].map(|order| format!("({})", write(order))))
}

#[derive(Clone, Default)]
struct Scope {
    variables: Vec<String>,
    /// Self, the attribute `a` and each `super#m`.
    members: Vec<String>,
}

impl Scope {
    /// Adds a new variable, and returns its name.
    fn bind(&mut self) -> String {
        let name = format!("v{}", self.variables.len());
        self.variables.push(name.clone());
        name
    }
}

pub fn program(dice: &mut Dice) -> Program {
    term(dice, &Scope::default(), 4)
}

/// A name in scope, or one of the prelude.
fn name(dice: &mut Dice, scope: &Scope) -> String {
    let bound: Vec<&String> = scope.variables.iter().chain(&scope.members).collect();
    if bound.is_empty() || dice.one_in(3) {
        dice.pick(&["cp", "p", "cp", "q"]).into()
    } else {
        dice.pick(&bound).clone()
    }
}

fn term(dice: &mut Dice, scope: &Scope, fuel: usize) -> Program {
    let Some(fuel) = fuel.checked_sub(1) else { return name(dice, scope).as_str().into() };
    match dice.below(14) {
        0 => name(dice, scope).as_str().into(),
        1..=3 => conditional(dice, scope, fuel),
        4 => {
            let first = term(dice, scope, fuel);
            let second = term(dice, scope, fuel);
            in_both_orders(|order| format!("either {}", order.arrange(&first[order], &second[order])))
        }
        5 | 6 => applied_function(dice, scope, fuel),
        7 => local_definition(dice, scope, fuel),
        8 | 9 => {
            let receiver = if dice.one_in(2) { object(dice, scope, fuel) } else { term(dice, scope, fuel) };
            let argument = term(dice, scope, fuel);
            in_both_orders(|order| format!("{}#m {}", &receiver[order], &argument[order]))
        }
        10 => {
            let receiver = term(dice, scope, fuel);
            in_both_orders(|order| format!("let r = {} in if r#x > 0 then r else r", &receiver[order]))
        }
        11 if scope.members.iter().any(|member| member == "a") => {
            let value = term(dice, scope, fuel);
            in_both_orders(|order| format!("{{< a = {} >}}", &value[order]))
        }
        11 => {
            let receiver = object(dice, scope, fuel);
            in_both_orders(|order| format!("{}#n", &receiver[order]))
        }
        _ => object(dice, scope, fuel),
    }
}

fn conditional(dice: &mut Dice, scope: &Scope, fuel: usize) -> Program {
    let test = if dice.one_in(2) { "true".into() } else { format!("{}#x > 0", name(dice, scope)) };
    let yes = term(dice, scope, fuel);
    let no = term(dice, scope, fuel);
    in_both_orders(|order| match order {
        Order::AsDrawn => format!("if {test} then {} else {}", &yes[order], &no[order]),
        Order::Swapped => format!("if not ({test}) then {} else {}", &no[order], &yes[order]),
    })
}

/// A function of two parameters with its arguments. If it is bound by `let` first, its type is generalised.
fn applied_function(dice: &mut Dice, scope: &Scope, fuel: usize) -> Program {
    let mut inner = scope.clone();
    let first_parameter = inner.bind();
    let second_parameter = inner.bind();
    let body = term(dice, &inner, fuel);
    let first_argument = term(dice, scope, fuel);
    let second_argument = term(dice, scope, fuel);
    let is_named = dice.one_in(2);
    in_both_orders(|order| {
        let function =
            format!("fun {} -> {}", order.arrange(&first_parameter, &second_parameter), &body[order]);
        let arguments = order.arrange(&first_argument[order], &second_argument[order]);
        if is_named {
            format!("let f = {function} in f {arguments}")
        } else {
            format!("({function}) {arguments}")
        }
    })
}

fn local_definition(dice: &mut Dice, scope: &Scope, fuel: usize) -> Program {
    let mut inner = scope.clone();
    let name = inner.bind();
    let value = term(dice, scope, fuel);
    let body = term(dice, &inner, fuel);
    in_both_orders(|order| format!("let {name} = {} in {}", &value[order], &body[order]))
}

#[derive(Clone)]
struct Method {
    /// Its name and its parameter.
    head: String,
    body: Program,
}

/// An object, made in one of the ways that there are.
fn object(dice: &mut Dice, outer: &Scope, fuel: usize) -> Program {
    let (opening, closing) = dice.pick(&[
        ("object (self)", "end"),
        ("new class (self)", "end"),
        ("let c = class (self : Self)", "end in new c"),
        ("let c = class (self : Self) inherit base;", "end in new c"),
        ("object (self) inherit base;", "end"),
    ]);
    let inherits = opening.contains("inherit");
    let mut scope = Scope { variables: outer.variables.clone(), members: Vec::new() };
    // The attribute cannot see the members.
    let attribute = term(dice, &scope, fuel.min(1));
    scope.members.extend(["self".into(), "a".into()]);
    if inherits {
        scope.members.push("super#n".into());
    }
    let mut scope_of_m = scope.clone();
    let parameter = scope_of_m.bind();
    let as_drawn = vec![
        Method { head: "x".into(), body: "1".into() },
        Method { head: format!("m {parameter}"), body: term(dice, &scope_of_m, fuel) },
        Method { head: if inherits { "k" } else { "n" }.into(), body: term(dice, &scope, fuel) },
    ];
    let shuffled = dice.shuffled(as_drawn.clone());
    in_both_orders(|order| {
        let methods = match order {
            Order::AsDrawn => &as_drawn,
            Order::Swapped => &shuffled,
        };
        let methods =
            methods.iter().map(|method| format!("method {} = {}", method.head, &method.body[order]));
        format!("{opening} val a = {}; {} {closing}", &attribute[order], joined(methods, "; "))
    })
}

/// Makes a cell in some roundabout way, and then tries to use it at two types. Each `?` is the cell so far.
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
    let glue = dice.pick(&[" in ", ";;\n"]);
    let stored = dice.pick(&["1", "true"]);
    let alias = dice.pick(&["cell", "(λo. o) cell", "(cell : 'a)"]);
    let steps = [
        format!("let cell = {maker}"),
        format!("let same u = {alias}"),
        format!("let u = cell#put {stored}"),
    ];
    format!("{}{glue}not (same ())#get", steps.join(glue))
}
