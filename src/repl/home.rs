//! Expands `~` in a path. A shell leaves it alone in quotation marks and after `=`, so oolam may get to see it.

use crate::host::{Host, System};
use std::path::{Path, PathBuf};

pub(super) fn with_home(path: &Path) -> PathBuf {
    let host: &dyn Host = &System;
    host.resolve(Path::new(""), path)
}
