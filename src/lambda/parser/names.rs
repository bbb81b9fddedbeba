//! Cuts words into names.
//!
//! Usually a word is one name. Under `:set names letters` each letter is one, so that `λxy. xy` is `λx y. x y`.
//! Even then a word stays whole if it is a name that is known, such as the `plus` of `let plus = …`.

use super::scope::{Scope, WrittenName};
use crate::lambda::term::Definitions;
use crate::lexer::{Tokens, letters};
use crate::limits;
use crate::settings::Names;
use crate::source::{Result, Symbol, typography};

pub(in crate::lambda) const KEYWORDS: &[&str] = &["let", "in", "lambda"];

pub(super) struct NameReader {
    names: Names,
    /// Where the word ends that is being read letter by letter.
    end_of_word: usize,
}

impl NameReader {
    pub fn new(names: Names) -> NameReader {
        NameReader { names, end_of_word: 0 }
    }

    /// Whether the next token is the rest of a word. That is no keyword, even if it is the `in` of `sin`.
    pub fn is_inside_word(&self, tokens: &Tokens) -> bool {
        tokens.offset() < self.end_of_word
    }

    pub fn at_name(&self, tokens: &Tokens) -> bool {
        self.is_inside_word(tokens) || tokens.at_name(KEYWORDS)
    }

    /// Takes the name after `let`, which is always a whole word.
    pub fn defined_name(&self, tokens: &mut Tokens) -> Result<WrittenName> {
        let styled = self.styled_spelling(tokens);
        let name = tokens.name("a name", KEYWORDS)?;
        Ok(WrittenName { name, spelling: styled.unwrap_or(name) })
    }

    /// Takes a parameter. The caller has seen that a name is next.
    pub fn parameter(&mut self, tokens: &mut Tokens) -> WrittenName {
        let styled = self.styled_spelling(tokens);
        let name = match self.names {
            Names::Words => tokens.symbol(),
            Names::Letters => self.letter(tokens),
        };
        WrittenName { name, spelling: styled.unwrap_or(name) }
    }

    /// Takes a name that stands as a term.
    pub fn occurrence(
        &mut self,
        tokens: &mut Tokens,
        scope: &Scope,
        definitions: &Definitions,
    ) -> Result<WrittenName> {
        let styled = self.styled_spelling(tokens);
        let starts_word_to_split = |tokens: &Tokens| {
            self.names == Names::Letters
                && tokens.at_name(KEYWORDS)
                && !is_known_word(Symbol::new(tokens.text()), scope, definitions)
        };
        let name = if self.is_inside_word(tokens) || starts_word_to_split(tokens) {
            self.letter(tokens)
        } else {
            tokens.name("a term", KEYWORDS)?
        };
        Ok(WrittenName { name, spelling: styled.unwrap_or(name) })
    }

    /// Takes the first letter of the next word, with its digits and primes.
    fn letter(&mut self, tokens: &mut Tokens) -> Symbol {
        let start = tokens.offset();
        let length = letters::first_name(tokens.rest());
        let name = Symbol::new(&typography::plain(&tokens.rest()[..length]));
        self.end_of_word = tokens.source.range(tokens.span()).end;
        // The rest of the word is lexed again, which takes long if the word is huge.
        limits::checkpoint_after(self.end_of_word - start);
        tokens.skip_to(start + length);
        name
    }

    /// The next word as it is written, if it has styled letters such as `𝑥` and their style counts.
    fn styled_spelling(&self, tokens: &Tokens) -> Option<Symbol> {
        match self.names {
            Names::Words => tokens.styled_name(),
            Names::Letters => None,
        }
    }
}

/// Bound letters win over a definition, so `λid. id` applies `i` to `d` even if `id` is defined.
fn is_known_word(word: Symbol, scope: &Scope, definitions: &Definitions) -> bool {
    scope.binds(word) || (definitions.contains_key(&word) && !scope.binds_each_letter(word))
}
