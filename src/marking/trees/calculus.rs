//! A system of inference rules, as the marker needs it.
//!
//! A language reads one judgement at a time, and checks one application of a rule at a time. The shape of the tree,
//! the gaps in it, the order of premises and the names of rules are the marker's business.

use super::premises::Premises;
use crate::marking::fault::{Checked, RuleWording};
use crate::marking::reading::Passage;
use crate::proof::Rule;
use crate::source::Result;

/// What a language tells the marker about its judgements and rules.
pub(crate) trait Calculus: RuleWording {
    type Judgement;

    /// Parses a judgement. `parent` is the nearest one on the way to the root that could be read.
    fn read(&mut self, text: &Passage, parent: Option<&Self::Judgement>) -> Result<Self::Judgement>;

    /// Parses what an exercise asks for. This is called before any of the work is read.
    fn read_goal(&mut self, text: &Passage) -> Result<Self::Judgement> {
        self.read(text, None)
    }

    /// The rules that the language has for judgements of this kind, such as all the rules of typing.
    fn rules(&self, judgement: &Self::Judgement) -> Vec<Rule>;

    /// Checks `judgement` as the conclusion of `rule`, and takes the premises that the rule needs.
    ///
    /// A rule may also leave information in its premises, such as the binders around their terms. They are checked
    /// later, and use it then.
    ///
    /// The marker may try several rules on one judgement, and several orders of its premises. Each try overwrites that
    /// information, so the marker makes the try that counts last.
    fn apply(
        &mut self,
        rule: Rule,
        judgement: &Self::Judgement,
        premises: &mut Premises<Self::Judgement>,
    ) -> Checked;

    /// Says that the last call of `apply` has succeeded and counts, so that what it has found out may be kept.
    fn accept(&mut self, _judgement: &Self::Judgement) {}

    /// Checks that a side condition which is written `beside` a judgement is true.
    fn side_condition(&mut self, text: &Passage, beside: &Self::Judgement) -> Checked;

    /// Whether it is a relation between types, such as `τ ≲ τ'`. The credit for proving those in a typing is capped.
    fn is_relation(&self, _judgement: &Self::Judgement) -> bool {
        false
    }

    /// Whether it only relates a type to itself. That earns nothing as a premise of a rule such as Subsume.
    fn is_trivial(&self, _judgement: &Self::Judgement) -> bool {
        false
    }

    /// Whether both ask the same question, whatever their answers, as `1 + 2 ⇓ 3` and `1 + 2 ⇓ 4` do.
    fn have_same_goal(&mut self, one: &Self::Judgement, other: &Self::Judgement) -> bool;
}
