//! Reads a sheet: the teacher's, or a handout that a student checks. What cannot be read for certain is a [`Flaw`].

use super::comments::without_comments;
pub(super) use super::excerpt::{Excerpt, is_assertion};
use super::fences::{self, borrowed};
pub(super) use super::flaw::Flaw;
use crate::markdown::{self, Block, Fence};
use crate::settings::{Choice, Strategy};
use crate::source::{Symbol, wording};
use std::ops::Range;

pub(super) const KINDS: &[&str] = &["given", "exercise", "answer", "hidden"];
const OPTIONS: [&str; 5] = ["points", "rules", "strategy", "shortcuts", "defines"];

pub(crate) struct Exercise {
    pub name: String,
    pub points: f64,
    /// How many of the sheet's `given` blocks stand above it.
    pub(super) given: usize,
    pub(super) question: Excerpt,
    pub(super) hidden: Vec<Hidden>,
    pub(super) requires_rules: bool,
    pub(super) allows_shortcuts: bool,
    pub(super) strategy: Option<Strategy>,
    pub(super) defines: Vec<Symbol>,
    pub answer: Option<Excerpt>,
    /// Where its blocks stand. Lines count from 0.
    pub(super) block: Placed,
    pub(super) answer_blocks: Vec<Placed>,
    /// Its hidden blocks, and answers that are indented like code. A handout has nothing in their place.
    pub(super) withheld_blocks: Vec<Placed>,
}

/// A block of assertions that the students do not get.
pub(super) struct Hidden {
    pub content: Excerpt,
    /// The answer runs again before its first assertion, and so on top of what the block has defined by then.
    pub reruns_answer: bool,
}

pub(super) struct Placed {
    pub lines: Range<usize>,
    pub margin: String,
}

pub(crate) struct Sheet {
    pub text: String,
    /// Those of the text, with their fences mended and without comments. `None` stands for a line of comment.
    pub(super) lines: Vec<Option<String>>,
    pub(super) given: Vec<Excerpt>,
    pub exercises: Vec<Exercise>,
}

impl Flaw {
    fn of(block: &Block, message: String) -> Flaw {
        Flaw::at(block.opening_line + 1, message)
    }
}

impl From<&Block> for Placed {
    fn from(block: &Block) -> Placed {
        Placed { lines: block.lines(), margin: block.margin.clone() }
    }
}

impl Sheet {
    pub fn parse(text: &str) -> Result<Sheet, Flaw> {
        let text = fences::with_plain_line_ends(text);
        let mended = fences::mended(&text);
        let mended_lines = borrowed(&mended);
        let page = markdown::read(&mended_lines, KINDS).map_err(Flaw::from)?;
        if let Some(slip) = page.open_fence {
            return Err(slip.into());
        }
        let lines = without_comments(&mended, &Vec::from_iter(page.blocks.iter().map(Block::lines)));
        let mut sheet = Sheet { text, lines, given: Vec::new(), exercises: Vec::new() };
        // An answer may stand above its exercise.
        let (attached, others): (Vec<_>, Vec<_>) =
            page.blocks.into_iter().partition(|block| ["answer", "hidden"].contains(&block.kind()));
        for block in others {
            sheet.add(&block).map_err(|message| Flaw::of(&block, message))?;
        }
        let mut is_enclosed = Vec::from_iter(sheet.lines.iter().map(Option::is_none));
        for block in &page.fenced {
            is_enclosed[block.start + 1..block.end].fill(true);
        }
        sheet.refuse_near_misses(&is_enclosed)?;
        for mut block in attached {
            if block.kind() == "answer" {
                block.keep_indentation(&mended_lines);
            }
            sheet.add(&block).map_err(|message| Flaw::of(&block, message))?;
        }
        for block in markdown::salvage(&mended_lines, KINDS) {
            let is_fenced =
                page.fenced.binary_search_by_key(&block.opening_line, |lines| lines.start).is_ok();
            if !is_fenced && !is_enclosed[block.opening_line] {
                sheet.add_indented(&block).map_err(|message| Flaw::of(&block, message))?;
            }
        }
        if sheet.exercises.is_empty() {
            return Err(Flaw::at(1, "there is no exercise here: no fenced block is marked `exercise NAME`"));
        }
        Ok(sheet)
    }

    /// A block of an unknown kind is prose, so one that was meant to be hidden would be handed out. `is_enclosed` tells
    /// for each line whether it stands inside a block or a comment.
    fn refuse_near_misses(&self, is_enclosed: &[bool]) -> Result<(), Flaw> {
        for (index, line) in self.lines.iter().enumerate().filter(|(index, _)| !is_enclosed[*index]) {
            if let Some(fence) = line.as_deref().and_then(Fence::on)
                && let Some(kind) = self.near_miss(fence.info)
            {
                let written = fence.info.split_whitespace().next().unwrap_or_default();
                return Err(Flaw::at(
                    index + 1,
                    format!("there is no kind of block `{written}`; did you mean `{kind}`?"),
                ));
            }
        }
        Ok(())
    }

