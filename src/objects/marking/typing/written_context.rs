//! Compares the context that a student wrote for a premise with the one that the rule asks for.
//!
//! A wrong context should count as one mistake, and not as one more in every line above it. So after the complaint the
//! student's version is adopted, and the lines above are checked against that.

use super::context::{Context, Entry, Role};
use crate::objects::marking::examiner::Examiner;
use crate::objects::types::{Attribute, Ty};
use crate::source::Symbol;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

pub(super) struct Reconciled {
    /// The expected context, changed to say what the student wrote.
    pub context: Context,
    /// The first difference between the two. It completes "the rule needs the premise …".
    pub complaint: Option<String>,
}

impl Examiner<'_> {
    /// Compares the two contexts name by name, and adopts each written entry that differs.
    pub(super) fn reconcile(&self, expected: Context, written: &[Entry]) -> Reconciled {
        let entries = last_entry_for_each_name(&expected, written);
        let mut context = expected;
        let mut complaint = None;
        for (name, mut entry) in entries {
            // No term can use `_`, so it does not matter what the context says about it.
            if name.is("_") {
                continue;
            }
            let hides_a_member = context.is_variable(name) && context.member_type(name).is_some();
            if hides_a_member {
                entry = self.entry_for_variable(written, name, &context);
            }
            if let Some(problem) = self.problem_with_entry(&context, name, entry) {
                complaint = complaint.or(Some(problem));
                adopt(&mut context, name, entry);
            }
        }
        Reconciled { context, complaint }
    }

    /// The entry that is meant for the variable `name`. That is the last one of this name, unless an attribute or self
    /// has the name too: oolam writes those after all variables, even after one that hides them.
    pub(super) fn entry_for_variable(
        &self,
        written: &[Entry],
        name: Symbol,
        outer: &Context,
    ) -> Option<Entry> {
        let mut entries = written.iter().rev().filter(|entry| entry.name == name);
        let last = entries.next()?;
        let last_is_member = outer.member_type(name).is_some_and(|ty| self.are_equivalent(ty, last.ty));
        match entries.next() {
            Some(second_last) if last_is_member => Some(*second_last),
            _ => Some(*last),
        }
    }

    /// What is wrong with the entry for `name`, or with its having none.
    fn problem_with_entry(&self, expected: &Context, name: Symbol, entry: Option<Entry>) -> Option<String> {
        let is_mutable = expected.attributes.get(&name).is_some_and(|attribute| attribute.is_mutable);
        let may_be_mutable = is_mutable || expected.is_undetermined(name);
        if entry.is_some_and(|entry| entry.is_mutable) && !may_be_mutable {
            return Some(format!("with `{name}` not mutable"));
        }
        match (expected_type(expected, name, entry), entry) {
            (None, None) => None,
            (Some(wanted), Some(entry)) if self.are_equivalent(wanted, entry.ty) => None,
            (Some(wanted), _) => Some(format!("with `{name}: {}` in its context", self.type_text(wanted))),
            (None, Some(_)) if expected.roles.contains_key(&name) => {
                Some(format!("under Γ*, which has no self and no attributes, so without `{name}`"))
            }
            (None, Some(_)) => Some(format!("without `{name}` in its context")),
        }
    }
}

/// Each name that is expected or written, with the last entry that counts for it.
fn last_entry_for_each_name(
    expected: &Context,
    written: &[Entry],
) -> IndexMap<Symbol, Option<Entry>, FxBuildHasher> {
    let mut entries: IndexMap<_, _, _> = expected.roles.keys().map(|name| (*name, None)).collect();
    for entry in written {
        let survives_star = expected.is_variable(entry.name) || !expected.roles.contains_key(&entry.name);
        if !entry.is_starred || survives_star {
            entries.insert(entry.name, Some(*entry));
        }
    }
    entries
}

/// The type that the entry for `name` should have. `None` if there should be no entry.
fn expected_type(expected: &Context, name: Symbol, entry: Option<Entry>) -> Option<Ty> {
    match expected.roles.get(&name)? {
        Role::Variable | Role::Undetermined => expected.variable_type(name),
        Role::This => expected.this.map(|this| this.ty),
        Role::Attribute => expected.member_type(name),
        // An outer variable of the same name may still be listed, but need not be.
        Role::Base(_) | Role::Hidden if entry.is_some() => expected.variable_type(name),
        Role::Base(_) | Role::Hidden => None,
    }
}

/// Takes the student's word for one name.
fn adopt(context: &mut Context, name: Symbol, entry: Option<Entry>) {
    let Some(entry) = entry else {
        context.roles.shift_remove(&name);
        context.variables.remove(&name);
        context.forgotten.insert(name);
        return;
    };
    match context.roles.get(&name) {
        Some(Role::This) => context.add_self(name, entry.ty),
        Some(Role::Attribute) => context.add_attribute(name, Attribute { ty: entry.ty, is_mutable: false }),
        _ => {
            context.add_variable(name, entry.ty.into());
            context.roles.insert(name, Role::Undetermined);
        }
    }
}
