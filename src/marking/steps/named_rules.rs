//! Checks the rules that a step names after `by`.
//!
//! A step has several rules, one for each level from the root down to its redex. A student may name all of them in
//! that order, as in `by App-Right, Op`, or the last alone, as in `by Op`.

use super::machine::{MOST_CHOICES, Machine, Step, steps_of};
use crate::marking::fault::{Checked, Fault, Reason};
use crate::marking::reading::{Entry, Passage, rule_names};
use crate::proof::Rule;
use crate::source::{Span, wording};

/// The names after the entry's `by`, if it has one.
pub(super) fn names_in(entry: &Entry) -> Vec<Passage> {
    match &entry.rule {
        Some(list) => rule_names::listed(list),
        None => Vec::new(),
    }
}

/// Whether these are the names of all the rules of `step`, or of its last rule alone.
pub(super) fn is_named_by<State>(step: &Step<State>, names: &[Passage]) -> bool {
    if let [only] = names {
        return rule_names::means(only.text(), step.axiom());
    }
    names.len() == step.rules.len() && first_wrong_name(&step.rules, names).is_none()
}

/// The position of the first name that does not stand for the rule at the same position.
fn first_wrong_name(rules: &[Rule], names: &[Passage]) -> Option<usize> {
    rules.iter().zip(names).position(|(rule, name)| !rule_names::means(name.text(), *rule))
}

/// Checks what an entry with the right term has after its `by`. `steps` are all that lead to the term, at least one.
pub(super) fn check<M: Machine>(machine: &M, entry: &Entry, steps: &[&Step<M::State>]) -> Checked {
    let Some(list) = &entry.rule else { return Ok(()) };
    let names = rule_names::listed(list);
    if entry.is_by("?") || steps.iter().any(|step| is_named_by(step, &names)) {
        return Ok(());
    }
    Err(explain_wrong_names(machine, steps[0], &names, list.span()))
}

/// Says why `names` are not those of `step`. `place` is that of the whole list.
fn explain_wrong_names<M: Machine>(
    machine: &M,
    step: &Step<M::State>,
    names: &[Passage],
    place: Span,
) -> Fault {
    if names.is_empty() {
        return right_step_but(place, "no rule follows `by`");
    }
    if let [only] = names
        && !step.uses(only.text())
    {
        let situation = machine.situation(step.axiom());
        return right_step_but(place, &format!("it is not by {}: its redex is {situation}", only.brief()));
    }
    if names.len() > 1
        && let Some(position) = first_wrong_name(&step.rules, names)
    {
        let name = &names[position];
        let situation = machine.situation(step.rules[position]);
        let problem = format!("{} does not belong here: at this point the term is {situation}", name.brief());
        return right_step_but(name.span(), &problem);
    }
    let count = wording::counted(step.rules.len(), "rule");
    right_step_but(place, &format!("it has {count}: name all from the root down, or the last alone"))
}

/// The fault of a right step that names no rule, in an exercise that asks for them.
pub(super) fn missing_rule(entry: &Entry) -> Fault {
    right_step_but(entry.body.span(), "this exercise wants its rule too")
}

fn right_step_but(place: Span, problem: &str) -> Fault {
    Reason::Rule.at(place, format!("the step is right, but {problem}"))
}

/// Recognises a rule that stands behind its step without the word `by`, as in `→ 5 (Op)`. Students copy that from
/// `:trace`. `before` is the state that the entry steps from.
pub(super) fn forgotten_by<M: Machine>(machine: &mut M, entry: &Entry, before: &M::State) -> Option<Fault> {
    if entry.rule.is_some() {
        return None;
    }
    let text = entry.body.text().trim_end_matches([')', ']']);
    let (_, last_word) = text.rsplit_once([' ', '(', '['])?;
    if !last_word.starts_with(char::is_uppercase) && last_word != "β" {
        return None;
    }
    let steps = steps_of(machine, before, MOST_CHOICES).ok()?;
    if !steps.iter().any(|step| step.uses(last_word)) {
        return None;
    }
    let name = entry.body.slice(text.len() - last_word.len()..text.len());
    Some(Reason::Syntax.at(name.span(), "the rules of a step follow the word `by`"))
}
