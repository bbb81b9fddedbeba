//! Frees cells that only reach each other, such as `r` after `r := (λx. !r x)` once no name means it.
//!
//! The references to a term are counted, so only a cycle can outlive its last use, and every cycle passes through a
//! cell that has been assigned to. Those cells are the *suspects*. A search starts from them, and counts the
//! references that it meets. Whatever has more references than that is in use from outside, and so is all that it
//! reaches. The other cells are emptied, which breaks their cycles.

use super::location::{CellId, Location, Slot};
use crate::limits;
use crate::objects::syntax::{Kind, Site, Term};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::rc::{Rc, Weak};

/// Fewer suspects are not worth a search.
const FEWEST_SUSPECTS: usize = 1024;

#[derive(Default)]
pub(super) struct Cycles {
    suspects: FxHashMap<CellId, Weak<Slot>>,
    /// How much was in use at the last search. The next one waits for enough suspects to be worth that much work.
    last_in_use: usize,
}

impl Cycles {
    /// Notes a cell that has been given a term with a location in it.
    pub fn suspect(&mut self, location: &Location) {
        self.suspects.entry(location.id()).or_insert_with(|| Rc::downgrade(&location.0));
        if self.suspects.len() > FEWEST_SUSPECTS + 2 * self.last_in_use {
            self.free_unused_cells();
        }
    }

    fn free_unused_cells(&mut self) {
        let mut graph = Graph::default();
        for slot in self.suspects.values().filter_map(Weak::upgrade) {
            graph.add(Counted::Cell(Location(slot)));
        }
        graph.add_all_that_is_reached();
        self.last_in_use = graph.mark_what_is_in_use();
        for vertex in graph.vertices.into_values() {
            if let Counted::Cell(location) = vertex.counted
                && !vertex.is_in_use
            {
                location.0.content.take();
            }
        }
        self.suspects.retain(|_, slot| slot.strong_count() > 0);
    }
}

/// Something whose references are counted.
enum Counted {
    Term(Term),
    Cell(Location),
}

impl Counted {
    fn site(&self) -> Site {
        match self {
            Counted::Term(term) => term.site(),
            Counted::Cell(location) => Site::of(&*location.0),
        }
    }

    fn references(&self) -> usize {
        match self {
            Counted::Term(term) => term.owners(),
            Counted::Cell(location) => Rc::strong_count(&location.0),
        }
    }

    /// Some of what it holds a reference to. To miss one is safe: that then seems to be in use from outside.
    fn children(&self) -> Vec<Counted> {
        let mut terms = Vec::new();
        match self {
            Counted::Cell(location) => terms.extend(location.content()),
            Counted::Term(term) => match term.kind() {
                Kind::Location(location) | Kind::Cell(location) => {
                    return vec![Counted::Cell(location.clone())];
                }
                // The references belong to the list of updates, and another node holds that too.
                Kind::Duplicate(updates) if Rc::strong_count(updates) > 1 => {}
                kind => kind.for_each_child(|child, _| terms.push(child.clone())),
            },
        }
        terms.into_iter().filter(Term::reaches_store).map(Counted::Term).collect()
    }
}

/// All that the suspects reach.
#[derive(Default)]
struct Graph {
    vertices: IndexMap<Site, Vertex, FxBuildHasher>,
}

struct Vertex {
    counted: Counted,
    /// By their positions in the graph.
    children: Vec<usize>,
    /// The references to it that the search has met, and the one in this vertex.
    known_references: usize,
    is_in_use: bool,
}

impl Graph {
    /// Adds a vertex unless it is there already, and returns its position.
    fn add(&mut self, counted: Counted) -> usize {
        let entry = self.vertices.entry(counted.site());
        let position = entry.index();
        entry.or_insert(Vertex { counted, children: Vec::new(), known_references: 1, is_in_use: false });
        position
    }

    fn add_all_that_is_reached(&mut self) {
        let mut parent = 0;
        while parent < self.vertices.len() {
            limits::checkpoint();
            for child in self.vertices[parent].counted.children() {
                let child = self.add(child);
                self.vertices[child].known_references += 1;
                self.vertices[parent].children.push(child);
            }
            parent += 1;
        }
    }

    /// Marks what has a reference from outside the graph, and all that this reaches. Returns how much that is.
    fn mark_what_is_in_use(&mut self) -> usize {
        let mut pending = Vec::new();
        for (position, vertex) in self.vertices.values().enumerate() {
            if vertex.counted.references() > vertex.known_references {
                pending.push(position);
            }
        }
        let mut in_use = 0;
        while let Some(position) = pending.pop() {
            let vertex = &mut self.vertices[position];
            if !vertex.is_in_use {
                vertex.is_in_use = true;
                in_use += 1;
                pending.extend(&vertex.children);
            }
        }
        in_use
    }
}
