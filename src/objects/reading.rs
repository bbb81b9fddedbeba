//! From text to a phrase that the current language admits.

use super::Objects;
use super::syntax::{
    Definition, Findings, InheritedAttributes, Parser, Phrase, Reading, Surroundings, Term, Usage,
};
use super::types::{self, System, Typing};
use crate::lexer::{Ending, Tokens};
use crate::limits;
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol, wording};

/// A list that is filled in can change what a name in a later base class means, but hardly this often.
const READINGS: usize = 16;

impl Objects {
    /// Parses up to the end of the phrase, and checks that `language` has all that it uses.
    pub(super) fn read<T>(
        &self,
        tokens: &mut Tokens,
        language: Language,
        parse: fn(&mut Parser) -> Result<T>,
    ) -> Result<(T, Usage)> {
        self.read_as(tokens, language, &Reading::default(), parse)
    }

    pub(super) fn read_as<T>(
        &self,
        tokens: &mut Tokens,
        language: Language,
        reading: &Reading,
        parse: fn(&mut Parser) -> Result<T>,
    ) -> Result<(T, Usage)> {
        let (parsed, findings) = self.parse(tokens, language, reading, parse)?;
        Ok((parsed, self.admit(findings, language)?))
    }

    /// As [`Objects::read`]. In `auto`, a phrase in which a class and a value share a name is read as OCaml would, if
    /// it has no type otherwise.
    pub(super) fn read_program(
        &self,
        tokens: &mut Tokens,
        language: Language,
        parse: fn(&mut Parser) -> Result<Phrase>,
    ) -> Result<(Phrase, Usage)> {
        let start = tokens.clone();
        let (phrase, findings) = self.parse_program(tokens, language, Reading::default(), parse)?;
        if language != Language::Auto || !findings.usage.has_namesakes {
            return Ok((phrase, self.admit(findings, language)?));
        }
        if let Ok(usage) = self.admit(findings, language)
            && self.has_type(&phrase, &usage)
        {
            return Ok((phrase, usage));
        }
        *tokens = start;
        let apart = Reading { keeps_classes_apart: true, ..Reading::default() };
        let (phrase, findings) = self.parse_program(tokens, language, apart, parse)?;
        Ok((phrase, self.admit(findings, language)?))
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

    /// In `auto`, each `inherit` without a list gets that of its class's type. What a name means depends on those
    /// lists, so the phrase is read again with them.
    fn parse_program(
        &self,
        tokens: &mut Tokens,
        language: Language,
        mut reading: Reading,
        parse: fn(&mut Parser) -> Result<Phrase>,
    ) -> Result<(Phrase, Findings)> {
        let start = tokens.clone();
        let (mut phrase, mut findings) = self.parse(tokens, language, &reading, parse)?;
        if findings.is_cut_in_branch {
            let mut ahead = start.clone();
            let keeps_classes_apart = reading.keeps_classes_apart;
            let patient = Reading { awaits_else: true, keeps_classes_apart, ..Reading::default() };
            if let Ok(longer) = self.parse(&mut ahead, language, &patient, parse) {
                ((phrase, findings), *tokens, reading) = (longer, ahead, patient);
            }
        }
        for _ in 0..READINGS {
            if language != Language::Auto || !self.learn_lists(&phrase, &findings.usage, &mut reading) {
                break;
            }
            *tokens = start.clone();
            (phrase, findings) = self.parse(tokens, language, &reading, parse)?;
        }
        Ok((phrase, findings))
    }

    /// Reads a term or a row of written work as a program would be read. But a term in the middle of a computation
    /// may have no type in either reading of its namesakes, and then the nearest is meant.
    pub(super) fn read_subject(
        &self,
        tokens: &Tokens,
        language: Language,
        around: Surroundings,
    ) -> Result<(Term, Usage)> {
        let mut reading = Reading { surroundings: Some(around), ..Reading::default() };
        let (nearest, findings) = self.parse_subject(tokens, language, &mut reading)?;
        let usage = self.admit(findings, language)?;
        // The checker has no types for the cells of written work.
        let can_be_typed = language == Language::Auto && !tokens.rest().contains('@');
        let has_type =
            |subject: &Term, usage| self.has_type(&Phrase::Expression(subject.as_expression()), usage);
        if !usage.has_namesakes || !can_be_typed || has_type(&nearest, &usage) {
            return Ok((nearest, usage));
        }
        reading.keeps_classes_apart = true;
        reading.inherited.clear();
        let (apart, findings) = self.parse_subject(tokens, language, &mut reading)?;
        match self.admit(findings, language) {
            Ok(usage_apart) if has_type(&apart, &usage_apart) => Ok((apart, usage_apart)),
            _ => Ok((nearest, usage)),
        }
    }

    /// As [`Objects::parse_program`].
    fn parse_subject(
        &self,
        tokens: &Tokens,
        language: Language,
        reading: &mut Reading,
    ) -> Result<(Term, Findings)> {
        let parse =
            |reading: &Reading| self.parse(&mut tokens.clone(), language, reading, |parser| parser.subject());
        let (mut subject, mut findings) = parse(reading)?;
        for _ in 0..READINGS {
            let phrase = Phrase::Expression(subject.as_expression());
            if language != Language::Auto || !self.learn_lists(&phrase, &findings.usage, reading) {
                break;
            }
            (subject, findings) = parse(reading)?;
        }
        Ok((subject, findings))
    }

    /// Adds to `reading` the attributes that the types give to each base class. Returns whether any list is new.
    fn learn_lists(&self, phrase: &Phrase, usage: &Usage, reading: &mut Reading) -> bool {
        let mut found = self.inherited_attributes(phrase, usage);
        found.retain(|place, list| list != reading.inherited.get(place).unwrap_or(&Vec::new()));
        let is_new = !found.is_empty();
        reading.inherited.extend(found);
        is_new
    }

    pub(super) fn read_term(&self, tokens: &mut Tokens, language: Language) -> Result<(Term, Usage)> {
        match self.read_program(tokens, language, |parser| parser.expression())? {
            (Phrase::Expression(term), usage) => Ok((term, usage)),
            _ => unreachable!("only a term was parsed"),
        }
    }

    fn parse<T>(
        &self,
        tokens: &mut Tokens,
        language: Language,
        reading: &Reading,
        parse: fn(&mut Parser) -> Result<T>,
    ) -> Result<(T, Findings)> {
        let mut start = tokens.clone();
        Parser::new(tokens, &self.globals, language, reading).run(parse).map_err(|error| {
            // `begin e end` and an `if` without `else` are best explained by the language that has them.
            let is_final = !error.incomplete || start.ending == Ending::Final;
            let extended = (error.kind == ErrorKind::Syntax
                && is_final
                && !matches!(language, Language::Auto | Language::Lx))
            .then(|| Parser::new(&mut start, &self.globals, Language::Lx, reading).run(parse));
            let usage = extended.and_then(Result::ok).map(|(_, findings)| findings.usage);
            usage.and_then(|usage| types::admit_features(&usage, language).err()).unwrap_or(error)
        })
    }

    fn inherited_attributes(&self, phrase: &Phrase, usage: &Usage) -> InheritedAttributes {
        let (binder, term) = match phrase {
            Phrase::Expression(term) if usage.lacks_lists => (None, term),
            Phrase::Definition(binder, term) | Phrase::Class(binder, term) if usage.lacks_lists => {
                (Some(&**binder), term)
            }
            _ => return InheritedAttributes::default(),
        };
        // A name that is refused here may yet turn out to mean an attribute.
        usage
            .globals
            .iter()
            .for_each(|(definition, _)| _ = self.admit_definition(definition, Language::Auto));
        let system = System::of(Language::Auto).expect("`auto` is typed");
        Typing { system, globals: &self.globals, binder, term, usage }
            .inherited_attributes(&mut self.types.borrow_mut())
    }

    fn admit(&self, Findings { usage, scope_error, .. }: Findings, language: Language) -> Result<Usage> {
        types::admit_features(&usage, language)?;
        if let Some(error) = scope_error {
            return Err(error);
        }
        for (definition, place) in &usage.globals {
            self.admit_definition(definition, language)
                .map_err(|reason| rejected(definition, language, *place, reason))?;
        }
        Ok(usage)
    }

    /// Checks a definition from another language as if it were made in this one.
    pub(super) fn admit_definition(&self, definition: &Definition, language: Language) -> Result<()> {
        if definition.is_accepted_by(language) {
            return Ok(());
        }
        types::admit_features(&definition.usage, language)?;
        if definition.is_impure() {
            let reason = "it has to do with state, and untyped code could put anything into a typed cell";
            return Err(Diagnostic::new(ErrorKind::NotInLanguage, reason));
        }
        definition
            .usage
            .globals
            .iter()
            .try_for_each(|(used, _)| limits::deep(|| self.admit_definition(used, language)))?;
        let scheme =
            self.type_of(Some(&definition.binder), &definition.source, &definition.usage, language)?;
        definition.accepted.borrow_mut().push((language, scheme));
        Ok(())
    }
}

fn rejected(definition: &Definition, language: Language, place: Span, reason: Diagnostic) -> Diagnostic {
    if reason.is_cutoff() {
        return reason;
    }
    let (name, home) = (definition.binder.name, definition.accepted.borrow()[0].0);
    Diagnostic::new(
        ErrorKind::NotInLanguage,
        format!("`{name}` was defined in `{home}`, and `{language}` does not accept it"),
    )
    .label(place, "used here")
    .label(reason.span().unwrap_or(Span::NOWHERE), "because of this")
    .note(reason.message.clone())
    .help(format!("define it again, or go back with `:lang {home}`"))
}

pub(super) fn warnings(usage: &Usage) -> Vec<String> {
    let names: indexmap::IndexSet<Symbol> = usage.free.iter().map(|label| label.name).collect();
    let verb = if names.len() == 1 { "is" } else { "are" };
    let mut warnings = Vec::new();
    if !names.is_empty() {
        let mut warning =
            format!("{} {verb} not defined, and will stay free", wording::listing(&names, "and"));
        if let Some(advice) = names.iter().find_map(|name| usage.advice.get(name)) {
            warning = format!("{warning}; {advice}");
        }
        warnings.push(wording::shorten_words(&warning));
    }
    warnings.extend(usage.warnings.iter().cloned());
    warnings
}
