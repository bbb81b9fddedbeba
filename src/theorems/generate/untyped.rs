//! Arbitrary terms of `lx` that parse. They may get stuck, have free names, and let attributes mention attributes.

use super::types::{ATTRIBUTES, METHODS};
use crate::source::wording::joined;
use crate::theorems::dice::Dice;

#[derive(Clone, Default)]
struct Scope {
    names: Vec<&'static str>,
    /// Those of the nearest body, if there is one.
    attributes: Option<Vec<&'static str>>,
    super_calls: Vec<&'static str>,
}

const SUPER_CALLS: [(&str, [&str; 3]); 2] = [("s", ["s#m", "s#n", "s#k"]), ("t", ["t#m", "t#n", "t#k"])];

pub fn term(dice: &mut Dice) -> String {
    any(dice, &Scope::default(), 5)
}

fn any(dice: &mut Dice, scope: &Scope, fuel: usize) -> String {
    let part = |dice: &mut Dice| any(dice, scope, fuel - 1);
    let often = |dice: &mut Dice, keyword| {
        if dice.one_in(3) { part(dice) } else { body(dice, keyword, scope, fuel - 1).0 }
    };
    let binding = |dice: &mut Dice| {
        let (name, mut inner) = (dice.pick(&["x", "y", "x'", "a", "a'", "not"]), scope.clone());
        inner.names.push(name);
        (name, any(dice, &inner, fuel - 1))
    };
    if fuel > 0 && dice.one_in(5) {
        return format!("({})", data(dice, scope, fuel - 1));
    }
    let form = match dice.below(if fuel == 0 { 3 } else { 19 }) {
        0 | 1 if !scope.super_calls.is_empty() => return dice.pick(&scope.super_calls).into(),
        1 | 2 if !scope.names.is_empty() => return dice.pick(&scope.names).into(),
        1 if dice.one_in(8) => return dice.pick(&["x", "y", "x'"]).into(),
        0..=2 => {
            return dice
                .pick(&[
                    "1", "0", "2", "5", "(-1)", "true", "false", "()", "(+)", "(-)", "(*)", "(mod)", "not",
                ])
                .into();
        }
        3 | 4 => format!("{} {}", part(dice), part(dice)),
        5..=7 => {
            let (name, body) = binding(dice);
            match dice.below(6) {
                0 | 1 => format!("λ{name}. {body}"),
                2 => format!("(λ{name}. {body}) {}", part(dice)),
                3 | 4 => format!("let {name} = {} in {body}", part(dice)),
                _ => format!("rec {name}. {body}"),
            }
        }
        8 => format!(
            "{} {} {}",
            part(dice),
            dice.pick(&["+", "-", "*", "/", "mod", "<", "=", ">", "&&", "||"]),
            part(dice)
        ),
        9 => format!(
            "if {} then {} else {}",
            if dice.one_in(2) { part(dice) } else { "true".into() },
            part(dice),
            part(dice)
        ),
        10 => format!("{}{} : int", dice.pick(&["", "- "]), part(dice)),
        11 => often(dice, "object"),
        12 => often(dice, "class"),
        13 => format!("new {}", often(dice, "class")),
        14 => format!("(new {})#{}", often(dice, "class"), dice.pick(&METHODS)),
        15 | 16 if scope.attributes.is_some() => {
            let labels = dice.subset(scope.attributes.as_ref().unwrap());
            format!(
                "{{< {} >}}",
                joined(dice.shuffled(labels).iter().map(|a| format!("{a} = {}", part(dice))), "; ")
            )
        }
        _ => format!("{}#{}", often(dice, "object"), dice.pick(&METHODS)),
    };
    format!("({form})")
}

/// Each `?` of a form is a term, or often a value that suits.
fn data(dice: &mut Dice, scope: &Scope, fuel: usize) -> String {
    const FORMS: [&str; 22] = [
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
    let assignable = scope.attributes.iter().flatten().next().filter(|_| dice.one_in(2));
    let form: String =
        assignable.map_or_else(|| dice.pick(&FORMS).into(), |attribute| format!("{attribute} <- ?; ?"));
    let mut pieces = form.split('?');
    let first = pieces.next().unwrap_or_default().to_string();
    pieces.fold(first, |text, piece| {
        let suiting = dice.pick(&["[]", "[1; 2]", "(1, [])", "(ref 0)", r#""a""#, "(::)", "(!)", "tl"]);
        format!("{text}{}{piece}", if dice.one_in(2) { suiting.into() } else { any(dice, scope, fuel) })
    })
}

/// An object or class, and its attributes.
fn body(dice: &mut Dice, keyword: &str, outer: &Scope, fuel: usize) -> (String, Vec<&'static str>) {
    let mut scope = Scope { attributes: Some(Vec::new()), super_calls: Vec::new(), ..outer.clone() };
    scope.names.retain(|name| *name != "self");
    let before = scope.clone();
    scope.names.push("self");
    let (mut text, mut attributes) = (keyword.to_string(), Vec::new());
    while keyword == "class" && fuel > 0 && dice.one_in(3) {
        let (base, mut listed) = body(dice, "class", &before, fuel - 1);
        listed.retain(|name| !attributes.contains(name));
        let from = if listed.is_empty() { "" } else { "from" };
        text += &format!(" inherit {} {from} {base}", joined(dice.shuffled(listed.clone()), ", "));
        if dice.one_in(2) {
            let (alias, calls) = dice.pick(&SUPER_CALLS);
            text += &format!(" as {alias}");
            scope
                .super_calls
                .extend(calls.iter().filter(|call| base.contains(&format!("method {}", &call[2..]))));
        }
        text += ";";
        attributes.extend(listed);
    }
    for _ in 0..dice.below(7) {
        scope.names.extend(&attributes);
        scope.attributes = Some(attributes.clone());
        let attribute = dice.pick(&ATTRIBUTES);
        if attributes.contains(&attribute) || dice.one_in(2) {
            text += &format!(" method {} = {};", dice.pick(&METHODS), any(dice, &scope, fuel));
        } else {
            let members = Scope { super_calls: Vec::new(), ..scope.clone() };
            let visible = if dice.one_in(6) { &members } else { &before };
            text += &format!(
                " val {}{attribute} = {};",
                dice.pick(&["", "", "mutable "]),
                any(dice, visible, fuel / 2)
            );
            attributes.push(attribute);
        }
    }
    (text + " end", attributes)
}
