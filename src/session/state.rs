//! What a session holds.

use super::families::Families;
use super::{dialogue::Dialogue, load::Loads, log::Log, typeset::Proof};
use crate::family::Family;
use crate::host::Host;
use crate::lexer::Dialect;
use crate::limits::{Interrupt, Watch};
use crate::settings::Settings;
use crate::source::SourceMap;
use std::{path::PathBuf, rc::Rc};

/// Definitions, settings and history of one user.
pub struct Session {
    pub(crate) settings: Settings,
    /// What relative paths start from.
    pub(crate) directory: PathBuf,
    pub(crate) has_quit: bool,
    pub(super) refuses_commands: bool,
    pub(crate) sources: SourceMap,
    pub(crate) host: Rc<dyn Host>,
    pub(super) interrupt: Interrupt,
    pub(super) families: Families,
    pub(super) loads: Loads,
    pub(super) log: Log,
    pub(super) last_proof: Option<Proof>,
    pub(super) dialogue: Option<Dialogue>,
    /// Those that the running phrase has shown already. They belong to its answer.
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
        let (directory, has_quit, sources, families, loads, log, last_proof, dialogue) = Default::default();
        Session {
            settings,
            directory,
            has_quit,
            refuses_commands: false,
            sources,
            host,
            interrupt,
            families,
            loads,
            log,
            last_proof,
            dialogue,
            early_warnings: Vec::new(),
        }
    }

    /// The settings as they are now.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// A handle with which another thread can stop the running phrase.
    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }

    pub(crate) fn family(&self) -> &dyn Family {
        self.families.of(self.settings.language)
    }

    pub(crate) fn forget_proof(&mut self) {
        self.last_proof = None;
    }

    pub(crate) fn dialect(&self) -> &'static Dialect {
        self.family().dialect()
    }

    pub(super) fn watch(&self) -> Watch {
        Watch::new(self.host.clone(), self.interrupt(), self.settings.allowance)
    }
}
