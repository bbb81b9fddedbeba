//! Takes the answers out of what a student has handed in, leniently.
//!
//! Whatever a person would take for an answer block is read. What might be an answer but cannot be read as one
//! becomes a [`Doubt`], which is a flag for the teacher unless the student has the points anyway.

use super::comments::without_comments;
use super::fences::{self, borrowed};
use super::grades::{Grade, Report};
use super::names::letters;
use super::parse::{Excerpt, KINDS, Sheet};
use super::strays::Known;
use crate::markdown::{self, Block, Fence};
use crate::source::{decode, wording};
use rustc_hash::{FxHashMap, FxHashSet};

/// Of the remarks on one file or exercise. A person will open the file anyway.
const MOST_REMARKS: usize = 5;
/// Each line takes memory, and submissions are read before there is a process for each.
const MOST_LINES: usize = 2_000_000;

#[derive(Clone)]
pub(crate) struct Submission {
    /// One for each exercise of the sheet.
    pub answers: Vec<Option<Excerpt>>,
    /// What the teacher should know of the file as a whole.
    flags: Vec<String>,
    doubts: Vec<Doubt>,
}

/// Something that may have cost points.
#[derive(Clone)]
pub(super) struct Doubt {
    /// The position of the one that it is about, or stands below.
    pub exercise: Option<usize>,
    pub message: String,
    /// It looks like work, and so matters as long as any exercise lacks points.
    pub may_answer_another: bool,
}

/// Reads the submissions to one sheet.
pub(crate) struct SubmissionReader<'a> {
    pub sheet: &'a Sheet,
    known: Known,
    /// The content of the answer blocks that the handout itself shows, as examples.
    examples: FxHashSet<String>,
}

/// An answer block of a submission.
struct Found {
    block: Block,
    /// Markdown takes it for a block too. Otherwise it is indented, or stands inside another.
    is_regular: bool,
}

impl<'a> SubmissionReader<'a> {
    pub fn new(sheet: &'a Sheet) -> SubmissionReader<'a> {
        let handout = fences::mended(&sheet.handout());
        let blocks = markdown::salvage(&borrowed(&handout), KINDS);
        let shown = blocks.iter().filter(|block| block.kind() == "answer" && !block.is_empty());
        let examples = shown.map(example_key).collect();
        let known = Known::of(sheet, &Vec::from_iter(handout.into_iter().map(Some)));
        SubmissionReader { sheet, known, examples }
    }

    pub fn read(&self, bytes: &[u8]) -> Submission {
        let text = fences::with_plain_line_ends(&decode::characters(bytes));
        if text.lines().nth(MOST_LINES).is_some() {
            return Submission::unreadable(
                self.sheet,
                format!("the file has more than {MOST_LINES} lines, the limit"),
            );
        }
        let lines = fences::mended(&text);
        let mut found = answer_blocks(&borrowed(&lines));
        let regular = Vec::from_iter(found.iter().filter(|one| one.is_regular).map(|one| one.block.lines()));
        let visible = without_comments(&lines, &regular);
        let mut submission = Submission::empty(self.sheet);
        let mut candidates: Vec<Vec<&Found>> = vec![Vec::new(); self.sheet.exercises.len()];
        for one in found.iter_mut().filter(|one| !one.block.is_closed) {
            self.known.cut_short(&mut one.block);
        }
        for one in &found {
            let Found { block, is_regular } = one;
            let line = block.opening_line + 1;
            let is_in_comment = visible[block.opening_line].as_deref().and_then(Fence::on).is_none();
            match self.sheet.position_of(block.name()) {
                _ if !is_regular && self.examples.contains(&example_key(block)) => {}
                Some(position) if !is_in_comment => candidates[position].push(one),
                _ if block.is_empty() && block.info.split_whitespace().count() <= 2 => {}
                Some(position) => {
                    submission.doubt(position, format!("the answer on line {line} stands in a comment"))
                }
                None => submission.flags.push(self.unknown_name(block)),
            }
        }
        for (position, blocks) in candidates.iter().enumerate() {
            submission.choose(position, blocks);
        }
        submission.flags.extend(self.near_misses(&visible));
        if submission.is_blank() {
            let reason =
                if text.contains('\0') { "the file is not text" } else { "the file has no `answer` block" };
            submission.flags.push(reason.into());
        } else {
            let blocks = Vec::from_iter(found.iter().map(|one| one.block.lines()));
            // A handout has no comments, so what stands in one is the student's too.
            let with_comments = Vec::from_iter(lines.iter().cloned().map(Some));
            submission.doubts.extend(self.known.strays(self.sheet, &with_comments, &blocks));
        }
        submission.forget_surplus();
        submission
    }

    fn unknown_name(&self, block: &Block) -> String {
        let line = block.opening_line + 1;
        let advice = self.sheet.advice_on_name(block.name());
        format!("the answer on line {line} names no exercise of the sheet{advice}")
    }

    fn near_misses(&self, lines: &[Option<String>]) -> Vec<String> {
        let mut flags = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            if let Some(fence) = line.as_deref().and_then(Fence::on)
                && self.sheet.near_miss(fence.info) == Some("answer")
            {
                let written = wording::shorten(fence.info.trim(), 60);
                flags.push(format!(
                    "the block on line {} is marked `{written}`, not `answer NAME`",
                    index + 1
                ));
            }
        }
        flags
    }
}

