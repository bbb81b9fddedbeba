//! Transcripts: sessions as the user saw them, replayed as tests.

mod parse;

use crate::session::{Collector, Input, Session};
use crate::source::limits::Interrupt;
use crate::source::{Diagnostic, ErrorKind, Result, decode, wording};
use parse::{Entry, Transcript};
use std::path::{Path, PathBuf};

/// What replaying one file showed.
pub(crate) struct Replay {
    pub inputs: usize,
    /// A diff for each input whose output was another.
    pub mismatches: Vec<String>,
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// `path` itself, or for a folder the files below it that may hold transcripts.
pub(crate) fn find(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let (mut files, mut folders) = (Vec::new(), vec![path.to_path_buf()]);
    while let Some(folder) = folders.pop() {
        let unreadable = |error| decode::io_error("read", &folder.display().to_string(), &error);
        for entry in folder.read_dir().map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let path = entry.path();
            // Links to folders are not followed, since they may lead in a circle.
            if entry.file_type().map_err(unreadable)?.is_dir() {
                let is_cache = path.join("CACHEDIR.TAG").exists();
                folders.extend(
                    (!is_cache && !entry.file_name().to_string_lossy().starts_with('.')).then_some(path),
                );
            } else if path.is_file() && (has_extension(&path, "transcript") || has_extension(&path, "md")) {
                files.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}

/// Replays the file at `path`. With `bless`, the outputs that differ are rewritten.
pub(crate) fn replay_file(path: &Path, bless: bool, interrupt: &Interrupt) -> Result<Replay> {
    let name = path.display().to_string();
    let bytes = decode::read_file(path, &name)?;
    let text = decode::characters(&bytes);
    let transcript = Transcript::parse(&text, has_extension(path, "md")).map_err(|stray| {
        Diagnostic::new(ErrorKind::Syntax, format!("{name}:{}: {}", stray.line + 1, stray.problem))
            .note("in a transcript, `> ` starts an input, `. ` continues it, and `# ` starts a comment")
    })?;

    let mut session = Session::default();
    session.share_interrupt(interrupt);
    session.directory = path.parent().unwrap_or(path).into();
    let mut corrections = Vec::new();
    for entry in &transcript.entries {
        let mut collector = Collector::default();
        let outcome = session.feed(Input::typed(&format!("{}\n", entry.input)), &mut collector);
        if let Some(error) = outcome.failure.filter(|error| error.kind == ErrorKind::Interrupted) {
            return Err(error);
        }
        let actual: Vec<String> = collector.screen.trim_end().lines().map(parse::comparable).collect();
        if !matches(&entry.expected, &actual) {
            corrections.push((entry, collector.screen));
        }
    }
    if bless && !corrections.is_empty() {
        decode::write_file(path, &name, &encode_like(&bytes, &transcript.corrected(&corrections)))?;
    }
    let mismatches = corrections.iter().map(|(entry, actual)| diff(&name, entry, actual)).collect();
    Ok(Replay { inputs: transcript.entries.len(), mismatches })
}

/// Whether `actual` is `expected`, where a line `...` stands for any lines.
fn matches(expected: &[String], actual: &[String]) -> bool {
    let parts: Vec<&[String]> = expected.split(|line| line == "...").collect();
    let [first, middle @ .., last] = &parts[..] else { return expected == actual };
    let Some(mut rest) = actual.strip_prefix(*first).and_then(|rest| rest.strip_suffix(*last)) else {
        return false;
    };
    middle.iter().filter(|part| !part.is_empty()).all(|part| {
        let found = rest.windows(part.len()).position(|window| window == *part);
        found.inspect(|position| rest = &rest[position + part.len()..]).is_some()
    })
}

fn diff(name: &str, entry: &Entry, actual: &str) -> String {
    let expected = wording::joined(entry.expected.iter().map(|line| format!("{line}\n")), "");
    let actual = wording::joined(actual.trim_end().lines().map(|line| parse::comparable(line) + "\n"), "");
    let diff = similar::TextDiff::configure()
        .timeout(std::time::Duration::from_secs(1))
        .diff_lines(&expected, &actual);
    let input = entry
        .input
        .lines()
        .enumerate()
        .map(|(index, line)| format!(" {} {line}", if index == 0 { '>' } else { '.' }));
    let changes =
        diff.iter_all_changes().map(|change| format!("{}{}", change.tag(), change.value().trim_end()));
    let lines = wording::joined(input.chain(changes).map(|line| wording::shorten(&line, 400)), "\n");
    format!("{name}:{}: the output differs (- expected, + actual)\n{lines}", entry.line + 1)
}

/// Keeps UTF-16 and a byte-order mark. Windows-1252 has no `λ`, so it becomes UTF-8.
fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    let mark = if encoding_rs::Encoding::for_bom(original).is_some() { "\u{feff}" } else { "" };
    let text = format!("{mark}{text}");
    match decode::utf16_encoding(original) {
        Some(encoding) if encoding == encoding_rs::UTF_16BE => {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        }
        Some(_) => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        None => text.into_bytes(),
    }
}

#[cfg(test)]
mod tests {
    use super::matches;

    #[test]
    fn three_dots_stand_for_any_lines() {
        let lines = |text: &str| text.split_whitespace().map(String::from).collect::<Vec<_>>();
        for (expected, actual, agree) in [
            ("a b", "a b", true),
            ("a", "a b", false),
            ("...", "", true),
            ("a ... c", "a c", true),
            ("a ... a", "a", false),
            ("... b ... d", "a b c b d", true),
            ("... c ... b ...", "a b c", false),
        ] {
            assert_eq!(matches(&lines(expected), &lines(actual)), agree, "{expected} against {actual}");
        }
    }
}
