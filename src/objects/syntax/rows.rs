//! The terms that are chains of nodes: rows, class bodies, tuples and lists.
//!
//! Each node of a chain holds one item and the rest. So `[1; 2]` is `Parts(1, Parts(2, Nil))`, and
//! `val a = 1; method m = a` is `Val(a, 1, Method(m, a, Empty))`.

use super::{Collection, Kind, Term};
use crate::limits;
use crate::source::{Span, Symbol};

impl Term {
    /// The tuple or list of these parts.
    pub fn collection(collection: Collection, parts: Vec<Term>, span: Span) -> Term {
        let mut chain = Term::new(Kind::Nil, span);
        for part in parts.into_iter().rev() {
            chain = Term::new(Kind::Parts(collection, part, chain), span);
        }
        chain
    }

    /// The parts of a tuple or list.
    pub fn parts(&self) -> impl Iterator<Item = &Term> {
        let mut rest = self.opened();
        std::iter::from_fn(move || {
            let Kind::Parts(_, first, next) = rest.kind() else { return None };
            rest = next;
            Some(first)
        })
    }

    pub fn is_tuple_of(&self, size: usize) -> bool {
        matches!(self.opened().kind(), Kind::Parts(Collection::Tuple, ..)) && self.parts().count() == size
    }

    /// What an occurrence of a variable stands for, if its binder has been given this value: the whole, or for a
    /// name in a pattern, its part.
    #[inline]
    pub fn part(&self, part: Option<u16>) -> Term {
        match part {
            Some(index) => self.parts().nth(index.into()).unwrap_or(self).clone(),
            None => self.clone(),
        }
    }

    /// The items of a row or class body, each with the rest behind it.
    pub fn items(&self) -> impl Iterator<Item = &Term> {
        std::iter::successors(Some(self), |item| match item.kind() {
            Kind::Val(_, _, rest) | Kind::Method(_, _, rest) | Kind::Inherit(_, _, rest) => Some(rest),
            _ => None,
        })
        .filter(|item| !matches!(item.kind(), Kind::Empty))
    }

    /// The attributes of a row or class body, inherited ones included.
    pub fn attribute_names(&self) -> Vec<Symbol> {
        let mut names = Vec::new();
        for item in self.items() {
            match item.kind() {
                Kind::Val(attribute, ..) => names.push(attribute.name),
                Kind::Inherit(heritage, ..) => names.extend(heritage.attributes.iter().map(|a| a.name)),
                _ => {}
            }
        }
        names
    }

    pub fn method_names(&self) -> impl Iterator<Item = Symbol> {
        self.items().filter_map(|item| match item.kind() {
            Kind::Method(method, ..) => Some(method.name),
            _ => None,
        })
    }

    /// Whether this row has a method for the message.
    pub fn defines(&self, message: Symbol) -> bool {
        self.method_names().any(|name| name == message)
    }

    /// The row that has these items in front of `rest`. The rests that the items come with are ignored.
    pub fn prepend(items: Vec<Term>, mut rest: Term) -> Term {
        for item in items.into_iter().rev() {
            rest = item.with_rest(rest);
        }
        rest
    }

    /// This item of a row, in front of another rest.
    pub fn with_rest(&self, rest: Term) -> Term {
        limits::checkpoint();
        self.with(match self.kind() {
            Kind::Val(attribute, value, _) => Kind::Val(attribute.clone(), value.clone(), rest),
            Kind::Method(method, body, _) => Kind::Method(method.clone(), body.clone(), rest),
            Kind::Inherit(heritage, base, _) => Kind::Inherit(heritage.clone(), base.clone(), rest),
            _ => return rest,
        })
    }
}
