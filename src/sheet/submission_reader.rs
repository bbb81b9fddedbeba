//! Takes the answers out of a file that a student has handed in.
//!
//! This reader is lenient, unlike `parse`: whatever a person would take for an answer block is read. What might be an
//! answer but cannot be read as one becomes a [`Doubt`], so that no points are lost in silence.

use super::comments::{Line, without_comments};
use super::damage::damage_to;
use super::document::Sheet;
use super::doubt::Doubt;
use super::excerpt::Excerpt;
use super::fences;
use super::handout_lines::HandoutLines;
use super::kind::{KINDS, Kind};
use super::names::letters;
use super::submission::Submission;
use crate::markdown::{self, Block, Fence};
use crate::source::{decode, wording};
use rustc_hash::FxHashSet;
use std::ops::Range;

/// Each line takes memory, and submissions are read before there is a process for each.
const MOST_LINES: usize = 2_000_000;

/// Reads the submissions to one sheet.
pub(crate) struct SubmissionReader<'a> {
    pub sheet: &'a Sheet,
    handout_lines: HandoutLines,
    /// The answer blocks that the handout itself shows as examples, each by its `fingerprint`.
    examples: FxHashSet<String>,
}

/// An answer block of a submission.
struct AnswerBlock {
    block: Block,
    /// Markdown takes it for a block too. Otherwise it is indented, or stands inside another.
    is_regular: bool,
}

impl<'a> SubmissionReader<'a> {
    pub fn new(sheet: &'a Sheet) -> SubmissionReader<'a> {
        let handout = fences::mended(&sheet.handout());
        let lines: Vec<&str> = handout.iter().map(String::as_str).collect();
        let mut examples = FxHashSet::default();
        for block in markdown::salvage(&lines, KINDS) {
            if is_answer(&block) && !block.is_empty() {
                examples.insert(fingerprint(&block));
            }
        }
        SubmissionReader { sheet, handout_lines: HandoutLines::of(sheet, &lines), examples }
    }

    pub fn read(&self, bytes: &[u8]) -> Submission {
        let text = fences::with_plain_line_ends(&decode::characters(bytes));
        if text.lines().count() > MOST_LINES {
            let reason = format!("the file has more than {MOST_LINES} lines, the limit");
            return Submission::unreadable(self.sheet, reason);
        }
        let mended = fences::mended(&text);
        let lines: Vec<&str> = mended.iter().map(String::as_str).collect();
        let mut answers = answer_blocks(&lines);
        let regular_blocks: Vec<Range<usize>> =
            answers.iter().filter(|answer| answer.is_regular).map(|answer| answer.block.lines()).collect();
        let visible_lines = without_comments(&lines, &regular_blocks);
        for answer in &mut answers {
            if !answer.block.is_closed {
                self.handout_lines.cut_short(&mut answer.block);
            }
        }

        let mut submission = self.assign_to_exercises(&answers, &visible_lines);
        submission.flags.extend(self.flags_for_near_misses(&visible_lines));
        if !submission.has_answers() && submission.flags.is_empty() && submission.doubts.is_empty() {
            let reason =
                if text.contains('\0') { "the file is not text" } else { "the file has no `answer` block" };
            return Submission::unreadable(self.sheet, reason.into());
        }
        // This looks at the comments too. A handout has none, so what stands in one is the student's.
        let all_blocks: Vec<Range<usize>> = answers.iter().map(|answer| answer.block.lines()).collect();
        submission.doubts.extend(self.handout_lines.strays(self.sheet, &lines, &all_blocks));
        submission.forget_surplus_remarks();
        submission
    }

    /// Gives each exercise its answer, and remarks on the blocks that count for none.
    fn assign_to_exercises(&self, answers: &[AnswerBlock], visible_lines: &[Line]) -> Submission {
        let mut submission = Submission::empty(self.sheet);
        let mut candidates: Vec<Vec<&AnswerBlock>> = vec![Vec::new(); self.sheet.exercises.len()];
        for answer in answers {
            let block = &answer.block;
            if !answer.is_regular && self.examples.contains(&fingerprint(block)) {
                continue;
            }
            let exercise = self.sheet.position_of(block.name());
            let is_in_comment = Fence::on(visible_lines[block.opening_line].text()).is_none();
            if let Some(position) = exercise
                && !is_in_comment
            {
                candidates[position].push(answer);
            } else if !block.is_empty() || has_text_after_name(block) {
                self.remark_on_unused(block, exercise, &mut submission);
            }
        }
        for (position, candidates) in candidates.iter().enumerate() {
            let Some(chosen) = choose(candidates) else { continue };
            let answer = Excerpt::from(chosen).unwrapped();
            for remark in remarks_on_choice(chosen, &answer, candidates) {
                submission.doubts.push(Doubt::about(position, remark));
            }
            submission.answers[position] = Some(answer);
        }
        submission
    }

    /// A block goes unused if it names no exercise, or else because it stands in a comment.
    fn remark_on_unused(&self, block: &Block, exercise: Option<usize>, submission: &mut Submission) {
        let line = block.line_number();
        if let Some(position) = exercise {
            let remark = format!("the answer on line {line} stands in a comment");
            submission.doubts.push(Doubt::about(position, remark));
        } else {
            let advice = self.sheet.advice_on_name(block.name());
            submission
                .flags
                .push(format!("the answer on line {line} names no exercise of the sheet{advice}"));
        }
    }

    /// A flag for each fence that nearly says `answer`.
    fn flags_for_near_misses(&self, lines: &[Line]) -> Vec<String> {
        let mut flags = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            if let Some(fence) = Fence::on(line.text())
                && self.sheet.near_miss(fence.info) == Some(Kind::Answer)
            {
                let line_number = index + 1;
                let written = wording::shorten(fence.info.trim(), 60);
                flags.push(format!(
                    "the block on line {line_number} is marked `{written}`, not `answer NAME`"
                ));
            }
        }
        flags
    }
}

