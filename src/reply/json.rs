//! An answer as one line of JSON.

use super::{Binding, Content, FinalState, Limit, Reply, Ruling, Valuation};
use crate::limits::{self, Allowance};
use crate::marking::Mark;
use crate::proof::{Cells, Derivation, Formula, Style, Trace};
use crate::settings::Settings;
use crate::source::{Diagnostic, Origin, Result, SourceMap, wording};
use serde::{Serialize, Serializer, ser::SerializeMap};
use std::io;

macro_rules! record {
    ($($field:ident: $type:ty,)*) => {
        #[derive(Default, Serialize)]
        struct Record<'a> {
            ok: bool,
            $(#[serde(skip_serializing_if = "Option::is_none")] $field: $type,)*
        }
    };
}

// The fields that may follow `ok`, in the order in which they are written.
record! {
    name: Option<&'a str>,
    r#type: Option<&'a Formula>,
    value: Option<String>,
    marks: Option<&'a [Mark]>,
    store: Option<&'a Cells>,
    counterexample: Option<&'a Valuation>,
    context: Option<&'a Valuation>,
    code: Option<&'a [Formula]>,
    equations: Option<Vec<Formula>>,
    outcomes: Option<&'a [FinalState]>,
    diverges: Option<bool>,
    steps: Option<u64>,
    trace: Option<&'a Trace>,
    text: Option<String>,
    warnings: Option<Vec<&'a String>>,
    error: Option<String>,
    message: Option<String>,
    file: Option<&'a str>,
    line: Option<usize>,
    column: Option<usize>,
    derivation: Option<&'a Derivation>,
}

impl Reply {
    /// `running` names the file in hand, if it is one of several.
    pub fn json(&self, settings: &Settings, sources: &SourceMap, running: Option<&str>) -> Result<String> {
        let mut record = Record::of(&self.content, settings);
        let warnings: Vec<_> = self.warnings.iter().chain(&self.remarks).collect();
        (record.ok, record.steps) = (self.error.is_none(), self.steps);
        record.warnings = (!warnings.is_empty()).then_some(warnings);
        if let Some(error) = &self.error {
            record.add_error(error, sources, running);
        }
        let allowance = if self.is_bounded() { settings.allowance } else { Allowance::USUAL };
        let mut line = BoundedLine { bytes: Vec::new(), characters: 0, allowance };
        let written = serde_json::to_writer(&mut line, &record);
        allowance.admit_output(line.characters)?;
        written.expect("only the bound can fail");
        Ok(String::from_utf8(line.bytes).expect("JSON is UTF-8"))
    }
}

impl<'a> Record<'a> {
    fn of(content: &'a Content, settings: &Settings) -> Record<'a> {
        let none = Record::default();
        let text = || content.text(Style { color: false, ..settings.style() }, settings.max_shown);
        match content {
            Content::Nothing => none,
            Content::Binding(Binding { name, ty, value, store, .. }) => Record {
                store: (!store.0.is_empty()).then_some(store),
                name: Some(name.as_str()),
                r#type: ty.as_ref(),
                value: value.as_ref().map(Formula::for_json),
                ..none
            },
            Content::Term(term) => Record { value: Some(term.for_json()), ..none },
            Content::Type { ty, context, .. } => {
                Record { r#type: ty.as_ref(), context: context.as_ref(), ..none }
            }
            Content::Ruling(ruling) => Record::of_ruling(ruling),
            Content::Outcomes { all, diverges } => {
                Record { outcomes: Some(all), diverges: diverges.then_some(true), ..none }
            }
            Content::Code(code) => Record { code: Some(code), ..none },
            Content::Approximations(chain) => Record {
                value: matches!(chain.limit, Limit::Defined(_)).then(|| chain.pending.len().to_string()),
                equations: Some(chain.equations()),
                text: Some(text()),
                ..none
            },
            Content::Calculation(calculation, result) => {
                Record { equations: Some(calculation.whole_equations()), ..Record::of(result, settings) }
            }
            Content::Marking(marking) => {
                Record { value: Some(marking.verdict().word().into()), marks: Some(&marking.marks), ..none }
            }
            Content::Trace(trace) => Record { trace: Some(trace), ..none },
            Content::Derivation(root, ruling) => {
                Record { derivation: Some(root), ..ruling.as_ref().map_or(none, Record::of_ruling) }
            }
            _ => Record { text: Some(text()), ..none },
        }
    }

    fn of_ruling(Ruling { verdict, counterexample, .. }: &'a Ruling) -> Record<'a> {
        Record {
            value: Some(verdict.word().into()),
            counterexample: counterexample.as_ref(),
            ..Record::default()
        }
    }

    fn add_error(&mut self, error: &Diagnostic, sources: &'a SourceMap, running: Option<&'a str>) {
        (self.error, self.message) = (Some(error.kind.to_string()), Some(wording::to_ascii(&error.message)));
        let position = error.span().and_then(|span| sources.position(span));
        (self.line, self.column) = position.map(|position| (position.line, position.column)).unzip();
        // It is the file that the line counts in, which may have defined what the running one calls.
        self.file = match error.span().and_then(|span| sources.source_of(span)).map(|source| &source.origin) {
            Some(Origin::Loaded(name)) => Some(name),
            Some(Origin::Script(name)) if running.is_some() => Some(name),
            _ => running,
        };
    }
}

impl Serialize for Valuation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name.as_str(), &**value)))
    }
}

impl Serialize for FinalState {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("state", &self.state)?;
        self.raised.iter().try_for_each(|exception| object.serialize_entry("raised", exception.as_str()))?;
        object.end()
    }
}

/// Stops a flood before all of it has been made.
struct BoundedLine {
    bytes: Vec<u8>,
    characters: usize,
    allowance: Allowance,
}

impl io::Write for BoundedLine {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let starts_character = |byte: &&u8| **byte & 0xC0 != 0x80;
        self.characters += bytes.iter().filter(starts_character).count();
        self.allowance.admit_output(self.characters).map_err(|_| io::ErrorKind::FileTooLarge)?;
        limits::checkpoint_after(1 + bytes.len() / 64);
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
