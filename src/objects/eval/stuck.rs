//! The errors for a term that is *stuck*: it is no value, and no rule applies to it, as in `1 + true`.
//!
//! All engines report through here, so they say the same.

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

/// Says "`need`, but `lead` `value`", as in "a condition must be a Boolean, but this one is `1`".
fn wrong_value(need: &str, lead: &str, value: &Term, span: Span) -> Diagnostic {
    let shown = value::in_message(value);
    let error = stuck(format!("{need}, but {lead} `{shown}`"), span);
    if matches!(value.opened().kind(), Kind::Free(_)) {
        error.help(format!("`{shown}` was not defined when this was written"))
    } else if matches!(value.kind(), Kind::Attribute { .. } | Kind::SelfRef(_)) {
        error.help(ONLY_IN_METHODS)
    } else {
        error
    }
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
        Equal(Operands::Integers) | NotEqual(Operands::Integers) => "integers",
        Add | Subtract | Multiply | Divide | Modulo | Less | Greater | LessEqual | GreaterEqual => "integers",
        Ref => unreachable!("`ref` takes any value"),
    };
    let error = wrong_value(&format!("`{operator}` needs {wanted}"), "it is given", operand, span);
    if operator == Deref || operator.assigns() { error.help(NO_REFERENCE) } else { error }
}

pub(super) fn not_matched(pattern: &Binder, value: &Term) -> Diagnostic {
    let need = format!("this pattern needs a tuple of {}", pattern.parts.len());
    wrong_value(&need, "it is given", value, pattern.span)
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
    let mut error = stuck(format!("this object has no method `{}`", message.name), message.span)
        .note(format!("its methods: {}", wording::listing(&methods, "and")));
    if row.attribute_names().contains(&message.name) {
        error = error.help(hidden_attribute(message.name));
    }
    error.suggest(message.name.as_str(), methods.iter().map(|name| name.as_str()))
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
