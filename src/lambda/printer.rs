//! Prints λ-terms, with primes on the binders that would otherwise capture.

use super::reduce::Direction;
use super::term::{Definitions, Kind, Term};
use crate::limits;
use crate::proof::{BinderId, Formula, Naming, Region};
use std::rc::Rc;

/// The way to the redex that is to be marked.
type Path<'a> = Option<&'a [Direction]>;

struct Printer<'a> {
    /// The names to keep folded. A result has none, so that it stands on its own.
    folded: Option<&'a Definitions>,
    out: Formula,
    naming: Naming,
    binders: Vec<BinderId>,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Alone,
    Function,
    Argument,
}

pub(super) fn print(term: &Term, folded: Option<&Definitions>, marked: Path, limit: usize) -> Formula {
    let mut printer =
        Printer { folded, out: Formula::with_limit(limit), naming: Naming::default(), binders: Vec::new() };
    printer.term(term, Place::Alone, marked);
    printer.naming.finish(&mut printer.out);
    printer.out
}

impl Printer<'_> {
    fn term(&mut self, term: &Term, place: Place, marked: Path) {
        if self.out.is_full() {
            return;
        }
        self.out.open(if marked.is_some_and(<[_]>::is_empty) { Region::Mark } else { Region::Group });
        limits::deep(|| self.form(term, place, marked));
        self.out.close();
    }

    fn form(&mut self, term: &Term, place: Place, marked: Path) {
        let into = |direction| marked.and_then(|path| path.strip_prefix(&[direction]));
        match (term.written(), term.kind()) {
            // A name opens as soon as a step happens inside it.
            (Kind::Named(definition), _) if marked.is_none() && self.keeps_name(definition) => {
                self.naming.make_way_for(definition.name);
                self.out.name(definition.name);
            }
            (_, Kind::Bound(index)) => {
                self.naming.refer(self.binders[self.binders.len() - 1 - *index as usize], &mut self.out)
            }
            (_, Kind::Free(name)) => {
                self.naming.make_way_for(*name);
                self.out.name(*name);
            }
            (_, Kind::Lambda(name, body)) => {
                let binder = self.naming.declare(*name, true);
                self.naming.spell(
                    binder,
                    self.out.text_if(place != Place::Alone, "(").open(Region::Indent).text("λ"),
                );
                self.out.text(".").gap();
                self.naming.enter(binder);
                self.binders.push(binder);
                self.term(body, Place::Alone, into(Direction::Body));
                self.binders.pop();
                self.naming.leave(binder);
                self.out.close().text_if(place != Place::Alone, ")");
            }
            (_, Kind::App(function, argument)) => {
                self.out.text_if(place == Place::Argument, "(");
                self.term(function, Place::Function, into(Direction::Function));
                self.out.open(Region::Indent).gap();
                self.term(argument, Place::Argument, into(Direction::Argument));
                self.out.close().text_if(place == Place::Argument, ")");
            }
            (_, Kind::Named(_) | Kind::Level(_)) => {
                unreachable!("`kind` opens names, and levels do not last")
            }
        }
    }

    fn keeps_name(&self, definition: &Rc<super::term::Definition>) -> bool {
        let is_numeral = definition.name.as_str().starts_with(|first: char| first.is_ascii_digit());
        self.folded.is_some_and(|current| {
            is_numeral || current.get(&definition.name).is_some_and(|now| Rc::ptr_eq(now, definition))
        })
    }
}
