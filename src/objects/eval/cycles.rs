//! Frees cells that only reach each other.
//!
//! Terms are counted, so only a cycle can outlive its last use, and every cycle passes through a cell that has
//! been assigned to. Starting from those, we count the references that we meet ourselves. Whatever has more than
//! that is in use from outside, and so is all that it reaches; the other cells are emptied.

use super::store::{CellId, Location, Slot};
use crate::limits;
use crate::objects::syntax::{Kind, Site, Term};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::rc::{Rc, Weak};

const FEWEST_SUSPECTS: usize = 1024;

#[derive(Default)]
pub(super) struct Cycles {
    suspects: FxHashMap<CellId, Weak<Slot>>,
    /// How much was in use at the last search. The next one waits until it has been paid for.
    last_in_use: usize,
}

enum Node {
    Term(Term),
    Cell(Location),
}

impl Node {
    fn site(&self) -> Site {
        match self {
            Node::Term(term) => term.site(),
            Node::Cell(location) => Site::of(&*location.0),
        }
    }

    fn owners(&self) -> usize {
        match self {
            Node::Term(term) => term.owners(),
            Node::Cell(location) => Rc::strong_count(&location.0),
        }
    }

    /// Some of the nodes that this one holds a reference to. To miss one is safe: it then seems to be in use.
    fn children(&self) -> Vec<Node> {
        let mut terms = Vec::new();
        match self {
            Node::Cell(location) => terms.extend(location.0.content.borrow().clone()),
            Node::Term(term) => match term.kind() {
                Kind::Location(location) | Kind::Cell(location) => return vec![Node::Cell(location.clone())],
                Kind::Duplicate(updates) if Rc::strong_count(updates) > 1 => {}
                kind => kind.for_each_child(|child, _| terms.push(child.clone())),
            },
        }
        terms.into_iter().filter(Term::reaches_store).map(Node::Term).collect()
    }
}

struct Found {
    node: Node,
    children: Vec<usize>,
    /// The references that we know of, our own included.
    explained: usize,
}

impl Cycles {
    pub fn suspect(&mut self, location: &Location) {
        self.suspects.entry(location.id()).or_insert_with(|| Rc::downgrade(&location.0));
        if self.suspects.len() > FEWEST_SUSPECTS + 2 * self.last_in_use {
            self.search();
        }
    }

    fn search(&mut self) {
        let mut found = IndexMap::<Site, Found, FxBuildHasher>::default();
        let add = |found: &mut IndexMap<Site, Found, FxBuildHasher>, node: Node| {
            let entry = found.entry(node.site());
            let index = entry.index();
            entry.or_insert(Found { node, children: Vec::new(), explained: 1 });
            index
        };
        for slot in self.suspects.values().filter_map(Weak::upgrade) {
            add(&mut found, Node::Cell(Location(slot)));
        }
        let mut next = 0;
        while next < found.len() {
            limits::checkpoint();
            for child in found[next].node.children() {
                let index = add(&mut found, child);
                found[index].explained += 1;
                found[next].children.push(index);
            }
            next += 1;
        }
        let mut is_in_use = vec![false; found.len()];
        let mut pending: Vec<usize> =
            (0..found.len()).filter(|&index| found[index].node.owners() > found[index].explained).collect();
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut is_in_use[index], true) {
                pending.extend(&found[index].children);
            }
        }
        self.last_in_use = is_in_use.iter().filter(|is_in_use| **is_in_use).count();
        for (Found { node, .. }, is_in_use) in found.into_values().zip(is_in_use) {
            if let (Node::Cell(location), false) = (node, is_in_use) {
                location.0.content.take();
            }
        }
        self.suspects.retain(|_, slot| slot.strong_count() > 0);
    }
}
