//! Counts what the judgements of a tree earn.

use super::credit::{Basis, Ingredients, Likeness, Tally};
use super::nodes::{Node, ancestors, is_assumption};
use super::{BIG_STEP_SIGNS, Calculus, Passage, TURNSTILES, Verdict, Work};
use crate::limits;
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

/// What the root of the work is to the goal of the exercise.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Root {
    Copied,
    /// It is not the goal, but its premises are those of the goal.
    Miscopied,
    Other,
}

pub(super) struct MarkedTree<'a, J> {
    pub nodes: &'a [Node<J>],
    /// A side condition has none.
    pub verdicts: &'a [Option<Verdict>],
    pub root: Root,
    pub solution: &'a Work,
}

pub(super) struct TreeCredit {
    pub tally: Tally,
    /// The first node that is right, and earns nothing since it has nothing to do with the exercise.
    pub first_stray: Option<usize>,
}

/// A node that has to do with the exercise.
struct Visit {
    index: usize,
    /// It is among the premises of a judgement that is not right, however far up.
    follows_fault: bool,
}

pub(super) fn count<C: Calculus>(calculus: &mut C, tree: &MarkedTree<C::Judgement>) -> TreeCredit {
    let is_relation =
        |calculus: &C, index: usize| tree.nodes[index].parsed().is_some_and(|own| calculus.is_relation(own));
    let mut kinship = Kinship::new(tree);
    let mut tally = Tally::default();
    let mut has_had_doubt = false;
    let mut strays = Vec::new();
    let mut pending = vec![Visit { index: 0, follows_fault: false }];
    while let Some(Visit { index, follows_fault }) = pending.pop() {
        limits::checkpoint();
        let node = &tree.nodes[index];
        let Some(verdict) = tree.verdicts[index] else { continue };
        if gets_somewhere(calculus, tree.nodes, index) {
            let basis = if follows_fault { Basis::Faulty } else { Basis::Sound };
            if is_relation(calculus, index) && !is_relation(calculus, 0) {
                tally.add_side_relation(verdict, basis);
            } else {
                tally.add(verdict, basis);
            }
        }
        let vouches_for_premises = verdict == Verdict::Right || (index == 0 && tree.root == Root::Miscopied);
        for &child in &node.children {
            let premise = &tree.nodes[child];
            if node.is_idle() && premise.parsed().is_some_and(|own| calculus.is_trivial(own)) {
                continue;
            }
            if vouches_for_premises && !premise.is_unfounded {
                pending.push(Visit { index: child, follows_fault });
                continue;
            }
            let is_right = tree.verdicts[child] == Some(Verdict::Right);
            match kinship.of(child, index) {
                Likeness::Slip => pending.push(Visit { index: child, follows_fault: true }),
                Likeness::Doubtful if is_right && !has_had_doubt => has_had_doubt = true,
                Likeness::Doubtful | Likeness::Unrelated if is_right => strays.push(child),
                Likeness::Doubtful | Likeness::Unrelated => {}
            }
        }
    }
    // Of the right premises that may or may not be slips, one earns half.
    if has_had_doubt {
        tally.add(Verdict::Right, Basis::Faulty);
    }
    TreeCredit { tally, first_stray: strays.into_iter().min() }
}

fn gets_somewhere<C: Calculus>(calculus: &mut C, nodes: &[Node<C::Judgement>], index: usize) -> bool {
    let node = &nodes[index];
    let Some(own) = node.parsed() else { return true };
    if node.is_idle() {
        return false;
    }
    // The conclusion of an idle rule has earned nothing, so its premise may repeat it.
    let mut paid = ancestors(nodes, index).filter(|ancestor| !ancestor.is_idle()).filter_map(Node::parsed);
    node.rule.is_some_and(is_assumption) || !paid.any(|other| calculus.have_one_goal(own, other))
}

/// Tells how much a premise that no rule has asked for has to do with the exercise.
struct Kinship<'a, J> {
    tree: &'a MarkedTree<'a, J>,
    /// No premise is nearer to the exercise than the root is.
    of_root: Likeness,
    solution_subjects: OnceCell<Vec<Ingredients>>,
    /// How many more such premises may be about each subject: at first as many as the solution has, or one.
    allowances: Option<FxHashMap<String, usize>>,
}

impl<'a, J> Kinship<'a, J> {
    fn new(tree: &'a MarkedTree<'a, J>) -> Kinship<'a, J> {
        let root = &tree.nodes[0].entry;
        let mut of_root = Likeness::Slip;
        if tree.root == Root::Other && !root.is_gap() {
            of_root = tree
                .subject_of(&root.body)
                .likeness_as_copy(&tree.subject_of(&tree.solution.entries[0].body));
        }
        Kinship { tree, of_root, solution_subjects: OnceCell::new(), allowances: None }
    }

    /// A premise is a slip if it is made of its conclusion, or is like a part of the solution.
    fn of(&mut self, premise: usize, parent: usize) -> Likeness {
        let tree = self.tree;
        let entry = &tree.nodes[premise].entry;
        // A gap is about nothing. Its own premises are tested in their turn.
        if entry.is_gap() {
            return self.of_root;
        }
        if !self.use_allowance(&entry.body) {
            return Likeness::Unrelated;
        }
        let own = tree.subject_of(&entry.body);
        let conclusion = Ingredients::of(tree.nodes[parent].entry.body.text(), tree.solution.dialect);
        if own.are_mostly_in(&conclusion) {
            return self.of_root;
        }
        let subjects = || tree.solution.passages().map(|judgement| tree.subject_of(judgement)).collect();
        let likenesses =
            self.solution_subjects.get_or_init(subjects).iter().map(|wanted| own.likeness_as_result(wanted));
        likenesses.max().unwrap_or(Likeness::Unrelated).min(self.of_root)
    }

    /// Whether one more premise about the subject of `judgement` may earn something. Copies of one premise do not.
    fn use_allowance(&mut self, judgement: &Passage) -> bool {
        let compact_subject = |judgement| subject(judgement).text().split_whitespace().collect::<String>();
        let allowances = self.allowances.get_or_insert_with(|| {
            let mut counts = FxHashMap::default();
            for wanted in self.tree.solution.passages() {
                *counts.entry(compact_subject(wanted)).or_default() += 1;
            }
            counts
        });
        let allowance = allowances.entry(compact_subject(judgement)).or_insert(1);
        let has_some = *allowance > 0;
        *allowance = allowance.saturating_sub(1);
        has_some
    }
}

impl<J> MarkedTree<'_, J> {
    fn subject_of(&self, judgement: &Passage) -> Ingredients {
        Ingredients::of(subject(judgement).text(), self.solution.dialect)
    }
}

/// What a judgement is about: the `e` of `Γ ⊢ e :: τ` or `e ⇓ v`, and otherwise all of it.
fn subject(judgement: &Passage) -> Passage {
    if let Some((term, _)) = judgement.split(BIG_STEP_SIGNS) {
        return term;
    }
    match judgement.split(TURNSTILES) {
        Some((_, claim)) => {
            let sides = claim.splits(&["::"]).last().or_else(|| split_at_spaced_colon(&claim));
            sides.map_or(claim.clone(), |(term, _)| term)
        }
        None => judgement.clone(),
    }
}

/// For `e : τ`. The colons of annotations and methods, as in `λx: <m: int>. e`, mostly touch their names.
fn split_at_spaced_colon(claim: &Passage) -> Option<(Passage, Passage)> {
    claim.splits(&[":"]).find(|(term, _)| claim.text()[term.text().len()..].starts_with(' '))
}
