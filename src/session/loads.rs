//! What a session remembers of the files and libraries that it loads.

use crate::host::Host;
use indexmap::IndexMap;
use std::{path::PathBuf, rc::Rc};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Loadable {
    File(PathBuf),
    Library(&'static str),
}

/// Files and libraries in order, each with the name by which it was asked for.
pub(super) type NamedLoadables = IndexMap<Loadable, String>;

#[derive(Default)]
pub(super) struct Loads {
    /// What is being loaded just now, the outermost first.
    pub active: NamedLoadables,
    /// What the user has asked for, which `:reload` loads again.
    pub requested: NamedLoadables,
    /// Reads the file that `--load` names. Even a sandbox is meant to get that one.
    pub reader_for_flag: Option<Rc<dyn Host>>,
}

impl Loads {
    pub fn is_loading(&self) -> bool {
        !self.active.is_empty()
    }

    pub fn is_in_library(&self) -> bool {
        matches!(self.active.last(), Some((Loadable::Library(_), _)))
    }
}
