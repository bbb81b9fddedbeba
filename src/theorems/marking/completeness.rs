//! `:check` accepts whatever `:answer` prints, also with its premises in another order or left to a gap.

use super::solution::*;
use crate::theorems::dice::{Dice, for_all};
use crate::theorems::outside::is_installed;

fn assert_accepted(cases: u32, sources: &[Source]) {
    for source in sources {
        for_all(cases, |dice| {
            let Some(mut solution) = source(dice) else { return false };
            assert!(solution.is_right(), "{}", solution.report());
            true
        });
    }
}

#[test]
fn every_trace_is_right() {
    assert_accepted(130, &[object_steps, while_steps, asm_steps, lambda_steps]);
}

#[test]
fn every_tree_of_a_step_is_right() {
    assert_accepted(100, &[object_step_tree, while_step_tree, lambda_step_tree]);
}

#[test]
fn every_tree_of_a_run_is_right() {
    assert_accepted(130, &[object_evaluation, while_run]);
}

#[test]
fn every_tree_about_types_is_right() {
    assert_accepted(160, &[annotated_typing, reconstructed_typing, relation, while_typing]);
}

#[test]
fn every_hoare_proof_is_right() {
    if is_installed("z3") {
        assert_accepted(30, &[hoare_proof]);
    }
}

const TREES: [Source; 6] =
    [object_evaluation, annotated_typing, reconstructed_typing, relation, while_run, while_typing];

pub fn depth(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

/// The subtrees that `lines` are made of.
pub fn subtrees(lines: &[String]) -> Vec<&[String]> {
    let mut starts = Vec::from_iter((0..lines.len()).filter(|at| depth(&lines[*at]) == depth(&lines[0])));
    starts.push(lines.len());
    starts.windows(2).map(|pair| &lines[pair[0]..pair[1]]).collect()
}

/// The end of the subtree whose root is line `root`.
pub fn end_of_subtree(lines: &[String], root: usize) -> usize {
    (root + 1..lines.len()).find(|at| depth(&lines[*at]) <= depth(&lines[root])).unwrap_or(lines.len())
}

fn reordered(dice: &mut Dice, tree: &[String]) -> Vec<String> {
    let premises = dice.shuffled(subtrees(&tree[1..]));
    tree[..1].iter().cloned().chain(premises.into_iter().flat_map(|one| reordered(dice, one))).collect()
}

#[test]
fn premises_may_come_in_any_order() {
    for_all(300, |dice| {
        let Some(mut solution) = dice.pick(&TREES)(dice) else { return false };
        let before = solution.lines.clone();
        solution.lines = reordered(dice, &before);
        assert!(solution.is_right(), "{}", solution.report());
        solution.lines != before
    });
}

#[test]
fn a_gap_is_open_and_makes_nothing_else_wrong() {
    for_all(300, |dice| {
        let Some(mut solution) = dice.pick(&TREES)(dice) else { return false };
        let (lines, at) =
            (solution.lines.clone(), dice.below(solution.lines.len()).max(1) % solution.lines.len());
        let margin = " ".repeat(depth(&lines[at]));
        match dice.one_in(2) {
            _ if lines[at].ends_with("by side") || lines.len() == 1 => return false,
            true => solution.lines[at] = format!("{margin}{}   by ?", claim(&lines[at])),
            false => _ = solution.lines.splice(at..end_of_subtree(&lines, at), [margin + "?"]),
        }
        assert!(solution.check()["value"] == "open" && solution.has_one("open"), "{}", solution.report());
        true
    });
}

#[test]
fn rules_need_not_be_named() {
    for_all(200, |dice| {
        let source = if dice.one_in(4) {
            dice.pick::<Source>(&[object_step_tree, while_step_tree])
        } else {
            dice.pick(&TREES)
        };
        let Some(mut solution) = source(dice) else { return false };
        let keeps_some = dice.one_in(2);
        for line in &mut solution.lines {
            let keeps_rule = line.ends_with("by side") || (keeps_some && dice.one_in(2));
            if !keeps_rule {
                *line = format!("{}{}", " ".repeat(depth(line)), claim(line));
            }
        }
        let marks = solution.check()["marks"].as_array().map_or(0, Vec::len);
        let judgements = solution.lines.iter().filter(|line| !line.ends_with("by side")).count();
        assert!(solution.is_right() && marks == judgements, "{}", solution.report());
        true
    });
}
