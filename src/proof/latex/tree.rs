//! A derivation, cut into as few trees as will fit the page.
//!
//! Trees grow from the leaves down. Where one gets too large, its widest premise gives way to a name.

use super::alphabet::{escape, width_in_capitals};
use super::setter::{self, Form, Setter, Typeset, typewriter};
use crate::limits;
use crate::proof::layout::Line;
use crate::proof::{Derivation, Formula, Style};
use crate::source::wording;
use std::{collections::VecDeque, ops::Range};

/// `bussproofs` has no inference with more premises, and keeps only so many trees on its stack.
const INFERENCES: [&str; 5] = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];
const STACK: usize = 12;
// What `bussproofs` leaves between premises, at each end of a bar, and before a label, in columns.
const GAP: f32 = 3.4;
const OVERHANG: f32 = 0.95;
const LABEL_GAP: f32 = 0.75;
/// Lines down the page. A bar counts as one.
const PAGE_HEIGHT: usize = 56;
/// A conclusion with more lines is cut off.
const TALLEST_CONCLUSION: usize = 24;
const NARROWEST_CONCLUSION: f32 = 12.0;
/// How many lines the reader would rather have than one more tree.
const COST_OF_A_PART: usize = 8;

/// It keeps the abbreviations that a terminal of `style` has shown.
pub(crate) fn derivation(root: &Derivation, style: Style, form: Form) -> Typeset {
    let mut setter = Setter::new(form, root.legend(style), root.signs);
    let (page, conclusions) = (setter.page(), Vec::from_iter(root.nodes().map(Derivation::conclusion)));
    conclusions.iter().for_each(|conclusion| setter.abbreviate(conclusion, page * 1.5));
    let attempts =
        [1.0, 0.6, 0.42, 0.3].map(|share| Planter { setter: &mut setter, room: page * share }.tree(root));
    let best = attempts.into_iter().min_by_key(|tree| tree.cost).expect("there are attempts");

    let (mut output, mut parts) = (Vec::new(), Parts::default());
    parts.write_whole(best, &mut output);
    while let Some((number, trees)) = parts.waiting.pop_front() {
        output.push(format!("\\noindent$\\mathcal{{D}}_{{{number}}}$:\\nopagebreak"));
        trees.into_iter().for_each(|tree| parts.write_whole(tree, &mut output));
    }
    setter.finish("% Needs \\usepackage{amssymb,bussproofs}.\n", output, &conclusions)
}

#[derive(Default)]
struct Tree {
    kind: Kind,
    above: Vec<Tree>,
    width: f32,
    /// The columns of the conclusion, which the bar below it must span.
    foot: Range<f32>,
    height: usize,
    stack: usize,
    cost: usize,
}

#[derive(Default)]
enum Kind {
    #[default]
    Blank,
    Dots,
    /// It stands for the trees above it, which follow later.
    Name,
    /// Without a caption, it is a side condition and has no bar.
    Conclusion {
        lines: Vec<Line>,
        caption: String,
    },
}

impl Drop for Tree {
    fn drop(&mut self) {
        limits::drop_flat(std::mem::take(&mut self.above));
    }
}

impl Tree {
    fn sign(kind: Kind, above: Vec<Tree>) -> Tree {
        let width = 2.0 * OVERHANG + if above.is_empty() { 0.0 } else { 4.5 };
        let cost = above.iter().map(|tree| COST_OF_A_PART + tree.cost).sum();
        Tree { kind, above, width, foot: 0.0..width, height: 1, stack: 1, cost }
    }

    fn of(above: Vec<Tree>, lines: Vec<Line>, caption: String) -> Tree {
        let (own_width, height) = (setter::widest(&lines) + 2.0 * OVERHANG, lines.len());
        let kind = Kind::Conclusion { lines, caption };
        let mut tree =
            Tree { kind, above, width: own_width, foot: 0.0..own_width, height, stack: 1, cost: height };
        tree.measure();
        tree
    }

    /// Places the premises as `bussproofs` will.
    fn measure(&mut self) {
        let (Kind::Conclusion { lines, caption }, [first, ..]) = (&self.kind, &self.above[..]) else {
            return;
        };
        let (last, own_width) = (&self.above[self.above.len() - 1], self.foot.end - self.foot.start);
        let top = self.above.iter().map(|tree| tree.width + GAP).sum::<f32>() - GAP;
        let span = first.foot.start..top - last.width + last.foot.end;
        let start = (span.start + span.end - own_width) / 2.0;
        let (shift, bar_end) = ((-start).max(0.0), span.end.max(start + own_width));
        self.width = shift + top.max(bar_end + LABEL_GAP + width_in_capitals(caption));
        self.foot = shift + start..shift + start + own_width;
        self.height = self.above.iter().map(|tree| tree.height).max().unwrap_or(0) + 1 + lines.len();
        self.stack = self.above.iter().enumerate().map(|(below, tree)| below + tree.stack).max().unwrap_or(1);
        self.cost = self.above.iter().map(|tree| tree.cost).sum::<usize>() + lines.len();
    }
}

struct Planter<'a> {
    setter: &'a mut Setter,
    /// Where conclusions wrap.
    room: f32,
}

