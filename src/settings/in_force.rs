//! The settings of a session, and how `:set` reads and writes them.

use super::{Choice, Engine, Key, Language, Names, Strategy, Values};
use crate::limits::{Allowance, PRINTED_CHARACTERS};
use crate::proof::Style;
use crate::source::{Diagnostic, Result};
use std::time::Duration;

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
    pub(crate) names: Names,
    pub(crate) allowance: Allowance,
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
            names: Names::Words,
            allowance: Allowance::USUAL,
        }
    }
}

impl Settings {
    pub(crate) const WIDTHS: std::ops::RangeInclusive<usize> = 10..=1_000_000;

    pub(crate) fn style(&self) -> Style {
        let width = self.width.clamp(*Self::WIDTHS.start(), *Self::WIDTHS.end());
        Style { width, ascii: self.ascii, color: self.color }
    }

    /// How many characters of one value or type are printed. One more than `max-output` is enough to exceed it.
    pub(crate) fn print_limit(&self) -> usize {
        let most = self.allowance.characters.and_then(|most| usize::try_from(most).ok()?.checked_add(1));
        if self.values == Values::Full { most.unwrap_or(usize::MAX) } else { PRINTED_CHARACTERS }
    }

    /// The value of a key that is a limit, where `none` is infinite.
    pub(crate) fn limit(&self, key: Key) -> Option<f64> {
        let number = |limit: Option<u64>| limit.map_or(f64::INFINITY, |limit| limit as f64);
        match key {
            Key::MaxSteps => Some(number(self.max_steps)),
            Key::MaxSeconds => Some(self.allowance.time.map_or(f64::INFINITY, |time| time.as_secs_f64())),
            Key::MaxMemory => Some(number(self.allowance.mebibytes)),
            Key::MaxOutput => Some(number(self.allowance.characters)),
            Key::Values | Key::Ascii | Key::Width | Key::MaxShown | Key::Strategy | Key::Names => None,
        }
    }

    /// Transcripts hold what a bare `:set` lists, so these only join the list once they are set.
    pub(crate) fn is_listed(&self, key: Key) -> bool {
        !matches!(key, Key::Names | Key::MaxSeconds | Key::MaxMemory | Key::MaxOutput)
            || self.get(key) != Settings::default().get(key)
    }

    pub(crate) fn get(&self, key: Key) -> String {
        fn or_none(limit: Option<impl ToString>) -> String {
            limit.map_or("none".into(), |limit| limit.to_string())
        }
        match key {
            Key::Values => self.values.to_string(),
            Key::Ascii => if self.ascii { "on" } else { "off" }.into(),
            Key::Width => self.width.to_string(),
            Key::MaxSteps => or_none(self.max_steps),
            Key::MaxShown => self.max_shown.to_string(),
            Key::Strategy => self.strategy.to_string(),
            Key::Names => self.names.to_string(),
            Key::MaxSeconds => or_none(self.allowance.time.map(|time| time.as_secs_f64())),
            Key::MaxMemory => or_none(self.allowance.mebibytes),
            Key::MaxOutput => or_none(self.allowance.characters),
        }
    }

    pub(crate) fn set(&mut self, key: Key, value: &str) -> Result<()> {
        let invalid = |wanted: &str| Diagnostic::command(format!("`{key}` takes {wanted}, not `{value}`"));
        let number = value.replace(['_', ','], "").parse::<usize>().ok();
        let positive = number.filter(|&number| number > 0);
        let is_none = matches!(value, "none" | "off");
        let limit = |number: Option<usize>, wanted| {
            (!is_none).then(|| number.map(|number| number as u64).ok_or_else(|| invalid(wanted))).transpose()
        };
        match (key, value) {
            (Key::Values, _) => self.values = Values::named(value)?,
            (Key::Strategy, _) => self.strategy = Strategy::named(value)?,
            (Key::Names, _) => self.names = Names::named(value)?,
            (Key::Ascii, "on" | "true" | "yes") => self.ascii = true,
            (Key::Ascii, "off" | "false" | "no") => self.ascii = false,
            (Key::Ascii, _) => return Err(invalid("`on` or `off`")),
            (Key::Width, _) => {
                let width = number.filter(|width| Self::WIDTHS.contains(width));
                self.width = width.ok_or_else(|| invalid("a number from 10 to 1000000"))?;
            }
            (Key::MaxShown, _) => self.max_shown = positive.ok_or_else(|| invalid("a number above 0"))?,
            (Key::MaxSteps, _) => self.max_steps = limit(number, "a number or `none`")?,
            (Key::MaxMemory, _) => {
                self.allowance.mebibytes = limit(positive, "a number of MiB above 0, or `none`")?
            }
            (Key::MaxOutput, _) => {
                self.allowance.characters = limit(positive, "a number above 0, or `none`")?
            }
            (Key::MaxSeconds, _) if is_none => self.allowance.time = None,
            (Key::MaxSeconds, _) => {
                let time = value.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
                let wanted = "a number above 0, such as `10` or `0.5`, or `none`";
                self.allowance.time =
                    Some(time.filter(|time| !time.is_zero()).ok_or_else(|| invalid(wanted))?);
            }
        }
        Ok(())
    }
}
