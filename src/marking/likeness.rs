//! Whether a wrong entry is a slip, or is about something else altogether.
//!
//! The right entries that follow a slip earn half. Those that follow an unrelated term earn nothing, or else any
//! computation that a student knows by heart would pay. No rule relates a wrong term to the right one, so the two
//! are compared by the words and signs that they are written with, in any order.

use crate::lexer::{Dialect, Token, tokenize};
use crate::limits;
use rustc_hash::FxHashMap;

/// So many signs may always differ, as they do between `6 + 6` and `7 + 7`.
const SMALL_SLIP: usize = 2;

/// What a term is written with.
pub(super) struct Ingredients {
    /// All tokens but parentheses.
    signs: Bag,
    /// The names and constants among them.
    words: Bag,
}

#[derive(Default)]
struct Bag {
    counts: FxHashMap<String, usize>,
    size: usize,
}

impl Bag {
    fn add(&mut self, item: &str) {
        *self.counts.entry(item.into()).or_default() += 1;
        self.size += 1;
    }

    fn in_common(&self, other: &Bag) -> usize {
        limits::checkpoint_after(self.counts.len());
        self.counts.iter().map(|(item, count)| other.counts.get(item).map_or(0, |its| *its.min(count))).sum()
    }

    /// How many items of the larger bag the other one lacks.
    fn difference(&self, other: &Bag) -> usize {
        self.size.max(other.size) - self.in_common(other)
    }

    fn shares_half_with(&self, other: &Bag) -> bool {
        self.difference(other) <= self.in_common(other)
    }
}

impl Ingredients {
    pub fn of(text: &str, dialect: Dialect) -> Ingredients {
        let mut ingredients = Ingredients { signs: Bag::default(), words: Bag::default() };
        for (token, range) in tokenize(text, dialect) {
            limits::checkpoint();
            match (token, &text[range]) {
                (Token::LeftParen | Token::RightParen, _) => {}
                (Token::Lambda, _) | (_, "lambda" | "fun") => ingredients.signs.add("λ"),
                (Token::Word | Token::Number | Token::String, word) => {
                    ingredients.signs.add(word);
                    ingredients.words.add(word);
                }
                // A sign may have several spellings, but is one token.
                (sign, _) => ingredients.signs.add(&format!("{sign:?}")),
            }
        }
        ingredients
    }

    /// Whether one could be a miswritten form of the other.
    pub fn resemble(&self, other: &Ingredients) -> bool {
        self.signs.difference(&other.signs) <= SMALL_SLIP
            || (self.signs.shares_half_with(&other.signs) && self.words.shares_half_with(&other.words))
    }

    /// Whether most of its words stand in `whole` too.
    pub fn are_mostly_in(&self, whole: &Ingredients) -> bool {
        self.words.size == 0 || 2 * self.words.in_common(&whole.words) > self.words.size
    }
}
