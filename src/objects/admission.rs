//! Whether a language has all that a phrase uses: its constructs, and the definitions that it mentions.
//!
//! Definitions outlive a change of language. One that was made in `lc` may be used in `lto` only if `lto` would have
//! accepted it too. That is checked when it is first used there.

use super::Objects;
use super::syntax::{Definition, Findings, Usage};
use super::types;
use crate::limits;
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Span};

impl Objects {
    /// Checks a phrase that has been parsed, and returns what it uses.
    pub(super) fn admit(
        &self,
        Findings { usage, scope_error, .. }: Findings,
        language: Language,
    ) -> Result<Usage> {
        types::admit_features(&usage, language)?;
        if let Some(error) = scope_error {
            return Err(error);
        }
        for (definition, place) in &usage.globals {
            if let Err(reason) = self.admit_definition(definition, language) {
                return Err(rejection(definition, language, *place, reason));
            }
        }
        Ok(usage)
    }

    /// Checks a definition from another language as if it were made in this one, and remembers a success.
    pub(super) fn admit_definition(&self, definition: &Definition, language: Language) -> Result<()> {
        if definition.is_accepted_by(language) {
            return Ok(());
        }
        types::admit_features(&definition.usage, language)?;
        if definition.is_impure() {
            let reason = "it has to do with state, and untyped code could put anything into a typed cell";
            return Err(Diagnostic::new(ErrorKind::NotInLanguage, reason));
        }
        for (used, _) in &definition.usage.globals {
            limits::deep(|| self.admit_definition(used, language))?;
        }
        let scheme =
            self.type_of(Some(&definition.binder), &definition.source, &definition.usage, language)?;
        definition.accepted.borrow_mut().push((language, scheme));
        Ok(())
    }
}

/// The error for using, at `place`, a definition that `language` refuses for this `reason`.
fn rejection(definition: &Definition, language: Language, place: Span, reason: Diagnostic) -> Diagnostic {
    if reason.is_cutoff() {
        return reason;
    }
    let name = definition.binder.name;
    // The first language to have accepted a definition is the one that it was made in.
    let (home, _) = definition.accepted.borrow()[0];
    let message = format!("`{name}` was defined in `{home}`, and `{language}` does not accept it");
    Diagnostic::new(ErrorKind::NotInLanguage, message)
        .label(place, "used here")
        .label(reason.span().unwrap_or(Span::NOWHERE), "because of this")
        .note(reason.message.clone())
        .help(format!("define it again, or go back with `:lang {home}`"))
}
