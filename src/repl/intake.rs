//! Goes through the files, folders and zip files that `oolam grade` is given, so that each is accounted for.
//!
//! A file with answer blocks is a submission, whatever its name. Any other file, and a folder without one, is a
//! submission too, with no answers and a flag that says why. Only what systems and tools leave lying about is not.

use super::archive::{self, Archive, Member, MemberKind};
use super::foreign;
use super::home::with_home;
use super::refusal::Refusal;
use crate::sheet::{NamedSubmission, Sheet, Submission, SubmissionReader};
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

const NOT_A_FILE: &str = "this is a link or a device, and no file";
const EMPTY_FOLDER: &str = "the folder is empty";

pub(super) struct HandedIn {
    /// Its name is its path, which may lead into a zip file.
    pub file: NamedSubmission,
    pub saved: SaveTime,
}

/// When a file was last changed. The newer is the greater, and within one zip file its own dates decide.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct SaveTime {
    on_disk: Option<SystemTime>,
    in_zip: Option<zip::DateTime>,
}

/// Where a file or folder was found.
#[derive(Clone)]
struct Location {
    name: String,
    saved: SaveTime,
    /// Its name, or that of a folder above it, starts with a dot. Then it only counts if it has answers.
    is_hidden: bool,
    /// How many zip files are around it.
    zip_depth: usize,
}

struct Intake<'a> {
    reader: SubmissionReader<'a>,
    handed_in: Vec<HandedIn>,
    /// What the present file on disk may still unpack to, if it is a zip file.
    bytes_left_to_unpack: u64,
    /// How many bytes of answers that file has brought.
    answer_bytes: usize,
}

/// `sheet_path` is where the sheet lies, to which no student may link.
pub(super) fn read_all(
    sheet: &Sheet,
    sheet_path: &Path,
    paths: &[PathBuf],
) -> Result<Vec<HandedIn>, Refusal> {
    let reader = SubmissionReader::new(sheet);
    let mut intake = Intake { reader, handed_in: Vec::new(), bytes_left_to_unpack: 0, answer_bytes: 0 };
    for as_typed in paths {
        let path = with_home(as_typed);
        let name = path.display().to_string();
        // A path at which there is nothing is the teacher's slip, and no student's.
        if let Err(error) = path.symlink_metadata()
            && error.kind() != io::ErrorKind::PermissionDenied
        {
            return Err(Refusal::of_file(as_typed, Diagnostic::io("read", &name, &error)));
        }
        if is_litter(&file_name(&path)) {
            continue;
        }
        let location = Location { name, saved: SaveTime::default(), is_hidden: false, zip_depth: 0 };
        // Even a single link may be a student's, from `class/*`. But a shell passes a pipe as a link such as
        // `/dev/fd/63`, and that one is the teacher's own.
        let is_system_path = ["/dev/fd", "/dev/stdin", "/proc"].iter().any(|start| path.starts_with(start));
        if path.is_symlink() && !is_system_path {
            intake.read_link_unless_to_sheet(&path, sheet_path, &location);
        } else if is_system_path || paths.len() == 1 {
            intake.read_trusted_path(&path, &location);
        } else {
            intake.read_untrusted_path(&path, &location);
        }
    }
    Ok(intake.handed_in)
}

