//! Hands a phrase, or the argument of a command, to the family of the current language.

use super::present::warning_text;
use super::{FrontEnd, Session, Stream};
use crate::family::{Family, Offer, Request, Usage};
use crate::lexer::Tokens;
use crate::limits;
use crate::reply::Reply;
use crate::settings::Language;
use crate::source::Result;

impl Session {
    pub(super) fn ask_phrase(&mut self, tokens: &mut Tokens, front_end: &mut dyn FrontEnd) -> Result<Reply> {
        self.ask(tokens, front_end, |family, request| family.phrase(request))
    }

    /// Runs a command of the family, whose argument is in `tokens`.
    pub(super) fn ask_command(
        &mut self,
        usage: &Usage,
        tokens: &mut Tokens,
        front_end: &mut dyn FrontEnd,
    ) -> Result<Reply> {
        // This is only unwrapped inside `ask`, so that Ctrl-C or a limit is reported before a missing command.
        let position = self.position_among_offers(usage);
        self.ask(tokens, front_end, |family, request| family.run_command(position?, request))
    }

    /// Fails if the command has no meaning in the current language.
    fn position_among_offers(&self, usage: &Usage) -> Result<usize> {
        let language = self.language();
        let is_meant =
            |offer: &&Offer| offer.usage.name == usage.name && offer.availability.includes(language);
        if let Some(position) = self.family().offers().iter().position(is_meant) {
            return Ok(position);
        }
        let suggested = self.families.language_with_command(usage.name, language);
        Err(usage.unavailable(language, suggested.unwrap_or(Language::Auto.into())))
    }

    /// Puts a `question` to the current family, with all that it needs to read and answer `tokens`.
    pub(super) fn ask<T>(
        &mut self,
        tokens: &mut Tokens,
        front_end: &mut dyn FrontEnd,
        question: impl FnOnce(&mut dyn Family, Request) -> Result<T>,
    ) -> Result<T> {
        // The session's own commands skip this, so that `:reset` works when memory is full.
        limits::poll()?;
        let family = self.families.of_mut(self.settings.language_id());
        let warn = &mut |warning: String| {
            if front_end.shows_text() {
                front_end.print(Stream::Warning, &warning_text(&warning, self.settings.style()));
            }
            self.early_warnings.push(warning);
        };
        question(family, Request { tokens, settings: &self.settings, host: &*self.host, warn })
    }
}
