//! A derivation, cut into as few trees as will fit the page.
//!
//! Trees are built from the leaves down. Where one gets too large, its largest premise gives way to a name such as
//! `D₁`, and follows as a tree of its own. Conclusions that wrap early make a tree narrower but taller, so several
//! widths are tried, and the result that is easiest to read is taken.

use super::alphabet::width_in_capitals;
use super::bussproofs::{self, MOST_PREMISES, STACK_SIZE};
use super::setter::{Form, Setter, Typeset};
use super::tree::{LABEL_GAP, OVERHANG, Tree};
use super::wrapping::wrap;
use crate::limits;
use crate::proof::layout::Line;
use crate::proof::{Derivation, Formula, Style};

/// In lines.
const PAGE_HEIGHT: usize = 56;
/// A conclusion with more lines is cut off.
const TALLEST_CONCLUSION: usize = 24;
/// In columns.
const NARROWEST_CONCLUSION: f32 = 12.0;
/// The widths at which conclusions are wrapped on each attempt, as shares of the page.
const SHARES_OF_PAGE: [f32; 4] = [1.0, 0.6, 0.42, 0.3];

/// It keeps the abbreviations that a terminal of `style` has shown.
pub(crate) fn derivation(root: &Derivation, style: Style, form: Form) -> Typeset {
    let mut setter = Setter::new(form, root.legend(style), root.signs);
    let page_width = setter.page_width();
    let conclusions: Vec<Formula> = root.nodes().map(Derivation::conclusion).collect();
    // A conclusion that is only a little too wide is better wrapped than abbreviated.
    for conclusion in &conclusions {
        setter.abbreviate(conclusion, page_width * 1.5);
    }
    let attempts =
        SHARES_OF_PAGE.map(|share| Attempt { setter: &mut setter, room: page_width * share }.tree(root));
    let best = attempts.into_iter().min_by_key(|tree| tree.cost).expect("there are attempts");
    setter.finish("% Needs \\usepackage{amssymb,bussproofs}.\n", bussproofs::write(best), &conclusions)
}

struct Attempt<'a> {
    setter: &'a mut Setter,
    /// The columns at which conclusions wrap.
    room: f32,
}

impl Attempt<'_> {
    /// A tree for `derivation` that fits the page, if that can be had.
    fn tree(&mut self, derivation: &Derivation) -> Tree {
        let mut premises: Vec<Tree> =
            derivation.premises.iter().map(|premise| limits::deep(|| self.tree(premise))).collect();
        if premises.len() + usize::from(derivation.cut_off) > MOST_PREMISES {
            premises = vec![Tree::name_for(premises)];
        }
        let mut tree = self.inference(premises, derivation, self.room);
        while self.is_too_large(&tree) && self.shrink_a_premise(&mut tree, derivation) {
            tree.measure();
        }
        tree
    }

    fn is_too_large(&self, tree: &Tree) -> bool {
        tree.width > self.setter.page_width() || tree.height > PAGE_HEIGHT || tree.stack > STACK_SIZE
    }

    /// Puts the conclusion of `derivation` below `premises`. It wraps at `room`, unless that makes it illegible.
    fn inference(&mut self, mut premises: Vec<Tree>, derivation: &Derivation, room: f32) -> Tree {
        let caption = derivation.caption();
        if derivation.cut_off {
            premises.push(Tree::dots());
        }
        let is_axiom = premises.is_empty() && !caption.is_empty();
        if is_axiom {
            premises.push(Tree::blank());
        }
        let conclusion = self.setter.prepare(&derivation.conclusion());
        let most_room = self.setter.page_width() - width_in_capitals(&caption) - LABEL_GAP - 2.0 * OVERHANG;
        let mut lines = wrap(&conclusion, room.min(most_room));
        if !is_legible(&lines, &conclusion) {
            lines = cut_off(wrap(&conclusion, most_room));
        }
        Tree::inference(premises, lines, caption)
    }

    /// Makes one premise of `tree` smaller. False if none can be.
    fn shrink_a_premise(&mut self, tree: &mut Tree, derivation: &Derivation) -> bool {
        let largest_first = premises_by_size(tree);
        let has_premises = |index: &usize| !derivation.premises[*index].premises.is_empty();
        if let Some(index) = largest_first.iter().copied().find(has_premises) {
            replace_by_name(&mut tree.above[index]);
            return true;
        }
        // An axiom is hardly worth a name, so it is wrapped instead, as long as there are lines to spare.
        if tree.height <= PAGE_HEIGHT {
            for &index in &largest_first {
                if self.narrow_axiom(&mut tree.above[index], &derivation.premises[index]) {
                    return true;
                }
            }
        }
        let Some(&largest) = largest_first.first() else { return false };
        replace_by_name(&mut tree.above[largest]);
        true
    }

    /// Wraps an axiom a fifth narrower. False if that gains nothing.
    fn narrow_axiom(&mut self, axiom: &mut Tree, derivation: &Derivation) -> bool {
        let room = (axiom.foot_width() - 2.0 * OVERHANG) * 0.8;
        let wrapped = self.inference(Vec::new(), derivation, room.max(NARROWEST_CONCLUSION));
        let is_narrower = wrapped.width < axiom.width;
        if is_narrower {
            *axiom = wrapped;
        }
        is_narrower
    }
}

/// The indices of the premises that are written out. The first is the largest in the respect in which `tree` is too large.
fn premises_by_size(tree: &Tree) -> Vec<usize> {
    let size = |index: usize| {
        let premise = &tree.above[index];
        if tree.stack > STACK_SIZE {
            premise.stack as f32
        } else if tree.height > PAGE_HEIGHT {
            premise.height as f32
        } else {
            premise.width
        }
    };
    let mut indices: Vec<usize> =
        (0..tree.above.len()).filter(|&index| tree.above[index].is_conclusion()).collect();
    indices.sort_by(|&one, &other| size(other).total_cmp(&size(one)));
    indices
}

fn replace_by_name(premise: &mut Tree) {
    let part = std::mem::take(premise);
    *premise = Tree::name_for(vec![part]);
}

/// Whether the lines are few, and none ends within a word.
fn is_legible(lines: &[Line], formula: &Formula) -> bool {
    let words = |text: &str| text.split_whitespace().count();
    lines.len() <= TALLEST_CONCLUSION
        && lines.iter().map(|line| words(&line.text)).sum::<usize>() == words(&formula.flat(false))
}

fn cut_off(mut lines: Vec<Line>) -> Vec<Line> {
    if lines.len() > TALLEST_CONCLUSION {
        lines.truncate(TALLEST_CONCLUSION - 1);
        lines.push(Line { text: "…".into(), marked: None });
    }
    lines
}
