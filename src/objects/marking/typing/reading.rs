//! Reads the text of a typing judgement.
//!
//! ```text
//! typing  ::= context ⊢ e :: τ | context ⊢ row :: φ             a single `:` will do for `::`
//! context ::= ∅ | item, …, item
//! item    ::= x: τ | mutable x: τ | x ↦ τ | τ/x | context* | context[context] | 'a <: τ | τ <: 'a <: τ
//! ```

use super::context::Entry;
use super::judgement::{Claimed, RowType, Typing};
use crate::limits;
use crate::marking::Passage;
use crate::objects::marking::examiner::Examiner;
use crate::objects::syntax::{
    Clause, Inherited, Kind, Member, Surroundings, Term, TypeExpr, TypeKind, Usage,
};
use crate::objects::types::{Attribute, Ty};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};
use std::cell::RefCell;

const SIGNS_OF_BOUNDS: &[&str] = &["<:", "≲"];

/// `e :: τ`, cut in two. The subject can only be parsed once it is known whether it is a row.
struct Statement {
    subject: Passage,
    claimed: ParsedType,
    type_place: Span,
}

enum ParsedType {
    Type(TypeExpr),
    Row(Vec<Member>),
}

/// Whether the text looks like a row, and not like a term.
pub(in crate::objects::marking) fn starts_row(text: &Passage) -> bool {
    let mut words = text.lexemes().map(|(_, word)| &text.text()[word]);
    match words.next() {
        Some("val" | "method" | "inherit") => true,
        Some("ε" | "eps") => words.next().is_none(),
        // `cell a = @1; …`, but not a call of a function that is named `cell`.
        Some("cell") => matches!(words.nth(1), Some("=" | ":")) && words.any(|word| word == "@"),
        _ => false,
    }
}

fn is_empty_set(text: &Passage) -> bool {
    matches!(text.text(), "∅" | "{}")
}

