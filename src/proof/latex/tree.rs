//! A derivation as `bussproofs` will set it, with its size. That size decides where a derivation is cut into parts.

use super::alphabet::width_in_capitals;
use super::wrapping;
use crate::limits;
use crate::proof::layout::Line;
use std::ops::Range;

// What `bussproofs` leaves between premises, at each end of a bar, and before a label, in columns.
const GAP: f32 = 3.4;
pub(super) const OVERHANG: f32 = 0.95;
pub(super) const LABEL_GAP: f32 = 0.75;
/// The columns of a name such as `D₁`.
const NAME_WIDTH: f32 = 4.5;
/// How many more lines the reader would rather have than one more part to look up.
const COST_OF_A_PART: usize = 8;

#[derive(Default)]
pub(super) struct Tree {
    pub kind: Kind,
    /// The premises of a conclusion, or the trees that a name stands for.
    pub above: Vec<Tree>,
    /// In columns.
    pub width: f32,
    /// The columns of the conclusion, which the bar below it must span.
    foot: Range<f32>,
    /// In lines. A bar counts as one.
    pub height: usize,
    /// How many trees `bussproofs` has on its stack at once while it builds this one.
    pub stack: usize,
    /// How hard it is to read: its lines of text, and a penalty for each part.
    pub cost: usize,
}

#[derive(Default)]
pub(super) enum Kind {
    /// The empty space above the bar of an axiom.
    #[default]
    Blank,
    /// It stands for premises that were cut off.
    Dots,
    /// A name such as `D₁`. The trees that it stands for follow later.
    Name,
    /// Without a caption, it is a side condition and has no bar.
    Conclusion { lines: Vec<Line>, caption: String },
}

/// A tree can be very deep, so freeing it must not recurse.
impl Drop for Tree {
    fn drop(&mut self) {
        limits::drop_flat(std::mem::take(&mut self.above));
    }
}

impl Tree {
    pub fn blank() -> Tree {
        Tree::leaf(Kind::Blank, 0.0, 1)
    }

    pub fn dots() -> Tree {
        Tree::leaf(Kind::Dots, 0.0, 1)
    }

    pub fn name_for(parts: Vec<Tree>) -> Tree {
        let mut name = Tree::leaf(Kind::Name, NAME_WIDTH, 1);
        name.cost = parts.iter().map(|part| COST_OF_A_PART + part.cost).sum();
        name.above = parts;
        name
    }

    pub fn inference(premises: Vec<Tree>, lines: Vec<Line>, caption: String) -> Tree {
        let text_width = wrapping::widest(&lines);
        let line_count = lines.len();
        let mut tree = Tree::leaf(Kind::Conclusion { lines, caption }, text_width, line_count);
        tree.cost = line_count;
        tree.above = premises;
        tree.measure();
        tree
    }

    fn leaf(kind: Kind, text_width: f32, height: usize) -> Tree {
        let width = text_width + 2.0 * OVERHANG;
        Tree { kind, above: Vec::new(), width, foot: 0.0..width, height, stack: 1, cost: 0 }
    }

    pub fn is_conclusion(&self) -> bool {
        matches!(self.kind, Kind::Conclusion { .. })
    }

    /// The width of the conclusion, with the overhang of its bar.
    pub fn foot_width(&self) -> f32 {
        self.foot.end - self.foot.start
    }

    /// Computes the size of an inference from those of its premises, which it places as `bussproofs` will.
    pub fn measure(&mut self) {
        let Kind::Conclusion { lines, caption } = &self.kind else { return };
        let premises = &self.above;
        let (Some(first), Some(last)) = (premises.first(), premises.last()) else { return };

        // The conclusion is centred below the feet of the premises. Columns count from the left edge of the first.
        let premises_width = premises.iter().map(|premise| premise.width + GAP).sum::<f32>() - GAP;
        let feet = first.foot.start..premises_width - last.width + last.foot.end;
        let foot_width = self.foot_width();
        let foot_start = (feet.start + feet.end - foot_width) / 2.0;
        let bar_end = feet.end.max(foot_start + foot_width);
        // If the conclusion sticks out on the left, everything moves to the right.
        let shift = (-foot_start).max(0.0);
        self.width = shift + premises_width.max(bar_end + LABEL_GAP + width_in_capitals(caption));
        self.foot = shift + foot_start..shift + foot_start + foot_width;

        let premises_height = premises.iter().map(|premise| premise.height).max().unwrap_or(0);
        self.height = premises_height + 1 + lines.len();
        // While a premise is built, those to its left wait on the stack.
        let stacks = premises.iter().enumerate().map(|(waiting, premise)| waiting + premise.stack);
        self.stack = stacks.max().unwrap_or(1);
        self.cost = premises.iter().map(|premise| premise.cost).sum::<usize>() + lines.len();
    }
}