impl Intake<'_> {
    fn add(&mut self, location: &Location, submission: Submission) {
        if !location.is_hidden || submission.has_answers() {
            let file = NamedSubmission { name: location.name.clone(), submission };
            self.handed_in.push(HandedIn { file, saved: location.saved });
        }
    }

    /// Adds a submission without answers.
    fn flag(&mut self, location: &Location, reason: impl Into<String>) {
        self.add(location, Submission::unreadable(self.reader.sheet, reason.into()));
    }

    /// Follows links, and waits for pipes.
    fn read_trusted_path(&mut self, path: &Path, location: &Location) {
        if path.is_dir() { self.read_folder(path, location) } else { self.read_file(path, location) }
    }

    /// Reads only plain files and folders. A link could lead to the teacher's own sheet, and a pipe might never end.
    fn read_untrusted_path(&mut self, path: &Path, location: &Location) {
        match path.symlink_metadata() {
            Ok(found) if found.is_dir() => self.read_folder(path, location),
            Ok(found) if found.is_file() => self.read_file(path, location),
            Ok(_) => self.flag(location, NOT_A_FILE),
            Err(error) => self.flag(location, cannot_read("the file", &error)),
        }
    }

    /// Follows a link on the command line, and tells the teacher where it leads.
    fn read_link_unless_to_sheet(&mut self, path: &Path, sheet_path: &Path, location: &Location) {
        let target = match path.canonicalize() {
            Ok(target) if target.is_file() || target.is_dir() => target,
            _ => return self.flag(location, NOT_A_FILE),
        };
        if sheet_path.canonicalize().is_ok_and(|sheet| sheet.starts_with(&target)) {
            return self.flag(location, "this is a link to the sheet, or to a folder that holds it");
        }
        let count_before = self.handed_in.len();
        self.read_trusted_path(path, location);
        for HandedIn { file, .. } in &mut self.handed_in[count_before..] {
            file.submission.add_flag(format!("`{}` is a link to `{}`", location.name, target.display()));
        }
    }

    fn read_folder(&mut self, folder: &Path, location: &Location) {
        let paths = match sorted_paths_in(folder) {
            Ok(paths) => paths,
            Err(error) => return self.flag(location, cannot_read("the folder", &error)),
        };
        let count_before = self.handed_in.len();
        for path in &paths {
            let is_hidden = location.is_hidden || file_name(path).starts_with('.');
            let inner = Location { name: path.display().to_string(), is_hidden, ..*location };
            self.read_untrusted_path(path, &inner);
        }
        if paths.is_empty() {
            self.flag(location, EMPTY_FOLDER);
        } else if self.handed_in.len() == count_before {
            self.flag(location, "the folder is empty but for hidden files");
        }
    }

    fn read_file(&mut self, path: &Path, location: &Location) {
        if let Err(error) = self.try_to_read_file(path, location) {
            self.flag(location, cannot_read("the file", &error));
        }
    }

    fn try_to_read_file(&mut self, path: &Path, location: &Location) -> io::Result<()> {
        let mut file = File::open(path)?;
        let metadata = file.metadata()?;
        let saved = SaveTime { on_disk: metadata.modified().ok(), in_zip: None };
        let location = Location { saved, ..location.clone() };
        let mut content = Vec::new();
        file.by_ref().take(decode::SOURCE_BYTES as u64 + 1).read_to_end(&mut content)?;
        self.bytes_left_to_unpack = archive::MOST_UNPACKED;
        self.answer_bytes = 0;
        if content.len() <= decode::SOURCE_BYTES {
            self.read_content(&content, &location);
        } else if archive::is_zip(&content) {
            // Only a zip file may be larger, and it is read from the disk as it is needed.
            self.read_zip(io::BufReader::new(file), &location);
        } else {
            self.flag(&location, archive::file_too_large());
        }
        Ok(())
    }

    fn read_content(&mut self, content: &[u8], location: &Location) {
        if archive::is_zip(content) {
            self.read_zip(Cursor::new(content), location);
        } else if let Some(kind) = foreign::kind_of(content) {
            self.flag(location, foreign::refusal(kind));
        } else if self.answer_bytes > MOST_ANSWER_BYTES {
            self.flag(location, "the zip file holds more than 64 MiB of answers, the limit");
        } else {
            let submission = self.reader.read(content);
            for answer in submission.answers.iter().flatten() {
                self.answer_bytes += answer.text.len();
            }
            self.add(location, submission);
        }
    }

    fn read_zip(&mut self, reader: impl Read + Seek, location: &Location) {
        let count_before = self.handed_in.len();
        if let Err(reason) = self.try_to_read_zip(reader, location) {
            self.flag(location, reason);
        } else if self.handed_in.len() == count_before {
            self.flag(location, "the zip file is empty");
        }
    }

    fn try_to_read_zip(&mut self, reader: impl Read + Seek, location: &Location) -> Result<(), String> {
        if location.zip_depth == DEEPEST_ZIP {
            return Err(format!("this zip file lies inside {DEEPEST_ZIP} others, the limit"));
        }
        let mut archive = Archive::open(reader)?;
        let members = archive.members()?;
        let mut accounted_for = BTreeSet::new();
        for member in &members {
            let count_before = self.handed_in.len();
            self.read_member(&mut archive, member, location);
            if self.handed_in.len() > count_before {
                accounted_for.insert(member.name.clone());
            }
        }
        // Inner folders come first, so that only the innermost empty one is flagged.
        for folder in visible_folders(&members).into_iter().rev() {
            let prefix = format!("{folder}/");
            if !any_starts_with(&accounted_for, &prefix) {
                self.flag(&location.inside_zip(&folder, None), EMPTY_FOLDER);
                accounted_for.insert(prefix);
            }
        }
        Ok(())
    }

    fn read_member(&mut self, archive: &mut Archive<impl Read + Seek>, member: &Member, zip_file: &Location) {
        if member.name.split('/').any(is_litter) {
            return;
        }
        let location = zip_file.inside_zip(&member.name, member.saved);
        match member.kind {
            MemberKind::Folder => {}
            MemberKind::Link => self.flag(&location, NOT_A_FILE),
            MemberKind::File => match archive.unpack(member, &mut self.bytes_left_to_unpack) {
                Ok(content) => self.read_content(&content, &location),
                Err(reason) => self.flag(&location, reason),
            },
        }
    }
}

