//! Reads a sheet: the teacher's, or a handout that a student checks.
//!
//! This reader is strict, because a misread sheet would cost every student points or give a solution away. What cannot
//! be read for certain is a [`Flaw`]. The lenient reader for what students hand in is `submission_reader`.

use super::comments::without_comments;
use super::document::Sheet;
use super::excerpt::Excerpt;
use super::exercise::{Exercise, Hidden, Placement};
use super::fences;
use super::flaw::Flaw;
use super::kind::{KINDS, Kind};
use crate::markdown::{self, Block, Fence};
use std::ops::Range;

impl Sheet {
    pub fn parse(text: &str) -> Result<Sheet, Flaw> {
        let text = fences::with_plain_line_ends(text);
        let mended = fences::mended(&text);
        let lines: Vec<&str> = mended.iter().map(String::as_str).collect();
        let mut page = markdown::read(&lines, KINDS)?;
        if let Some(slip) = page.open_fence {
            return Err(slip.into());
        }
        let block_lines: Vec<Range<usize>> = page.blocks.iter().map(Block::lines).collect();
        let visible_lines = without_comments(&lines, &block_lines);
        let mut sheet = Sheet { text, lines: visible_lines, given: Vec::new(), exercises: Vec::new() };
        let is_enclosed = sheet.enclosed_lines(&page.fenced);

        // The exercises come first, since an answer may stand above its exercise.
        sheet.add_given_and_exercises(&page.blocks)?;
        sheet.refuse_near_misses(&is_enclosed)?;
        sheet.add_answers_and_hidden(&mut page.blocks, &lines)?;
        for block in markdown::salvage(&lines, KINDS) {
            let is_read_already =
                page.fenced.binary_search_by_key(&block.opening_line, |lines| lines.start).is_ok();
            if !is_read_already && !is_enclosed[block.opening_line] {
                sheet.add_indented(&block)?;
            }
        }
        if sheet.exercises.is_empty() {
            return Err(Flaw::at(1, "there is no exercise here: no fenced block is marked `exercise NAME`"));
        }
        Ok(sheet)
    }

    /// Tells for each line whether it stands in a comment, or after the opening fence of a block. A fence on such a
    /// line opens nothing.
    fn enclosed_lines(&self, fenced: &[Range<usize>]) -> Vec<bool> {
        let mut is_enclosed: Vec<bool> = self.lines.iter().map(|line| line.is_removed()).collect();
        for block in fenced {
            is_enclosed[block.start + 1..block.end].fill(true);
        }
        is_enclosed
    }

    fn add_given_and_exercises(&mut self, blocks: &[Block]) -> Result<(), Flaw> {
        for block in blocks {
            match Kind::of(&block.info) {
                Some(Kind::Given) => self.add_given(block)?,
                Some(Kind::Exercise) => self.add_exercise(block)?,
                Some(Kind::Answer | Kind::Hidden) | None => {}
            }
        }
        Ok(())
    }

    fn add_answers_and_hidden(&mut self, blocks: &mut [Block], lines: &[&str]) -> Result<(), Flaw> {
        for block in blocks {
            match Kind::of(&block.info) {
                Some(Kind::Answer) => {
                    block.keep_indentation(lines);
                    self.add_answer(block)?;
                }
                Some(Kind::Hidden) => self.add_hidden(block)?,
                Some(Kind::Given | Kind::Exercise) | None => {}
            }
        }
        Ok(())
    }

    /// A block of an unknown kind is prose, so one that is marked `hiden` would be handed out.
    fn refuse_near_misses(&self, is_enclosed: &[bool]) -> Result<(), Flaw> {
        for (index, line) in self.lines.iter().enumerate() {
            if !is_enclosed[index]
                && let Some(fence) = Fence::on(line.text())
                && let Some(meant) = self.near_miss(fence.info)
            {
                let written = fence.info.split_whitespace().next().unwrap_or_default();
                let problem =
                    format!("there is no kind of block `{written}`; did you mean `{}`?", meant.word());
                return Err(Flaw::at(index + 1, problem));
            }
        }
        Ok(())
    }

