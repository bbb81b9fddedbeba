//! The settings of a session, and how `:set` reads and writes them.

use super::{Choice, Engine, Key, Language, LanguageId, Names, Strategy, Values};
use crate::limits::{Allowance, PRINTED_CHARACTERS};
use crate::proof::Style;
use crate::source::{Diagnostic, Result};
use std::ops::RangeInclusive;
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
    /// A language that was made at run time. While there is one, it is in force, and not `language`.
    pub(crate) named_language: Option<&'static str>,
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
            named_language: None,
            max_shown: 200,
            values: Values::Brief,
            strategy: Strategy::Normal,
            names: Names::Words,
            allowance: Allowance::USUAL,
        }
    }
}

impl Settings {
    pub(crate) const WIDTHS: RangeInclusive<usize> = 10..=1_000_000;

    /// The language in force.
    pub(crate) fn language_id(&self) -> LanguageId {
        match self.named_language {
            Some(name) => LanguageId::Named(name),
            None => LanguageId::BuiltIn(self.language),
        }
    }

    pub(crate) fn switch_to(&mut self, language: LanguageId) {
        match language {
            LanguageId::BuiltIn(language) => {
                self.language = language;
                self.named_language = None;
            }
            LanguageId::Named(name) => self.named_language = Some(name),
        }
    }

    pub(crate) fn style(&self) -> Style {
        let width = self.width.clamp(*Self::WIDTHS.start(), *Self::WIDTHS.end());
        Style { width, ascii: self.ascii, color: self.color }
    }

    /// How many characters of one value or type are printed. Under `values full`, printing stops one character past
    /// `max-output`: that is enough for the phrase to fail at this limit.
    pub(crate) fn print_limit(&self) -> usize {
        match (self.values, self.allowance.characters) {
            (Values::Brief, _) => PRINTED_CHARACTERS,
            (Values::Full, Some(most)) => usize::try_from(most).unwrap_or(usize::MAX).saturating_add(1),
            (Values::Full, None) => usize::MAX,
        }
    }

    /// A limit as a number that can be compared, with infinity for `none`. Returns `None` if the key is no limit.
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

    /// Whether a bare `:set` lists the key. Transcripts hold that list, so the keys that the first release did not
    /// have only join it once they are changed.
    pub(crate) fn is_listed(&self, key: Key) -> bool {
        let is_later_key = matches!(key, Key::Names | Key::MaxSeconds | Key::MaxMemory | Key::MaxOutput);
        !is_later_key || self.get(key) != Settings::default().get(key)
    }

    /// How `:lang` confirms the language.
    pub(crate) fn language_line(&self) -> String {
        format!("language {}", self.language_id())
    }

    /// How `:engine` confirms the engine.
    pub(crate) fn engine_line(&self) -> String {
        format!("engine {}", self.engine)
    }

    /// How `:set` shows or confirms a setting.
    pub(crate) fn line_of(&self, key: Key) -> String {
        format!("{key} = {}", self.get(key))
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

    pub(crate) fn set(&mut self, key: Key, text: &str) -> Result<()> {
        let value = WrittenValue { key, text };
        match key {
            Key::Values => self.values = Values::named(text)?,
            Key::Strategy => self.strategy = Strategy::named(text)?,
            Key::Names => self.names = Names::named(text)?,
            Key::Ascii => self.ascii = value.on_or_off()?,
            Key::Width => self.width = value.number(Self::WIDTHS, "a number from 10 to 1000000")?,
            Key::MaxShown => self.max_shown = value.number(1..=usize::MAX, "a number above 0")?,
            Key::MaxSteps => self.max_steps = value.limit(0, "a number or `none`")?,
            Key::MaxMemory => {
                self.allowance.mebibytes = value.limit(1, "a number of MiB above 0, or `none`")?
            }
            Key::MaxOutput => self.allowance.characters = value.limit(1, "a number above 0, or `none`")?,
            Key::MaxSeconds => self.allowance.time = value.time_limit()?,
        }
        Ok(())
    }
}

/// What follows the key in `:set`.
struct WrittenValue<'a> {
    key: Key,
    text: &'a str,
}

impl WrittenValue<'_> {
    fn on_or_off(&self) -> Result<bool> {
        match self.text {
            "on" | "true" | "yes" => Ok(true),
            "off" | "false" | "no" => Ok(false),
            _ => Err(self.error_wanting("`on` or `off`")),
        }
    }

    /// Its digits may be grouped, as in `1,000` or `1_000`.
    fn number(&self, allowed: RangeInclusive<usize>, wanted: &str) -> Result<usize> {
        match self.text.replace(['_', ','], "").parse() {
            Ok(number) if allowed.contains(&number) => Ok(number),
            _ => Err(self.error_wanting(wanted)),
        }
    }

    fn lifts_limit(&self) -> bool {
        matches!(self.text, "none" | "off")
    }

    fn limit(&self, least: usize, wanted: &str) -> Result<Option<u64>> {
        if self.lifts_limit() {
            return Ok(None);
        }
        let number = self.number(least..=usize::MAX, wanted)?;
        Ok(Some(number as u64))
    }

    fn time_limit(&self) -> Result<Option<Duration>> {
        if self.lifts_limit() {
            return Ok(None);
        }
        if let Ok(seconds) = self.text.parse()
            && let Ok(time) = Duration::try_from_secs_f64(seconds)
            && !time.is_zero()
        {
            return Ok(Some(time));
        }
        Err(self.error_wanting("a number above 0, such as `10` or `0.5`, or `none`"))
    }

    fn error_wanting(&self, wanted: &str) -> Diagnostic {
        Diagnostic::command(format!("`{}` takes {wanted}, not `{}`", self.key, self.text))
    }
}
