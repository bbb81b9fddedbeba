//! The printer's state. The `print_…` modules hold the forms.
//!
//! A printed term parses back to the same term, and has no needless parentheses. It is a [`Formula`], whose regions
//! say where a line may break, which part is the redex, and what a legend may abbreviate. Binders keep their names,
//! but [`Naming`] adds primes where one would capture another name.

use super::{Globals, Kind, Site, Term};
use crate::limits;
use crate::objects::eval::CellId;
use crate::proof::{BinderId, Formula, Naming, Region};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Supplies the types that `:annotate` shows in place of the written ones.
pub(crate) type Annotator<'a> = &'a mut dyn FnMut(Site) -> Option<Formula>;

pub(crate) struct Printer<'a> {
    pub(super) globals: &'a Globals,
    /// Keep top-level names, as traces do. A value is printed with them opened, so that it stands on its own.
    keeps_defined_names: bool,
    /// Let a legend abbreviate any subterm, and not only functions, objects and classes.
    pub(super) abbreviates_all: bool,
    /// The node to highlight.
    pub(super) marked: Option<Site>,
    pub(super) annotator: Option<Annotator<'a>>,
    /// What written work calls its cells.
    pub(super) cell_names: Option<&'a FxHashMap<CellId, Rc<str>>>,
    pub(super) out: Formula,
    pub(super) naming: Naming,
    /// For each variable binder around, its name or the names of its parts. The nearest is the last, here and below.
    pub(super) variables: Vec<Vec<BinderId>>,
    pub(super) attributes: Vec<BinderId>,
    pub(super) selves: Vec<BinderId>,
    /// The names of the nearest body's `inherit`s.
    pub(super) aliases: Vec<BaseAlias>,
}

/// The `s` of an `inherit … as s`.
pub(super) struct BaseAlias {
    pub position: u32,
    pub name: BinderId,
}

impl<'a> Printer<'a> {
    /// For a result, which is cut off after `limit` characters.
    pub fn for_value(globals: &'a Globals, limit: usize) -> Printer<'a> {
        Printer {
            globals,
            keeps_defined_names: false,
            abbreviates_all: false,
            marked: None,
            annotator: None,
            cell_names: None,
            out: Formula::with_limit(limit),
            naming: Naming::default(),
            variables: Vec::new(),
            attributes: Vec::new(),
            selves: Vec::new(),
            aliases: Vec::new(),
        }
    }

    /// For a line of a trace, in which `redex` is highlighted.
    pub fn for_trace(globals: &'a Globals, limit: usize, redex: Option<&Term>) -> Printer<'a> {
        Printer {
            keeps_defined_names: true,
            marked: redex.map(Term::site),
            ..Printer::for_value(globals, limit)
        }
    }

    /// For a judgement in a tree.
    pub fn for_judgement(globals: &'a Globals) -> Printer<'a> {
        Printer { abbreviates_all: true, ..Printer::for_trace(globals, limits::PRINTED_CHARACTERS, None) }
    }

    pub fn annotated_by(self, annotator: Annotator<'a>) -> Printer<'a> {
        Printer { annotator: Some(annotator), ..self }
    }

    pub fn with_cell_names(self, names: &'a FxHashMap<CellId, Rc<str>>) -> Printer<'a> {
        Printer { cell_names: Some(names), ..self }
    }

    /// The term that is printed for `term`. That is its value if it is a top-level name that is not to be shown, or
    /// that would be misread. The use of a deferred class is printed without its hidden argument.
    pub(super) fn visible<'t>(&mut self, term: &'t Term) -> &'t Term {
        if let Some(name) = term.deferred_name()
            && self.can_show_name(name)
        {
            if self.marked == Some(term.site()) {
                self.marked = Some(name.site());
            }
            return name;
        }
        if self.can_show_name(term) { term } else { term.opened() }
    }

    /// Whether `term` is a top-level name that still has its meaning, here and in the session.
    fn can_show_name(&mut self, term: &Term) -> bool {
        let Kind::Global(definition) = term.kind() else { return false };
        self.keeps_defined_names
            && self.globals.has_value(definition)
            && self.naming.make_way_for(definition.binder.name)
    }

    /// Calls `write`, and highlights what that prints if `term` is the marked node.
    pub(super) fn marking(&mut self, term: &Term, write: impl FnOnce(&mut Self)) {
        if self.marked != Some(term.site()) {
            return write(self);
        }
        self.out.open(Region::Mark);
        write(self);
        self.out.close();
    }

    /// Prints a keyword or sign.
    pub(super) fn text(&mut self, text: &'static str) {
        self.out.text(text);
    }
}
