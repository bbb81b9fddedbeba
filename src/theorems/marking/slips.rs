//! Work with one slip is wrong: a changed word in a result, or a step or a premise that is left out.

use super::lines::{BY, is_side_condition, subtree};
use super::questions::*;
use super::words::{BASE_TYPES, TRUTH_VALUES, TYPES_OF_WHILE, WordClass, other_word, words};
use crate::theorems::dice::{Dice, for_all};
use crate::theorems::text;
use std::ops::Range;

// The signs after which an entry has its result, each in Unicode and in ASCII.
const STEPS_TO: &[&str] = &["  → ", "  -> "];
const EVALUATES_TO: &[&str] = &[" ⇓ ", " ==> "];
const HAS_TYPE: &[&str] = &[" :: "];

/// A word of a line, and another one to put there.
#[derive(Clone)]
struct Change {
    place: Range<usize>,
    replacement: String,
}

/// Picks a number, or a word of `class`, in the result of an entry. That is what stands behind the last of `signs`.
/// `None` if the line has no such word.
fn pick_change(dice: &mut Dice, line: &str, signs: &[&str], class: WordClass) -> Option<Change> {
    if is_side_condition(line) {
        return None;
    }
    let (entry, _) = line.rsplit_once(BY)?;
    let last_sign = signs.iter().filter_map(|sign| entry.rfind(sign)).max()?;
    let mut changes = Vec::new();
    for place in words(entry) {
        if place.start > last_sign
            && !is_location_in_store(line, &place)
            && let Some(replacement) = other_word(dice, &line[place.clone()], class)
        {
            changes.push(Change { place, replacement });
        }
    }
    if changes.is_empty() { None } else { Some(dice.pick(&changes)) }
}

/// A store of `whilep`, which is known by its entry `next`, may list any location that holds 0. So it need not be a
/// slip to change one.
fn is_location_in_store(line: &str, word: &Range<usize>) -> bool {
    let after = &line[word.end..];
    line.contains("next") && (after.starts_with(" ↦") || after.starts_with(" ->"))
}

fn assert_changed_results_are_wrong(question: Question, signs: &[&str], class: WordClass) {
    for_all(80, |dice| {
        let Some(mut solution) = question(dice) else { return false };
        let index = dice.below(solution.lines.len());
        let line = &mut solution.lines[index];
        let Some(change) = pick_change(dice, line, signs, class) else { return false };
        line.replace_range(change.place, &change.replacement);
        assert!(solution.verdict() == "wrong", "{}", solution.report());
        true
    });
}

#[test]
fn a_changed_constant_in_a_step_or_a_value_is_wrong() {
    assert_changed_results_are_wrong(object_steps, STEPS_TO, TRUTH_VALUES);
    assert_changed_results_are_wrong(object_evaluation, EVALUATES_TO, TRUTH_VALUES);
    assert_changed_results_are_wrong(while_steps, STEPS_TO, TRUTH_VALUES);
    assert_changed_results_are_wrong(while_run, EVALUATES_TO, TRUTH_VALUES);
}

#[test]
fn a_changed_type_is_wrong() {
    assert_changed_results_are_wrong(annotated_typing, HAS_TYPE, BASE_TYPES);
    assert_changed_results_are_wrong(while_typing, HAS_TYPE, TYPES_OF_WHILE);
}

#[test]
fn a_step_that_is_left_out_is_the_one_mistake() {
    for_all(80, |dice| {
        let Some(mut solution) = object_steps(dice) else { return false };
        if solution.lines.len() <= 2 {
            return false;
        }
        // Any line but the first and the last.
        let index = 1 + dice.below(solution.lines.len() - 2);
        solution.lines.remove(index);
        let marks = solution.marks();
        let reasons: Vec<&str> =
            marks.iter().map(|mark| text(&mark["reason"])).filter(|reason| !reason.is_empty()).collect();
        assert!(reasons == ["skipped"], "{}", solution.report());
        true
    });
}

#[test]
fn a_premise_that_is_left_out_is_wrong() {
    for_all(200, |dice| {
        let question: Question = dice.pick(&[object_evaluation, while_run, relation]);
        let Some(mut solution) = question(dice) else { return false };
        if solution.lines.len() <= 1 {
            return false;
        }
        // Any line but the root.
        let index = 1 + dice.below(solution.lines.len() - 1);
        if is_side_condition(&solution.lines[index]) {
            return false;
        }
        let left_out = subtree(&solution.lines, index);
        solution.lines.drain(left_out);
        assert!(solution.count("wrong") == 1, "{}", solution.report());
        true
    });
}