fn cut_off(mut lines: Vec<Line>) -> Vec<Line> {
    if lines.len() > TALLEST_CONCLUSION {
        lines.truncate(TALLEST_CONCLUSION - 1);
        lines.push(Line { text: "…".into(), marked: None });
    }
    lines
}

impl Planter<'_> {
    fn tree(&mut self, node: &Derivation) -> Tree {
        let mut above: Vec<Tree> =
            node.premises.iter().map(|premise| limits::deep(|| self.tree(premise))).collect();
        if above.len() + usize::from(node.cut_off) > INFERENCES.len() {
            above = vec![Tree::sign(Kind::Name, above)];
        }
        above.extend(node.cut_off.then(|| Tree::sign(Kind::Dots, Vec::new())));
        let mut tree = self.over(above, node, self.room);
        while tree.width > self.setter.page() || tree.height > PAGE_HEIGHT || tree.stack > STACK {
            if !self.shrink(&mut tree, node) {
                break;
            }
            tree.measure();
        }
        tree
    }

    fn over(&mut self, mut above: Vec<Tree>, node: &Derivation, room: f32) -> Tree {
        let (caption, formula) = (node.caption(), self.setter.prepare(&node.conclusion()));
        let most = self.setter.page() - width_in_capitals(&caption) - LABEL_GAP - 2.0 * OVERHANG;
        let narrow =
            Some(setter::lines(&formula, room.min(most))).filter(|lines| is_legible(lines, &formula));
        above.extend((above.is_empty() && !caption.is_empty()).then(|| Tree::sign(Kind::Blank, Vec::new())));
        Tree::of(above, narrow.unwrap_or_else(|| cut_off(setter::lines(&formula, most))), caption)
    }

    /// Makes one premise smaller, if any can be. An axiom is not worth a name, so it is rather wrapped.
    fn shrink(&mut self, tree: &mut Tree, node: &Derivation) -> bool {
        let size = |premise: &Tree| match tree {
            _ if tree.stack > STACK => premise.stack as f32,
            _ if tree.height > PAGE_HEIGHT => premise.height as f32,
            _ => premise.width,
        };
        let mut shown: Vec<usize> = (0..tree.above.len())
            .filter(|&index| matches!(tree.above[index].kind, Kind::Conclusion { .. }))
            .collect();
        shown.sort_by(|&one, &other| size(&tree.above[other]).total_cmp(&size(&tree.above[one])));
        let inner = shown.iter().find(|&&index| !node.premises[index].premises.is_empty());
        for &index in shown.iter().filter(|_| inner.is_none() && tree.height <= PAGE_HEIGHT) {
            let (axiom, premise) = (&mut tree.above[index], &node.premises[index]);
            let room = (axiom.foot.end - axiom.foot.start - 2.0 * OVERHANG) * 0.8;
            let dots = Vec::from_iter(premise.cut_off.then(|| Tree::sign(Kind::Dots, Vec::new())));
            let wrapped = self.over(dots, premise, room.max(NARROWEST_CONCLUSION));
            if wrapped.width < axiom.width {
                *axiom = wrapped;
                return true;
            }
        }
        let Some(&index) = inner.or(shown.first()) else { return false };
        tree.above[index] = Tree::sign(Kind::Name, vec![std::mem::take(&mut tree.above[index])]);
        true
    }
}

/// Whether the lines are few, and none ends within a word.
fn is_legible(lines: &[Line], formula: &Formula) -> bool {
    let words = |text: &str| text.split_whitespace().count();
    lines.len() <= TALLEST_CONCLUSION
        && lines.iter().map(|line| words(&line.text)).sum::<usize>() == words(&formula.flat(false))
}

/// Numbers the named trees in the order in which the reader meets them.
#[derive(Default)]
struct Parts {
    waiting: VecDeque<(usize, Vec<Tree>)>,
    named: usize,
}

impl Parts {
    fn write_whole(&mut self, tree: Tree, output: &mut Vec<String>) {
        output.push("\\begin{prooftree}".into());
        self.write(tree, output);
        output.push("\\end{prooftree}".into());
    }

    fn write(&mut self, mut tree: Tree, output: &mut Vec<String>) {
        let above = std::mem::take(&mut tree.above);
        let axiom = match &tree.kind {
            Kind::Blank => String::new(),
            Kind::Dots => "$\\vdots$".into(),
            Kind::Name => {
                self.named += 1;
                self.waiting.push_back((self.named, above));
                format!("$\\mathcal{{D}}_{{{}}}$", self.named)
            }
            Kind::Conclusion { lines, .. } if above.is_empty() => boxed(lines),
            Kind::Conclusion { lines, caption } => {
                let inference = INFERENCES[above.len() - 1];
                above.into_iter().for_each(|premise| self.write(premise, output));
                output.push(format!("\\RightLabel{{\\textsc{{{}}}}}", escape(caption)));
                return output.push(format!("\\{inference}InfC{{{}}}", boxed(lines)));
            }
        };
        output.push(format!("\\AxiomC{{{axiom}}}"));
    }
}

fn boxed(lines: &[Line]) -> String {
    let rows = wording::joined(lines.iter().map(typewriter), "\\\\\n");
    if lines.len() == 1 {
        rows
    } else {
        format!("\\begin{{tabular}}[b]{{@{{}}l@{{}}}}{rows}\\end{{tabular}}")
    }
}
