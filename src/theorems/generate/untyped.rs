//! Arbitrary terms of `lx` that parse. They may get stuck, have free names, and let attributes mention attributes.

use super::types::{ATTRIBUTES, METHODS};
use crate::source::wording::joined;
use crate::theorems::dice::Dice;

/// They shadow each other, an attribute and a built-in function.
const VARIABLES: [&str; 6] = ["x", "y", "x'", "a", "a'", "not"];
const CONSTANTS: [&str; 13] =
    ["1", "0", "2", "5", "(-1)", "true", "false", "()", "(+)", "(-)", "(*)", "(mod)", "not"];
const OPERATORS: [&str; 10] = ["+", "-", "*", "/", "mod", "<", "=", ">", "&&", "||"];

/// Each `?` stands for a term.
const FORMS_WITH_DATA: [&str; 22] = [
    "?, ?",
    "[?; ?]",
    "? :: ?",
    "hd ?",
    "tl ?",
    "is_empty ?",
    "fst ?",
    "#3_3 (?, ?, ?)",
    "cons ?",
    "? ^ ?",
    "ref ?",
    "!?",
    "? := ?",
    "incr ?",
    "?; ?",
    "if ? then ?",
    "while false do ? done",
    "let (x, y) = ? in x; ?",
    "(λ(x, a) y. a) ?",
    "? <> ?",
    "let r = ref 1 in r := ?; (!r, r)",
    "let f = λu. ?; ? in [if true then λx. x; f]",
];
/// These often fill a `?`, since a random term would nearly always get stuck there.
const DATA: [&str; 8] = ["[]", "[1; 2]", "(1, [])", "(ref 0)", r#""a""#, "(::)", "(!)", "tl"];

#[derive(Clone, Default)]
struct Scope {
    names: Vec<&'static str>,
    /// Those of the nearest object or class. `None` outside of any.
    attributes: Option<Vec<&'static str>>,
    super_calls: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum BodyKind {
    Object,
    Class,
}

/// An object or a class.
struct Body {
    text: String,
    attributes: Vec<&'static str>,
}

pub fn term(dice: &mut Dice) -> String {
    any(dice, &Scope::default(), 5)
}

fn any(dice: &mut Dice, scope: &Scope, fuel: usize) -> String {
    if fuel > 0 && dice.one_in(5) {
        return format!("({})", data(dice, scope, fuel - 1));
    }
    match dice.below(if fuel == 0 { 3 } else { 19 }) {
        0 | 1 if !scope.super_calls.is_empty() => dice.pick(&scope.super_calls),
        1 | 2 if !scope.names.is_empty() => dice.pick(&scope.names).into(),
        // A free name.
        1 if dice.one_in(8) => dice.pick(&["x", "y", "x'"]).into(),
        0..=2 => dice.pick(&CONSTANTS).into(),
        form => format!("({})", compound(dice, form, scope, fuel - 1)),
    }
}

/// `form` is a throw from 3 to 18.
fn compound(dice: &mut Dice, form: usize, scope: &Scope, fuel: usize) -> String {
    let part = |dice: &mut Dice| any(dice, scope, fuel);
    // Where an object or a class is needed, there is one two times out of three.
    let mostly =
        |dice: &mut Dice, kind| if dice.one_in(3) { part(dice) } else { body(dice, kind, scope, fuel).text };
    match (form, &scope.attributes) {
        (3 | 4, _) => format!("{} {}", part(dice), part(dice)),
        (5..=7, _) => binding(dice, scope, fuel),
        (8, _) => format!("{} {} {}", part(dice), dice.pick(&OPERATORS), part(dice)),
        (9, _) => {
            let test = if dice.one_in(2) { part(dice) } else { "true".into() };
            format!("if {test} then {} else {}", part(dice), part(dice))
        }
        (10, _) => format!("{}{} : int", dice.pick(&["", "- "]), part(dice)),
        (11, _) => mostly(dice, BodyKind::Object),
        (12, _) => mostly(dice, BodyKind::Class),
        (13, _) => format!("new {}", mostly(dice, BodyKind::Class)),
        (14, _) => format!("(new {})#{}", mostly(dice, BodyKind::Class), dice.pick(&METHODS)),
        (15 | 16, Some(attributes)) => {
            let updated = dice.subset(attributes);
            let updates = dice.shuffled(updated).into_iter().map(|name| format!("{name} = {}", part(dice)));
            format!("{{< {} >}}", joined(updates, "; "))
        }
        _ => format!("{}#{}", mostly(dice, BodyKind::Object), dice.pick(&METHODS)),
    }
}

/// `λ`, `let` or `rec`.
fn binding(dice: &mut Dice, scope: &Scope, fuel: usize) -> String {
    let name = dice.pick(&VARIABLES);
    let mut inner = scope.clone();
    inner.names.push(name);
    let body = any(dice, &inner, fuel);
    match dice.below(6) {
        0 | 1 => format!("λ{name}. {body}"),
        2 => format!("(λ{name}. {body}) {}", any(dice, scope, fuel)),
        3 | 4 => format!("let {name} = {} in {body}", any(dice, scope, fuel)),
        _ => format!("rec {name}. {body}"),
    }
}

/// A form with data or state.
fn data(dice: &mut Dice, scope: &Scope, fuel: usize) -> String {
    let form = match scope.attributes.as_deref() {
        Some([attribute, ..]) if dice.one_in(2) => format!("{attribute} <- ?; ?"),
        _ => dice.pick(&FORMS_WITH_DATA).into(),
    };
    let mut text = String::new();
    for character in form.chars() {
        if character == '?' {
            let value = dice.pick(&DATA);
            text += &if dice.one_in(2) { value.into() } else { any(dice, scope, fuel) };
        } else {
            text.push(character);
        }
    }
    text
}

fn body(dice: &mut Dice, kind: BodyKind, outer: &Scope, fuel: usize) -> Body {
    // A base, and the value of an attribute, are not meant to see the members.
    let mut without_members =
        Scope { names: outer.names.clone(), attributes: Some(Vec::new()), super_calls: Vec::new() };
    without_members.names.retain(|name| *name != "self");
    let mut scope = without_members.clone();
    scope.names.push("self");

    let keyword = if kind == BodyKind::Class { "class" } else { "object" };
    let mut whole = Body { text: keyword.into(), attributes: Vec::new() };
    while kind == BodyKind::Class && fuel > 0 && dice.one_in(3) {
        let base = body(dice, BodyKind::Class, &without_members, fuel - 1);
        let super_calls = whole.inherit(dice, base);
        scope.super_calls.extend(super_calls);
    }
    for _ in 0..dice.below(7) {
        scope.names.extend(&whole.attributes);
        scope.attributes = Some(whole.attributes.clone());
        let attribute = dice.pick(&ATTRIBUTES);
        if whole.attributes.contains(&attribute) || dice.one_in(2) {
            whole.text += &format!(" method {} = {};", dice.pick(&METHODS), any(dice, &scope, fuel));
        } else {
            let with_members = Scope { super_calls: Vec::new(), ..scope.clone() };
            let visible = if dice.one_in(6) { &with_members } else { &without_members };
            let modifier = dice.pick(&["", "", "mutable "]);
            whole.text += &format!(" val {modifier}{attribute} = {};", any(dice, visible, fuel / 2));
            whole.attributes.push(attribute);
        }
    }
    whole.text += " end";
    whole
}

impl Body {
    /// Adds `inherit a, b from base;`. If that names the base, it returns the calls such as `s#m` that the name allows.
    fn inherit(&mut self, dice: &mut Dice, base: Body) -> Vec<String> {
        let mut listed = base.attributes;
        listed.retain(|name| !self.attributes.contains(name));
        let from = if listed.is_empty() { "" } else { "from" };
        self.text +=
            &format!(" inherit {} {from} {}", joined(dice.shuffled(listed.clone()), ", "), base.text);
        self.attributes.extend(listed);

        let mut super_calls = Vec::new();
        if dice.one_in(2) {
            let alias = dice.pick(&["s", "t"]);
            self.text += &format!(" as {alias}");
            let methods = METHODS.iter().filter(|name| base.text.contains(&format!("method {name}")));
            super_calls.extend(methods.map(|name| format!("{alias}#{name}")));
        }
        self.text += ";";
        super_calls
    }
}
