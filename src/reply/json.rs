//! An answer as one line of JSON, such as `{"ok":true,"name":"it","type":"int","value":"3"}`.
//!
//! All kinds of answer share one [`Record`], and each fills in the fields that it has.

use super::{Binding, Content, FinalState, Limit, Reply, Ruling, Valuation};
use crate::limits::{self, Allowance};
use crate::marking::Mark;
use crate::proof::{Cells, Derivation, Formula, Style, Trace};
use crate::settings::Settings;
use crate::source::{Diagnostic, Origin, Result, SourceMap, wording};
use serde::{Serialize, Serializer, ser::SerializeMap};
use std::io;

/// Declares `Record` with these fields, each of which is left out of the JSON if it is `None`.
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
        if !warnings.is_empty() {
            record.warnings = Some(warnings);
        }
        record.ok = self.error.is_none();
        record.steps = self.steps;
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
            Content::Binding(binding) => Record::of_binding(binding),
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
                // The value is the first n for which `Fⁿ(⊥)` is defined at the state.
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
            Content::Derivation(root, None) => Record { derivation: Some(root), ..none },
            Content::Derivation(root, Some(ruling)) => {
                Record { derivation: Some(root), ..Record::of_ruling(ruling) }
            }
            Content::Notice(_)
            | Content::Prose(_)
            | Content::State(_)
            | Content::Conditions { .. }
            | Content::Graph(_) => Record { text: Some(text()), ..none },
        }
    }

    fn of_binding(binding: &'a Binding) -> Record<'a> {
        Record {
            name: Some(binding.name.as_str()),
            r#type: binding.ty.as_ref(),
            value: binding.value.as_ref().map(Formula::for_json),
            store: if binding.store.0.is_empty() { None } else { Some(&binding.store) },
            ..Record::default()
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
        self.error = Some(error.kind.to_string());
        self.message = Some(wording::to_ascii(&error.message));
        self.file = running;

        let Some(span) = error.span() else { return };
        let Some(source) = sources.source_of(span) else { return };
        if let Some(position) = sources.position(span) {
            self.line = Some(position.line);
            self.column = Some(position.column);
        }
        // The file is the one that the line counts in, which may have defined what the running one calls.
        match &source.origin {
            Origin::Loaded(name) => self.file = Some(name),
            Origin::Script(name) if running.is_some() => self.file = Some(name),
            Origin::Script(_) | Origin::Prompt => {}
        }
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
        if let Some(exception) = self.raised {
            object.serialize_entry("raised", exception.as_str())?;
        }
        object.end()
    }
}

/// Collects the line, and fails as soon as it is longer than `max-output`, before all of it has been made.
struct BoundedLine {
    bytes: Vec<u8>,
    characters: usize,
    allowance: Allowance,
}

impl io::Write for BoundedLine {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // In UTF-8, the further bytes of a character start with the bits 10.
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
