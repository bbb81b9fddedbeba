//! One exercise of a sheet, and the options on its fence.
//!
//! The fence `exercise twice points=2 defines=twice` names the exercise, makes it worth two points, and asks for a
//! program that defines `twice`. An exercise without `defines=` asks for written work, such as steps or a tree.

use super::excerpt::{Excerpt, is_assertion};
use crate::markdown::Block;
use crate::settings::{Choice, Strategy};
use crate::source::{Symbol, wording};
use std::ops::Range;

const OPTIONS: [&str; 5] = ["points", "rules", "strategy", "shortcuts", "defines"];
const MOST_POINTS: f64 = 1e6;

pub(crate) struct Exercise {
    pub name: String,
    pub points: f64,
    /// How many of the sheet's `given` blocks stand above it.
    pub(super) given_above: usize,
    /// The content of its `exercise` block.
    pub(super) question: Excerpt,
    pub(super) hidden: Vec<Hidden>,
    pub(super) requires_rules: bool,
    pub(super) allows_shortcuts: bool,
    pub(super) strategy: Option<Strategy>,
    /// The names that an answer has to define.
    pub(super) defines: Vec<Symbol>,
    /// The answer that stands in the sheet itself.
    pub answer: Option<Excerpt>,
    /// Where its `exercise` block stands.
    pub(super) block: Placement,
    pub(super) answer_blocks: Vec<Placement>,
    /// Its `hidden` blocks, and answers that are indented like code. A handout has nothing in their place.
    pub(super) withheld_blocks: Vec<Placement>,
}

/// A block of assertions that the students do not get.
pub(super) struct Hidden {
    pub content: Excerpt,
    /// The fence says `rerun`: the answer runs again before the first assertion, and so on top of what the block has
    /// defined by then.
    pub reruns_answer: bool,
}

/// Where a block stands in the sheet.
pub(super) struct Placement {
    /// Counted from 0, and with the fences.
    pub lines: Range<usize>,
    pub margin: String,
}

impl From<&Block> for Placement {
    fn from(block: &Block) -> Placement {
        Placement { lines: block.lines(), margin: block.margin.clone() }
    }
}

impl Exercise {
    /// The error says what is wrong with the fence.
    pub(super) fn new(
        name: &str,
        options: &[&str],
        block: &Block,
        given_above: usize,
    ) -> Result<Exercise, String> {
        let mut exercise = Exercise {
            name: name.into(),
            points: 1.0,
            given_above,
            question: Excerpt::from(block),
            hidden: Vec::new(),
            requires_rules: false,
            allows_shortcuts: false,
            strategy: None,
            defines: Vec::new(),
            answer: None,
            block: Placement::from(block),
            answer_blocks: Vec::new(),
            withheld_blocks: Vec::new(),
        };
        for option in options {
            exercise.set_option(option)?;
        }
        if !exercise.is_program() && exercise.question.text.lines().any(is_assertion) {
            return Err(
                "an exercise with `:assert` needs `defines=NAME,…`: what the answer has to define".into()
            );
        }
        Ok(exercise)
    }

    /// Whether it asks for definitions, and not for written work.
    pub(super) fn is_program(&self) -> bool {
        !self.defines.is_empty()
    }

    /// Whether the sheet has an answer to it that is not blank.
    pub(super) fn is_answered(&self) -> bool {
        self.answer.as_ref().is_some_and(|answer| !answer.is_blank())
    }

    fn set_option(&mut self, option: &str) -> Result<(), String> {
        let (key, value) = option.split_once('=').unwrap_or((option, ""));
        match key {
            "points" => self.points = read_points(value)?,
            "rules" if value == "required" => self.requires_rules = true,
            "rules" => return Err("the option is `rules=required`".into()),
            "shortcuts" if value == "allowed" => self.allows_shortcuts = true,
            "shortcuts" => return Err("the option is `shortcuts=allowed`".into()),
            "strategy" => self.strategy = Some(read_strategy(value)?),
            "defines" => self.defines.extend(read_names(value)?),
            _ => return Err(unknown_option(key)),
        }
        Ok(())
    }
}

fn read_points(value: &str) -> Result<f64, String> {
    match value.parse() {
        Ok(points) if (0.0..=MOST_POINTS).contains(&points) => Ok(points),
        _ => Err(format!("`points` takes a number from 0 to {MOST_POINTS}, not `{value}`")),
    }
}

fn read_strategy(value: &str) -> Result<Strategy, String> {
    Strategy::named(value).map_err(|_| {
        let choices = wording::listing(Strategy::names(), "or");
        format!("`strategy` takes {choices}, not `{value}`")
    })
}

fn read_names(value: &str) -> Result<Vec<Symbol>, String> {
    if value.split(',').any(str::is_empty) {
        return Err("`defines` takes names with commas and no blanks between them: `defines=f,g`".into());
    }
    Ok(value.split(',').map(Symbol::new).collect())
}

fn unknown_option(key: &str) -> String {
    match wording::nearest(key, OPTIONS) {
        Some(near) => format!("there is no option `{key}`; did you mean `{near}`?"),
        None => format!("there is no option `{key}`; there are {}", wording::listing(OPTIONS, "and")),
    }
}