impl Examiner<'_> {
    pub(in crate::objects::marking) fn read_context(&mut self, text: &Passage) -> Result<Vec<Entry>> {
        let mut entries = Vec::new();
        self.read_items(text, &mut entries)?;
        Ok(entries)
    }

    fn read_items(&mut self, text: &Passage, entries: &mut Vec<Entry>) -> Result<()> {
        for item in text.items() {
            if let Some(starred) = item.strip_suffix(&["*", "⋆"]) {
                limits::deep(|| self.read_items(&starred, entries))?;
                for entry in entries.iter_mut() {
                    entry.is_starred = true;
                }
            } else if let Some((before, inside)) = item.last_brackets("[", "]") {
                limits::deep(|| {
                    self.read_items(&before, entries)?;
                    self.read_items(&inside, entries)
                })?;
            } else if !is_empty_set(&item) {
                self.read_item(&item, entries)?;
            }
        }
        Ok(())
    }

    fn read_item(&mut self, item: &Passage, entries: &mut Vec<Entry>) -> Result<()> {
        let after_mutable = item.strip_prefix(&["mutable "]);
        let is_mutable = after_mutable.is_some();
        let Some(parts) = NameAndType::find(after_mutable.as_ref().unwrap_or(item)) else {
            return self.read_bounds(item);
        };
        let name = parts.name.tokens().symbol();
        let ty = self.read_type(&parts.ty)?;
        entries.push(Entry { name, ty, is_mutable, is_starred: false });
        Ok(())
    }

    /// `'a <: τ` or `τ <: 'a <: τ'`. This makes no entry, since the variable itself remembers its bounds.
    fn read_bounds(&mut self, item: &Passage) -> Result<()> {
        let Some((first, rest)) = item.split(SIGNS_OF_BOUNDS) else {
            return Err(item.expected("an entry `x: τ` of a context"));
        };
        match rest.split(SIGNS_OF_BOUNDS) {
            Some((variable, upper)) => {
                let lower = self.parse_type(&first)?;
                self.note_bounds(Some(lower), &variable, &upper, item.span())
            }
            None => self.note_bounds(None, &first, &rest, item.span()),
        }
    }

    fn note_bounds(
        &mut self,
        lower: Option<TypeExpr>,
        name: &Passage,
        upper: &Passage,
        place: Span,
    ) -> Result<()> {
        let variable = self.parse_type(name)?;
        let upper = self.parse_type(upper)?;
        if !matches!(variable.kind(), TypeKind::Variable(_)) {
            return Err(name.expected("a type variable such as `'a`"));
        }
        // The item says the same as the type `'a where τ <: 'a <: τ'`.
        let clause = Clause { lower, variable: variable.clone(), upper: Some(upper) };
        self.elaborate(&TypeExpr::new(TypeKind::Where(variable, vec![clause]), place))?;
        Ok(())
    }

    /// Reads the `e :: τ` that follows a context.
    pub(in crate::objects::marking) fn read_typing(
        &mut self,
        written_context: Vec<Entry>,
        text: &Passage,
    ) -> Result<Typing> {
        let statement = self.cut_statement(text)?;
        let (subject, usage) = self.parse_typed_subject(&statement, &written_context)?;
        let claimed = match &statement.claimed {
            ParsedType::Row(members) => Claimed::Row(self.elaborate_row_type(members, &subject)?),
            ParsedType::Type(_) if subject.is_body() => {
                return Err(text.unreadable("the type of the empty row is `∅`"));
            }
            ParsedType::Type(ty) => Claimed::Type(self.elaborate(ty)?),
        };
        self.settle_bounds()?;
        let typing = Typing {
            written_context,
            context: RefCell::default(),
            subject,
            claimed,
            type_place: statement.type_place,
            allocating_rec: usage.allocating_rec,
        };
        self.note_weak_variables(&typing);
        Ok(typing)
    }

    /// Terms and types have colons of their own, so the cut is at the first `::` or `:` that only a type follows. If
    /// there is none, the error is that of the last `::`, or else that of the last `:`.
    fn cut_statement(&self, text: &Passage) -> Result<Statement> {
        let mut error_after_double_colon = None;
        let mut error_after_single_colon = None;
        for (subject, claimed) in text.splits(&["::", ":"]) {
            let error = match self.parse_claimed_type(&subject, &claimed) {
                Ok(parsed) => return Ok(Statement { subject, claimed: parsed, type_place: claimed.span() }),
                Err(error) => error,
            };
            let after_subject = text.text()[subject.text().len()..].trim_start();
            let is_double_colon = after_subject.starts_with("::");
            // No later cut helps if a limit has been reached, or if this is a type that the language lacks.
            let is_type_of_other_language = is_double_colon && error.kind == ErrorKind::NotInLanguage;
            if error.is_cutoff() || is_type_of_other_language {
                return Err(error);
            }
            if is_double_colon {
                error_after_double_colon = Some(error);
            } else {
                error_after_single_colon = Some(error);
            }
        }
        Err(error_after_double_colon
            .or(error_after_single_colon)
            .unwrap_or_else(|| text.expected("`e :: τ`")))
    }

    fn parse_claimed_type(&self, subject: &Passage, claimed: &Passage) -> Result<ParsedType> {
        // A lone `eps` is a variable, unless its type is that of the empty row.
        let is_variable = subject.is_word() && !is_empty_set(claimed);
        if starts_row(subject) && !is_variable && !claimed.text().is_empty() {
            self.parse(claimed, |parser| parser.row_type()).map(ParsedType::Row)
        } else {
            self.parse_type(claimed).map(ParsedType::Type)
        }
    }

    fn parse_typed_subject(&self, statement: &Statement, context: &[Entry]) -> Result<(Term, Usage)> {
        // The only row of one word is `ε`, or `eps`.
        let is_empty_row = matches!(statement.claimed, ParsedType::Row(_)) && statement.subject.is_word();
        if is_empty_row {
            return Ok((Term::new(Kind::Empty, statement.subject.span()), Usage::default()));
        }
        let names = context.iter().map(|entry| (entry.name, self.attributes_if_class(entry.ty))).collect();
        let around = Surroundings { context: Some(names), ..Surroundings::default() };
        self.parse_subject(&statement.subject, around)
    }

    /// The parser needs these to read an `inherit` from a name of this type, if that has no list of attributes.
    fn attributes_if_class(&self, ty: Ty) -> Vec<Inherited> {
        let types = self.types();
        let Some(class) = types.final_class(ty).and_then(|class| types.shape(class).as_class()) else {
            return Vec::new();
        };
        let attributes = class.attributes.iter();
        attributes
            .map(|(name, attribute)| Inherited { name: *name, is_mutable: attribute.is_mutable })
            .collect()
    }

    /// A label may stand twice, as it does for a method that is overridden, but only with one type.
    fn elaborate_row_type(&mut self, members: &[Member], row: &Term) -> Result<RowType> {
        let attributes_of_row = row.attribute_names();
        let mut row_type = RowType::default();
        for member in members {
            let name = member.label.name;
            let ty = self.elaborate(&member.ty)?;
            let is_attribute = member.is_attribute
                || (attributes_of_row.contains(&name) && can_only_be_attribute(name, members, row));
            let agrees_with_earlier = if is_attribute {
                let written = Attribute { ty, is_mutable: member.is_mutable };
                let earlier = row_type.attributes.entry(name).or_insert(written);
                earlier.is_mutable == member.is_mutable && self.are_equivalent(earlier.ty, ty)
            } else {
                let earlier = row_type.methods.entry(name).or_insert(ty);
                self.are_equivalent(*earlier, ty)
            };
            if !agrees_with_earlier {
                let message = format!("this row type gives `{name}` two types");
                return Err(Diagnostic::new(ErrorKind::Type, message).label(member.label.span, "the second"));
            }
        }
        Ok(row_type)
    }
}

/// The thesis writes no `attr`. So the name of an attribute is taken for that attribute, unless the row also has a
/// method of this name or another member is marked as the attribute.
fn can_only_be_attribute(name: Symbol, members: &[Member], row: &Term) -> bool {
    !row.defines(name) && !members.iter().any(|member| member.is_attribute && member.label.name == name)
}

/// The two parts of `x: τ`.
struct NameAndType {
    name: Passage,
    ty: Passage,
}

impl NameAndType {
    fn find(item: &Passage) -> Option<NameAndType> {
        if let Some((name, ty)) = item.split(&[":", "↦", "|->"])
            && name.is_word()
        {
            return Some(NameAndType { name, ty });
        }
        let (ty, name) = item.split(&["/"])?;
        if name.is_word() { Some(NameAndType { name, ty }) } else { None }
    }
}
