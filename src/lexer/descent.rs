//! What the parsers of all languages keep count of as they descend: how deep they are, and what is still unclosed.

use super::Tokens;
use crate::limits;
use crate::source::{Diagnostic, Result};

/// A parser by recursive descent.
pub(crate) trait Descent: Sized {
    fn tokens(&mut self) -> &mut Tokens;

    /// Parses a part inside which no line break ends the phrase, such as one in parentheses.
    fn unclosed<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.tokens().enter_unclosed();
        let parsed = parse(self)?;
        self.tokens().leave_unclosed();
        Ok(parsed)
    }

    /// Parses a part that is one level of nesting deeper.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let tokens = self.tokens();
        tokens.nesting += 1;
        tokens.check_nesting(tokens.nesting)?;
        let parsed = limits::deep(|| parse(self))?;
        self.tokens().nesting -= 1;
        Ok(parsed)
    }
}

impl Tokens {
    /// Marks the start of a part that needs a closing token; [`Tokens::leave_unclosed`] marks its end.
    pub fn enter_unclosed(&mut self) {
        self.unclosed += 1;
    }

    pub fn leave_unclosed(&mut self) {
        self.unclosed -= 1;
    }

    /// Fails if `depth` is beyond the limit. A chain such as `a + b + c` makes a deep term without the parser
    /// descending, so a loop that reads one calls this with its own count.
    pub fn check_nesting(&self, depth: usize) -> Result<()> {
        // The phrase itself and its innermost leaf are in `depth`, but are no nesting.
        if depth <= limits::NESTING + 2 {
            return Ok(());
        }
        Err(Diagnostic::limit("this is nested more than 100,000 levels deep, the limit on nesting")
            .label(self.span(), "the limit is reached here"))
    }
}
