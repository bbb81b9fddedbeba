//! The messages about types that the checker shares with reconstruction and with the engines.

use crate::source::{Diagnostic, ErrorKind, Span, Symbol, wording};

/// A list of attributes in a message is cut off after so many characters.
const LONGEST_LIST: usize = 400;

pub(super) fn type_error(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(ErrorKind::Type, message)
}

pub(super) fn allocating_rec(body: Span) -> Diagnostic {
    type_error("this recursion would make new cells each time that it is unfolded")
        .label(body, "with state, this has to be a function, a class or another value")
        .help("make the cells first: `let cell = ref … in let rec f x = … in f`")
}

/// An `inherit` lists other attributes than the `actual` ones of its base.
pub(crate) fn wrong_attribute_list(kind: ErrorKind, actual: &[Symbol], inherit: Span) -> Diagnostic {
    let error = Diagnostic::new(kind, "`inherit` must list exactly the attributes of the class");
    if actual.is_empty() {
        return error.label(inherit, "this class has no attributes").help("write `inherit …` without a list");
    }
    let list = wording::shorten(&wording::joined(actual, ", "), LONGEST_LIST);
    error
        .label(inherit, format!("this class has {}", wording::listing(actual, "and")))
        .help(format!("write `inherit {list} from …`"))
}

/// Advice for `o#a`, where `a` is an attribute of `o` and no method.
pub(crate) fn hidden_attribute(name: Symbol) -> String {
    format!(
        "the attribute `{name}` is hidden inside its object; add `method {name} = {name}` there to read it"
    )
}
