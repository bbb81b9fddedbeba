//! `:check` accepts whatever `:answer` prints: also with its premises in another order, without the names of its
//! rules, or with a part left to a gap.

use super::lines::{BY, claim, is_side_condition, margin, subtree};
use super::questions::*;
use crate::theorems::dice::{Dice, for_all};
use crate::theorems::outside::is_installed;

/// The questions whose trees have several premises to a rule.
const BRANCHING_TREES: [Question; 6] =
    [object_evaluation, annotated_typing, reconstructed_typing, relation, while_run, while_typing];

fn assert_solutions_are_right(cases: u32, questions: &[Question]) {
    for question in questions {
        for_all(cases, |dice| {
            let Some(mut solution) = question(dice) else { return false };
            assert!(solution.is_right(), "{}", solution.report());
            true
        });
    }
}

#[test]
fn every_trace_is_right() {
    assert_solutions_are_right(130, &[object_steps, while_steps, asm_steps, lambda_steps]);
}

#[test]
fn every_tree_of_a_step_is_right() {
    assert_solutions_are_right(100, &[object_step_tree, while_step_tree, lambda_step_tree]);
}

#[test]
fn every_tree_of_a_run_is_right() {
    assert_solutions_are_right(130, &[object_evaluation, while_run]);
}

#[test]
fn every_tree_about_types_is_right() {
    assert_solutions_are_right(160, &[annotated_typing, reconstructed_typing, relation, while_typing]);
}

#[test]
fn every_hoare_proof_is_right() {
    if is_installed("z3") {
        assert_solutions_are_right(30, &[hoare_proof]);
    }
}

/// The same tree, with the premises of each judgement in a random order.
fn with_premises_shuffled(dice: &mut Dice, tree: &[String]) -> Vec<String> {
    let mut premises = Vec::new();
    let mut start = 1;
    while start < tree.len() {
        let premise = subtree(tree, start);
        start = premise.end;
        premises.push(&tree[premise]);
    }
    let mut lines = vec![tree[0].clone()];
    for premise in dice.shuffled(premises) {
        lines.extend(with_premises_shuffled(dice, premise));
    }
    lines
}

#[test]
fn premises_may_come_in_any_order() {
    for_all(300, |dice| {
        let question = dice.pick(&BRANCHING_TREES);
        let Some(mut solution) = question(dice) else { return false };
        let original = solution.lines.clone();
        solution.lines = with_premises_shuffled(dice, &original);
        assert!(solution.is_right(), "{}", solution.report());
        solution.lines != original
    });
}

#[test]
fn a_gap_is_open_and_makes_nothing_else_wrong() {
    for_all(300, |dice| {
        let question = dice.pick(&BRANCHING_TREES);
        let Some(mut solution) = question(dice) else { return false };
        if solution.lines.len() == 1 {
            return false;
        }
        // Any line but the root.
        let index = dice.below(solution.lines.len()).max(1);
        let line = solution.lines[index].clone();
        if is_side_condition(&line) {
            return false;
        }
        let leaves_out_only_rule = dice.one_in(2);
        if leaves_out_only_rule {
            solution.lines[index] = format!("{}{}{BY}?", margin(&line), claim(&line));
        } else {
            let left_out = subtree(&solution.lines, index);
            solution.lines.splice(left_out, [format!("{}?", margin(&line))]);
        }
        assert!(solution.verdict() == "open", "{}", solution.report());
        assert!(solution.count("open") == 1, "{}", solution.report());
        true
    });
}

#[test]
fn rules_need_not_be_named() {
    for_all(200, |dice| {
        let question = if dice.one_in(4) {
            dice.pick::<Question>(&[object_step_tree, while_step_tree])
        } else {
            dice.pick(&BRANCHING_TREES)
        };
        let Some(mut solution) = question(dice) else { return false };
        let keeps_some_rules = dice.one_in(2);
        for line in &mut solution.lines {
            let keeps_rule = is_side_condition(line) || (keeps_some_rules && dice.one_in(2));
            if !keeps_rule {
                *line = format!("{}{}", margin(line), claim(line));
            }
        }
        assert!(solution.is_right(), "{}", solution.report());
        // No premise has been mistaken for the rest of the judgement above it, or for a side condition.
        let judgements = solution.lines.iter().filter(|line| !is_side_condition(line)).count();
        assert!(solution.marks().len() == judgements, "{}", solution.report());
        true
    });
}
