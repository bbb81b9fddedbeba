//! What a family is handed along with a question.

use crate::host::Host;
use crate::lexer::Tokens;
use crate::limits::Watch;
use crate::settings::Settings;

/// How many warnings are shown about the way in which one phrase is written.
pub(crate) const MOST_WARNINGS: usize = 10;

/// A phrase, or the argument of a command, that is still to be read.
pub(crate) struct Request<'a> {
    pub tokens: &'a mut Tokens,
    pub settings: &'a Settings,
    pub host: &'a dyn Host,
    /// Shows a warning at once, for the phrase may never end.
    pub warn: &'a mut dyn FnMut(String),
}

/// What a family needs in order to try phrases out on a copy of itself.
pub(crate) struct Trial<'a> {
    pub settings: &'a Settings,
    /// Gives the limits for one phrase.
    pub new_watch: &'a dyn Fn() -> Watch,
}
