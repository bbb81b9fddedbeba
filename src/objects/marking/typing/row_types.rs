//! Compares the row type `φ` that a rule gives with the one that the student has written.

use super::inference::Inference;
use super::judgement::RowType;
use crate::marking::{Checked, Fault};
use crate::objects::types::{Condition, Fields, attribute_types, mutable_in_one};

impl Inference<'_, '_, '_> {
    /// The conclusion must have the row type that the rule gives. The order of its members does not matter.
    pub fn require_same_row_type(&self, given: &RowType, claimed: &RowType) -> Checked {
        if let Some(label) = mutable_in_one(&given.attributes, &claimed.attributes) {
            let mutability = if given.attributes[&label].is_mutable { "mutable" } else { "not mutable" };
            return Err(self.gives_instead(&format!("an attribute `{label}` that is {mutability}")));
        }
        let given_attributes = attribute_types(&given.attributes);
        let claimed_attributes = attribute_types(&claimed.attributes);
        self.require_same_members("attribute", &given_attributes, &claimed_attributes)?;
        self.require_same_members("method", &given.methods, &claimed.methods)
    }

    /// `noun` is what a message calls these members.
    fn require_same_members(&self, noun: &str, given: &Fields, claimed: &Fields) -> Checked {
        for (label, &given_type) in given {
            let Some(&claimed_type) = claimed.get(label) else {
                let ty = self.examiner.type_text(given_type);
                return Err(self.gives_instead(&format!("the {noun} `{label}: {ty}` too")));
            };
            if let Some(obstacle) = self.examiner.obstacle(Condition::equivalent(given_type, claimed_type)) {
                let ty = self.examiner.type_text(given_type);
                return Err(self.gives_instead(&format!("the {noun} `{label}` the type `{ty}`: {obstacle}")));
            }
        }
        match claimed.keys().find(|label| !given.contains_key(*label)) {
            Some(label) => Err(self.gives_instead(&format!("no {noun} `{label}` here"))),
            None => Ok(()),
        }
    }

    fn gives_instead(&self, what: &str) -> Fault {
        self.wrong_conclusion(format!("{} gives {what}", self.by.name()))
    }
}
