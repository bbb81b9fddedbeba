//! A chain of equations, one a line.

use super::{Formula, Legend, Region, Style};
use crate::source::wording;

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
    fn after(&self, lead: &Formula) -> Formula {
        let mut line = lead.clone();
        line.open(Region::Indent).open(Region::Indent).text(" = ").enclose(Region::Group, &self.side);
        self.remark.iter().for_each(|remark| _ = line.text(",").gap().enclose(Region::Block, remark));
        line.close().close();
        line
    }
}

impl Calculation {
    pub fn lines(&self) -> Vec<Formula> {
        let equations = self.equations.iter().map(|equation| equation.after(&Formula::of(" ")));
        [&self.given, &self.start].into_iter().cloned().chain(equations).collect()
    }

    /// Each with its left side, so that it stands on its own.
    pub fn whole_equations(&self) -> Vec<Formula> {
        self.equations.iter().map(|equation| equation.after(&self.start)).collect()
    }

    pub fn render(&self, style: Style) -> String {
        let (lines, mut legend) = (self.lines(), Legend::default());
        lines[1..].iter().for_each(|line| _ = legend.fit(&legend.apply(line), style.width));
        let chain = lines[1..].iter().map(|line| legend.apply(line).render_hanging(style));
        let names = legend.equations_for(&lines[1..]).into_iter().map(|equation| equation.render(style));
        wording::joined([self.given.render_hanging(style)].into_iter().chain(names).chain(chain), "\n")
    }
}
