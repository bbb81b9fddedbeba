//! Counts what the judgements of a tree earn.

use super::credit::Tally;
use super::likeness::Ingredients;
use super::nodes::{Node, ancestors, is_assumption};
use super::{BIG_STEP_SIGNS, Calculus, Passage, TURNSTILES, Verdict, Work};
use crate::limits;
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

/// A node that has to do with the exercise.
struct Visit {
    index: usize,
    /// It is among the premises of a judgement that is not right, however far up.
    follows_fault: bool,
}

pub(super) fn tally<C: Calculus>(calculus: &mut C, tree: &MarkedTree<C::Judgement>) -> Tally {
    let is_relation =
        |calculus: &C, index: usize| tree.nodes[index].parsed().is_some_and(|own| calculus.is_relation(own));
    let solution_subjects = OnceCell::new();
    let mut tally = Tally::default();
    let mut pending = vec![Visit { index: 0, follows_fault: false }];
    while let Some(Visit { index, follows_fault }) = pending.pop() {
        limits::checkpoint();
        let node = &tree.nodes[index];
        let Some(verdict) = tree.verdicts[index] else { continue };
        if gets_somewhere(calculus, tree.nodes, index) {
            tally.add(verdict, follows_fault);
            let is_sound = verdict == Verdict::Right && !follows_fault;
            tally.aside += usize::from(is_sound && is_relation(calculus, index) && !is_relation(calculus, 0));
        }
        let vouches_for_premises = verdict == Verdict::Right || (index == 0 && tree.root == Root::Miscopied);
        for &child in &node.children {
            let premise = &tree.nodes[child];
            if node.is_idle() && premise.parsed().is_some_and(|own| calculus.is_trivial(own)) {
                continue;
            }
            if vouches_for_premises && !premise.is_unfounded {
                pending.push(Visit { index: child, follows_fault });
            } else if tree.is_related(child, index, &solution_subjects) {
                pending.push(Visit { index: child, follows_fault: true });
            }
        }
    }
    tally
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

impl<J> MarkedTree<'_, J> {
    /// Whether a premise that no rule has asked for is made of its conclusion, or is like a part of the solution.
    fn is_related(
        &self,
        premise: usize,
        parent: usize,
        solution_subjects: &OnceCell<Vec<Ingredients>>,
    ) -> bool {
        let ingredients = |text: &Passage| Ingredients::of(text.text(), self.solution.dialect);
        let has_other_goal = parent == 0 && self.root != Root::Copied;
        let conclusion = if has_other_goal { &self.solution.entries[0] } else { &self.nodes[parent].entry };
        // A gap is about nothing. Its own premises are tested in their turn.
        if self.nodes[premise].entry.is_gap() {
            return true;
        }
        let own = ingredients(&subject(&self.nodes[premise].entry.body));
        let subjects =
            || self.solution.passages().map(|judgement| ingredients(&subject(judgement))).collect();
        own.are_mostly_in(&ingredients(&conclusion.body))
            || solution_subjects.get_or_init(subjects).iter().any(|subject| own.resemble(subject))
    }
}

/// What a judgement is about: the `e` of `Γ ⊢ e :: τ` or `e ⇓ v`, and otherwise all of it.
fn subject(judgement: &Passage) -> Passage {
    if let Some((term, _)) = judgement.split(BIG_STEP_SIGNS) {
        return term;
    }
    match judgement.split(TURNSTILES) {
        Some((_, claim)) => claim.splits(&["::"]).last().map_or(claim.clone(), |(term, _)| term),
        None => judgement.clone(),
    }
}
