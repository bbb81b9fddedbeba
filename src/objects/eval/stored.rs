//! The value of a definition.
//!
//! The substituting engines give a term, and the machine gives a handle to its heap. A session may switch engines,
//! so the other form is made when it is first needed, and then kept.

use super::machine::Handle;
use super::stuck;
use crate::objects::syntax::{Binder, Kind, Term};
use crate::source::Result;
use std::cell::OnceCell;

/// At least one of the two forms is always there.
pub(crate) struct Stored {
    term: OnceCell<Term>,
    pub(super) handle: OnceCell<Handle>,
}

impl From<Term> for Stored {
    fn from(value: Term) -> Stored {
        Stored { term: value.opened().clone().into(), handle: OnceCell::new() }
    }
}

impl From<Handle> for Stored {
    fn from(handle: Handle) -> Stored {
        Stored { term: OnceCell::new(), handle: handle.into() }
    }
}

impl Stored {
    #[inline]
    pub fn term(&self) -> &Term {
        self.term.get_or_init(|| self.handle.get().expect("a stored value has one of its forms").read_back())
    }

    /// The machine's form, unless the term is at hand.
    pub fn only_in_machine(&self) -> Option<&Handle> {
        self.handle.get().filter(|_| self.term.get().is_none())
    }

    /// The values for the names of a pattern such as `(x, y)`. Fails unless this is a tuple of that size.
    pub fn parts(&self, pattern: &Binder) -> Result<Vec<Stored>> {
        let size = pattern.parts.len();
        if let Some(handle) = self.only_in_machine() {
            if let Some(parts) = handle.parts(size) {
                return Ok(parts.into_iter().map(Stored::from).collect());
            }
        } else if self.term().is_tuple_of(size) {
            return Ok(self.term().parts().cloned().map(Stored::from).collect());
        }
        Err(stuck::not_matched(pattern, self.term()))
    }

    #[inline]
    pub fn is_irregular(&self) -> bool {
        self.term.get().is_some_and(Term::is_irregular)
    }

    pub fn is_binary_operator(&self) -> bool {
        match self.only_in_machine() {
            Some(handle) => handle.is_binary_operator(),
            None => self.term().is_binary_operator(),
        }
    }

    pub fn is_function(&self) -> bool {
        match self.only_in_machine() {
            Some(handle) => handle.is_function(),
            None => matches!(self.term().kind(), Kind::Lambda(..) | Kind::Operator(_) | Kind::App(..)),
        }
    }
}
