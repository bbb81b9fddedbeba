//! `:set names letters`, under which `λxy. xy'` is `λx y. x y'`, as in many books.

use super::continues_name;
use crate::source::typography::is_invisible;

/// The length of the name that a word starts with: one letter, with its digits, primes and subscripts.
pub(crate) fn first_name(text: &str) -> usize {
    let mut characters = text.chars();
    characters.next();
    let belongs_to_letter =
        |next: char| (continues_name(next) && !next.is_alphabetic()) || is_invisible(next);
    text.len() - characters.as_str().trim_start_matches(belongs_to_letter).len()
}

/// The names that a word consists of.
pub(crate) fn names_in(mut word: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (name, rest) = word.split_at(first_name(word));
        word = rest;
        (!name.is_empty()).then_some(name)
    })
}
