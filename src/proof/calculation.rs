//! A chain of equations, one a line, as `:denote` shows it:
//!
//! ```text
//! given
//! start
//!   = side, remark
//!   = side
//! ```

use super::{Formula, Legend, Region, Style};

pub(crate) struct Calculation {
    /// Says what a name in `start` stands for.
    pub given: Formula,
    pub start: Formula,
    pub equations: Vec<Equation>,
    /// `max-shown` was reached. The last equation may still give the result.
    pub is_cut_off: bool,
}

/// `= side, remark`
pub(crate) struct Equation {
    pub side: Formula,
    /// Why it holds, or what a new name in it stands for.
    pub remark: Option<Formula>,
}

impl Equation {
    /// `left = side, remark`
    fn after(&self, left: &Formula) -> Formula {
        let mut line = left.clone();
        // A side that wraps is indented twice, so that it stays to the right of the `=`.
        line.open(Region::Indent).open(Region::Indent);
        line.text(" = ").enclose(Region::Group, &self.side);
        if let Some(remark) = &self.remark {
            line.text(",").gap().enclose(Region::Block, remark);
        }
        line.close().close();
        line
    }
}

impl Calculation {
    pub fn lines(&self) -> Vec<Formula> {
        let mut lines = vec![self.given.clone()];
        lines.extend(self.chain());
        lines
    }

    /// The start, and below it each equation without a left side.
    fn chain(&self) -> Vec<Formula> {
        let blank = Formula::of(" ");
        let mut chain = vec![self.start.clone()];
        chain.extend(self.equations.iter().map(|equation| equation.after(&blank)));
        chain
    }

    /// Each equation with the start as its left side, so that it stands on its own.
    pub fn whole_equations(&self) -> Vec<Formula> {
        self.equations.iter().map(|equation| equation.after(&self.start)).collect()
    }

    /// What one line needs abbreviated is abbreviated in all, and explained before the chain.
    pub fn render(&self, style: Style) -> String {
        let chain = self.chain();
        let mut legend = Legend::default();
        for line in &chain {
            legend.extend_for(line, style.width);
        }
        let mut text = vec![self.given.render_hanging(style)];
        text.extend(legend.equations_for(&chain).iter().map(|equation| equation.render(style)));
        text.extend(chain.iter().map(|line| legend.apply(line).render_hanging(style)));
        text.join("\n")
    }
}
