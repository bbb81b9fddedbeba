//! A reduction graph in DOT, the language of Graphviz.
//!
//! A state without a step has a double border, and one whose successors were left out has a dashed one.

use super::graph::Vertex;
use super::{Formula, Graph, Style, rule_names};
use crate::source::wording;

/// The columns at which a label wraps.
const LABEL_WIDTH: usize = 60;
// Graphviz rejects a node that is some thousands of characters wide or high.
const LONGEST_LINE: usize = 1000;
const MOST_LINES: usize = 1000;
/// Graphviz reads at most 16 KiB of a string at a time, so a long one is written as a sum of parts of so many characters.
const STRING_PART: usize = 2000;

impl Graph {
    pub fn to_dot(&self, ascii: bool) -> String {
        let style = Style { width: LABEL_WIDTH, ascii, color: false };
        let mut dot = String::from("digraph reductions {\n  node [shape=box, fontname=\"monospace\"];\n");
        for (index, vertex) in self.vertices.iter().enumerate() {
            dot +=
                &format!("  n{index} [label={}{}];\n", quoted(&label(&vertex.label, style)), border(vertex));
            for edge in &vertex.edges {
                let rules = quoted(&rule_names(&edge.rules));
                dot += &format!("  n{index} -> n{} [label={rules}];\n", edge.state);
            }
        }
        dot + "}"
    }
}

fn border(vertex: &Vertex) -> &'static str {
    if vertex.is_cut_off {
        ", style=dashed"
    } else if vertex.edges.is_empty() {
        ", peripheries=2"
    } else {
        ""
    }
}

/// The last line ends in a line break too, since that is what sets a line flush left.
fn label(formula: &Formula, style: Style) -> String {
    let text = formula.render(style);
    let dots = style.notation("…");
    let shorten = |line| wording::without_middle(line, LONGEST_LINE).replace('…', &dots);
    let mut lines: Vec<String> = text.lines().take(MOST_LINES).map(shorten).collect();
    if text.lines().count() > MOST_LINES {
        lines.push(dots);
    }
    lines.join("\n") + "\n"
}

/// A DOT string with its lines flush left.
fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for (index, character) in text.chars().enumerate() {
        if index > 0 && index % STRING_PART == 0 {
            quoted += "\" + \"";
        }
        match character {
            '\\' => quoted += "\\\\",
            '"' => quoted += "\\\"",
            '\n' => quoted += "\\l",
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
