//! Marks an answer that is only a type, as in an exercise that asks for the type of a term or for a join.

use super::examiner::Examiner;
use crate::marking::{Checked, Fault, Passage, Reason};
use crate::objects::types::Ty;
use crate::source::Result;

impl Examiner<'_> {
    /// Reads a type that is no part of a judgement.
    pub(super) fn read_lone_type(&mut self, text: &Passage) -> Result<Ty> {
        self.with_own_type_variables(|examiner| examiner.read_type(text))
    }

    /// The answer may unfold a recursive type differently, and give its variables other names.
    pub(super) fn check_asked_type(&mut self, asked: Ty, answer: &Passage) -> Checked {
        let found = self.read_lone_type(answer).map_err(Fault::syntax)?;
        if self.types().are_renamings(asked, found) {
            return Ok(());
        }
        let problem = if self.is_subtype(asked, found) {
            "this type is too large: the one that is asked for is a proper subtype of it"
        } else if self.is_subtype(found, asked) {
            "this type is too small: the one that is asked for is a proper supertype of it"
        } else if self.number_of_variables(asked) > self.number_of_variables(found) {
            "the type that is asked for is more general"
        } else {
            "this is not the type that is asked for, nor a subtype or supertype of it"
        };
        Err(Reason::Result.at(answer.span(), problem))
    }

    fn number_of_variables(&self, ty: Ty) -> usize {
        self.types().variables(ty).len()
    }
}
