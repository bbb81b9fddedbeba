//! The type of a phrase among a session's definitions, and how it is printed.

use super::Objects;
use super::syntax::{Binder, Term, Usage};
use super::types::{Guesses, Scheme, System, TypeWriter, Typing};
use crate::proof::{Formula, Recorder};
use crate::settings::{Language, Settings};
use crate::source::Result;

pub(super) struct PrintedType {
    /// With the names that `type` has defined, as text shows it.
    pub named: Formula,
    /// Without them, as JSON shows it.
    pub expanded: Formula,
}

impl Objects {
    /// The type of `term`, which is about to be bound to `binder` if there is one, and the annotations guessed.
    pub(super) fn infer(
        &self,
        system: System,
        binder: Option<&Binder>,
        term: &Term,
        usage: &Usage,
        recorder: &mut Recorder,
    ) -> Result<(Scheme, Guesses)> {
        Typing { system, globals: &self.globals, binder, term, usage }
            .infer(&mut self.types.borrow_mut(), recorder)
    }

    /// `None` in an untyped language.
    pub(super) fn type_of(
        &self,
        binder: Option<&Binder>,
        term: &Term,
        usage: &Usage,
        language: Language,
    ) -> Result<Option<Scheme>> {
        let Some(system) = System::of(language) else { return Ok(None) };
        let (scheme, _) = self.infer(system, binder, term, usage, &mut Recorder::default())?;
        Ok(Some(scheme))
    }

    pub(super) fn print_type(&self, scheme: &Scheme, settings: &Settings) -> PrintedType {
        let types = self.types.borrow();
        let new_writer = || {
            let mut writer = TypeWriter::default();
            writer.limit = settings.print_limit();
            writer.weak = scheme.weak.clone();
            writer.find_self(scheme.ty, &types);
            writer.hide_inputs(scheme.ty, &scheme.variables, &types);
            writer
        };
        let mut with_names = new_writer();
        with_names.uses_type_names = true;
        let named = with_names.write_with_bounds(scheme.ty, &types, &self.globals);
        if self.globals.types.is_empty() {
            return PrintedType { expanded: named.clone(), named };
        }
        let mut without_names = new_writer();
        without_names.uses_type_names = false;
        PrintedType { named, expanded: without_names.write_with_bounds(scheme.ty, &types, &self.globals) }
    }
}
