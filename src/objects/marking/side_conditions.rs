//! What may be written `by side`: a relation of types, a look-up `Γ(x) = τ`, `m ≠ n`, or a term that is `true`.

use super::examiner::Examiner;
use super::judgement::Judgement;
use super::relations::Claim;
use super::typing::Typing;
use crate::limits::{self, Budget};
use crate::marking::{Checked, Fault, Passage, Reason, require};
use crate::objects::eval::small_step;
use crate::objects::syntax::Kind;

/// A side condition is a piece of arithmetic, and no program.
const MOST_STEPS: u64 = 1_000;

impl Examiner<'_> {
    pub(super) fn check_side_condition(&mut self, text: &Passage, beside: &Judgement) -> Checked {
        if let Judgement::Step(..) | Judgement::Evaluation(..) = beside {
            return self.check_truth(text);
        }
        if let (Judgement::Typing(typing), Some((left, ty))) = (beside, text.split(&["="])) {
            return self.check_equation(typing, &left, &ty);
        }
        let claim =
            self.read_claim(text).unwrap_or_else(|| Err(text.unlike("`τ ≲ τ'`, `τ ∼ τ'` or `Γ(x) = τ`")));
        let Claim { relation, left, right, place } = claim.map_err(Fault::syntax)?;
        self.obstacle(relation, left, right)
            .map_or(Ok(()), |obstacle| Err(Reason::Result.at(place, obstacle)))
    }

    /// `Γ(x) = τ` or `τ = τ'`
    fn check_equation(&mut self, beside: &Typing, left: &Passage, right: &Passage) -> Checked {
        let read = |examiner: &mut Self, text: &Passage| {
            examiner.type_expr(text).and_then(|ty| examiner.elaborate(&ty)).map_err(Fault::syntax)
        };
        let actual = match left
            .last_brackets("(", ")")
            .filter(|(context, name)| !context.text().is_empty() && name.is_word())
        {
            Some((context, name)) => {
                let mut entries = if context.is_word() { beside.written.clone() } else { Vec::new() };
                if !context.is_word() {
                    self.read_context(&context, &mut entries).map_err(Fault::syntax)?;
                }
                let entry = entries.iter().rfind(|entry| entry.name.is(name.text()));
                entry
                    .ok_or_else(|| {
                        Reason::Result.at(name.span(), format!("the context has no `{}`", name.brief()))
                    })?
                    .ty
            }
            None => read(self, left)?,
        };
        let claimed = read(self, right)?;
        require(self.are_equivalent(actual, claimed), right.span(), || {
            format!("it is `{}`", self.type_text(actual))
        })
    }

    fn check_truth(&mut self, text: &Passage) -> Checked {
        if let Some((one, other)) =
            text.split(&["≠", "<>", "!="]).filter(|(one, other)| one.is_word() && other.is_word())
        {
            return require(one.text() != other.text(), text.span(), || "these are the same".into());
        }
        // In `1 < 2 = true` the last `=` is the one of the page.
        let sides = text.splits(&["="]).last().map_or(vec![text.clone()], |(left, right)| vec![left, right]);
        let mut values = Vec::new();
        for side in sides {
            let state = self.configuration(&side).map_err(Fault::syntax)?;
            require(!state.term.reaches_store() && !state.term.is_body(), side.span(), || {
                "this is no piece of arithmetic".into()
            })?;
            let value = small_step::evaluate(
                &state.term,
                self.session.setting(self.language),
                &mut Budget::new(Some(MOST_STEPS)),
            );
            limits::poll()?;
            match value {
                Ok(value) => values.push(state.with(value)),
                Err(error) if error.is_cutoff() => {
                    let why = format!("the side condition `{}` takes too long to work out", text.brief());
                    return Err(Fault::Undecided(why));
                }
                Err(error) => return Err(Reason::Result.at(side.span(), error.message.clone())),
            }
        }
        let wanted =
            values.get(1).cloned().unwrap_or_else(|| values[0].with(values[0].term.with(Kind::Bool(true))));
        require(self.mismatch(&wanted, &values[0], None).is_none(), text.span(), || {
            format!("it comes to `{}`", self.term_text(&values[0].term))
        })
    }
}
