//! Writes a tree in the commands of the package `bussproofs`, which take the premises before their conclusion:
//!
//! ```text
//! \AxiomC{first premise}
//! \AxiomC{second premise}
//! \RightLabel{rule}
//! \BinaryInfC{conclusion}
//! ```

use super::alphabet::escape;
use super::tree::{Kind, Tree};
use super::wrapping::typewriter;
use crate::proof::layout::Line;
use crate::source::wording;
use std::collections::VecDeque;

/// The commands for an inference with one premise, with two, and so on.
const INFERENCES: [&str; 5] = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];
pub(super) const MOST_PREMISES: usize = INFERENCES.len();
/// How many unfinished trees the package can keep.
pub(super) const STACK_SIZE: usize = 12;

/// The lines for `root`, followed by its named parts, which are numbered in the order in which the reader meets them.
pub(super) fn write(root: Tree) -> Vec<String> {
    let mut writer = Writer::default();
    writer.environment(root);
    while let Some(part) = writer.postponed.pop_front() {
        writer.output.push(format!("\\noindent{}:\\nopagebreak", name(part.number)));
        for tree in part.trees {
            writer.environment(tree);
        }
    }
    writer.output
}

#[derive(Default)]
struct Writer {
    output: Vec<String>,
    postponed: VecDeque<NamedPart>,
    names_given: usize,
}

struct NamedPart {
    number: usize,
    trees: Vec<Tree>,
}

impl Writer {
    fn environment(&mut self, tree: Tree) {
        self.output.push("\\begin{prooftree}".into());
        self.tree(tree);
        self.output.push("\\end{prooftree}".into());
    }

    fn tree(&mut self, mut tree: Tree) {
        let above = std::mem::take(&mut tree.above);
        match &tree.kind {
            Kind::Blank => self.leaf(""),
            Kind::Dots => self.leaf("$\\vdots$"),
            Kind::Name => {
                self.names_given += 1;
                self.postponed.push_back(NamedPart { number: self.names_given, trees: above });
                self.leaf(&name(self.names_given));
            }
            Kind::Conclusion { lines, .. } if above.is_empty() => self.leaf(&boxed(lines)),
            Kind::Conclusion { lines, caption } => {
                let inference = INFERENCES[above.len() - 1];
                for premise in above {
                    self.tree(premise);
                }
                self.output.push(format!("\\RightLabel{{\\textsc{{{}}}}}", escape(caption)));
                self.output.push(format!("\\{inference}InfC{{{}}}", boxed(lines)));
            }
        }
    }

    /// Text without a bar above it.
    fn leaf(&mut self, text: &str) {
        self.output.push(format!("\\AxiomC{{{text}}}"));
    }
}

/// `D₁`
fn name(number: usize) -> String {
    format!("$\\mathcal{{D}}_{{{number}}}$")
}

/// Lines as one box, flush left.
fn boxed(lines: &[Line]) -> String {
    if let [only] = lines {
        return typewriter(only);
    }
    let rows = wording::joined(lines.iter().map(typewriter), "\\\\\n");
    format!("\\begin{{tabular}}[b]{{@{{}}l@{{}}}}{rows}\\end{{tabular}}")
}
