//! The answer of `:fix`: the chain `Fⁿ(⊥)` at one state, and its first links as functions.

use crate::proof::{Formula, Region, Style};
use unicode_width::UnicodeWidthStr;

pub(crate) struct Approximations {
    /// The states that `Fⁿ(⊥)` hands to `⊥`, for n = 0, 1, …
    pub pending: Vec<Formula>,
    pub limit: Limit,
    /// The cases in which `F¹(⊥)`, `F²(⊥)`, … are defined.
    pub functions: Vec<Vec<Case>>,
    /// The body of the loop, if the cases call it `c`.
    pub body: Option<Formula>,
}

pub(crate) enum Limit {
    Defined(Formula),
    /// The last pending state has come up before.
    Undefined,
    NotReached,
}

/// `value, if condition`
pub(crate) struct Case {
    pub value: Formula,
    /// `None` if it is the only case, and always holds.
    pub condition: Option<Formula>,
}

fn link(n: usize) -> Formula {
    Formula::of("F^").integer(&n.into()).text("(⊥)").clone()
}

impl Approximations {
    pub fn at_state(&self) -> Vec<Formula> {
        let mut lines =
            vec![Formula::of("σ = ").append(&self.pending[0]).clone(), link(0).text("(σ) = ⊥").clone()];
        let undefined = self.pending.iter().zip(0..).skip(1);
        lines
            .extend(undefined.map(|(state, n)| link(n).text("(σ) = ⊥(").append(state).text(") = ⊥").clone()));
        lines.extend(match &self.limit {
            Limit::Defined(state) => Some(link(self.pending.len()).text("(σ) = ").append(state).clone()),
            Limit::Undefined => {
                Some(Formula::of("the state repeats, so the fixed point is ⊥ there: FIX(F)(σ) = ⊥"))
            }
            Limit::NotReached => None,
        });
        lines
    }

    /// Each function with its cases, `⊥` among them.
    fn cases(&self) -> impl Iterator<Item = (Formula, Vec<[Formula; 2]>)> {
        std::iter::once(&[][..]).chain(self.functions.iter().map(Vec::as_slice)).enumerate().map(
            |(n, cases)| {
                let when = |condition: &Formula| Formula::of("if ").append(condition).clone();
                let row =
                    |case: &Case| [case.value.clone(), case.condition.as_ref().map(when).unwrap_or_default()];
                let is_total = cases.iter().any(|case| case.condition.is_none());
                let rest = [
                    Formula::of("⊥"),
                    if cases.is_empty() { Formula::default() } else { Formula::of("otherwise") },
                ];
                (
                    link(n).text(" = λσ.").clone(),
                    cases.iter().map(row).chain((!is_total).then_some(rest)).collect(),
                )
            },
        )
    }

    /// One case a line: in columns if they fit, else below the function's name.
    pub fn as_functions(&self, Style { width: room, ascii, .. }: Style) -> Vec<Formula> {
        let width = |formula: &Formula| formula.flat(ascii).width();
        let padded = |mut line: Formula, column: usize| {
            (width(&line)..column).for_each(|_| _ = line.text(" "));
            line
        };
        let mut lines = Vec::new();
        for (head, rows) in self.cases() {
            let [values, conditions] =
                [0, 1].map(|column| rows.iter().map(|row| width(&row[column])).max().unwrap_or(0));
            let fits = width(&head) + values + 3 + conditions <= room;
            lines.extend((!fits).then(|| head.clone()));
            for (index, [value, condition]) in rows.into_iter().enumerate() {
                let mut line = if fits && index == 0 {
                    head.clone()
                } else {
                    padded(Formula::default(), if fits { 1 + width(&head) } else { 2 })
                };
                line.text_if(fits && index == 0, " ");
                if condition.is_empty() {
                    line.append(&value);
                } else {
                    line.open(Region::Indent)
                        .open(Region::Indent)
                        .append(&padded(value, if fits { values } else { 0 }));
                    line.text(" ").gap().enclose(Region::Block, &condition).close().close();
                }
                lines.push(line);
            }
        }
        lines.extend(self.body.iter().map(|body| Formula::of("where c = ").append(body).clone()));
        lines
    }

    /// One function a line.
    pub fn equations(&self) -> Vec<Formula> {
        let equation = |(mut line, rows): (Formula, Vec<[Formula; 2]>)| {
            for (index, [value, condition]) in rows.iter().enumerate() {
                line.text_if(index > 0, ";")
                    .text(" ")
                    .append(value)
                    .text_if(!condition.is_empty(), " ")
                    .append(condition);
            }
            line
        };
        self.cases().map(equation).collect()
    }
}
