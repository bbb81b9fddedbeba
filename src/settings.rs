//! The languages, engines and switches of a session.

use crate::proof::Style;
use crate::source::{Diagnostic, ErrorKind, Result, wording};
use std::fmt;

/// An enum whose variants users choose by name.
pub(crate) trait Choice: Copy + 'static {
    const ALL: &'static [Self];
    const NOUN: &'static str;

    fn name(self) -> &'static str;
    fn summary(self) -> &'static str;

    fn names() -> impl Iterator<Item = &'static str> {
        Self::ALL.iter().map(|choice| choice.name())
    }

    fn named(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|choice| choice.name() == name).ok_or_else(|| {
            Diagnostic::command(format!("there is no {} `{name}`", Self::NOUN))
                .suggest(name, Self::names())
                .note(format!("choose {}", wording::listing(Self::names(), "or")))
        })
    }
}

macro_rules! choice {
    ($(#[$meta:meta])* $visibility:vis $type:ident $noun:literal { $($variant:ident $name:literal $summary:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        $visibility enum $type { $(#[doc = $summary] $variant,)* }

        impl Choice for $type {
            const ALL: &'static [Self] = &[$($type::$variant),*];
            const NOUN: &'static str = $noun;

            fn name(self) -> &'static str {
                match self { $($type::$variant => $name,)* }
            }

            fn summary(self) -> &'static str {
                match self { $($type::$variant => $summary,)* }
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str(self.name())
            }
        }
    };
}

choice! {
    /// What `:lang` chooses.
    pub Language "language" {
        Auto "auto" "classes and subtyping, with missing annotations reconstructed",
        Lf "lf" "the functional core, untyped",
        Lo "lo" "objects, untyped",
        Lc "lc" "objects and classes, untyped",
        Lto "lto" "objects with simple types",
        Lsub "lsub" "objects with subtyping",
        Lco "lco" "objects with subtyping at coercions only",
        Lrt "lrt" "objects with recursive types",
        Lsrt "lsrt" "objects with subtyping and recursive types",
        Ltc "ltc" "classes, subtyping and recursive types, fully annotated",
        While "while" "While with choice, parallelism, blocks, exceptions, procedures",
        WhileP "whilep" "While with statically scoped procedures of one parameter",
        WhileT "whilet" "While with blocks, integers, Booleans and a type system",
        Lambda "lambda" "the pure lambda calculus",
    }
}

choice! {
    /// What `:engine` chooses.
    pub Engine "engine" {
        Fast "fast" "compiled, with the same results as the rules",
        Small "small" "the small-step rules",
        Big "big" "the big-step rules",
        Asm "asm" "While only: compiled to ASM and run on its machine",
        Den "den" "While only: the direct denotational semantics",
        Cont "cont" "While only: the continuation semantics",
    }
}

choice! {
    pub(crate) Strategy "strategy" {
        Normal "normal" "the leftmost outermost redex",
        Applicative "applicative" "the leftmost innermost redex",
        Name "name" "only at the head",
        Value "value" "the function, the argument, then the call",
    }
}

choice! {
    pub(crate) Values "form of values" {
        Brief "brief" "objects by their attributes",
        Full "full" "whole terms",
    }
}

choice! {
    pub(crate) Key "setting" {
        Values "values" "brief or full: how much of a value is printed",
        Ascii "ascii" "on or off: print lambda, mu and ->",
        Width "width" "the column at which output wraps",
        MaxSteps "max-steps" "a number or none: where evaluation gives up",
        MaxShown "max-shown" "the steps or nodes that a trace or derivation shows",
        Strategy "strategy" "normal, applicative, name or value, for :lang lambda",
    }
}

impl Language {
    pub(crate) fn is_while(self) -> bool {
        matches!(self, Language::While | Language::WhileP | Language::WhileT)
    }
}

