//! Prints λ-terms with as few parentheses as they need, as in `(λx. x x) (f y) z`.
//!
//! Terms know their bound variables by index. [`Naming`] gives them back their names, with a prime on a λ that would
//! otherwise seem to capture: `(λx. λy. x) y` steps to `λy'. y`.

use super::reduce::Direction;
use super::term::{Definition, Definitions, Kind, Term};
use crate::limits;
use crate::proof::{BinderId, Formula, Naming, Region};
use crate::source::Symbol;
use std::rc::Rc;

/// The path from a term to the redex that is to be marked. `None` if no redex in that term is.
type Marked<'a> = Option<&'a [Direction]>;

/// Prints about `limit` characters of `term` at most. Numerals and the names of these definitions stay names.
pub(super) fn print(term: &Term, definitions: &Definitions, limit: usize) -> Formula {
    write(term, Some(definitions), None, limit)
}

/// As [`print`], with a mark on the redex at the end of this path.
pub(super) fn print_with_redex(
    term: &Term,
    definitions: &Definitions,
    redex: Marked,
    limit: usize,
) -> Formula {
    write(term, Some(definitions), redex, limit)
}

/// As [`print`], but each name is replaced by its term, so that the text stands on its own.
pub(super) fn print_unfolded(term: &Term, limit: usize) -> Formula {
    write(term, None, None, limit)
}

fn write(term: &Term, folded: Option<&Definitions>, marked: Marked, limit: usize) -> Formula {
    let mut printer =
        Printer { folded, out: Formula::with_limit(limit), naming: Naming::default(), binders: Vec::new() };
    printer.term(term, Place::Alone, marked);
    printer.naming.finish(&mut printer.out);
    printer.out
}

struct Printer<'a> {
    folded: Option<&'a Definitions>,
    out: Formula,
    naming: Naming,
    /// The λ around the part that is being printed, the nearest last.
    binders: Vec<BinderId>,
}

/// Where a term stands, which decides whether it needs parentheses.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// It is the whole term, or the body of a λ.
    Alone,
    Function,
    Argument,
}

impl Printer<'_> {
    fn term(&mut self, term: &Term, place: Place, marked: Marked) {
        if self.out.is_full() {
            return;
        }
        let is_the_redex = matches!(marked, Some([]));
        self.out.open(if is_the_redex { Region::Mark } else { Region::Group });
        limits::deep(|| self.form(term, place, marked));
        self.out.close();
    }

    fn form(&mut self, term: &Term, place: Place, marked: Marked) {
        match term.written() {
            Kind::Bound(index) => {
                let binder = self.binders[self.binders.len() - 1 - *index as usize];
                self.naming.refer(binder, &mut self.out);
            }
            Kind::Free(name) => self.unbound_name(*name),
            Kind::Lambda(parameter, body) => self.lambda(*parameter, body, place, marked),
            Kind::App(function, argument) => self.application(function, argument, place, marked),
            Kind::Named(definition) => {
                // A name opens as soon as a step happens inside it.
                if marked.is_none() && self.keeps_name(definition) {
                    self.unbound_name(definition.name);
                } else {
                    self.form(&definition.term, place, marked);
                }
            }
            Kind::Level(_) => unreachable!("levels are turned back into indices before a term is shown"),
        }
    }

    fn unbound_name(&mut self, name: Symbol) {
        self.naming.make_way_for(name);
        self.out.name(name);
    }

    fn lambda(&mut self, parameter: Symbol, body: &Term, place: Place, marked: Marked) {
        let needs_parentheses = place != Place::Alone;
        let binder = self.naming.declare(parameter, true);
        self.out.text_if(needs_parentheses, "(").open(Region::Indent).text("λ");
        self.naming.spell(binder, &mut self.out);
        self.out.text(".").gap();

        self.naming.enter(binder);
        self.binders.push(binder);
        self.term(body, Place::Alone, marked_inside(marked, Direction::Body));
        self.binders.pop();
        self.naming.leave(binder);

        self.out.close().text_if(needs_parentheses, ")");
    }

    fn application(&mut self, function: &Term, argument: &Term, place: Place, marked: Marked) {
        let needs_parentheses = place == Place::Argument;
        self.out.text_if(needs_parentheses, "(");
        self.term(function, Place::Function, marked_inside(marked, Direction::Function));
        self.out.open(Region::Indent).gap();
        self.term(argument, Place::Argument, marked_inside(marked, Direction::Argument));
        self.out.close().text_if(needs_parentheses, ")");
    }

    /// A name that has since been defined anew would be misread, so its term is printed.
    fn keeps_name(&self, definition: &Rc<Definition>) -> bool {
        let Some(definitions) = self.folded else { return false };
        let is_numeral = definition.name.as_str().starts_with(|first: char| first.is_ascii_digit());
        is_numeral || definitions.get(&definition.name).is_some_and(|current| Rc::ptr_eq(current, definition))
    }
}

/// The rest of the path, if it leads into this part.
fn marked_inside(marked: Marked, part: Direction) -> Marked {
    marked?.strip_prefix(&[part])
}
