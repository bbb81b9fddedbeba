//! The brief form of values: `<obj x = 1>`, `<class>`, `<fun>`.

use super::syntax::{Kind, Term};
use crate::limits;
use crate::proof::{Formula, Region};
use crate::source::Symbol;

/// As much of a value as its brief form shows. Terms and the machine's words both have one.
pub(crate) enum Outline<Value> {
    /// A constant or a name.
    Atom(Kind),
    Function,
    Class,
    Object(Vec<(Symbol, Value)>),
}

pub(crate) fn outline(value: &Term) -> Outline<Term> {
    match value.opened().kind() {
        Kind::Lambda(..) | Kind::Operator(_) | Kind::App(..) => Outline::Function,
        Kind::Class(..) => Outline::Class,
        Kind::Object(_, row) => Outline::Object(
            row.items()
                .filter_map(|item| match item.kind() {
                    Kind::Val(attribute, value, _) => Some((attribute.name, value.clone())),
                    _ => None,
                })
                .collect(),
        ),
        atom => Outline::Atom(atom.clone()),
    }
}

pub(crate) fn brief<Value>(value: &Value, outline: &impl Fn(&Value) -> Outline<Value>) -> Formula {
    let mut out = Formula::default();
    write(value, outline, &mut out);
    out
}

pub(crate) fn in_message(value: &Term) -> String {
    crate::source::wording::shorten(&brief(value, &outline).flat(false), 60)
}

fn write<Value>(value: &Value, outline: &impl Fn(&Value) -> Outline<Value>, out: &mut Formula) {
    match outline(value) {
        Outline::Function => out.text("<fun>"),
        Outline::Class => out.text("<class>"),
        Outline::Atom(Kind::Int(number)) => out.integer(&number),
        Outline::Atom(Kind::Bool(truth)) => out.text(if truth { "true" } else { "false" }),
        Outline::Atom(Kind::Free(name) | Kind::SelfRef(name) | Kind::Attribute { name, .. }) => {
            out.name(name)
        }
        Outline::Atom(_) => out.text("()"),
        Outline::Object(attributes) => {
            out.text("<obj").open(Region::Indent);
            for (index, (name, value)) in attributes.iter().enumerate() {
                if out.is_full() {
                    break;
                }
                out.text_if(index > 0, ";").gap().name(*name).text(" = ");
                limits::deep(|| write(value, outline, out));
            }
            out.close().text(">")
        }
    };
}