fn example_key(block: &Block) -> String {
    letters(&format!("{}{}", block.info, block.content))
}

/// In the order of the text.
fn answer_blocks(lines: &[&str]) -> Vec<Found> {
    let mut regular = match markdown::read(lines, KINDS) {
        Ok(page) if page.open_fence.is_none() => page.blocks,
        // One fence that was left open must not cost the answers below it.
        _ => Vec::new(),
    };
    regular.iter_mut().for_each(|block| block.keep_indentation(lines));
    let is_among_regular = |block: &Block| {
        let next = regular.partition_point(|other| other.opening_line <= block.opening_line);
        next > 0 && regular[next - 1].lines().contains(&block.opening_line)
    };
    let mut others = markdown::salvage(lines, KINDS);
    others.retain(|block| !is_among_regular(block));
    let mut found = Vec::from_iter(others.into_iter().map(|block| Found { block, is_regular: false }));
    found.extend(regular.into_iter().map(|block| Found { block, is_regular: true }));
    found.retain(|one| one.block.kind() == "answer");
    found.sort_by_key(|one| one.block.opening_line);
    found
}

/// Why a text is probably not what its writer typed.
fn damage(text: &str) -> Option<&'static str> {
    // In UTF-8 that was read as Windows-1252, Greek letters, arrows and no-break spaces start with one of these.
    let is_garbled = text.contains(['\u{fffd}', 'Â', 'Ã', 'Î', 'Ï', 'â', 'ð']);
    if is_garbled || text.lines().any(has_lost_sign) {
        Some("may have lost signs to a change of encoding")
    } else if text
        .lines()
        .any(|line| line.contains("```") || line.contains("~~~") || fences::looks_like_fence(line))
    {
        Some("has a fence inside it")
    } else {
        None
    }
}

/// An encoding that lacks a sign writes `?`. One that ends a question or leaves a gap is the student's own.
fn has_lost_sign(line: &str) -> bool {
    line.match_indices('?').any(|(at, _)| {
        let after = line[at + 1..].trim_start();
        let is_gap = after.is_empty() || ["by ", "(*", "--"].iter().any(|start| after.starts_with(start));
        !is_gap && !line[..at].ends_with(char::is_alphanumeric)
    })
}

impl Submission {
    fn empty(sheet: &Sheet) -> Submission {
        Submission { answers: vec![None; sheet.exercises.len()], flags: Vec::new(), doubts: Vec::new() }
    }

    pub fn unreadable(sheet: &Sheet, reason: String) -> Submission {
        Submission { flags: vec![reason], ..Submission::empty(sheet) }
    }

    /// The answers in the sheet itself, as a student's who checks it.
    pub fn within(sheet: &Sheet) -> Submission {
        let answers = sheet.exercises.iter().map(|exercise| exercise.answer.clone()).collect();
        Submission { answers, flags: Vec::new(), doubts: sheet.likely_strays() }
    }

    /// Drops the remarks that no flag would show.
    fn forget_surplus(&mut self) {
        let mut counts = FxHashMap::default();
        self.doubts.retain(|doubt| {
            let count = counts.entry((doubt.exercise, doubt.may_answer_another)).or_insert(0);
            *count += 1;
            *count <= MOST_REMARKS + 1
        });
        self.doubts.shrink_to_fit();
        self.flags.truncate(MOST_REMARKS + 1);
        self.flags.shrink_to_fit();
    }

