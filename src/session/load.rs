//! `:load` and `:reload`.

use super::argument::{self, Argument};
use super::choose::confirmation;
use super::library::{LIBRARIES, Library};
use super::present::add_line;
use super::{FrontEnd, Input, Session, StopAt, Stream};
use crate::host::{EntryKind, Host};
use crate::lexer::Layout;
use crate::limits;
use crate::reply::Reply;
use crate::settings::{Language, Names};
use crate::source::{Diagnostic, ErrorKind, Origin, Result, decode, typography, wording};
use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use unicode_normalization::UnicodeNormalization;

/// What a file's extension says about it.
#[derive(Clone, Copy)]
pub(crate) struct FileKind {
    pub language: Option<Language>,
    pub layout: Layout,
}

impl FileKind {
    pub fn of(path: &Path, current: Language) -> FileKind {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        // A file of TPML holds one expression, however it is laid out.
        let (language, layout) = match extension.as_str() {
            "l0" | "l1" | "l2" => (Some(Language::Lf), Layout::Whole),
            "l2o" => (Some(Language::Lo), Layout::Whole),
            "l2c" => (Some(Language::Lc), Layout::Whole),
            "l0cbn" | "l1cbn" | "l2cbn" => (Some(Language::Lfn), Layout::Whole),
            "l3" | "l4" => (Some(Language::Lx), Layout::Whole),
            "ml" => (None, Layout::Ocaml),
            "lam" => (Some(Language::Lambda), Layout::Phrases),
            "while" if !current.is_while() => (Some(Language::While), Layout::Phrases),
            _ => (None, Layout::Phrases),
        };
        FileKind { language, layout }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Loadable {
    File(PathBuf),
    Library(&'static str),
}

#[derive(Default)]
pub(super) struct Loads {
    /// What is being loaded, the outermost first, each by the name it was asked for.
    active: IndexMap<Loadable, String>,
    /// What the user has asked for, in order.
    requested: IndexMap<Loadable, String>,
    /// Reads the file that the command line names, which even a sandbox is meant to get.
    reader_of_named: Option<Rc<dyn Host>>,
}

/// What the files of one `:load` say, less their confirmations.
#[derive(Default)]
struct Digest {
    text: String,
    warnings: Vec<String>,
    has_results: bool,
    /// The output of the phrase in hand.
    pending: String,
}

impl FrontEnd for Digest {
    fn print(&mut self, stream: Stream, text: &str) {
        if stream == Stream::Output {
            add_line(&mut self.pending, text);
        }
    }

    fn conclude(&mut self, reply: &Reply, _: &Session) -> Result<()> {
        let output = std::mem::take(&mut self.pending);
        if !reply.is_confirmation && !output.is_empty() {
            add_line(&mut self.text, &output);
            self.has_results = true;
        }
        self.warnings.extend(reply.warnings.iter().chain(&reply.remarks).cloned());
        Ok(())
    }
}

impl Loads {
    pub fn is_loading(&self) -> bool {
        !self.active.is_empty()
    }

    pub fn forget(&mut self) {
        self.requested.clear();
    }
}

impl Session {
    fn reader(&self) -> &(dyn Host + 'static) {
        &**self.loads.reader_of_named.as_ref().filter(|_| !self.loads.is_loading()).unwrap_or(&self.host)
    }

    pub(super) fn locate(&self, name: &str) -> Option<Loadable> {
        // A library must not pick up whatever files happen to lie around.
        let in_library = matches!(self.loads.active.last(), Some((Loadable::Library(_), _)));
        // Input is composed, but a file's name need not be. A terminal escapes the blanks of a dropped file.
        let unquoted = name.trim_matches(|mark| mark == '"' || typography::is_curly_quote(mark));
        let typed = typography::plain(unquoted).into_owned();
        let spellings = [name.into(), name.nfd().collect(), name.replace("\\ ", " "), typed.clone()];
        let file = spellings
            .iter()
            .flat_map(|name| ["", ".ool", ".while", ".lam"].map(|extension| format!("{name}{extension}")))
            .filter_map(|name| self.reader().inspect(&self.reader().resolve(&self.directory, name)))
            .find(|entry| !in_library && entry.kind != EntryKind::Folder);
        let file = file.map(|entry| Loadable::File(entry.path));
        file.or_else(|| Library::named(&typed).map(|library| Loadable::Library(library.name)))
    }

    /// Lets `:reload` read a file that was named on the command line.
    pub(crate) fn remember_file(&mut self, path: &Path) {
        if let Some(entry) = self.host.inspect(path) {
            self.loads.requested.insert(Loadable::File(entry.path), path.display().to_string());
        }
    }

    /// As `:load`, where `reader` finds the file itself, and the session's host all that it loads in turn.
    pub(crate) fn preload(
        &mut self,
        name: &str,
        reader: Rc<dyn Host>,
        front_end: &mut dyn FrontEnd,
    ) -> Option<Diagnostic> {
        self.loads.reader_of_named = Some(reader);
        let outcome = self.feed(Input::typed(&format!(":load {}", argument::spelled(name))), front_end);
        self.loads.reader_of_named = None;
        outcome.failure
    }

    pub(super) fn load(&mut self, Argument { text: name, .. }: Argument) -> Result<Reply> {
        let loadable = self.locate(name).ok_or_else(|| {
            let message = if self.reader().is_sandbox() && self.reader().inspect(Path::new(".")).is_none() {
                format!("there is no library `{name}`, and the sandbox reaches no files")
            } else {
                format!("there is no file or library `{name}`")
            };
            Diagnostic::new(ErrorKind::Io, message)
                .suggest(name, LIBRARIES.iter().map(|library| library.name))
                .help("`:libs` lists the libraries")
        })?;
        if !self.loads.is_loading() {
            // Even if it fails now, so that it can be mended and reloaded.
            self.loads.requested.insert(loadable.clone(), name.into());
        }
        let reply = self.all_or_nothing([(loadable.clone(), name.into())])?;
        if let (Loadable::File(path), false) = (loadable, self.loads.is_loading()) {
            self.log.loaded_file = Some(path);
        }
        Ok(reply)
    }

    pub(super) fn reload(&mut self, _: Argument) -> Result<Reply> {
        if self.loads.requested.is_empty() {
            return Err(Diagnostic::command("nothing has been loaded yet")
                .help("`:load NAME` loads a file or library"));
        }
        self.all_or_nothing(self.loads.requested.clone())
    }

    fn all_or_nothing(&mut self, loadables: impl IntoIterator<Item = (Loadable, String)>) -> Result<Reply> {
        let (families, settings, directory) =
            (self.families.clone(), self.settings.clone(), self.directory.clone());
        let depth = self.loads.active.len();
        let mut digest = Digest::default();
        // What the files print becomes the text of one reply.
        self.settings.color = false;
        let outcome = self.watch().supervise(|| {
            loadables.into_iter().try_for_each(|(loadable, name)| {
                limits::deep(|| self.run_loadable(loadable, &name, &mut digest))
            })
        });
        self.loads.active.truncate(depth);
        (self.directory, self.settings.color, self.dialogue) = (directory, settings.color, None);
        if outcome.is_err() {
            (self.families, self.settings) = (families, settings);
        }
        outcome.map_err(|error| if depth == 0 { error.note("nothing was loaded") } else { error })?;
        let Digest { text, warnings, has_results, .. } = digest;
        Ok(Reply { is_confirmation: !has_results, warnings, ..Reply::notice(text) })
    }

    fn run_loadable(&mut self, loadable: Loadable, name: &str, digest: &mut Digest) -> Result<()> {
        if let Some(first) = self.loads.active.get_index_of(&loadable) {
            let cycle = wording::joined(
                self.loads.active.values().skip(first).map(String::as_str).chain([name]),
                " → ",
            );
            return Err(Diagnostic::new(
                ErrorKind::Io,
                format!("`{name}` loads itself, in a cycle: {}", wording::shorten(&cycle, 400)),
            ));
        }
        let before = self.settings.language;
        let (text, kind, title) = self.open(&loadable, name)?;
        self.settings.language = kind.language.unwrap_or(before);
        let known: FxHashSet<_> =
            self.families.all().iter().flat_map(|family| family.definitions()).collect();

        // A built-in library is written in words, however the user writes.
        let is_library = matches!(loadable, Loadable::Library(_));
        let users_names = is_library.then(|| std::mem::replace(&mut self.settings.names, Names::Words));
        self.loads.active.insert(loadable, name.into());
        let input = Input {
            origin: Origin::Loaded(name.into()),
            layout: kind.layout,
            stop_at: StopAt::Failure,
            ..Input::typed(&text)
        };
        if let Some(error) = self.feed(input, digest).failure {
            return Err(error);
        }
        self.loads.active.pop();
        self.settings.names = users_names.unwrap_or(self.settings.names);

        let mut added = self.family().definitions();
        added.retain(|defined| !known.contains(defined) && !defined.name.is("it"));
        added.sort_by_key(|defined| defined.span.start);
        let names: indexmap::IndexSet<_> = added.iter().map(|defined| defined.name).collect();
        if kind.layout == Layout::Whole {
            self.settings.language = before;
        }
        if self.settings.language != before {
            add_line(&mut digest.text, &confirmation(self.settings.language));
        }
        let summary = format!(
            "loaded {title}{}{}",
            if names.is_empty() { "" } else { ": " },
            wording::joined(names, ", ")
        );
        add_line(
            &mut digest.text,
            &wording::wrap("", &wording::shorten(&summary, 1000), 2, self.plain_style().width),
        );
        Ok(())
    }

    /// The text, kind and short name of a loadable. Relative paths now start beside it.
    fn open(&mut self, loadable: &Loadable, name: &str) -> Result<(String, FileKind, String)> {
        let current = self.settings.language;
        match loadable {
            Loadable::File(path) => {
                let text = decode::characters(&self.reader().read_source(path, name)?);
                self.directory = path.parent().unwrap_or(path).into();
                Ok((
                    text,
                    FileKind::of(path, current),
                    path.file_name().unwrap_or_default().to_string_lossy().into(),
                ))
            }
            Loadable::Library(name) => {
                let library = Library::named(name).expect("it has been located");
                let same_family = std::ptr::addr_eq(self.families.of(library.language), self.family());
                let kind = FileKind {
                    language: (!same_family).then_some(library.language),
                    layout: Layout::Phrases,
                };
                Ok((library.text.into(), kind, library.name.into()))
            }
        }
    }
}
