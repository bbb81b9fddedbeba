//! A written typing judgement: `Γ ⊢ e :: τ` for a term, or `Γ ⊢ r :: φ` for a row.

use super::context::{Context, Entry};
use crate::objects::marking::examiner::Examiner;
use crate::objects::marking::sameness::{Comparison, Purpose};
use crate::objects::syntax::Term;
use crate::objects::types::{Attributes, ClassType, Fields, Ty};
use crate::source::{Span, Symbol};
use std::{cell::RefCell, rc::Rc};

pub(in crate::objects::marking) struct Typing {
    /// `Γ` as the student wrote it.
    pub written_context: Vec<Entry>,
    /// `Γ` as the rules see it. The rule that takes this judgement as a premise stores it here.
    pub(super) context: RefCell<Option<Rc<Context>>>,
    /// The term or row.
    pub(super) subject: Term,
    pub(super) claimed: Claimed,
    /// Where the claimed type is written.
    pub(super) type_place: Span,
    /// If the subject has a `rec` that would make new cells each time that it is unfolded, the body of that.
    pub(super) allocating_rec: Option<Span>,
}

/// What stands behind the `::`.
pub(super) enum Claimed {
    Type(Ty),
    Row(RowType),
}

/// The type `φ` of a row.
#[derive(Clone, Default)]
pub(super) struct RowType {
    pub attributes: Attributes,
    pub methods: Fields,
}

impl RowType {
    /// The `φ` of `ζ(τ : φ)`.
    pub fn of_class(class: &ClassType) -> RowType {
        RowType { attributes: Attributes::clone(&class.attributes), methods: Fields::clone(&class.methods) }
    }
}

impl Typing {
    /// The claimed type, if the subject is a term.
    pub(super) fn ty(&self) -> Option<Ty> {
        if let Claimed::Type(ty) = self.claimed { Some(ty) } else { None }
    }

    /// The claimed type, if the subject is a row.
    pub(super) fn row_type(&self) -> Option<&RowType> {
        if let Claimed::Row(row) = &self.claimed { Some(row) } else { None }
    }

    /// The last entry for this name in the written context.
    pub(super) fn written_entry(&self, name: Symbol) -> Option<&Entry> {
        self.written_context.iter().rfind(|entry| entry.name == name)
    }

    pub(super) fn set_context(&self, context: Context) {
        self.context.replace(Some(Rc::new(context)));
    }
}

impl Examiner<'_> {
    /// Whether both are about the same term in the same context. One may also list the types of top-level definitions.
    pub(in crate::objects::marking) fn have_one_subject(&self, one: &Typing, other: &Typing) -> bool {
        if Comparison::new(self, Purpose::Typing).terms(&one.subject, &other.subject).is_err() {
            return false;
        }
        let mut entries = one.written_context.iter().chain(&other.written_context);
        entries.all(|entry| self.agree_on_name(one, other, entry.name))
    }

    fn agree_on_name(&self, one: &Typing, other: &Typing, name: Symbol) -> bool {
        match (self.type_of_name(one, name), self.type_of_name(other, name)) {
            (Some(one), Some(other)) => self.are_equivalent(one, other),
            _ => false,
        }
    }

    /// The type that the written context gives to a name, or else the type of its top-level definition.
    fn type_of_name(&self, typing: &Typing, name: Symbol) -> Option<Ty> {
        if let Some(entry) = typing.written_entry(name) {
            return Some(entry.ty);
        }
        let globals = &self.session.globals;
        let definition = globals.values.get(&name)?;
        globals.scheme(definition, self.language).map(|scheme| scheme.ty)
    }
}
