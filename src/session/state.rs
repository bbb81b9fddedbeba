//! What a session holds.

use super::dialogue::Dialogue;
use super::families::Families;
use super::last_proof::Proof;
use super::loads::Loads;
use super::log::Log;
use crate::family::Family;
use crate::host::Host;
use crate::lexer::Dialect;
use crate::limits::{Interrupt, Watch};
use crate::proof::Style;
use crate::settings::{LanguageId, Settings};
use crate::source::SourceMap;
use std::{path::PathBuf, rc::Rc};

/// Definitions, settings and history of one user.
pub struct Session {
    pub(crate) settings: Settings,
    /// What relative paths start from.
    pub(crate) directory: PathBuf,
    pub(crate) has_quit: bool,
    /// Set while a student's answer runs, which may hold only phrases.
    pub(super) refuses_commands: bool,
    /// Every text that has been run, so that errors can quote it.
    pub(crate) sources: SourceMap,
    pub(crate) host: Rc<dyn Host>,
    pub(super) interrupt: Interrupt,
    pub(super) families: Families,
    pub(super) loads: Loads,
    pub(super) log: Log,
    pub(super) last_proof: Option<Proof>,
    pub(super) dialogue: Option<Dialogue>,
    /// The warnings that the running phrase has shown already. They belong to its answer.
    pub(super) early_warnings: Vec<String>,
}

#[cfg(not(target_family = "wasm"))]
impl Default for Session {
    fn default() -> Session {
        Session::new(Settings::default())
    }
}

impl Session {
    /// A session without definitions.
    #[cfg(not(target_family = "wasm"))]
    pub fn new(settings: Settings) -> Session {
        Session::hosted(settings, Rc::new(crate::host::System), Interrupt::default())
    }

    pub(crate) fn hosted(settings: Settings, host: Rc<dyn Host>, interrupt: Interrupt) -> Session {
        let mut session = Session {
            settings,
            directory: PathBuf::new(),
            has_quit: false,
            refuses_commands: false,
            sources: SourceMap::default(),
            host,
            interrupt,
            families: Families::default(),
            loads: Loads::default(),
            log: Log::default(),
            last_proof: None,
            dialogue: None,
            early_warnings: Vec::new(),
        };
        session.fall_back_if_language_is_gone();
        session
    }

    /// The settings as they are now.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// A handle with which another thread can stop the running phrase.
    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }

    pub(crate) fn language(&self) -> LanguageId {
        self.settings.language_id()
    }

    /// The family of the current language.
    pub(crate) fn family(&self) -> &dyn Family {
        self.families.of(self.language())
    }

    pub(super) fn family_mut(&mut self) -> &mut dyn Family {
        self.families.of_mut(self.language())
    }

    /// A language that was made at run time is forgotten along with the definitions, as by `:reset`. If it was the
    /// current one, this goes back to the last built-in one.
    pub(super) fn fall_back_if_language_is_gone(&mut self) {
        if !self.families.has_language(self.language()) {
            self.settings.named_language = None;
        }
    }

    pub(crate) fn forget_proof(&mut self) {
        self.last_proof = None;
    }

    pub(crate) fn dialect(&self) -> &'static Dialect {
        self.family().profile().dialect
    }

    /// The limits for one phrase.
    pub(super) fn watch(&self) -> Watch {
        Watch::new(self.host.clone(), self.interrupt(), self.settings.allowance)
    }

    /// The style for text that becomes part of a reply, and so must have no colours.
    pub(super) fn plain_style(&self) -> Style {
        Style { color: false, ..self.settings.style() }
    }
}
