//! Whether a wrong entry is a slip, or is about something else altogether.
//!
//! The right entries that follow a slip earn half. Those that follow an unrelated term earn nothing, or else any
//! computation that a student knows by heart would pay. No rule relates a wrong term to the right one, so the two
//! are compared by the tokens that they are written with, in any order. Thus `5 * 6 + 1` is a slip for
//! `5 * 5 + 1`, and `if 7 < 8 then 9 - 4 else 0` is unrelated to it.

use crate::lexer::{Dialect, Token, tokenize};
use crate::limits;
use rustc_hash::FxHashMap;

/// How near a wrong term is to one that it should have been. The nearest comes last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Likeness {
    Unrelated,
    /// It may be a slip, or not. Only one right entry after it earns half, so that writing such a term never pays as
    /// well as a right step.
    Doubtful,
    Slip,
}

/// How many words may differ in a slip even if the term is short, as between `6 + 6` and `7 + 7`.
const FEW_WORDS: usize = 2;
/// A term with no more tokens than this is too short to tell anything by.
const SHORT_TERM: usize = 3;
/// A copy may have one wrong token for this many tokens of the original.
const TOKENS_FOR_EACH_TYPO: usize = 6;

/// What a term is written with.
pub(crate) struct Ingredients {
    /// All its tokens but parentheses.
    tokens: Bag,
    /// The names and constants among them.
    words: Bag,
}

impl Ingredients {
    pub fn of(text: &str, dialect: &Dialect) -> Ingredients {
        let mut tokens = Bag::default();
        let mut words = Bag::default();
        for (token, range) in tokenize(text, dialect) {
            limits::checkpoint();
            let spelling = &text[range];
            match token {
                Token::LeftParen | Token::RightParen => {}
                Token::Lambda => tokens.add("λ"),
                Token::Word if spelling == "lambda" || spelling == "fun" => tokens.add("λ"),
                Token::Word | Token::Number | Token::String => {
                    tokens.add(spelling);
                    words.add(spelling);
                }
                // A sign may have several spellings, so it goes by the name of its token.
                sign => tokens.add(&format!("{sign:?}")),
            }
        }
        Ingredients { tokens, words }
    }

    /// For a term that had to be worked out, and should have come to `wanted`.
    pub fn likeness_as_result(&self, wanted: &Ingredients) -> Likeness {
        let shares_half =
            self.tokens.shares_half_with(&wanted.tokens) && self.words.shares_half_with(&wanted.words);
        if shares_half || self.differs_only_in_few_words(wanted) {
            Likeness::Slip
        } else if self.tokens.size <= SHORT_TERM {
            Likeness::Doubtful
        } else {
            Likeness::Unrelated
        }
    }

    /// For a term that only had to be copied from `original`, where much less can go wrong.
    pub fn likeness_as_copy(&self, original: &Ingredients) -> Likeness {
        let most_typos = (original.tokens.size / TOKENS_FOR_EACH_TYPO).max(1);
        if self.tokens.count_different(&original.tokens) <= most_typos
            || self.differs_only_in_few_words(original)
        {
            Likeness::Slip
        } else if self.likeness_as_result(original) == Likeness::Slip {
            Likeness::Doubtful
        } else {
            Likeness::Unrelated
        }
    }

    /// Whether both have the same operators, and at least one, and differ in no more than a few names and constants.
    fn differs_only_in_few_words(&self, other: &Ingredients) -> bool {
        let different_words = self.words.count_different(&other.words);
        let has_operators = self.tokens.size > self.words.size;
        has_operators
            && different_words <= FEW_WORDS
            && self.tokens.count_different(&other.tokens) == different_words
    }

    /// Whether it has all the numbers of `source` and no token that `source` lacks, as after a substitution that
    /// went wrong. One number alone could be chance, so `source` must have two.
    pub fn is_rearrangement_of(&self, source: &Ingredients) -> bool {
        let is_number = |word: &&str| word.starts_with(|first: char| first.is_ascii_digit());
        let numbers: Vec<&str> = source.words.distinct_items().filter(is_number).collect();
        numbers.len() > 1
            && numbers.iter().all(|number| self.words.contains(number))
            && self.tokens.distinct_items().all(|token| source.tokens.contains(token))
    }

    /// Whether more than half of its names and constants stand in `whole` too, or it has none.
    pub fn has_most_words_from(&self, whole: &Ingredients) -> bool {
        self.words.size == 0 || 2 * self.words.count_common(&whole.words) > self.words.size
    }
}

/// A set in which an item may stand several times.
#[derive(Default)]
struct Bag {
    counts: FxHashMap<String, usize>,
    /// The sum of the counts.
    size: usize,
}

impl Bag {
    fn add(&mut self, item: &str) {
        *self.counts.entry(item.into()).or_default() += 1;
        self.size += 1;
    }

    fn contains(&self, item: &str) -> bool {
        self.counts.contains_key(item)
    }

    fn distinct_items(&self) -> impl Iterator<Item = &str> {
        self.counts.keys().map(String::as_str)
    }

    fn count_common(&self, other: &Bag) -> usize {
        limits::checkpoint_after(self.counts.len());
        let mut common = 0;
        for (item, count) in &self.counts {
            if let Some(other_count) = other.counts.get(item) {
                common += count.min(other_count);
            }
        }
        common
    }

    /// How many items of the larger bag the smaller one lacks.
    fn count_different(&self, other: &Bag) -> usize {
        self.size.max(other.size) - self.count_common(other)
    }

    /// Whether at least half of the larger bag is in the smaller one too.
    fn shares_half_with(&self, other: &Bag) -> bool {
        self.count_different(other) <= self.count_common(other)
    }
}
