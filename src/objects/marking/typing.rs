//! Reads a typing judgement, `Γ ⊢ e :: τ` or `Γ ⊢ r :: φ`.

use super::context::{Context, Entry};
use super::examiner::Examiner;
use super::sameness::{Comparison, Purpose};
use crate::limits;
use crate::marking::Passage;
use crate::objects::syntax::{Clause, Inherited, Kind, Member, Surroundings, Term, TypeExpr, TypeKind};
use crate::objects::types::{Attribute, Attributes, Choices, Fields, Shape, Ty};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};
use std::{cell::RefCell, rc::Rc};

pub(super) struct Typing {
    pub written: Vec<Entry>,
    /// What its conclusion has handed up to it.
    pub context: RefCell<Option<Rc<Context>>>,
    pub subject: Term,
    pub result: Outcome,
    /// That of the result.
    pub place: Span,
    /// The body of a `rec` that no type system accepts.
    pub allocating_rec: Option<Span>,
}

pub(super) enum Outcome {
    Type(Ty),
    Row(Row),
}

/// A row type `φ`.
#[derive(Clone, Default)]
pub(super) struct Row {
    pub attributes: Attributes,
    pub methods: Fields,
}

enum WrittenOutcome {
    Type(TypeExpr),
    Row(Vec<Member>),
}

impl Typing {
    pub fn ty(&self) -> Option<Ty> {
        if let Outcome::Type(ty) = self.result { Some(ty) } else { None }
    }

    pub fn row(&self) -> Option<&Row> {
        if let Outcome::Row(row) = &self.result { Some(row) } else { None }
    }
}

/// Whether it looks like a row, and not like a term.
pub(super) fn starts_row(text: &Passage) -> bool {
    let mut words = text.lexemes().map(|(_, word)| &text.text()[word]);
    match words.next() {
        Some("val" | "method" | "inherit") => true,
        Some("ε" | "eps") => words.next().is_none(),
        Some("cell") => matches!(words.nth(1), Some("=" | ":")) && words.any(|word| word == "@"),
        _ => false,
    }
}

