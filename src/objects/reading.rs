//! From text to a phrase that the current language admits.
//!
//! Most phrases are parsed once. But three questions cannot be answered while parsing, and for each the phrase is
//! parsed again with the answer in its [`Reading`]:
//!
//! - Does a line break end the phrase, or does the `else` of an `if` still follow?
//! - Which attributes does an `inherit` without a list bring into scope? Only the type of its class can tell.
//! - Does a name mean a class or a value, if both have it? The nearer is meant, unless that has no type.

use super::Objects;
use super::syntax::{Findings, InheritedAttributes, Parser, Phrase, Reading, Surroundings, Term, Usage};
use super::types::{self, System, Typing};
use crate::lexer::{Ending, Tokens};
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Symbol, wording};
use indexmap::IndexSet;

/// How often a phrase is parsed again to learn its inherited attributes. Once is not always enough: the attributes of
/// one base class can change what a name in the next one means.
const MOST_READINGS: usize = 16;

/// A part of the grammar, such as a phrase or a type.
type Grammar<T> = fn(&mut Parser) -> Result<T>;

impl Objects {
    /// Parses up to the end of the phrase, and checks that `language` has all that it uses.
    pub(super) fn read<T>(
        &self,
        tokens: &mut Tokens,
        language: Language,
        grammar: Grammar<T>,
    ) -> Result<(T, Usage)> {
        self.read_as(tokens, language, &Reading::default(), grammar)
    }

    /// As [`Objects::read`], with a [`Reading`] that the caller has chosen.
    pub(super) fn read_as<T>(
        &self,
        tokens: &mut Tokens,
        language: Language,
        reading: &Reading,
        grammar: Grammar<T>,
    ) -> Result<(T, Usage)> {
        let (parsed, findings) = self.parse(tokens, language, reading, grammar)?;
        Ok((parsed, self.admit(findings, language)?))
    }

    pub(super) fn read_term(&self, tokens: &mut Tokens, language: Language) -> Result<(Term, Usage)> {
        match self.read_program(tokens, language, |parser| parser.expression())? {
            (Phrase::Expression(term), usage) => Ok((term, usage)),
            _ => unreachable!("only a term was parsed"),
        }
    }

    /// As [`Objects::read`], but this parses again where one of the three questions above arises.
    ///
    /// If a class and a value share a name, the later definition usually hides the earlier. If the phrase then has no
    /// type in `auto`, it is read as in OCaml, where neither hides the other.
    pub(super) fn read_program(
        &self,
        tokens: &mut Tokens,
        language: Language,
        grammar: Grammar<Phrase>,
    ) -> Result<(Phrase, Usage)> {
        let start = tokens.clone();
        let (phrase, findings) = self.parse_program(tokens, language, Reading::default(), grammar)?;
        if language != Language::Auto || !findings.usage.has_namesakes {
            return Ok((phrase, self.admit(findings, language)?));
        }
        if let Ok(usage) = self.admit(findings, language)
            && self.has_type(&phrase, &usage)
        {
            return Ok((phrase, usage));
        }
        *tokens = start;
        let like_ocaml = Reading { keeps_classes_apart: true, ..Reading::default() };
        let (phrase, findings) = self.parse_program(tokens, language, like_ocaml, grammar)?;
        Ok((phrase, self.admit(findings, language)?))
    }

    /// As [`Objects::read_program`], for a term or a row in written work. A term in the middle of a computation may
    /// have no type at all, so OCaml's reading of a shared name is only taken if it gives the term a type.
    pub(super) fn read_subject(
        &self,
        tokens: &Tokens,
        language: Language,
        around: Surroundings,
    ) -> Result<(Term, Usage)> {
        let mut reading = Reading { surroundings: Some(around), ..Reading::default() };
        let (subject, findings) = self.parse_subject(tokens, language, &mut reading)?;
        let usage = self.admit(findings, language)?;
        // The checker has no types for the cells of written work.
        let can_be_typed = language == Language::Auto && !tokens.rest().contains('@');
        if !usage.has_namesakes || !can_be_typed || self.subject_has_type(&subject, &usage) {
            return Ok((subject, usage));
        }
        reading.keeps_classes_apart = true;
        reading.inherited.clear();
        let (like_ocaml, findings) = self.parse_subject(tokens, language, &mut reading)?;
        if let Ok(its_usage) = self.admit(findings, language)
            && self.subject_has_type(&like_ocaml, &its_usage)
        {
            return Ok((like_ocaml, its_usage));
        }
        Ok((subject, usage))
    }

    fn has_type(&self, phrase: &Phrase, usage: &Usage) -> bool {
        match phrase {
            Phrase::Expression(term) => self.type_of(None, term, usage, Language::Auto).is_ok(),
            Phrase::Definition(binder, term) | Phrase::Class(binder, term) => {
                self.type_of(Some(binder), term, usage, Language::Auto).is_ok()
            }
            Phrase::Type(..) => true,
        }
    }

    fn subject_has_type(&self, subject: &Term, usage: &Usage) -> bool {
        self.has_type(&Phrase::Expression(subject.as_expression()), usage)
    }