impl Location {
    /// The location of a member of the zip file that lies here.
    fn inside_zip(&self, name: &str, in_zip: Option<zip::DateTime>) -> Location {
        let has_hidden_part = name.split('/').any(|part| part.starts_with('.') && part != "..");
        Location {
            name: format!("{}/{name}", self.name),
            saved: SaveTime { in_zip, ..self.saved },
            is_hidden: self.is_hidden || has_hidden_part,
            zip_depth: self.zip_depth + 1,
        }
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

/// Whether a system or a tool has left this file or folder, and no person.
fn is_litter(name: &str) -> bool {
    name.starts_with("._")
        || [".DS_Store", "__MACOSX", ".git", ".hg", ".svn", "Thumbs.db", "desktop.ini"].contains(&name)
}

fn cannot_read(what: &str, error: &io::Error) -> String {
    format!("cannot read {what}: {}", wording::cause(error))
}

/// What a folder holds, without the litter.
fn sorted_paths_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in folder.read_dir()? {
        let path = entry?.path();
        if !is_litter(&file_name(&path)) {
            paths.push(path);
        }
    }
    paths.sort();
    Ok(paths)
}

/// The folders of a zip file, each of which needs a submission or a flag. A zip file need not list its folders, so
/// one may show only in the name of a hidden file.
fn visible_folders(members: &[Member]) -> BTreeSet<String> {
    let mut folders = BTreeSet::new();
    for member in members {
        let mut parts: Vec<&str> = member.name.split('/').collect();
        if member.kind != MemberKind::Folder {
            parts.pop();
        }
        let visible_parts = parts.into_iter().take_while(|part| !part.starts_with('.') && !is_litter(part));
        folders.insert(wording::joined(visible_parts, "/"));
    }
    folders.remove("");
    folders
}

/// The set is sorted, so only the first name from `prefix` on has to be looked at.
fn any_starts_with(names: &BTreeSet<String>, prefix: &str) -> bool {
    names.range(prefix.to_string()..).next().is_some_and(|name| name.starts_with(prefix))
}
