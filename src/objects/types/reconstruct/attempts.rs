//! Proposes annotations where a phrase needs some, and has the checker decide.

use super::{blame, infer};
use crate::objects::syntax::{Feature, Usage};
use crate::objects::types::{Guesses, Scheme, Types, Typing};
use crate::proof::Recorder;
use crate::settings::Language;
use crate::source::Result;

impl Typing<'_> {
    /// The type of the phrase, and the guesses that led to it.
    pub fn infer(
        &self,
        usage: &Usage,
        types: &mut Types,
        recorder: &mut Recorder,
    ) -> Result<(Scheme, Guesses)> {
        let language = self.system.language;
        let is_polymorphic = |definition: &crate::objects::syntax::Definition| {
            definition.scheme(language).is_some_and(|scheme| !scheme.variables.is_empty())
        };
        let needs_guesses = usage.lacks_annotations
            || usage.has(Feature::Holes)
            || usage.globals.iter().any(|(definition, _)| is_polymorphic(definition));
        if language != Language::Auto || !needs_guesses {
            return Ok((self.check(&mut Guesses::default(), types, recorder)?, Guesses::default()));
        }
        let mut proposal = infer::propose(self, types, true)?;
        // Widening only happens where the narrow guess is doomed. If the wide one fails too, the narrow one
        // has the better error: it points at the value that did not fit, not at a method that was lost.
        if proposal.has_widened
            && self.check(&mut proposal.guesses.clone(), types, &mut Recorder::default()).is_err()
        {
            proposal = infer::propose(self, types, false)?;
        }
        match self.check(&mut proposal.guesses.clone(), types, recorder) {
            Ok(scheme) => Ok((scheme, proposal.guesses)),
            Err(error) => Err(blame::explain(error, &proposal, types, self.globals)),
        }
    }
}