    /// Parses a phrase until it is known where it ends, and which attributes each `inherit` has.
    fn parse_program(
        &self,
        tokens: &mut Tokens,
        language: Language,
        mut reading: Reading,
        grammar: Grammar<Phrase>,
    ) -> Result<(Phrase, Findings)> {
        let start = tokens.clone();
        let (mut phrase, mut findings) = self.parse(tokens, language, &reading, grammar)?;
        if findings.is_cut_in_branch {
            let mut further = start.clone();
            let keeps_classes_apart = reading.keeps_classes_apart;
            let awaiting_else = Reading { awaits_else: true, keeps_classes_apart, ..Reading::default() };
            if let Ok(longer) = self.parse(&mut further, language, &awaiting_else, grammar) {
                (phrase, findings) = longer;
                *tokens = further;
                reading = awaiting_else;
            }
        }
        for _ in 0..MOST_READINGS {
            if language != Language::Auto
                || !self.learn_inherited_attributes(&phrase, &findings.usage, &mut reading)
            {
                break;
            }
            *tokens = start.clone();
            (phrase, findings) = self.parse(tokens, language, &reading, grammar)?;
        }
        Ok((phrase, findings))
    }

    /// As [`Objects::parse_program`], for written work, whose end is known.
    fn parse_subject(
        &self,
        tokens: &Tokens,
        language: Language,
        reading: &mut Reading,
    ) -> Result<(Term, Findings)> {
        let parse =
            |reading: &Reading| self.parse(&mut tokens.clone(), language, reading, |parser| parser.subject());
        let (mut subject, mut findings) = parse(reading)?;
        for _ in 0..MOST_READINGS {
            let phrase = Phrase::Expression(subject.as_expression());
            if language != Language::Auto
                || !self.learn_inherited_attributes(&phrase, &findings.usage, reading)
            {
                break;
            }
            (subject, findings) = parse(reading)?;
        }
        Ok((subject, findings))
    }

    /// Adds to `reading` the attributes that the types give to each base class. Returns whether any list is new.
    fn learn_inherited_attributes(&self, phrase: &Phrase, usage: &Usage, reading: &mut Reading) -> bool {
        if !usage.lacks_lists {
            return false;
        }
        let mut found = self.inherited_attributes(phrase, usage);
        found.retain(|place, list| list != reading.inherited.get(place).unwrap_or(&Vec::new()));
        let is_new = !found.is_empty();
        reading.inherited.extend(found);
        is_new
    }

    fn inherited_attributes(&self, phrase: &Phrase, usage: &Usage) -> InheritedAttributes {
        let (binder, term) = match phrase {
            Phrase::Expression(term) => (None, term),
            Phrase::Definition(binder, term) | Phrase::Class(binder, term) => (Some(&**binder), term),
            Phrase::Type(..) => return InheritedAttributes::default(),
        };
        for (definition, _) in &usage.globals {
            // This gives the definition its type. A refusal is no error yet, since the name may be an attribute's.
            self.admit_definition(definition, Language::Auto).ok();
        }
        let system = System::of(Language::Auto).expect("`auto` is typed");
        let typing = Typing { system, globals: &self.globals, binder, term, usage };
        typing.inherited_attributes(&mut self.types.borrow_mut())
    }

    /// One run of the parser.
    fn parse<T>(
        &self,
        tokens: &mut Tokens,
        language: Language,
        reading: &Reading,
        grammar: Grammar<T>,
    ) -> Result<(T, Findings)> {
        let mut start = tokens.clone();
        let error = match Parser::new(tokens, &self.globals, language, reading).run(grammar) {
            Ok(parsed) => return Ok(parsed),
            Err(error) => error,
        };
        // If the text is right in `lx`, as `begin e end` is, it is kinder to say that this language lacks a construct.
        if may_be_of_larger_language(&error, language, start.ending)
            && let Ok((_, findings)) =
                Parser::new(&mut start, &self.globals, Language::Lx, reading).run(grammar)
        {
            types::admit_features(&findings.usage, language)?;
        }
        Err(error)
    }
}

fn may_be_of_larger_language(error: &Diagnostic, language: Language, ending: Ending) -> bool {
    let waits_for_more = error.incomplete && ending != Ending::Final;
    error.kind == ErrorKind::Syntax && !waits_for_more && !matches!(language, Language::Auto | Language::Lx)
}

/// The warnings about a phrase: its free names first, and then what the parser has noticed.
pub(super) fn warnings(usage: &Usage) -> Vec<String> {
    let mut warnings = Vec::new();
    if !usage.free.is_empty() {
        warnings.push(warning_on_free_names(usage));
    }
    warnings.extend(usage.warnings.iter().cloned());
    warnings
}

fn warning_on_free_names(usage: &Usage) -> String {
    let names: IndexSet<Symbol> = usage.free.iter().map(|label| label.name).collect();
    let verb = if names.len() == 1 { "is" } else { "are" };
    let mut warning = format!("{} {verb} not defined, and will stay free", wording::listing(&names, "and"));
    if let Some(advice) = names.iter().find_map(|name| usage.advice.get(name)) {
        warning = format!("{warning}; {advice}");
    }
    wording::shorten_words(&warning)
}
