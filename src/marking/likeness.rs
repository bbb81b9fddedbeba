//! Whether a wrong entry is a slip, or is about something else altogether.
//!
//! The right entries that follow a slip earn half. Those that follow an unrelated term earn nothing, or else any
//! computation that a student knows by heart would pay. No rule relates a wrong term to the right one, so the two
//! are compared by the words and signs that they are written with, in any order.

use crate::lexer::{Dialect, Token, tokenize};
use crate::limits;
use rustc_hash::FxHashMap;

/// How near a wrong term is to one that it should have been. The nearest comes last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    Unrelated,
    /// It may be a slip, or not. One entry after it earns half, which is less than any right first step.
    Doubtful,
    Slip,
}

/// So many words may differ in a slip however short the term is, as they do between `6 + 6` and `7 + 7`.
const FEW_WORDS: usize = 2;
/// A term with no more signs than this is too short to tell anything by.
const SHORT_TERM: usize = 3;
/// In a copy, one sign in so many may be wrong.
const SIGNS_FOR_EACH_TYPO: usize = 6;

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
    pub fn of(text: &str, dialect: &Dialect) -> Ingredients {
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

    /// For a term that was worked out, and should have come to `wanted`.
    pub fn as_result(&self, wanted: &Ingredients) -> Likeness {
        let shares_half =
            self.signs.shares_half_with(&wanted.signs) && self.words.shares_half_with(&wanted.words);
        if shares_half || self.differs_only_in_few_words(wanted) {
            Likeness::Slip
        } else if self.signs.size <= SHORT_TERM {
            Likeness::Doubtful
        } else {
            Likeness::Unrelated
        }
    }

    /// For a term that only had to be copied, where much less can go wrong.
    pub fn as_copy(&self, original: &Ingredients) -> Likeness {
        let typos = (original.signs.size / SIGNS_FOR_EACH_TYPO).max(1);
        if self.signs.difference(&original.signs) <= typos || self.differs_only_in_few_words(original) {
            Likeness::Slip
        } else if self.as_result(original) == Likeness::Slip {
            Likeness::Doubtful
        } else {
            Likeness::Unrelated
        }
    }

    fn differs_only_in_few_words(&self, other: &Ingredients) -> bool {
        let other_words = self.words.difference(&other.words);
        let has_operators = self.signs.size > self.words.size;
        has_operators && other_words <= FEW_WORDS && self.signs.difference(&other.signs) == other_words
    }

    /// Whether it has all the numbers of `source` and no sign of its own, as after a substitution that went wrong.
    pub fn is_rearrangement_of(&self, source: &Ingredients) -> bool {
        let is_number = |word: &&String| word.starts_with(|first: char| first.is_ascii_digit());
        let numbers = Vec::from_iter(source.words.counts.keys().filter(is_number));
        numbers.len() > 1
            && numbers.iter().all(|number| self.words.counts.contains_key(*number))
            && self.signs.counts.keys().all(|sign| source.signs.counts.contains_key(sign))
    }

    /// Whether most of its words stand in `whole` too.
    pub fn are_mostly_in(&self, whole: &Ingredients) -> bool {
        self.words.size == 0 || 2 * self.words.in_common(&whole.words) > self.words.size
    }
}
