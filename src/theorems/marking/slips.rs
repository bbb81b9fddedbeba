//! No work with a false entry is right.

use super::completeness::end_of_subtree;
use super::solution::*;
use crate::settings::Language::Lx;
use crate::theorems::dice::{Dice, for_all};
use crate::theorems::{Oracle, generate::bare, items, outside::is_installed, text};
use std::ops::Range;

/// Each class holds words that can stand in each other's place.
const CLASSES: [&[&str]; 6] = [
    &["true", "false"],
    &["int", "bool", "unit"],
    &["x", "y", "z"],
    &["m", "n", "k"],
    &["a", "b", "c"],
    &["'a", "'b", "int"],
];

/// The words and numbers of a text, but for those of locations.
pub fn words(text: &str) -> Vec<Range<usize>> {
    let pieces = text.split(|sign: char| !sign.is_alphanumeric() && !"@'_".contains(sign));
    let place = |word: &str| word.as_ptr() as usize - text.as_ptr() as usize;
    pieces.filter(|word| !word.is_empty()).map(|word| place(word)..place(word) + word.len()).collect()
}

fn other_word(dice: &mut Dice, word: &str, classes: &[&[&str]]) -> Option<String> {
    if word.parse::<u64>().is_ok() {
        return Some(format!("1{word}"));
    }
    let class = classes.iter().find(|class| class.contains(&word))?;
    Some(dice.pick(&Vec::from_iter(class.iter().filter(|other| **other != word))).to_string())
}

/// Changes a word of one entry, behind the last of `signs`.
fn slip(dice: &mut Dice, lines: &mut [String], signs: &[&str], classes: &[&[&str]]) -> Option<()> {
    let line = &mut lines[dice.below(lines.len())];
    let end = line.rfind("   by ").filter(|_| !line.ends_with("by side"))?;
    let start = signs.iter().filter_map(|sign| line[..end].rfind(sign)).max()?;
    let mut changes = Vec::new();
    // A store may list any location that holds 0.
    let is_key = |word: &Range<usize>| {
        [" ↦", " ->"].iter().any(|sign| line[word.end..].starts_with(sign)) && line.contains("next")
    };
    for word in words(&line[..end]).into_iter().filter(|word| word.start > start && !is_key(word)) {
        changes.extend(other_word(dice, &line[word.clone()], classes).map(|other| (word, other)));
    }
    let (word, other) = (!changes.is_empty()).then(|| dice.pick(&changes))?;
    line.replace_range(word, &other);
    Some(())
}

fn assert_slips_are_found(source: Source, signs: &[&str], classes: &[&[&str]]) {
    for_all(80, |dice| {
        let Some(mut solution) = source(dice) else { return false };
        let has_slipped = slip(dice, &mut solution.lines, signs, classes).is_some();
        assert!(!has_slipped || solution.check()["value"] == "wrong", "{}", solution.report());
        has_slipped
    });
}

#[test]
fn a_changed_constant_in_a_step_or_a_value_is_wrong() {
    assert_slips_are_found(object_steps, &["  → ", "  -> "], &CLASSES[..1]);
    assert_slips_are_found(object_evaluation, &[" ⇓ ", " ==> "], &CLASSES[..1]);
    assert_slips_are_found(while_steps, &["  → ", "  -> "], &CLASSES[..1]);
    assert_slips_are_found(while_run, &[" ⇓ ", " ==> "], &CLASSES[..1]);
}

#[test]
fn a_changed_type_is_wrong() {
    assert_slips_are_found(annotated_typing, &[" :: "], &CLASSES[1..2]);
    assert_slips_are_found(while_typing, &[" :: "], &[&["int", "bool"]]);
}

#[test]
fn a_step_that_is_left_out_is_the_one_mistake() {
    for_all(80, |dice| {
        let Some(mut solution) = object_steps(dice).filter(|solution| solution.lines.len() > 2) else {
            return false;
        };
        solution.lines.remove(1 + dice.below(solution.lines.len() - 2));
        let reasons =
            items(&solution.check()["marks"]).iter().map(|mark| text(&mark["reason"])).collect::<String>();
        assert!(reasons == "skipped", "{}", solution.report());
        true
    });
}

#[test]
fn a_premise_that_is_left_out_is_wrong() {
    for_all(200, |dice| {
        let source: Source = dice.pick(&[object_evaluation, while_run, relation]);
        let Some(mut solution) = source(dice).filter(|solution| solution.lines.len() > 1) else {
            return false;
        };
        let at = 1 + dice.below(solution.lines.len() - 1);
        if solution.lines[at].ends_with("by side") {
            return false;
        }
        solution.lines.drain(at..end_of_subtree(&solution.lines, at));
        assert!(solution.has_one("wrong"), "{}", solution.report());
        true
    });
}