fn is_answer(block: &Block) -> bool {
    Kind::of(&block.info) == Some(Kind::Answer)
}

/// A student may have started the answer on the line of the fence.
fn has_text_after_name(block: &Block) -> bool {
    block.arguments().len() > 1
}

/// What stays the same about a block, whichever editor has saved it.
fn fingerprint(block: &Block) -> String {
    letters(&format!("{}{}", block.info, block.content))
}

/// The answer blocks that Markdown sees, and those that only a person does, in the order of the text.
fn answer_blocks(lines: &[&str]) -> Vec<AnswerBlock> {
    let mut regular = match markdown::read(lines, KINDS) {
        Ok(page) if page.open_fence.is_none() => page.blocks,
        // One fence that was left open must not cost the answers below it, so all of them are salvaged instead.
        _ => Vec::new(),
    };
    for block in &mut regular {
        block.keep_indentation(lines);
    }
    let mut found = Vec::new();
    for block in markdown::salvage(lines, KINDS) {
        if !is_in_one_of(&regular, block.opening_line) {
            found.push(AnswerBlock { block, is_regular: false });
        }
    }
    for block in regular {
        found.push(AnswerBlock { block, is_regular: true });
    }
    found.retain(|answer| is_answer(&answer.block));
    found.sort_by_key(|answer| answer.block.opening_line);
    found
}

/// The blocks have to be in the order of the text.
fn is_in_one_of(blocks: &[Block], line: usize) -> bool {
    let opened_by_then = &blocks[..blocks.partition_point(|block| block.opening_line <= line)];
    opened_by_then.last().is_some_and(|block| block.lines().contains(&line))
}

/// Of the blocks for one exercise, the last counts. But an empty or irregular one never displaces a proper answer.
fn choose<'a>(candidates: &[&'a AnswerBlock]) -> Option<&'a Block> {
    // Of several that are equally good, `max_by_key` returns the last.
    let best = candidates.iter().max_by_key(|answer| (!answer.block.is_empty(), answer.is_regular))?;
    Some(&best.block)
}

/// The reasons why the chosen `answer` may not be all that the student meant.
fn remarks_on_choice(chosen: &Block, answer: &Excerpt, candidates: &[&AnswerBlock]) -> Vec<String> {
    let line = chosen.line_number();
    let blocks = || candidates.iter().map(|candidate| &candidate.block);
    let mut remarks = Vec::new();
    if let Some(other) =
        blocks().find(|other| !other.is_empty() && other.content.trim() != chosen.content.trim())
    {
        let other_line = other.line_number();
        remarks.push(format!("the answer on line {line} counts, but there is another on line {other_line}"));
    }
    if !chosen.is_closed {
        remarks.push(format!("the fence on line {line} is never closed"));
    }
    if let Some(block) = blocks().find(|block| has_text_after_name(block)) {
        remarks.push(format!("what follows the name on line {} is not marked", block.line_number()));
    }
    if let Some(damage) = damage_to(&answer.text) {
        remarks.push(format!("the answer on line {line} {damage}"));
    }
    remarks
}
