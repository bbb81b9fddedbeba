//! What a newcomer probably means by a name that is not defined.

use super::{Operator, Parser};
use crate::source::{Symbol, wording};

const STANDARD_LIBRARY: &str = include_str!("../../../prelude/standard.ool");

fn is_in_standard_library(name: &str) -> bool {
    let definitions = STANDARD_LIBRARY.lines().filter_map(|line| line.strip_prefix("let "));
    let mut names = definitions.filter_map(|rest| rest.split(' ').find(|word| *word != "rec"));
    names.any(|defined| defined == name)
}

impl Parser<'_> {
    /// For a name that has no binder and no definition.
    pub(super) fn advice_on_name(&self, name: Symbol) -> Option<String> {
        if self.unfinished_lets.get(&name).is_some_and(|count| *count > 0) {
            return Some(format!("to use `{name}` in its own definition, write `let rec {name}`"));
        }
        if let Some(advice) = wording::advice_on_command(name.as_str()) {
            return Some(advice.into());
        }
        if !is_in_standard_library(name.as_str()) {
            return None;
        }
        let language = if self.is_extended() { "" } else { "in `auto`, " };
        Some(format!("{language}`:load standard` defines `{name}`"))
    }

    /// For `List.map` and the like, if the dot comes next.
    pub(super) fn advice_on_module_member(&mut self) -> Option<String> {
        let member = self.tokens.text_at(1).to_string();
        let is_predefined = Operator::PREDEFINED.iter().any(|operator| operator.sign() == member);
        if is_predefined || self.globals.values.contains_key(&Symbol::new(&member)) {
            return Some(format!("write just `{member}`"));
        }
        is_in_standard_library(&member).then(|| format!("after `:load standard`, write just `{member}`"))
    }
}
