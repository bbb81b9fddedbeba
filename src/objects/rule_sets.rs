//! Which rules each language has, for `:help` and the quiz.

use super::eval::{rules, rules_beyond};
use super::types::rules::{OF_THE_THESIS, REPLACED, relation, relation_of_data, typing, typing_beyond};
use crate::proof::{RuleSet, Style};
use crate::settings::{Language, LanguageId};
use crate::source::wording;

const THESIS: &[&RuleSet] = &[rules::small::ALL, rules::big::ALL, typing::ALL, relation::ALL];
const DATA_AND_STATE: &[&RuleSet] =
    &[rules_beyond::small::ALL, rules_beyond::big::ALL, typing_beyond::ALL, relation_of_data::ALL];
const BY_NAME: &[&RuleSet] = &[rules_beyond::small_by_name::ALL, rules_beyond::big_by_name::ALL];

pub(super) fn of(language: LanguageId) -> Vec<RuleSet> {
    let sets = match language {
        LanguageId::BuiltIn(Language::Auto | Language::Lx) => [THESIS, DATA_AND_STATE].concat(),
        // The rules by name come first, since they take the place of their namesakes.
        LanguageId::BuiltIn(Language::Lfn) => [BY_NAME, THESIS].concat(),
        _ => THESIS.to_vec(),
    };
    sets.into_iter().cloned().collect()
}

/// Explains a rule of the thesis that written work may use, but that oolam's own derivations do not.
pub(super) fn explain_replaced_rule(topic: &str, style: Style) -> Option<String> {
    let (name, stand_ins) = REPLACED.iter().find(|(name, _)| name.eq_ignore_ascii_case(topic))?;
    // The thesis puts primes on the rules that it states again.
    let unprimed = name.trim_end_matches('\'');
    let drawing = OF_THE_THESIS.iter().find_map(|set| set.explain(unprimed, style))?;
    let note = format!(
        "{name} is a rule of the thesis, which `:check` accepts. In oolam's own derivations its work is done by {}.",
        wording::listing(*stand_ins, "and"),
    );
    Some(format!("{drawing}\n\n{}", style.paragraph(0, &note)))
}
