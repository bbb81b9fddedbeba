//! Which variables a type has. Most types have none, which is remembered so that later walks can skip them.

use super::shape::Ty;
use super::store::Types;
use super::survey::survey;
use crate::limits;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::rc::Rc;

impl Types {
    /// The variables in `ty`, those in their bounds included.
    pub fn variables(&mut self, ty: Ty) -> Rc<[Ty]> {
        if self.is_ground(ty) {
            return Rc::default();
        }
        if let Some(known) = self.variables_in.get(&ty) {
            return known.clone();
        }
        let nodes = survey(ty, |node| self.steps_towards_variables(node), |node| self.is_variable(node));
        let mut variables = Vec::new();
        for (node, leads_to_variable) in nodes {
            if !leads_to_variable {
                self.ground.insert(node);
            } else if self.is_variable(node) {
                variables.push(node);
            }
        }
        let variables: Rc<[Ty]> = variables.into();
        self.variables_in.insert(ty, variables.clone());
        variables
    }

    /// The children of a node. If its variables are known, the search can go straight to those.
    fn steps_towards_variables(&self, node: Ty) -> Vec<Ty> {
        match self.variables_in.get(&node) {
            Some(known) => known.to_vec(),
            None if self.is_ground(node) => Vec::new(),
            None => self.shape(node).children(),
        }
    }

    /// Whether [`Types::variables`] has its answer at hand.
    pub fn knows_variables_of(&self, ty: Ty) -> bool {
        self.is_ground(ty) || self.variables_in.contains_key(&ty)
    }

    /// Whether `ty` is known to have no variables. That is only known where [`Types::variables`] has looked.
    pub fn is_ground(&self, ty: Ty) -> bool {
        self.ground.contains(&ty)
    }

    /// The nodes that can be reached from `roots`, but for those known to have no variables.
    pub fn reachable(&self, roots: impl IntoIterator<Item = Ty>) -> IndexSet<Ty, FxBuildHasher> {
        let mut nodes: IndexSet<Ty, _> = roots.into_iter().filter(|ty| !self.is_ground(*ty)).collect();
        let mut next = 0;
        while let Some(&node) = nodes.get_index(next) {
            limits::checkpoint();
            nodes.extend(self.shape(node).children().into_iter().filter(|child| !self.is_ground(*child)));
            next += 1;
        }
        nodes
    }

    /// The variables in these types that have a bound.
    pub fn bounded_variables(&self, roots: impl IntoIterator<Item = Ty>) -> Vec<Ty> {
        self.reachable(roots).into_iter().filter(|node| self.bound(*node).is_some()).collect()
    }
}
