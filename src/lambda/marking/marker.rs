//! What is known while one piece of work is marked, and how its terms are read, shown and compared.

use crate::lambda::parser::{Parser, Places};
use crate::lambda::printer::print;
use crate::lambda::term::{Definitions, Kind, Term};
use crate::limits::{self, PRINTED_CHARACTERS};
use crate::marking::{Difference, Passage, Task};
use crate::proof::Formula;
use crate::settings::{Names, Strategy};
use crate::source::{Result, Span, Symbol};
use indexmap::IndexSet;
use std::rc::Rc;

pub(super) struct Marker {
    pub definitions: Rc<Definitions>,
    /// Where the terms that have been read are written.
    pub places: Places,
    /// It says which terms are normal forms, and so where a reduction ends.
    pub strategy: Strategy,
    /// Whether each step must also be the one that the strategy picks.
    pub is_strategy_demanded: bool,
    pub warnings: IndexSet<String>,
    names: Names,
}

impl Marker {
    pub fn new(definitions: Rc<Definitions>, task: &Task) -> Marker {
        let demanded = task.exercise.and_then(|exercise| exercise.strategy);
        Marker {
            definitions,
            places: Places::default(),
            strategy: demanded.unwrap_or(task.settings.strategy),
            is_strategy_demanded: demanded.is_some(),
            warnings: IndexSet::new(),
            names: task.settings.names,
        }
    }

    pub fn read_term(&mut self, text: &Passage) -> Result<Term> {
        let mut tokens = text.tokens();
        let mut parser =
            Parser::new(&mut tokens, &self.definitions, self.names).for_written_work(&mut self.places);
        let term = parser.term()?;
        let warnings = parser.finish()?;
        self.warnings.extend(warnings);
        Ok(term)
    }

    pub fn print(&self, term: &Term) -> Formula {
        print(term, &self.definitions, PRINTED_CHARACTERS)
    }

    /// The smallest part in which the student's term differs from the one that is wanted. `None` if they are α-equal.
    pub fn compare(&self, wanted: &Term, found: &Term) -> Option<Difference> {
        if wanted == found {
            return None;
        }
        Some(self.narrow(wanted, found, Span::NOWHERE, &mut Vec::new()))
    }

    /// Goes down into two different terms for as long as they differ in only one part.
    ///
    /// `around` is the place of the term around `found`, and `binders` has the student's names for the λ passed so far.
    fn narrow(&self, wanted: &Term, found: &Term, around: Span, binders: &mut Vec<Symbol>) -> Difference {
        let place = self.places.of(found).unwrap_or(around);
        match (wanted.written(), found.written()) {
            // The wanted body will be shown with the student's name for the variable, which must not be taken.
            (Kind::Lambda(_, body), Kind::Lambda(name, found_body)) if !body.names().contains(name) => {
                binders.push(*name);
                limits::deep(|| self.narrow(body, found_body, place, binders))
            }
            (Kind::App(function, argument), Kind::App(found_function, found_argument))
                if function == found_function =>
            {
                limits::deep(|| self.narrow(argument, found_argument, place, binders))
            }
            (Kind::App(function, argument), Kind::App(found_function, found_argument))
                if argument == found_argument =>
            {
                limits::deep(|| self.narrow(function, found_function, place, binders))
            }
            _ => Difference { wanted: self.quote(wanted, binders), found: self.quote(found, binders), place },
        }
    }

    /// Prints a part that stands under λ with these names, for use in a sentence.
    fn quote(&self, part: &Term, binders: &[Symbol]) -> String {
        let closed = part.closed_by(binders.len() as u32, |level| Kind::Free(binders[level as usize]));
        self.print(&closed).brief()
    }
}
