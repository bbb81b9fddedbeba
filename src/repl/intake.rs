//! Goes through the files, folders and zip files that `oolam grade` is given, so that each is accounted for.
//!
//! A file with answer blocks is a submission, whatever its name. Any other file, and a folder without one, is a
//! submission too, with no answers and a flag that says why. Only what systems and tools leave lying about is not.

use super::archive::{self, Archive, Member, MemberKind};
use super::arguments::with_home;
use super::foreign;
use crate::sheet::{Sheet, Submission, SubmissionReader};
use crate::source::{Diagnostic, decode, wording};
use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// A platform's download holds a student's zip file, which may hold one more.
const DEEPEST_ZIP: usize = 3;
/// Answers stay in memory until all are graded, and a small zip file can unpack to very long ones.
const MOST_ANSWER_BYTES: usize = 64 << 20;

pub(super) struct HandedIn {
    /// Its path, which may lead into a zip file.
    pub name: String,
    pub saved: Saved,
    pub submission: Submission,
}

/// When a file was last changed. The newer is the greater.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Saved {
    on_disk: Option<SystemTime>,
    in_zip: Option<zip::DateTime>,
}

/// A path on the command line at which there is nothing. That is the teacher's slip, and no student's.
pub(super) struct Absent {
    pub path: PathBuf,
    pub error: Diagnostic,
}

struct Intake<'a> {
    reader: SubmissionReader<'a>,
    files: Vec<HandedIn>,
    /// What the zip file in hand may still unpack to, and how many bytes of answers it has brought.
    room: u64,
    answer_bytes: usize,
}

/// Where a file or folder was found.
#[derive(Clone)]
struct Origin {
    name: String,
    saved: Saved,
    /// Its name, or that of a folder above it, starts with a dot. Then it only counts if it has answers.
    is_hidden: bool,
    /// How many zip files are around it.
    depth: usize,
}

/// `sheet_path` is where the sheet lies, to which no student may link.
pub(super) fn read_all(sheet: &Sheet, sheet_path: &Path, paths: &[PathBuf]) -> Result<Vec<HandedIn>, Absent> {
    let mut intake =
        Intake { reader: SubmissionReader::new(sheet), files: Vec::new(), room: 0, answer_bytes: 0 };
    for given in paths {
        let path = with_home(given);
        let name = path.display().to_string();
        if let Err(error) = path.symlink_metadata()
            && error.kind() != io::ErrorKind::PermissionDenied
        {
            return Err(Absent { path: given.clone(), error: Diagnostic::io("read", &name, &error) });
        }
        if is_litter(&file_name(&path)) {
            continue;
        }
        let origin = Origin { name, saved: Saved::default(), is_hidden: false, depth: 0 };
        // Even a single link may be a student's, from `class/*`. But a shell passes a pipe as a link such as
        // `/dev/fd/63`, and that one is the teacher's own.
        let is_system_path = ["/dev/fd", "/dev/stdin", "/proc"].iter().any(|start| path.starts_with(start));
        if path.is_symlink() && !is_system_path {
            intake.follow_unless_sheet(&path, sheet_path, &origin);
        } else if is_system_path || paths.len() == 1 {
            intake.follow(&path, &origin);
        } else {
            intake.without_following(&path, &origin);
        }
    }
    Ok(intake.files)
}

const NO_FILE: &str = "this is a link or a device, and no file";
const EMPTY_FOLDER: &str = "the folder is empty";

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

fn is_litter(name: &str) -> bool {
    name.starts_with("._")
        || [".DS_Store", "__MACOSX", ".git", ".hg", ".svn", "Thumbs.db", "desktop.ini"].contains(&name)
}

fn cannot_read(what: &str, error: &io::Error) -> String {
    format!("cannot read {what}: {}", wording::cause(error))
}

