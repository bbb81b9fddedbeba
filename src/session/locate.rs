//! Finds the file or library that a name after `:load` means, and what the extension of a file says about it.

use super::Session;
use super::loads::Loadable;
use crate::family::Switch;
use crate::host::{EntryKind, Host};
use crate::lexer::Layout;
use crate::settings::LanguageId;
use crate::source::{Diagnostic, ErrorKind, typography};
use std::path::{Path, PathBuf};
use unicode_normalization::UnicodeNormalization;

/// How a file or library is to be run.
#[derive(Clone, Copy)]
pub(crate) struct FileKind {
    /// The language to switch to. `None` if the current one stays.
    pub language: Option<LanguageId>,
    pub layout: Layout,
}

impl Session {
    pub(crate) fn file_kind(&self, path: &Path) -> FileKind {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match self.families.file_types().find(|file_type| file_type.extensions.contains(&extension.as_str()))
        {
            Some(file_type) => {
                FileKind { language: self.target_of(file_type.switch), layout: file_type.layout }
            }
            None => FileKind { language: None, layout: Layout::Phrases },
        }
    }

    /// A library runs in any language of its family.
    pub(super) fn library_kind(&self, name: &str) -> FileKind {
        let switch = match self.families.language_of_library(name) {
            Some(language) => Switch::FromOtherFamiliesTo(language),
            None => Switch::Never,
        };
        FileKind { language: self.target_of(switch), layout: Layout::Phrases }
    }

    fn target_of(&self, switch: Switch) -> Option<LanguageId> {
        match switch {
            Switch::Never => None,
            Switch::FromOtherFamiliesTo(language) if self.family().has_language(language) => None,
            Switch::To(language) | Switch::FromOtherFamiliesTo(language) => Some(language),
        }
    }

    /// The host that reads the next file to be loaded.
    pub(super) fn reader(&self) -> &(dyn Host + 'static) {
        match &self.loads.reader_for_flag {
            Some(reader) if !self.loads.is_loading() => &**reader,
            _ => &*self.host,
        }
    }

    /// A file comes before a library of the same name.
    pub(super) fn locate(&self, name: &str) -> Option<Loadable> {
        // A library must not pick up whatever files happen to lie around.
        if !self.loads.is_in_library()
            && let Some(path) = self.locate_file(name)
        {
            return Some(Loadable::File(path));
        }
        let library = self.families.library(&as_typed(name))?;
        Some(Loadable::Library(library.name))
    }

    fn locate_file(&self, name: &str) -> Option<PathBuf> {
        let spellings = [
            name.into(),
            // Input has its accents composed with their letters, but the name of a file need not.
            name.nfd().collect(),
            // A terminal escapes the blanks in the name of a file that is dropped on it.
            name.replace("\\ ", " "),
            as_typed(name),
        ];
        let endings = self.implied_endings();
        for spelling in &spellings {
            for ending in &endings {
                let path = self.reader().resolve(&self.directory, format!("{spelling}{ending}"));
                if let Some(entry) = self.reader().inspect(&path)
                    && entry.kind != EntryKind::Folder
                {
                    return Some(entry.path);
                }
            }
        }
        None
    }

    /// What is tried after a name, in order. The first is nothing at all.
    fn implied_endings(&self) -> Vec<String> {
        let mut endings = vec![String::new(), ".ool".into()];
        for file_type in self.families.file_types().filter(|file_type| file_type.is_found_without_extension) {
            endings.extend(file_type.extensions.iter().map(|extension| format!(".{extension}")));
        }
        endings
    }

    /// The error for a name that [`Session::locate`] does not find.
    pub(super) fn nothing_to_load(&self, name: &str) -> Diagnostic {
        let reaches_no_files = self.reader().is_sandbox() && self.reader().inspect(Path::new(".")).is_none();
        let message = if reaches_no_files {
            format!("there is no library `{name}`, and the sandbox reaches no files")
        } else {
            format!("there is no file or library `{name}`")
        };
        Diagnostic::new(ErrorKind::Io, message)
            .suggest(name, self.families.library_names())
            .help("`:libs` lists the libraries")
    }
}

/// A name that was pasted from a document, without its quotation marks and typography.
fn as_typed(name: &str) -> String {
    let unquoted = name.trim_matches(|mark| mark == '"' || typography::is_curly_quote(mark));
    typography::plain(unquoted).into_owned()
}
