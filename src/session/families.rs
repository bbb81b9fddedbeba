//! The three families of languages, and which of them answers.

use super::{FrontEnd, Session, Stream, present};
use crate::family::{Family, Offer, Request, Usage};
use crate::lexer::Tokens;
use crate::reply::Reply;
use crate::settings::Language;
use crate::source::{Result, Symbol};
use crate::{imperative::Imperative, lambda::Lambda, limits, objects::Objects};

#[derive(Clone, Default)]
pub(super) struct Families {
    objects: Objects,
    imperative: Imperative,
    lambda: Lambda,
}

impl Families {
    pub fn of(&self, language: Language) -> &dyn Family {
        match language {
            Language::Lambda => &self.lambda,
            _ if language.is_while() => &self.imperative,
            _ => &self.objects,
        }
    }

    pub fn of_mut(&mut self, language: Language) -> &mut dyn Family {
        match language {
            Language::Lambda => &mut self.lambda,
            _ if language.is_while() => &mut self.imperative,
            _ => &mut self.objects,
        }
    }

    /// Takes back all definitions since `before`, but for those of these names.
    pub fn keep_only(&mut self, names: &[Symbol], before: &Families) {
        self.objects.keep_only(names, &before.objects);
        self.imperative.keep_only(names, &before.imperative);
        self.lambda.keep_only(names, &before.lambda);
    }

    pub fn all(&self) -> [&dyn Family; 3] {
        [&self.objects, &self.imperative, &self.lambda]
    }

    pub fn offers(&self) -> impl Iterator<Item = &'static Offer> {
        self.all().into_iter().flat_map(|family| family.offers())
    }
}

impl Session {
    /// Has the current family read and answer a phrase, or the argument of a command.
    pub(super) fn ask(
        &mut self,
        command: Option<&Usage>,
        tokens: &mut Tokens,
        front_end: &mut dyn FrontEnd,
    ) -> Result<Reply> {
        // The session's own commands skip this, so that `:reset` works when memory is full.
        limits::poll()?;
        let position = command.map(|usage| self.position_among_offers(usage)).transpose()?;
        let warn = &mut |warning: String| {
            if front_end.shows_text() {
                front_end.print(Stream::Warning, &present::warning_text(&warning, self.settings.style()));
            }
            self.early_warnings.push(warning);
        };
        let request = Request { tokens, settings: &self.settings, host: &*self.host, warn };
        let family = self.families.of_mut(self.settings.language);
        match position {
            Some(position) => family.run_command(position, request),
            None => family.phrase(request),
        }
    }

    fn position_among_offers(&self, usage: &Usage) -> Result<usize> {
        let (language, own) = (self.settings.language, self.family().offers());
        let is_meant = |offer: &&Offer| offer.usage.name == usage.name;
        own.iter().position(|offer| is_meant(offer) && offer.languages.contains(&language)).ok_or_else(|| {
            let nearest = own.iter().copied().chain(self.families.offers()).find(is_meant);
            usage.unavailable(language, nearest.map_or(Language::Auto, |offer| offer.languages[0]))
        })
    }
}