impl Intake<'_> {
    fn add(&mut self, origin: &Origin, submission: Submission) {
        if !origin.is_hidden || submission.has_answers() {
            self.files.push(HandedIn { name: origin.name.clone(), saved: origin.saved, submission });
        }
    }

    fn flag(&mut self, origin: &Origin, reason: String) {
        self.add(origin, Submission::unreadable(self.reader.sheet, reason));
    }

    /// Follows links, and waits for pipes.
    fn follow(&mut self, path: &Path, origin: &Origin) {
        if path.is_dir() { self.folder(path, origin) } else { self.file(path, origin) }
    }

    /// A link is not followed, since it could lead to the teacher's own sheet.
    fn without_following(&mut self, path: &Path, origin: &Origin) {
        match path.symlink_metadata() {
            Ok(found) if found.is_dir() => self.folder(path, origin),
            Ok(found) if found.is_file() => self.file(path, origin),
            Ok(_) => self.flag(origin, NO_FILE.into()),
            Err(error) => self.flag(origin, cannot_read("the file", &error)),
        }
    }

    /// A link on the command line is followed, unless it leads to the sheet, and the teacher is told where to.
    fn follow_unless_sheet(&mut self, path: &Path, sheet_path: &Path, origin: &Origin) {
        let Some(target) = path.canonicalize().ok().filter(|target| target.is_file() || target.is_dir())
        else {
            return self.flag(origin, NO_FILE.into());
        };
        if sheet_path.canonicalize().is_ok_and(|sheet| sheet.starts_with(&target)) {
            return self.flag(origin, "this is a link to the sheet, or to a folder that holds it".into());
        }
        let files_before = self.files.len();
        self.follow(path, origin);
        for file in &mut self.files[files_before..] {
            file.submission.add_flag(format!("`{}` is a link to `{}`", origin.name, target.display()));
        }
    }

    fn folder(&mut self, path: &Path, origin: &Origin) {
        let listing = path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut paths: Vec<PathBuf> = match listing {
            Ok(paths) => paths,
            Err(error) => return self.flag(origin, cannot_read("the folder", &error)),
        };
        paths.retain(|path| !is_litter(&file_name(path)));
        paths.sort();
        let files_before = self.files.len();
        for path in &paths {
            let is_hidden = origin.is_hidden || file_name(path).starts_with('.');
            let inner = Origin { name: path.display().to_string(), is_hidden, ..origin.clone() };
            self.without_following(path, &inner);
        }
        if self.files.len() == files_before {
            let reason =
                if paths.is_empty() { EMPTY_FOLDER } else { "the folder is empty but for hidden files" };
            self.flag(origin, reason.into());
        }
    }

    fn file(&mut self, path: &Path, origin: &Origin) {
        if let Err(error) = self.try_file(path, origin) {
            self.flag(origin, cannot_read("the file", &error));
        }
    }

    fn try_file(&mut self, path: &Path, origin: &Origin) -> io::Result<()> {
        let mut file = File::open(path)?;
        let saved = Saved { on_disk: file.metadata()?.modified().ok(), in_zip: None };
        let origin = &Origin { saved, ..origin.clone() };
        let mut content = Vec::new();
        file.by_ref().take(decode::SOURCE_BYTES as u64 + 1).read_to_end(&mut content)?;
        self.room = archive::MOST_UNPACKED;
        self.answer_bytes = 0;
        if content.len() <= decode::SOURCE_BYTES {
            self.content(&content, origin);
        } else if archive::is_zip(&content) {
            self.zip(io::BufReader::new(file), origin);
        } else {
            self.flag(origin, decode::too_large("the file").message.clone());
        }
        Ok(())
    }

    fn content(&mut self, content: &[u8], origin: &Origin) {
        if archive::is_zip(content) {
            return self.zip(Cursor::new(content), origin);
        }
        if let Some(kind) = foreign::kind_of(content) {
            return self.flag(origin, foreign::refusal(kind));
        }
        if self.answer_bytes > MOST_ANSWER_BYTES {
            return self.flag(origin, "the zip file holds more than 64 MiB of answers, the limit".into());
        }
        let submission = self.reader.read(content);
        self.answer_bytes +=
            submission.answers.iter().flatten().map(|answer| answer.text.len()).sum::<usize>();
        self.add(origin, submission);
    }

    fn zip(&mut self, reader: impl Read + Seek, origin: &Origin) {
        let files_before = self.files.len();
        match self.try_zip(reader, origin) {
            Err(reason) => self.flag(origin, reason),
            Ok(()) if self.files.len() == files_before => self.flag(origin, "the zip file is empty".into()),
            Ok(()) => {}
        }
    }

    fn try_zip(&mut self, reader: impl Read + Seek, origin: &Origin) -> Result<(), String> {
        if origin.depth == DEEPEST_ZIP {
            return Err(format!("this zip file lies inside {DEEPEST_ZIP} others, the limit"));
        }
        let mut archive = Archive::open(reader)?;
        let mut members = archive.members()?;
        let folders = folders_of(&members);
        members.retain(|member| member.kind != MemberKind::Folder && !member.name.split('/').any(is_litter));
        let inside = |name: &str, in_zip| Origin {
            name: format!("{}/{name}", origin.name),
            saved: Saved { in_zip, ..origin.saved },
            is_hidden: origin.is_hidden || name.split('/').any(|part| part.starts_with('.') && part != ".."),
            depth: origin.depth + 1,
        };
        let mut accounted_for = BTreeSet::new();
        for member in &members {
            let inner = inside(&member.name, member.saved);
            let files_before = self.files.len();
            if member.kind == MemberKind::Link {
                self.flag(&inner, NO_FILE.into());
            } else {
                match archive.unpack(member, &mut self.room) {
                    Ok(content) => self.content(&content, &inner),
                    Err(reason) => self.flag(&inner, reason),
                }
            }
            if self.files.len() > files_before {
                accounted_for.insert(member.name.clone());
            }
        }
        // Inner folders come first, so that only the innermost empty one is flagged.
        for folder in folders.into_iter().rev() {
            let prefix = format!("{folder}/");
            if accounted_for.range(prefix.clone()..).next().is_none_or(|name| !name.starts_with(&prefix)) {
                self.flag(&inside(&folder, None), EMPTY_FOLDER.into());
                accounted_for.insert(prefix);
            }
        }
        Ok(())
    }
}

/// The folders that might have no file to speak for them. A zip file need not list its folders, so one may show
/// only in the name of a hidden file.
fn folders_of(members: &[Member]) -> BTreeSet<String> {
    let mut folders = BTreeSet::new();
    for member in members {
        let mut parts = Vec::from_iter(member.name.split('/'));
        if member.kind != MemberKind::Folder {
            parts.pop();
        }
        let visible = parts.into_iter().take_while(|part| !part.starts_with('.') && !is_litter(part));
        folders.insert(wording::joined(visible, "/"));
    }
    folders.remove("");
    folders
}
