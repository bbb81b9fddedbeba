//! Reads a teacher's sheet, strictly.

use crate::markdown::{self, Block};
use crate::settings::{Choice, Strategy};
use crate::source::{ErrorKind, Symbol, decode, wording};
use serde::{Deserialize, Serialize};
use std::ops::Range;

pub(super) const KINDS: &[&str] = &["given", "exercise", "answer", "hidden"];
const OPTIONS: [&str; 5] = ["points", "rules", "strategy", "shortcuts", "defines"];

/// What keeps a sheet from being used.
pub(crate) struct Flaw {
    pub kind: ErrorKind,
    pub line: usize,
    pub message: String,
}

/// The content of a block.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Excerpt {
    pub text: String,
    pub first_line: usize,
}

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
    pub(super) hidden_blocks: Vec<Placed>,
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
    pub(super) given: Vec<Excerpt>,
    pub exercises: Vec<Exercise>,
}

impl Flaw {
    pub(super) fn at(line: usize, message: impl Into<String>) -> Flaw {
        Flaw { kind: ErrorKind::Syntax, line, message: wording::shorten_words(&message.into()) }
    }
}

impl From<&Block> for Excerpt {
    fn from(block: &Block) -> Excerpt {
        Excerpt { text: block.content.clone(), first_line: block.opening_line + 2 }
    }
}

impl From<&Block> for Placed {
    fn from(block: &Block) -> Placed {
        let lines = block.opening_line..block.opening_line + block.content.lines().count() + 2;
        Placed { lines, margin: block.margin.clone() }
    }
}

impl Sheet {
    pub fn parse(text: &str) -> Result<Sheet, Flaw> {
        let text = decode::normalize(text);
        let page = markdown::read(&Vec::from_iter(text.lines()), KINDS);
        let blocks = page.and_then(|page| page.open_fence.map_or(Ok(page.blocks), Err));
        let blocks = blocks.map_err(|slip| Flaw::at(slip.line + 1, slip.problem))?;
        let mut sheet = Sheet { text, given: Vec::new(), exercises: Vec::new() };
        // An answer may stand above its exercise.
        let (attached, others): (Vec<_>, Vec<_>) =
            blocks.iter().partition(|block| ["answer", "hidden"].contains(&block.kind()));
        for block in others.into_iter().chain(attached) {
            sheet.add(block).map_err(|message| Flaw::at(block.opening_line + 1, message))?;
        }
        if sheet.exercises.is_empty() {
            return Err(Flaw::at(1, "there is no exercise here: no fenced block is marked `exercise NAME`"));
        }
        Ok(sheet)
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
                let near =
                    wording::nearest(name, self.exercises.iter().map(|exercise| exercise.name.as_str()));
                let advice = near.map_or(String::new(), |near| format!("; did you mean `{near}`?"));
                let position = known(name).ok_or(format!("there is no exercise `{name}`{advice}"))?;
                self.exercises[position].attach(block)?;
            }
            ("hidden", [.., option]) => {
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
        let (hidden, defines, answer_blocks, hidden_blocks) = Default::default();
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
            hidden_blocks,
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
            self.answer = Some(block.into());
            self.answer_blocks.push(block.into());
        } else if self.is_program() {
            let reruns_answer = block.info.split_whitespace().nth(2).is_some();
            self.hidden.push(Hidden { content: block.into(), reruns_answer });
            self.hidden_blocks.push(block.into());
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

pub(super) fn is_assertion(line: &str) -> bool {
    line.trim_start().starts_with(":ass")
}
