//! `:load` and `:reload`. They run a whole file as one phrase: if any part fails, nothing of it stays.

use super::argument::{self, Argument};
use super::loads::{Loadable, NamedLoadables};
use super::locate::FileKind;
use super::log::add_line;
use super::{FrontEnd, Input, Session, StopAt, Stream};
use crate::family::Defined;
use crate::host::Host;
use crate::lexer::Layout;
use crate::limits;
use crate::reply::Reply;
use crate::settings::Names;
use crate::source::{Diagnostic, ErrorKind, Origin, Result, decode, wording};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use std::path::Path;
use std::rc::Rc;

/// A file or library that has been read.
struct Opened {
    text: String,
    kind: FileKind,
    /// Its name without the folder.
    title: String,
}

/// Collects what the files of one `:load` print, but for the confirmations of their definitions.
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

impl Session {
    /// Lets `:reload` read a file that was named on the command line.
    pub(crate) fn remember_file(&mut self, path: &Path) {
        if let Some(entry) = self.host.inspect(path) {
            self.loads.requested.insert(Loadable::File(entry.path), path.display().to_string());
        }
    }

    /// `:load` for the flag `--load`. The named file is read through `reader`, so that even a sandbox gets it. Any
    /// file that it loads in turn is read through the session's own host.
    pub(crate) fn preload(
        &mut self,
        name: &str,
        reader: Rc<dyn Host>,
        front_end: &mut dyn FrontEnd,
    ) -> Option<Diagnostic> {
        self.loads.reader_for_flag = Some(reader);
        let outcome = self.feed(Input::typed(&format!(":load {}", argument::spelled(name))), front_end);
        self.loads.reader_for_flag = None;
        outcome.failure
    }

    pub(super) fn load(&mut self, argument: Argument) -> Result<Reply> {
        let name = argument.text;
        let Some(loadable) = self.locate(name) else { return Err(self.nothing_to_load(name)) };
        let is_users_request = !self.loads.is_loading();
        if is_users_request {
            // It is remembered even if it fails now, so that it can be mended and reloaded.
            self.loads.requested.insert(loadable.clone(), name.into());
        }
        let reply = self.load_all_or_nothing(NamedLoadables::from([(loadable.clone(), name.into())]))?;
        if is_users_request && let Loadable::File(path) = loadable {
            self.log.running.loaded_file = Some(path);
        }
        Ok(reply)
    }

    pub(super) fn reload(&mut self, _: Argument) -> Result<Reply> {
        if self.loads.requested.is_empty() {
            return Err(Diagnostic::command("nothing has been loaded yet")
                .help("`:load NAME` loads a file or library"));
        }
        self.load_all_or_nothing(self.loads.requested.clone())
    }

    fn load_all_or_nothing(&mut self, loadables: NamedLoadables) -> Result<Reply> {
        let families_before = self.families.clone();
        let settings_before = self.settings.clone();
        let directory_before = self.directory.clone();
        let depth = self.loads.active.len();

        // What the files print becomes the text of one reply, so it must have no colours.
        self.settings.color = false;
        let mut digest = Digest::default();
        let outcome = self.watch().supervise(|| {
            for (loadable, name) in loadables {
                limits::deep(|| self.run_loadable(loadable, &name, &mut digest))?;
            }
            Ok(())
        });

        self.loads.active.truncate(depth);
        self.directory = directory_before;
        self.settings.color = settings_before.color;
        self.dialogue = None;
        if let Err(error) = outcome {
            self.families = families_before;
            self.settings = settings_before;
            return Err(if depth == 0 { error.note("nothing was loaded") } else { error });
        }
        Ok(Reply {
            is_confirmation: !digest.has_results,
            warnings: digest.warnings,
            ..Reply::notice(digest.text)
        })
    }

    /// Runs one file or library, and adds a line on what it has defined.
    fn run_loadable(&mut self, loadable: Loadable, name: &str, digest: &mut Digest) -> Result<()> {
        self.refuse_cycle(&loadable, name)?;
        let opened = self.open(&loadable, name)?;
        let language_before = self.language();
        let defined_before: FxHashSet<Defined> =
            self.families.iter().flat_map(|family| family.definitions()).collect();

        self.run_opened(loadable, name, &opened, digest)?;

        let summary = self.summary_of_load(&opened.title, &defined_before);
        // A file that is one expression defines nothing that would need its language.
        if opened.kind.layout == Layout::Whole {
            self.settings.switch_to(language_before);
            self.fall_back_if_language_is_gone();
        }
        if self.language() != language_before {
            add_line(&mut digest.text, &self.settings.language_line());
        }
        add_line(&mut digest.text, &summary);
        Ok(())
    }

    fn refuse_cycle(&self, loadable: &Loadable, name: &str) -> Result<()> {
        let Some(first) = self.loads.active.get_index_of(loadable) else { return Ok(()) };
        let names = self.loads.active.values().skip(first).map(String::as_str).chain([name]);
        let cycle = wording::shorten(&wording::joined(names, " → "), 400);
        Err(Diagnostic::new(ErrorKind::Io, format!("`{name}` loads itself, in a cycle: {cycle}")))
    }

    /// Reads the text. From then on, relative paths start beside the file.
    fn open(&mut self, loadable: &Loadable, name: &str) -> Result<Opened> {
        match loadable {
            Loadable::File(path) => {
                let text = decode::characters(&self.reader().read_source(path, name)?);
                self.directory = path.parent().unwrap_or(path).into();
                let title = path.file_name().unwrap_or_default().to_string_lossy().into();
                Ok(Opened { text, kind: self.file_kind(path), title })
            }
            Loadable::Library(name) => {
                let library = self.families.library(name).expect("it has been located");
                Ok(Opened {
                    text: library.text.into(),
                    kind: self.library_kind(name),
                    title: library.name.into(),
                })
            }
        }
    }

    /// Runs the text in the language that it asks for. A failure leaves the settings and `loads.active` as they are
    /// then, and [`Session::load_all_or_nothing`] puts them back.
    fn run_opened(
        &mut self,
        loadable: Loadable,
        name: &str,
        opened: &Opened,
        digest: &mut Digest,
    ) -> Result<()> {
        if let Some(language) = opened.kind.language {
            self.settings.switch_to(language);
        }
        // A built-in library has names that are words, even if the user's are single letters.
        let is_library = matches!(loadable, Loadable::Library(_));
        let users_names = self.settings.names;
        if is_library {
            self.settings.names = Names::Words;
        }
        let input = Input {
            origin: Origin::Loaded(name.into()),
            layout: opened.kind.layout,
            stop_at: StopAt::Failure,
            ..Input::typed(&opened.text)
        };
        self.loads.active.insert(loadable, name.into());
        if let Some(error) = self.feed(input, digest).failure {
            return Err(error);
        }
        self.loads.active.pop();
        if is_library {
            self.settings.names = users_names;
        }
        Ok(())
    }

    /// `loaded points: point, origin`
    fn summary_of_load(&self, title: &str, defined_before: &FxHashSet<Defined>) -> String {
        let mut added = self.family().definitions();
        added.retain(|defined| !defined_before.contains(defined) && !defined.name.is("it"));
        added.sort_by_key(|defined| defined.span.start);
        let names: IndexSet<_> = added.iter().map(|defined| defined.name).collect();
        let summary = if names.is_empty() {
            format!("loaded {title}")
        } else {
            format!("loaded {title}: {}", wording::joined(names, ", "))
        };
        wording::wrap("", &wording::shorten(&summary, 1000), 2, self.plain_style().width)
    }
}