impl Examiner<'_> {
    /// `x: τ, 'a <: τ, …`, also in brackets and with `*`.
    pub(super) fn read_context(&mut self, text: &Passage, entries: &mut Vec<Entry>) -> Result<()> {
        for item in text.items() {
            if let Some(inner) = item.before(&["*", "⋆"]) {
                limits::deep(|| self.read_context(&inner, entries))?;
                entries.iter_mut().for_each(|entry| entry.is_starred = true);
            } else if let Some((before, inside)) = item.last_brackets("[", "]") {
                limits::deep(|| {
                    self.read_context(&before, entries).and_then(|()| self.read_context(&inside, entries))
                })?;
            } else if !["∅", "{}"].contains(&item.text()) {
                entries.extend(self.context_item(&item)?);
            }
        }
        Ok(())
    }

    /// `None` for the bounds of a type variable.
    fn context_item(&mut self, item: &Passage) -> Result<Option<Entry>> {
        let (binding, is_mutable) =
            item.after(&["mutable "]).map_or((item.clone(), false), |rest| (rest, true));
        let named = binding.split(&[":", "↦", "|->"]).filter(|(name, _)| name.is_word());
        if let Some((name, ty)) = named
            .or_else(|| binding.split(&["/"]).map(|(ty, name)| (name, ty)).filter(|(name, _)| name.is_word()))
        {
            let (name, ty) = (name.tokens().symbol(), self.type_expr(&ty)?);
            return Ok(Some(Entry { name, ty: self.elaborate(&ty)?, is_mutable, is_starred: false }));
        }
        let (first, rest) =
            item.split(&["<:", "≲"]).ok_or_else(|| item.unlike("an entry `x: τ` of a context"))?;
        let (lower, variable, upper) = match rest.split(&["<:", "≲"]) {
            Some((variable, upper)) => (Some(self.type_expr(&first)?), variable, upper),
            None => (None, first, rest),
        };
        let (name, upper) = (self.type_expr(&variable)?, Some(self.type_expr(&upper)?));
        if !matches!(name.kind(), TypeKind::Variable(_)) {
            return Err(variable.unlike("a type variable such as `'a`"));
        }
        let bounded = TypeKind::Where(name.clone(), vec![Clause { lower, variable: name, upper }]);
        self.elaborate(&TypeExpr::new(bounded, item.span())).map(|_| None)
    }

    /// The separator is the first after which a type parses to the end.
    fn separate(&self, claim: &Passage) -> Result<(Passage, WrittenOutcome, Span)> {
        let mut failure: Option<(Diagnostic, bool)> = None;
        for (subject, result) in claim.splits(&["::", ":"]) {
            let is_empty_row = ["∅", "{}"].contains(&result.text());
            let outcome = match starts_row(&subject)
                && (is_empty_row || !subject.is_word())
                && !result.text().is_empty()
            {
                true => self.parse(&result, |parser| parser.row_type()).map(WrittenOutcome::Row),
                false => self.type_expr(&result).map(WrittenOutcome::Type),
            };
            let is_double = claim.text()[subject.text().len()..].trim_start().starts_with("::");
            match outcome {
                Ok(outcome) => return Ok((subject, outcome, result.span())),
                Err(error) if error.is_cutoff() || error.kind == ErrorKind::NotInLanguage && is_double => {
                    return Err(error);
                }
                Err(_) if !is_double && failure.as_ref().is_some_and(|(_, was_double)| *was_double) => {}
                Err(error) => failure = Some((error, is_double)),
            }
        }
        Err(failure.map_or_else(|| claim.unlike("`e :: τ`"), |(error, _)| error))
    }

    pub(super) fn read_typing(&mut self, written: Vec<Entry>, claim: &Passage) -> Result<Typing> {
        let (subject_text, result, place) = self.separate(claim)?;
        let is_row = matches!(result, WrittenOutcome::Row(_));
        let names = written.iter().map(|entry| (entry.name, self.class_attributes(entry.ty)));
        let around = Surroundings { context: Some(names.collect()), ..Surroundings::default() };
        let (subject, usage) = match is_row && subject_text.is_word() {
            true => (Term::new(Kind::Empty, subject_text.span()), Default::default()),
            false => self.parse_subject(&subject_text, around)?,
        };
        let result = match result {
            WrittenOutcome::Row(members) => Outcome::Row(self.row(&members, &subject)?),
            WrittenOutcome::Type(_) if subject.is_body() => {
                return Err(claim.unreadable("the type of the empty row is `∅`"));
            }
            WrittenOutcome::Type(ty) => Outcome::Type(self.elaborate(&ty)?),
        };
        self.settle_bounds()?;
        let typing = Typing {
            written,
            context: RefCell::default(),
            subject,
            result,
            place,
            allocating_rec: usage.allocating_rec,
        };
        self.note_weak_variables(&typing);
        Ok(typing)
    }

    fn class_attributes(&self, ty: Ty) -> Vec<Inherited> {
        let types = self.types();
        let Some(Shape::Class { attributes, .. }) = types.final_class(ty).map(|class| types.shape(class))
        else {
            return Vec::new();
        };
        attributes
            .iter()
            .map(|(name, attribute)| Inherited { name: *name, is_mutable: attribute.is_mutable })
            .collect()
    }

    /// The thesis writes no `attr`, and a label may stand twice with one type.
    fn row(&mut self, members: &[Member], subject: &Term) -> Result<Row> {
        let (mut row, attributes) = (Row::default(), subject.attribute_names());
        for Member { label, is_attribute, is_mutable, ty } in members {
            let is_marked = |other: &Member| other.is_attribute && other.label.name == label.name;
            let is_attribute = *is_attribute
                || attributes.contains(&label.name)
                    && !subject.defines(label.name)
                    && !members.iter().any(is_marked);
            let ty = self.elaborate(ty)?;
            let written = Attribute { ty, is_mutable: *is_mutable };
            let earlier = if is_attribute {
                *row.attributes.entry(label.name).or_insert(written)
            } else {
                Attribute { ty: *row.methods.entry(label.name).or_insert(ty), ..written }
            };
            if earlier.is_mutable != written.is_mutable || !self.are_equivalent(earlier.ty, ty) {
                let message = format!("this row type gives `{}` two types", label.name);
                return Err(Diagnostic::new(ErrorKind::Type, message).label(label.span, "the second"));
            }
        }
        Ok(row)
    }

    /// A weak variable stands for one type in the whole tree, which no `let` may generalise.
    fn note_weak_variables(&mut self, typing: &Typing) {
        let (Kind::Global(definition), Some(ty)) = (typing.subject.kind(), typing.ty()) else { return };
        let Some(scheme) =
            self.session.globals.scheme(definition, self.language).filter(|own| !own.weak.is_empty())
        else {
            return;
        };
        let mut choices = Choices::default();
        if self.types().as_instance(&scheme, ty, &[], &mut choices).is_some() {
            self.weak.extend(choices.into_iter().filter(|(variable, _)| scheme.weak.contains(variable)));
        }
    }

    /// The other's context may restate the types of definitions.
    pub(super) fn have_one_subject(&self, goal: &Typing, other: &Typing) -> bool {
        let globals = &self.session.globals;
        let type_in = |typing: &Typing, name: Symbol| {
            let defined = || Some(globals.scheme(globals.values.get(&name)?, self.language)?.ty);
            typing.written.iter().rfind(|entry| entry.name == name).map(|entry| entry.ty).or_else(defined)
        };
        let agrees = |entry: &Entry| {
            let types = type_in(goal, entry.name).zip(type_in(other, entry.name));
            types.is_some_and(|(one, other)| self.are_equivalent(one, other))
        };
        Comparison::new(self, Purpose::Typing).terms(&goal.subject, &other.subject).is_ok()
            && goal.written.iter().chain(&other.written).all(agrees)
    }
}
