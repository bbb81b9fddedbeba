//! The annotations in a term bind the student: above `λx: int. e`, the variable `x` has the type `int` and no other.
//!
//! In `auto` an annotation may be missing, or have holes as `_ → 'a` does. The student then chooses the rest.

use super::inference::Inference;
use crate::marking::{Checked, require};
use crate::objects::syntax::{Binder, TypeExpr};
use crate::objects::types::Ty;

impl Inference<'_, '_, '_> {
    /// Whether `ty` is what `written` says, for some choice of its holes. `meaning_of_self` is what `Self` stands for.
    pub fn fills(&mut self, written: &TypeExpr, ty: Ty, meaning_of_self: Option<Ty>) -> Checked<bool> {
        let mut types = self.examiner.types();
        let globals = &self.examiner.session.globals;
        let variables = &mut self.examiner.tentative_annotation_variables;
        Ok(types.fills(written, ty, meaning_of_self, variables, globals)?)
    }

    /// The student uses the type `ty` where the term has this annotation.
    pub fn check_written_type(&mut self, written: &TypeExpr, ty: Ty, meaning_of_self: Option<Ty>) -> Checked {
        let agrees = self.fills(written, ty, meaning_of_self)?;
        require(agrees, written.span(), || {
            let used = self.examiner.type_text(ty);
            format!("{} takes the type from this annotation, but you use `{used}`", self.by.name())
        })
    }

    /// The student gives `binder` the type `ty`, which its annotation has to allow if it has one.
    pub fn check_annotation(&mut self, binder: &Binder, ty: Ty) -> Checked {
        match &binder.annotation {
            Some(written) => self.check_written_type(written, ty, self.context.meaning_of_self),
            None => Ok(()),
        }
    }

    /// A parameter, the name of a `rec` and self need an annotation, unless the language guesses it.
    pub fn require_annotation(&self, binder: &Binder) -> Checked {
        require(binder.annotation.is_some() || self.system.guesses_annotations(), binder.span, || {
            format!("in `{}`, `{}` needs an annotation", self.system.language, binder.name)
        })
    }

    /// The type that `let x = e` or `val x = e` must give to `x`, where `e` has the type `actual`. `None` if the
    /// student may choose it, or a gap hides it.
    pub fn dictated_type(&mut self, binder: &Binder, actual: Option<Ty>) -> Checked<Option<Ty>> {
        if let Some(written) = &binder.annotation
            && !written.has_holes()
        {
            return Ok(Some(self.examiner.elaborate(written)?));
        }
        Ok(if self.system.guesses_annotations() { None } else { actual })
    }
}
