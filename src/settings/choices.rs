//! What users choose by name: languages, engines, and the keys and words of `:set`.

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
        let found = Self::ALL.iter().copied().find(|choice| choice.name() == name);
        found.ok_or_else(|| no_such_choice(Self::NOUN, name, &Self::names().collect::<Vec<_>>()))
    }
}

/// The error for a `name` that is not among the `known` ones, as in "there is no engine `quick`".
pub(crate) fn no_such_choice(noun: &str, name: &str, known: &[&'static str]) -> Diagnostic {
    Diagnostic::command(format!("there is no {noun} `{name}`"))
        .suggest(name, known.iter().copied())
        .note(format!("choose {}", wording::listing(known, "or")))
}

/// Declares an enum that is a [`Choice`]. After its name comes its noun, and after each variant its name and summary.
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
        Lx "lx" "the terms of auto, untyped",
        Lfn "lfn" "the functional core, untyped and by name",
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
    pub(crate) Names "form of names" {
        Words "words" "`xy` is one name",
        Letters "letters" "`xy` is `x y`",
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
        Names "names" "words or letters: whether xy is x y, for :lang lambda",
        MaxSeconds "max-seconds" "a number or none: the time that one phrase may take",
        MaxMemory "max-memory" "a number or none: the memory that it may use, in MiB",
        MaxOutput "max-output" "a number or none: the characters that it may print",
    }
}

impl Engine {
    /// The error for a program that this engine has no rules for.
    pub(crate) fn lacks(self, what: &str, others: &[Engine]) -> Diagnostic {
        Diagnostic::new(ErrorKind::NotInLanguage, format!("the engine `{self}` does not cover {what}"))
            .help(format!("choose {} with `:engine`", wording::listing(others, "or")))
    }
}

impl Key {
    /// The words that the setting takes, for completion.
    pub fn words(self) -> Vec<&'static str> {
        match self {
            Key::Values => Values::names().collect(),
            Key::Strategy => Strategy::names().collect(),
            Key::Names => Names::names().collect(),
            Key::Ascii => vec!["on", "off"],
            Key::MaxSteps | Key::MaxSeconds | Key::MaxMemory | Key::MaxOutput => vec!["none"],
            Key::Width | Key::MaxShown => Vec::new(),
        }
    }
}