    fn add_given(&mut self, block: &Block) -> Result<(), Flaw> {
        if let Some(word) = block.arguments().first() {
            return Err(flaw_of(block, format!("`given` takes no name or option, such as `{word}`")));
        }
        self.given.push(Excerpt::from(block));
        Ok(())
    }

    fn add_exercise(&mut self, block: &Block) -> Result<(), Flaw> {
        let arguments = block.arguments();
        let Some((name, options)) = arguments.split_first() else {
            return Err(needs_name(block, Kind::Exercise));
        };
        if name.contains('=') {
            return Err(needs_name(block, Kind::Exercise));
        }
        if self.exercises.iter().any(|exercise| exercise.name == *name) {
            return Err(flaw_of(block, format!("there are two exercises `{name}`")));
        }
        let exercise = Exercise::new(name, options, block, self.given.len())
            .map_err(|problem| flaw_of(block, problem))?;
        self.exercises.push(exercise);
        Ok(())
    }

    fn add_answer(&mut self, block: &Block) -> Result<(), Flaw> {
        match block.arguments()[..] {
            [] => return Err(needs_name(block, Kind::Answer)),
            [_name] => {}
            [_name, option, ..] => {
                let problem = format!("`answer` takes no option; `{option}` belongs to its exercise");
                return Err(flaw_of(block, problem));
            }
        }
        let exercise = self.exercise_named_by(block)?;
        // Students often write their own block above the empty one of the handout, which must not displace it.
        if exercise.answer.is_none() || !block.is_empty() {
            exercise.answer = Some(Excerpt::from(block).unwrapped());
        }
        exercise.answer_blocks.push(Placement::from(block));
        Ok(())
    }

    fn add_hidden(&mut self, block: &Block) -> Result<(), Flaw> {
        let reruns_answer = match block.arguments()[..] {
            [] => return Err(needs_name(block, Kind::Hidden)),
            [_name] => false,
            [_name, "rerun"] => true,
            [_name, "rerun", option, ..] | [_name, option, ..] => {
                let problem =
                    format!("`hidden` takes no option but `rerun`; `{option}` belongs to its exercise");
                return Err(flaw_of(block, problem));
            }
        };
        let exercise = self.exercise_named_by(block)?;
        if !exercise.is_program() {
            let name = &exercise.name;
            let problem =
                format!("only an exercise with `defines=` has hidden assertions, and `{name}` has none");
            return Err(flaw_of(block, problem));
        }
        exercise.hidden.push(Hidden { content: Excerpt::from(block), reruns_answer });
        exercise.withheld_blocks.push(Placement::from(block));
        Ok(())
    }

    /// Markdown shows a fence that is indented by four blanks as text. That is how a sheet gives an example of a
    /// block, so such a block only counts where it can hardly be an example: it names an exercise, and is an answer
    /// below that exercise or a `hidden` block that suits it.
    fn add_indented(&mut self, block: &Block) -> Result<(), Flaw> {
        let Some(position) = self.position_of(block.name()) else { return Ok(()) };
        let exercise = &mut self.exercises[position];
        match Kind::of(&block.info) {
            Some(Kind::Hidden) if exercise.is_program() => {
                require_closed(block)?;
                self.add_hidden(block)?;
            }
            Some(Kind::Answer) if block.opening_line > exercise.block.lines.start => {
                require_closed(block)?;
                exercise.withheld_blocks.push(Placement::from(block));
                if !exercise.is_answered() {
                    exercise.answer = Some(Excerpt::from(block).unwrapped());
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn exercise_named_by(&mut self, block: &Block) -> Result<&mut Exercise, Flaw> {
        let name = block.name();
        match self.position_of(name) {
            Some(position) => Ok(&mut self.exercises[position]),
            None => {
                Err(flaw_of(block, format!("there is no exercise `{name}`{}", self.advice_on_name(name))))
            }
        }
    }
}

fn flaw_of(block: &Block, problem: impl Into<String>) -> Flaw {
    Flaw::at(block.line_number(), problem)
}

fn needs_name(block: &Block, kind: Kind) -> Flaw {
    flaw_of(block, format!("this block needs a name: `{} NAME`", kind.word()))
}

fn require_closed(block: &Block) -> Result<(), Flaw> {
    if block.is_closed { Ok(()) } else { Err(flaw_of(block, "this fence is never closed")) }
}