impl Engine {
    /// The error for a program that this engine has no rules for.
    pub(crate) fn lacks(self, what: &str, others: &[Engine]) -> Diagnostic {
        Diagnostic::new(ErrorKind::NotInLanguage, format!("the engine `{self}` does not cover {what}"))
            .help(format!("choose {} with `:engine`", wording::listing(others, "or")))
    }
}

/// How a session starts. Commands change these later, as in `:set values full`.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// The language of phrases.
    pub language: Language,
    /// The engine that evaluates them.
    pub engine: Engine,
    /// Print `lambda`, `mu` and `->` in place of `λ`, `μ` and `→`.
    pub ascii: bool,
    /// Use ANSI colours in text output.
    pub color: bool,
    /// The column at which text output wraps.
    pub width: usize,
    /// After how many steps an evaluation fails with [`ErrorKind::Limit`].
    pub max_steps: Option<u64>,
    pub(crate) max_shown: usize,
    pub(crate) values: Values,
    pub(crate) strategy: Strategy,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            language: Language::Auto,
            engine: Engine::Fast,
            ascii: false,
            color: false,
            width: 80,
            max_steps: None,
            max_shown: 200,
            values: Values::Brief,
            strategy: Strategy::Normal,
        }
    }
}

impl Settings {
    pub(crate) const WIDTHS: std::ops::RangeInclusive<usize> = 10..=1_000_000;

    pub(crate) fn style(&self) -> Style {
        let width = self.width.clamp(*Self::WIDTHS.start(), *Self::WIDTHS.end());
        Style { width, ascii: self.ascii, color: self.color }
    }

    /// How many characters of one value or type are printed.
    pub(crate) fn print_limit(&self) -> usize {
        if self.values == Values::Full { usize::MAX } else { crate::source::limits::PRINTED_CHARACTERS }
    }

    pub(crate) fn get(&self, key: Key) -> String {
        match key {
            Key::Values => self.values.to_string(),
            Key::Ascii => if self.ascii { "on" } else { "off" }.into(),
            Key::Width => self.width.to_string(),
            Key::MaxSteps => self.max_steps.map_or("none".into(), |steps| steps.to_string()),
            Key::MaxShown => self.max_shown.to_string(),
            Key::Strategy => self.strategy.to_string(),
        }
    }

    pub(crate) fn set(&mut self, key: Key, value: &str) -> Result<()> {
        let invalid = |wanted: &str| Diagnostic::command(format!("`{key}` takes {wanted}, not `{value}`"));
        let number = value.replace(['_', ','], "").parse::<usize>().ok();
        match (key, value) {
            (Key::Values, _) => self.values = Values::named(value)?,
            (Key::Strategy, _) => self.strategy = Strategy::named(value)?,
            (Key::Ascii, "on" | "true" | "yes") => self.ascii = true,
            (Key::Ascii, "off" | "false" | "no") => self.ascii = false,
            (Key::Ascii, _) => return Err(invalid("`on` or `off`")),
            (Key::Width, _) => {
                let width = number.filter(|width| Self::WIDTHS.contains(width));
                self.width = width.ok_or_else(|| invalid("a number from 10 to 1000000"))?;
            }
            (Key::MaxSteps, "none" | "off") => self.max_steps = None,
            (Key::MaxSteps, _) => {
                self.max_steps = Some(number.ok_or_else(|| invalid("a number or `none`"))? as u64)
            }
            (Key::MaxShown, _) => {
                self.max_shown =
                    number.filter(|&shown| shown > 0).ok_or_else(|| invalid("a number above 0"))?;
            }
        }
        Ok(())
    }
}

impl Key {
    /// The words that the setting takes, for completion.
    pub fn words(self) -> Vec<&'static str> {
        match self {
            Key::Values => Values::names().collect(),
            Key::Strategy => Strategy::names().collect(),
            Key::Ascii => vec!["on", "off"],
            Key::MaxSteps => vec!["none"],
            Key::Width | Key::MaxShown => Vec::new(),
        }
    }
}
