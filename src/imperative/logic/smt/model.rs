//! Asks the solver for the values in its model, and reads them.

use super::terms::variable_name;
use crate::imperative::state::State;
use crate::imperative::syntax::Value;
use crate::limits::integer::{self, Integer};
use crate::source::wording;

pub(crate) fn request_for_values(blank: &State) -> String {
    let names = (0..blank.values().len()).map(variable_name);
    format!("(get-value ({}))\n", wording::joined(names, " "))
}

/// Reads `sat ((v0 1) (v1 (- 2)))` as a state with the variables of `blank`.
pub(crate) fn read_model(output: &str, blank: &State) -> Option<State> {
    let is_separator = |character: char| character.is_whitespace() || character == '(' || character == ')';
    let mut words = output.strip_prefix("sat")?.split(is_separator).filter(|word| !word.is_empty());
    let mut values = Vec::new();
    for slot in 0..blank.values().len() {
        if words.next()? != variable_name(slot) {
            return None;
        }
        let number = match words.next()? {
            "-" => -natural_number(words.next()?)?,
            digits => natural_number(digits)?,
        };
        values.push(Value::Int(number));
    }
    Some(blank.with_values(values))
}

fn natural_number(word: &str) -> Option<Integer> {
    if !word.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    integer::parse(word).ok()
}
