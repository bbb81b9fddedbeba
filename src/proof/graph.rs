//! Reduction graphs, and their form in Graphviz DOT.

use super::{Formula, Moment, Next, Rule, Style, rule_names};
use crate::limits;
use crate::source::{Result, wording};
use indexmap::IndexSet;
use std::hash::Hash;

pub(crate) struct Successor<State> {
    pub rules: Vec<Rule>,
    pub state: State,
}

struct Node {
    label: Formula,
    edges: Vec<Successor<usize>>,
    /// Some successors were left out.
    cut_off: bool,
}

pub(crate) struct Graph {
    nodes: Vec<Node>,
}

impl Graph {
    /// Explores breadth first, merging equal states, up to `max_nodes`.
    pub fn explore<State: Hash + Eq>(
        start: State,
        max_nodes: usize,
        mut successors: impl FnMut(&State) -> Result<Vec<Successor<State>>>,
        label: impl Fn(&State) -> Formula,
    ) -> Result<Graph> {
        let mut states = IndexSet::from([start]);
        let mut nodes = Vec::new();
        while let Some(state) = states.get_index(nodes.len()) {
            limits::poll()?;
            let mut node = Node { label: label(state), edges: Vec::new(), cut_off: false };
            for Successor { rules, state } in successors(state)? {
                if states.len() < max_nodes || states.contains(&state) {
                    node.edges.push(Successor { rules, state: states.insert_full(state).0 });
                } else {
                    node.cut_off = true;
                }
            }
            nodes.push(node);
        }
        Ok(Graph { nodes })
    }

    /// The graph of a deterministic computation, in which states that print alike are merged.
    pub fn of_trace(moments: impl Iterator<Item = Moment>, max_nodes: usize) -> Result<Graph> {
        let (mut seen, mut nodes) = (IndexSet::new(), Vec::<Node>::new());
        let mut rules = None;
        for moment in moments {
            limits::poll()?;
            // An elided state may differ from another in what is not shown.
            let (index, is_new) =
                seen.insert_full((moment.state.flat(false), moment.state.is_full().then_some(nodes.len())));
            if let (Some(last), Some(rules)) = (nodes.last_mut(), rules.take()) {
                last.cut_off = index >= max_nodes;
                last.edges.extend((!last.cut_off).then_some(Successor { rules, state: index }));
            }
            if !is_new || index >= max_nodes {
                break;
            }
            rules = moment.rules().map(<[_]>::to_vec);
            nodes.push(Node { label: moment.state, edges: Vec::new(), cut_off: false });
            match moment.next {
                Next::Failed(error) if error.is_cutoff() => return Err(error),
                Next::Failed(_) | Next::Done => break,
                Next::Step(_) | Next::Choice(_) => {}
            }
        }
        Ok(Graph { nodes })
    }

    pub fn is_cut_off(&self) -> bool {
        self.nodes.iter().any(|node| node.cut_off)
    }

    pub fn to_dot(&self, ascii: bool) -> String {
        let mut dot = String::from("digraph reductions {\n  node [shape=box, fontname=\"monospace\"];\n");
        for (index, node) in self.nodes.iter().enumerate() {
            let text = label(&node.label, ascii);
            let look = match node {
                Node { cut_off: true, .. } => ", style=dashed",
                Node { edges, .. } if edges.is_empty() => ", peripheries=2",
                _ => "",
            };
            dot += &format!("  n{index} [label={}{look}];\n", quoted(&(text + "\n")));
            for edge in &node.edges {
                dot +=
                    &format!("  n{index} -> n{} [label={}];\n", edge.state, quoted(&rule_names(&edge.rules)));
            }
        }
        dot + "}"
    }
}

/// Graphviz rejects a node that is some thousands of characters wide or high.
fn label(formula: &Formula, ascii: bool) -> String {
    const MOST: usize = 1000;
    let style = Style { width: 60, ascii, color: false };
    let (text, dots) = (formula.render(style), style.notation("…"));
    let mut lines = text.lines().map(|line| wording::without_middle(line, MOST).replace('…', &dots));
    let shown = wording::joined(lines.by_ref().take(MOST), "\n");
    if lines.next().is_some() { format!("{shown}\n{dots}") } else { shown }
}

/// A DOT string with its lines flush left. Graphviz reads at most 16 KiB at a time, so long ones are joined.
fn quoted(text: &str) -> String {
    let escape = |character: &char| match character {
        '\\' | '"' => format!("\\{character}"),
        '\n' => "\\l".into(),
        _ => character.to_string(),
    };
    let characters: Vec<char> = text.chars().collect();
    let chunks = characters.chunks(2000).map(|chunk| chunk.iter().map(escape).collect::<String>());
    format!("\"{}\"", chunks.collect::<Vec<_>>().join("\" + \""))
}
