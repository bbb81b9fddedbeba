//! The answer of `:fix`. The meaning of a loop is the limit of the chain `F⁰(⊥)`, `F¹(⊥)`, `F²(⊥)`, …, where
//! `Fⁿ(⊥)` is defined on the states from which the loop ends within n tests of its condition.
//!
//! The answer shows that chain at one state, and then its first links as functions that are defined by cases.

use crate::proof::{Formula, Region, Style};
use unicode_width::UnicodeWidthStr;

/// The blanks in a row: one after the head of the function, and two between the value and the condition.
const BLANKS_IN_A_ROW: usize = 3;

pub(crate) struct Approximations {
    /// The states that `Fⁿ(⊥)` hands to `⊥`, for n = 0, 1, …
    pub pending: Vec<Formula>,
    pub limit: Limit,
    /// The cases in which `F¹(⊥)`, `F²(⊥)`, … are defined.
    pub functions: Vec<Vec<Case>>,
    /// The body of the loop, if the cases call it `c`.
    pub body: Option<Formula>,
}

/// What the chain comes to at the state.
pub(crate) enum Limit {
    /// The loop ends in this state.
    Defined(Formula),
    /// The last pending state has come up before.
    Undefined,
    /// `max-shown` was reached first.
    NotReached,
}

/// `value, if condition`
pub(crate) struct Case {
    pub value: Formula,
    /// `None` if it is the only case, and always holds.
    pub condition: Option<Formula>,
}

impl Approximations {
    /// `σ = …`, and then a line `Fⁿ(⊥)(σ) = …` for each n.
    pub fn at_state(&self) -> Vec<Formula> {
        let mut given = Formula::of("σ = ");
        given.append(&self.pending[0]);
        let mut lines = vec![given];
        for (n, state) in self.pending.iter().enumerate() {
            let mut line = link(n);
            if n == 0 {
                line.text("(σ) = ⊥");
            } else {
                line.text("(σ) = ⊥(").append(state).text(") = ⊥");
            }
            lines.push(line);
        }
        match &self.limit {
            Limit::Defined(state) => {
                let mut line = link(self.pending.len());
                line.text("(σ) = ").append(state);
                lines.push(line);
            }
            Limit::Undefined => {
                lines.push(Formula::of("the state repeats, so the fixed point is ⊥ there: FIX(F)(σ) = ⊥"));
            }
            Limit::NotReached => {}
        }
        lines
    }

    /// The functions, with a line for each case.
    pub fn as_functions(&self, style: Style) -> Vec<Formula> {
        let mut lines: Vec<Formula> = self.tables().iter().flat_map(|table| table.lines(style)).collect();
        if let Some(body) = &self.body {
            let mut line = Formula::of("where c = ");
            line.append(body);
            lines.push(line);
        }
        lines
    }

    /// The functions, each on one line.
    pub fn equations(&self) -> Vec<Formula> {
        self.tables().iter().map(Table::on_one_line).collect()
    }

    /// `F⁰(⊥)`, which is defined nowhere, and then the others.
    fn tables(&self) -> Vec<Table> {
        let mut tables = vec![Table::new(0, &[])];
        for (index, cases) in self.functions.iter().enumerate() {
            tables.push(Table::new(index + 1, cases));
        }
        tables
    }
}

/// `Fⁿ(⊥)`
fn link(n: usize) -> Formula {
    let mut link = Formula::of("F^");
    link.integer(&n.into()).text("(⊥)");
    link
}

/// One function with all of its cases, that of `⊥` among them.
struct Table {
    /// `Fⁿ(⊥) = λσ.`
    head: Formula,
    rows: Vec<Row>,
}

struct Row {
    value: Formula,
    /// `if …` or `otherwise`. It is empty if the row always applies.
    condition: Formula,
}

impl Table {
    fn new(n: usize, cases: &[Case]) -> Table {
        let mut head = link(n);
        head.text(" = λσ.");
        let mut rows: Vec<Row> = cases.iter().map(Row::of).collect();
        let is_total = cases.iter().any(|case| case.condition.is_none());
        if !is_total {
            let condition = if cases.is_empty() { Formula::default() } else { Formula::of("otherwise") };
            rows.push(Row { value: Formula::of("⊥"), condition });
        }
        Table { head, rows }
    }

    /// The rows stand in columns beside the head if they fit, and else below it.
    fn lines(&self, style: Style) -> Vec<Formula> {
        let head_width = width(&self.head, style);
        let values_width = self.rows.iter().map(|row| width(&row.value, style)).max().unwrap_or(0);
        let conditions_width = self.rows.iter().map(|row| width(&row.condition, style)).max().unwrap_or(0);
        let mut lines = Vec::new();
        if head_width + values_width + BLANKS_IN_A_ROW + conditions_width <= style.width {
            for row in &self.rows {
                let lead = if lines.is_empty() { self.head.clone() } else { Formula::default() };
                lines.push(row.after(padded(lead, head_width + 1, style), values_width, style));
            }
        } else {
            lines.push(self.head.clone());
            for row in &self.rows {
                lines.push(row.after(padded(Formula::default(), 2, style), 0, style));
            }
        }
        lines
    }

    fn on_one_line(&self) -> Formula {
        let mut line = self.head.clone();
        for (index, row) in self.rows.iter().enumerate() {
            line.text_if(index > 0, ";").text(" ").append(&row.value);
            line.text_if(!row.condition.is_empty(), " ").append(&row.condition);
        }
        line
    }
}

impl Row {
    fn of(case: &Case) -> Row {
        let mut condition = Formula::default();
        if let Some(claim) = &case.condition {
            condition.text("if ").append(claim);
        }
        Row { value: case.value.clone(), condition }
    }

    /// Adds the row to `line`. If a condition follows, the value takes at least `value_width` columns.
    fn after(&self, mut line: Formula, value_width: usize, style: Style) -> Formula {
        if self.condition.is_empty() {
            line.append(&self.value);
            return line;
        }
        // A row that wraps is indented twice, so that it stands out from the next row.
        line.open(Region::Indent).open(Region::Indent);
        line.append(&padded(self.value.clone(), value_width, style));
        line.text(" ").gap().enclose(Region::Block, &self.condition);
        line.close().close();
        line
    }
}

fn width(formula: &Formula, style: Style) -> usize {
    formula.flat(style.ascii).width()
}

/// `formula`, filled up with blanks to so many columns.
fn padded(mut formula: Formula, columns: usize, style: Style) -> Formula {
    for _ in width(&formula, style)..columns {
        formula.text(" ");
    }
    formula
}