/// Replaces a word, or only where its neighbours are alike, so that the entries still agree: throughout the work, or
/// in the tree of one entry and along the path from there to the root.
fn mislead(dice: &mut Dice, lines: &mut [String]) -> Option<()> {
    let chosen = dice.below(lines.len());
    let mut changed = Vec::from_iter(0..lines.len());
    if dice.one_in(2) {
        let subtree = |root: usize| root..end_of_subtree(lines, root);
        changed.retain(|at| subtree(chosen).contains(at) || subtree(*at).contains(&chosen));
    }
    let line = claim(&lines[chosen]).to_string();
    let all = words(&line);
    let word = (!all.is_empty()).then(|| dice.pick(&all))?;
    let other = match line[word.clone()].parse::<u64>() {
        Ok(_) if dice.one_in(3) => dice.pick(&["true", "x"]).into(),
        _ => other_word(dice, &line[word.clone()], &CLASSES)?,
    };
    let before = &line[line.floor_char_boundary(word.start.saturating_sub(dice.below(6)))..word.start];
    for at in changed {
        let entry = &mut lines[at];
        for place in words(entry).into_iter().rev() {
            if entry[place.clone()] == line[word.clone()] && entry[..place.start].ends_with(before) {
                entry.replace_range(place, &other);
            }
        }
    }
    Some(())
}

/// `holds` asks the session about the root, in ASCII, of each changed work that is still right.
fn assert_true_if_right(cases: u32, source: Source, holds: fn(&mut Solution, &str) -> bool) {
    for_all(cases, |dice| {
        let Some(mut solution) = source(dice) else { return false };
        let mut is_ever_right = false;
        for _ in 0..8 {
            let before = solution.lines.clone();
            if mislead(dice, &mut solution.lines).is_none() || !solution.is_right() {
                solution.lines = before;
                continue;
            }
            let root = crate::source::wording::to_ascii(claim(&solution.lines[0]));
            assert!(holds(&mut solution, &root), "{}", solution.report());
            is_ever_right = true;
        }
        is_ever_right
    });
}

/// The checker has the last word on a term that has all its annotations.
pub fn has_type(solution: &mut Solution, root: &str) -> bool {
    let (term, ty) = root.trim_start_matches("|- ").rsplit_once(" :: ").expect("it is a typing");
    let minimal = solution.oracle.ask(&format!(":type {term}"));
    minimal["ok"] == true && solution.oracle.holds(&format!(":sub {}, {ty}", text(&minimal["type"])))
}

#[test]
fn a_typing_that_is_right_is_true() {
    assert_true_if_right(160, annotated_typing, has_type);
}

/// The guesser does not find every typing, so here the engine is asked.
#[test]
fn a_term_whose_typing_in_auto_is_right_never_gets_stuck() {
    assert_true_if_right(160, reconstructed_typing, |_, root| {
        let (term, _) = root.split_once("|- ").unwrap().1.rsplit_once(" :: ").unwrap();
        let script = format!("{};;\n{term}", bare::PRELUDE);
        Oracle::new(Lx, "small").ask(&script)["error"] != "stuck"
    });
}

#[test]
fn a_relation_that_is_right_is_true() {
    assert_true_if_right(100, relation, |solution, root| {
        let question = match root.split_once(" ~ ") {
            Some((one, other)) => format!(":equiv {one}, {other}"),
            None => format!(":sub {}", root.replacen(" <: ", ", ", 1)),
        };
        solution.oracle.holds(&question)
    });
}

#[test]
fn an_evaluation_that_is_right_is_what_the_engine_computes() {
    assert_true_if_right(130, object_evaluation, |solution, root| {
        let (term, value) = root.split_once(" ==> ").unwrap();
        let is_plain = value.chars().all(char::is_alphanumeric);
        let answer = solution.oracle.ask(term);
        // Evaluation needs no types.
        let is_rejected = answer["ok"] == false && answer["error"] != "stuck";
        !is_plain || is_rejected || answer["value"] == value
    });
}

#[test]
fn a_hoare_proof_that_is_right_is_not_refuted_by_a_run() {
    if !is_installed("z3") {
        return;
    }
    assert_true_if_right(30, hoare_proof, |solution, root| {
        let [open, close] = if root.starts_with('[') { ['[', ']'] } else { ['{', '}'] };
        let (pre, rest) = root[1..].split_once(close).unwrap();
        let (command, post) = rest[..rest.len() - 1].rsplit_once(open).unwrap();
        let command = crate::theorems::hoare::without_assertions(command);
        (0..125).all(|number| {
            let [x, y, z] = [number / 25, number / 5 % 5, number % 5].map(|digit| 2 * digit - 3);
            let oracle = &mut solution.oracle;
            !oracle.holds(&format!(":state x = {x}, y = {y}, z = {z}\ntrue && ({pre})"))
                || oracle.ask(&command)["error"] == "limit"
                || oracle.holds(&format!("true && ({post})"))
        })
    });
}
