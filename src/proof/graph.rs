//! Reduction graphs: the states that a term or program can reach, with an edge for each step. `dot` draws them.

use super::{Formula, Moment, Next, Rule};
use crate::limits;
use crate::source::Result;
use indexmap::IndexSet;
use std::hash::Hash;

/// Where a step leads, and its rules from the root down.
pub(crate) struct Successor<State> {
    pub rules: Vec<Rule>,
    pub state: State,
}

pub(crate) struct Graph {
    /// The first is the start.
    pub(super) vertices: Vec<Vertex>,
}

/// A state.
pub(super) struct Vertex {
    pub label: Formula,
    /// Each leads to the vertex with that index.
    pub edges: Vec<Successor<usize>>,
    /// Some successors were left out.
    pub is_cut_off: bool,
}

impl Vertex {
    fn new(label: Formula) -> Vertex {
        Vertex { label, edges: Vec::new(), is_cut_off: false }
    }
}

/// What tells the states of a trace apart.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Text(String),
    /// A state that ends in `…` may differ from all others in what is not shown, so it goes by its number.
    Elided(usize),
}

impl Graph {
    /// Explores breadth first, merging equal states, up to `max_nodes`.
    pub fn explore<State: Hash + Eq>(
        start: State,
        max_nodes: usize,
        mut successors: impl FnMut(&State) -> Result<Vec<Successor<State>>>,
        label: impl Fn(&State) -> Formula,
    ) -> Result<Graph> {
        // A state has the index of its vertex. Those that have no vertex yet are the queue of the search.
        let mut states = IndexSet::from([start]);
        let mut vertices = Vec::new();
        while let Some(state) = states.get_index(vertices.len()) {
            limits::poll()?;
            let mut vertex = Vertex::new(label(state));
            for Successor { rules, state } in successors(state)? {
                if states.len() < max_nodes || states.contains(&state) {
                    let (index, _) = states.insert_full(state);
                    vertex.edges.push(Successor { rules, state: index });
                } else {
                    vertex.is_cut_off = true;
                }
            }
            vertices.push(vertex);
        }
        Ok(Graph { vertices })
    }

    /// The graph of a deterministic computation, in which states that print alike are merged.
    pub fn of_trace(moments: impl Iterator<Item = Moment>, max_nodes: usize) -> Result<Graph> {
        let mut seen = IndexSet::new();
        let mut vertices: Vec<Vertex> = Vec::new();
        let mut rules_of_last_step = Vec::new();
        for Moment { state, next, .. } in moments {
            limits::poll()?;
            let identity = if state.is_full() {
                Identity::Elided(vertices.len())
            } else {
                Identity::Text(state.flat(false))
            };
            let (index, is_new) = seen.insert_full(identity);
            let has_room = index < max_nodes;
            match vertices.last_mut() {
                Some(previous) if has_room => {
                    previous.edges.push(Successor { rules: rules_of_last_step, state: index })
                }
                Some(previous) => previous.is_cut_off = true,
                None => {}
            }
            if !is_new || !has_room {
                break;
            }
            vertices.push(Vertex::new(state));
            rules_of_last_step = match next {
                Next::Step(rules) | Next::Choice(rules) => rules,
                Next::Failed(error) if error.is_cutoff() => return Err(error),
                Next::Failed(_) | Next::Done => break,
            };
        }
        Ok(Graph { vertices })
    }

    pub fn is_cut_off(&self) -> bool {
        self.vertices.iter().any(|vertex| vertex.is_cut_off)
    }
}