    pub fn add_flag(&mut self, flag: String) {
        self.flags.insert(0, flag);
    }

    fn is_blank(&self) -> bool {
        !self.has_answers() && self.flags.is_empty() && self.doubts.is_empty()
    }

    /// Whether there is a block for some exercise, be it empty.
    pub fn has_answers(&self) -> bool {
        self.answers.iter().any(Option::is_some)
    }

    fn doubt(&mut self, exercise: usize, message: String) {
        self.doubts.push(Doubt { exercise: Some(exercise), message, may_answer_another: false });
    }

    /// Of the blocks for one exercise the last counts, but an empty or irregular one never displaces a proper answer.
    fn choose(&mut self, exercise: usize, blocks: &[&Found]) {
        let Some(chosen) = blocks.iter().max_by_key(|one| (!one.block.is_empty(), one.is_regular)) else {
            return;
        };
        let answer = Excerpt::from(&chosen.block).unwrapped();
        let line = chosen.block.opening_line + 1;
        let differs = |other: &&&Found| {
            !other.block.is_empty() && other.block.content.trim() != chosen.block.content.trim()
        };
        if let Some(other) = blocks.iter().find(differs) {
            let other_line = other.block.opening_line + 1;
            self.doubt(
                exercise,
                format!("the answer on line {line} counts, but there is another on line {other_line}"),
            );
        }
        if !chosen.block.is_closed {
            self.doubt(exercise, format!("the fence on line {line} is never closed"));
        }
        if let Some(one) = blocks.iter().find(|one| one.block.info.split_whitespace().count() > 2) {
            let line = one.block.opening_line + 1;
            self.doubt(exercise, format!("what follows the name on line {line} is not marked"));
        }
        if let Some(problem) = damage(&answer.text) {
            self.doubt(exercise, format!("the answer on line {line} {problem}"));
        }
        self.answers[exercise] = Some(answer);
    }

    /// One student's files as one submission. They come with their names, and the newest last.
    pub fn merged(sheet: &Sheet, files: Vec<(String, Submission)>) -> Submission {
        let mut whole = Submission::empty(sheet);
        for (position, exercise) in sheet.exercises.iter().enumerate() {
            let mut given = Vec::new();
            for (name, file) in &files {
                given.extend(
                    file.answers[position].iter().filter(|one| !one.is_blank()).map(|one| (name, one)),
                );
            }
            let Some((name, newest)) = given.pop() else { continue };
            if let Some((other, _)) = given.iter().find(|(_, older)| older.text.trim() != newest.text.trim())
            {
                let exercise = &exercise.name;
                whole.flags.push(format!(
                    "`{other}` and `{name}` answer `{exercise}` differently; the newer, `{name}`, counts"
                ));
            }
            whole.answers[position] = Some(newest.clone());
        }
        if files.is_empty() {
            whole.flags.push("there is no file".into());
        }
        for (name, file) in files {
            whole.flags.extend(file.flags.iter().map(|flag| format!("{name}: {flag}")));
            for doubt in file.doubts {
                whole.doubts.push(Doubt { message: format!("{name}: {}", doubt.message), ..doubt });
            }
        }
        whole
    }

    /// The grades of its answers, with a flag for each doubt that may have cost points.
    pub fn report(&self, file: String, mut grades: Vec<Grade>) -> Report {
        let has_lost_points = grades.iter().any(|grade| !grade.is_right());
        let mut of_file = self.flags.clone();
        let mut of_exercises = Vec::from_iter(grades.iter().map(|grade| Vec::from_iter(grade.flag.clone())));
        for doubt in &self.doubts {
            match doubt.exercise {
                Some(position) if !grades[position].is_right() => {
                    of_exercises[position].push(doubt.message.clone())
                }
                _ if doubt.may_answer_another && has_lost_points => of_file.push(doubt.message.clone()),
                _ => {}
            }
        }
        for (grade, remarks) in grades.iter_mut().zip(of_exercises) {
            grade.flag = summary(&remarks);
        }
        Report { file, grades, flag: summary(&of_file) }
    }
}

fn summary(remarks: &[String]) -> Option<String> {
    match remarks.len() {
        0 => None,
        1..=MOST_REMARKS => Some(remarks.join("; ")),
        _ => Some(remarks[..MOST_REMARKS].join("; ") + "; and more"),
    }
}
