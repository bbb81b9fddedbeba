//! Why no rule applies. All engines report through here, so they say the same.

use crate::objects::syntax::{Binder, Kind, Label, Operands, Operator, SuperCall, Term};
use crate::objects::types::hidden_attribute;
use crate::objects::value;
use crate::source::{Diagnostic, ErrorKind, Span, Symbol, wording};

const ONLY_IN_METHODS: &str = "attributes and self only get their values in methods";
const NO_REFERENCE: &str =
    "`ref e` makes one; a mutable attribute is read as plain `a`, and set with `a <- e`";

fn stuck(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::new(ErrorKind::Stuck, message).label(span, "no rule applies here")
}

fn wrong_value(need: &str, role: &str, value: &Term, span: Span) -> Diagnostic {
    let shown = value::in_message(value);
    let is_free = matches!(value.opened().kind(), Kind::Free(_));
    let is_member = matches!(value.kind(), Kind::Attribute { .. } | Kind::SelfRef(_));
    stuck(format!("{need}, but {role} `{shown}`"), span)
        .maybe_help(is_free.then(|| format!("`{shown}` was not defined when this was written")))
        .maybe_help(is_member.then_some(ONLY_IN_METHODS))
}

pub(super) fn not_a_function(function: &Term, application: Span) -> Diagnostic {
    wrong_value("only a function can be applied", "this applies", function, application)
}

pub(super) fn bad_operand(operator: Operator, operand: &Term, span: Span) -> Diagnostic {
    use Operator::*;
    let wanted = match operator {
        Not => "a Boolean",
        First | Second => "a pair",
        Project { size, .. } => &format!("a tuple of {size}"),
        ConsPair => "a pair of a value and a list",
        Cons | Head | Tail | IsEmpty => "a list",
        Concatenate => "strings",
        StringOfInt => "an integer",
        Assign | Deref | Increment | Decrement => "a location",
        Equal(Operands::Basic) | NotEqual(Operands::Basic) => "two integers, Booleans or strings",
        _ => "integers",
    };
    wrong_value(&format!("`{operator}` needs {wanted}"), "it is given", operand, span)
        .maybe_help(matches!(operator, Assign | Deref | Increment | Decrement).then_some(NO_REFERENCE))
}

pub(super) fn not_matched(pattern: &Binder, value: &Term) -> Diagnostic {
    wrong_value(
        &format!("this pattern needs a tuple of {}", pattern.parts.len()),
        "it is given",
        value,
        pattern.span,
    )
}

pub(super) fn not_mutable(assignment: Span) -> Diagnostic {
    stuck("`<-` needs a mutable attribute", assignment)
        .help("write `val mutable`, or make a copy with `{< a = e >}`")
}

pub(super) fn attribute_mentions_cell(value: Span) -> Diagnostic {
    stuck("the value of this attribute mentions a mutable one", value).help(ONLY_IN_METHODS)
}

pub(super) fn not_a_boolean(test: &Term, conditional: Span) -> Diagnostic {
    wrong_value("a condition must be a Boolean", "this one is", test, conditional)
}

pub(super) fn not_a_class(class: &Term, span: Span) -> Diagnostic {
    wrong_value("`new` and `inherit` need a class", "this is given", class, span)
}

pub(super) fn not_understood(receiver: &Term, message: Label) -> Diagnostic {
    let Kind::Object(_, row) = receiver.opened().kind() else {
        return wrong_value("only an object can get a message", "this one goes to", receiver, message.span);
    };
    let methods: indexmap::IndexSet<Symbol> = row.method_names().collect();
    stuck(format!("this object has no method `{}`", message.name), message.span)
        .note(format!("its methods: {}", wording::listing(&methods, "and")))
        .maybe_help(row.attribute_names().contains(&message.name).then(|| hidden_attribute(message.name)))
        .suggest(message.name.as_str(), methods.iter().map(|name| name.as_str()))
}

pub(super) fn wrong_attributes(actual: &[Symbol], inherit: Span) -> Diagnostic {
    crate::objects::types::wrong_attribute_list(ErrorKind::Stuck, actual, inherit)
}

pub(super) fn not_inherited(SuperCall { alias, message, .. }: &SuperCall) -> Diagnostic {
    stuck(format!("the base class `{alias}` has no method `{}`", message.name), message.span)
}

pub(super) fn not_substitutable(span: Span) -> Diagnostic {
    let message = "this step would substitute a term in which an attribute or self is free";
    stuck(message, span).help(ONLY_IN_METHODS)
}

pub(super) fn duplication_without_self(span: Span) -> Diagnostic {
    stuck("this duplication has no self to copy yet", span).help(ONLY_IN_METHODS)
}
