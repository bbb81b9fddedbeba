//! Checks an entry that is justified `by side`, which has to be true but needs no derivation.
//!
//! Beside a typing it is `τ ≲ τ'`, `τ ∼ τ'`, `τ = τ'` or a look-up `Γ(x) = τ`. Beside a step or an evaluation it is
//! `m ≠ n` for two names, or a piece of arithmetic such as `1 + 2 = 3` or `1 < 2`.

use super::configuration::Configuration;
use super::examiner::Examiner;
use super::judgement::Judgement;
use super::typing::judgement::Typing;
use crate::limits::{self, Budget};
use crate::marking::{Checked, Fault, Passage, Reason, require};
use crate::objects::eval::small_step;
use crate::objects::syntax::Kind;
use crate::objects::types::Ty;

/// A side condition is a piece of arithmetic, and no program.
const MOST_STEPS: u64 = 1_000;

impl Examiner<'_> {
    pub(super) fn check_side_condition(&mut self, text: &Passage, beside: &Judgement) -> Checked {
        match beside {
            Judgement::Step(..) | Judgement::Evaluation(..) => self.check_fact_about_terms(text),
            Judgement::Typing(typing) => match text.split(&["="]) {
                Some((left, right)) => self.check_type_equation(typing, &left, &right),
                None => self.check_relation(text),
            },
            Judgement::Relation(_) => self.check_relation(text),
        }
    }

    /// `τ ≲ τ'` or `τ ∼ τ'`
    fn check_relation(&mut self, text: &Passage) -> Checked {
        let Some(claim) = self.read_claim(text) else {
            return Err(Fault::syntax(text.expected("`τ ≲ τ'`, `τ ∼ τ'` or `Γ(x) = τ`")));
        };
        let claim = claim.map_err(Fault::syntax)?;
        match self.obstacle(claim.condition) {
            None => Ok(()),
            Some(obstacle) => Err(Reason::Result.at(claim.place, obstacle)),
        }
    }

    /// `Γ(x) = τ` or `τ = τ'`
    fn check_type_equation(&mut self, beside: &Typing, left: &Passage, right: &Passage) -> Checked {
        let actual = match left.last_brackets("(", ")") {
            Some((context, name)) if !context.text().is_empty() && name.is_word() => {
                self.look_up_in_written_context(beside, &context, &name)?
            }
            _ => self.read_type(left).map_err(Fault::syntax)?,
        };
        let claimed = self.read_type(right).map_err(Fault::syntax)?;
        require(self.are_equivalent(actual, claimed), right.span(), || {
            format!("it is `{}`", self.type_text(actual))
        })
    }

    /// `Γ(x)`. A single word stands for the context of the typing beside it. The context may also be written out.
    fn look_up_in_written_context(
        &mut self,
        beside: &Typing,
        context: &Passage,
        name: &Passage,
    ) -> Checked<Ty> {
        let entries = if context.is_word() {
            beside.written_context.clone()
        } else {
            self.read_context(context).map_err(Fault::syntax)?
        };
        match entries.iter().rfind(|entry| entry.name.is(name.text())) {
            Some(entry) => Ok(entry.ty),
            None => Err(Reason::Result.at(name.span(), format!("the context has no `{}`", name.brief()))),
        }
    }

    /// `m ≠ n`, `e = e'`, or a term that comes to `true`.
    fn check_fact_about_terms(&mut self, text: &Passage) -> Checked {
        if let Some((one, other)) = text.split(&["≠", "<>", "!="])
            && one.is_word()
            && other.is_word()
        {
            return require(one.text() != other.text(), text.span(), || "these are the same".into());
        }
        // In `1 < 2 = true` the last `=` is that of the equation.
        match text.splits(&["="]).last() {
            Some((left, right)) => {
                let found = self.work_out(&left, text)?;
                let wanted = self.work_out(&right, text)?;
                self.require_same_value(&wanted, &found, text)
            }
            None => {
                let found = self.work_out(text, text)?;
                let truth = found.with(found.term.with(Kind::Bool(true)));
                self.require_same_value(&truth, &found, text)
            }
        }
    }

    /// Evaluates one side of the side condition `whole`.
    fn work_out(&mut self, side: &Passage, whole: &Passage) -> Checked<Configuration> {
        let start = self.configuration(side).map_err(Fault::syntax)?;
        let is_arithmetic = !start.term.reaches_store() && !start.term.is_body();
        require(is_arithmetic, side.span(), || "this is no piece of arithmetic".into())?;
        let setting = self.session.setting(self.language);
        let outcome = small_step::evaluate(&start.term, setting, &mut Budget::new(Some(MOST_STEPS)));
        // A limit of the whole session ends the marking. Only the budget above leaves this one entry undecided.
        limits::poll()?;
        match outcome {
            Ok(value) => Ok(start.with(value)),
            Err(error) if error.is_cutoff() => {
                let why = format!("the side condition `{}` takes too long to work out", whole.brief());
                Err(Fault::Undecided(why))
            }
            Err(error) => Err(Reason::Result.at(side.span(), error.message.clone())),
        }
    }

    fn require_same_value(
        &mut self,
        wanted: &Configuration,
        found: &Configuration,
        text: &Passage,
    ) -> Checked {
        require(self.mismatch(wanted, found, None).is_none(), text.span(), || {
            format!("it comes to `{}`", self.term_text(&found.term))
        })
    }
}