    /// Markdown shows a fence that is indented by four blanks as text. That is how a sheet gives an example of a
    /// block, so such an answer only counts if it stands below the exercise that it names.
    fn add_indented(&mut self, block: &Block) -> Result<(), String> {
        let Some(position) = self.position_of(block.name()) else { return Ok(()) };
        let exercise = &mut self.exercises[position];
        let is_answer = block.kind() == "answer" && block.opening_line > exercise.block.lines.start;
        let is_hidden = block.kind() == "hidden" && exercise.is_program();
        if (is_answer || is_hidden) && !block.is_closed {
            return Err("this fence is never closed".into());
        }
        if is_hidden {
            return self.add(block);
        }
        if is_answer {
            exercise.withheld_blocks.push(block.into());
            if exercise.answer.as_ref().is_none_or(Excerpt::is_blank) {
                exercise.answer = Some(Excerpt::from(block).unwrapped());
            }
        }
        Ok(())
    }

    /// The `given` blocks above an exercise, and then its own.
    #[cfg(feature = "web")]
    pub fn context_of(&self, exercise: &Exercise) -> String {
        self.given[..exercise.given].iter().chain([&exercise.question]).map(|block| &*block.text).collect()
    }

    fn add(&mut self, block: &Block) -> Result<(), String> {
        let (kind, words) = (block.kind(), Vec::from_iter(block.info.split_whitespace().skip(1)));
        let known = |name: &str| self.exercises.iter().position(|exercise| exercise.name == name);
        match (kind, &words[..]) {
            ("given", []) => self.given.push(block.into()),
            ("given", [word, ..]) => {
                return Err(format!("`given` takes no name or option, such as `{word}`"));
            }
            (_, [name, ..]) if kind == "exercise" && known(name).is_some() => {
                return Err(format!("there are two exercises `{name}`"));
            }
            ("exercise", [name, options @ ..]) if !name.contains('=') => {
                self.exercises.push(Exercise::new(name, options, block, self.given.len())?)
            }
            ("exercise", _) | (_, []) => return Err(format!("this block needs a name: `{kind} NAME`")),
            (_, [name]) | ("hidden", [name, "rerun"]) => {
                let unknown = || format!("there is no exercise `{name}`{}", self.advice_on_name(name));
                let position = self.position_of(name).ok_or_else(unknown)?;
                self.exercises[position].attach(block)?;
            }
            ("hidden", [_, "rerun", option, ..] | [_, option, ..]) => {
                return Err(format!(
                    "`hidden` takes no option but `rerun`; `{option}` belongs to its exercise"
                ));
            }
            (_, [_, option, ..]) => {
                return Err(format!("`{kind}` takes no option; `{option}` belongs to its exercise"));
            }
        }
        Ok(())
    }
}

impl Exercise {
    fn new(name: &str, options: &[&str], block: &Block, given: usize) -> Result<Exercise, String> {
        let (hidden, defines, answer_blocks, withheld_blocks) = Default::default();
        let mut exercise = Exercise {
            name: name.into(),
            points: 1.0,
            given,
            question: block.into(),
            hidden,
            requires_rules: false,
            allows_shortcuts: false,
            strategy: None,
            defines,
            answer: None,
            block: block.into(),
            answer_blocks,
            withheld_blocks,
        };
        options.iter().try_for_each(|option| exercise.set(option))?;
        match (exercise.question.text.lines().any(is_assertion), exercise.is_program()) {
            (true, false) => {
                Err("an exercise with `:assert` needs `defines=NAME,…`: what the answer has to define".into())
            }
            _ => Ok(exercise),
        }
    }

    fn set(&mut self, option: &str) -> Result<(), String> {
        match option.split_once('=').unwrap_or((option, "")) {
            ("points", number) => {
                let points = number.parse().ok().filter(|points| (0.0..=1e6).contains(points));
                self.points =
                    points.ok_or(format!("`points` takes a number from 0 to 1000000, not `{number}`"))?;
            }
            ("rules", "required") => self.requires_rules = true,
            ("shortcuts", "allowed") => self.allows_shortcuts = true,
            ("strategy", name) => {
                let choices = |_| {
                    format!("`strategy` takes {}, not `{name}`", wording::listing(Strategy::names(), "or"))
                };
                self.strategy = Some(Strategy::named(name).map_err(choices)?);
            }
            ("defines", names) if names.split(',').all(|name| !name.is_empty()) => {
                self.defines.extend(names.split(',').map(Symbol::new))
            }
            ("rules", _) => return Err("the option is `rules=required`".into()),
            ("shortcuts", _) => return Err("the option is `shortcuts=allowed`".into()),
            ("defines", _) => {
                return Err(
                    "`defines` takes names with commas and no blanks between them: `defines=f,g`".into()
                );
            }
            (key, _) => {
                let near = wording::nearest(key, OPTIONS).map(|near| format!("did you mean `{near}`?"));
                return Err(format!(
                    "there is no option `{key}`; {}",
                    near.unwrap_or(format!("there are {}", wording::listing(OPTIONS, "and")))
                ));
            }
        }
        Ok(())
    }

    fn attach(&mut self, block: &Block) -> Result<(), String> {
        if block.kind() == "answer" {
            // Students often write their own block above the empty one of the handout.
            if self.answer.is_none() || !block.is_empty() {
                self.answer = Some(Excerpt::from(block).unwrapped());
            }
            self.answer_blocks.push(block.into());
        } else if self.is_program() {
            let reruns_answer = block.info.split_whitespace().nth(2).is_some();
            self.hidden.push(Hidden { content: block.into(), reruns_answer });
            self.withheld_blocks.push(block.into());
        } else {
            return Err(format!(
                "only an exercise with `defines=` has hidden assertions, and `{}` has none",
                self.name
            ));
        }
        Ok(())
    }

    pub(super) fn is_program(&self) -> bool {
        !self.defines.is_empty()
    }
}
