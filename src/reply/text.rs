//! An answer as the terminal shows it.

use super::{Approximations, Content, FinalState, Limit, Ruling, Valuation, Verdict};
use crate::limits;
use crate::proof::{Formula, Style};
use crate::source::wording;

impl Content {
    /// Empty for a trace, which a `TraceWriter` writes as it unfolds.
    pub fn text(&self, style: Style, max_shown: usize) -> String {
        match self {
            Content::Nothing | Content::Trace(_) => String::new(),
            Content::Notice(text) | Content::Prose(text) => text.clone(),
            Content::Binding(binding) => binding.line.render(style),
            Content::Term(shown) | Content::Type { shown, .. } => shown.render_hanging(style),
            Content::Ruling(ruling) => ruling.text(style),
            Content::State(state) => state.formula().render_hanging(style),
            Content::Outcomes { all, diverges } => outcomes(all, *diverges, style, max_shown),
            Content::Code(code) => listing(code, style),
            Content::Conditions { all, .. } => wording::joined(all.iter().map(|one| one.render(style)), "\n"),
            Content::Approximations(chain) => approximations(chain, style, max_shown),
            Content::Calculation(calculation, _) => calculation.render(style),
            Content::Derivation(root, _) => root.render(style),
            Content::Marking(marking) => marking.draw(style),
            Content::Graph(graph) => graph.to_dot(style.ascii),
        }
    }
}

impl Ruling {
    fn text(&self, style: Style) -> String {
        let word = self.verdict.word();
        match (self.verdict, &self.reason) {
            (Verdict::Proved { conditions }, _) => {
                format!("{word} ({})", wording::counted(conditions, "condition"))
            }
            (_, Some(reason)) => format!("{word}\n{}", style.paragraph(2, reason)),
            (_, None) => word.into(),
        }
    }
}

impl Valuation {
    fn formula(&self) -> Formula {
        Formula::mapping(&self.0, usize::MAX, |(name, value), out| {
            out.name(*name).text(" ↦ ").literal(value.clone());
        })
    }
}

fn outcomes(all: &[FinalState], diverges: bool, style: Style, max_shown: usize) -> String {
    let mut lines = Vec::new();
    if all.len() != 1 || diverges {
        let ending = match all.len() {
            0 => "",
            1 => ":",
            _ => ", so the state stays as it was:",
        };
        lines.push(wording::counted(all.len(), "outcome") + ending);
    }
    let indent = if lines.is_empty() { "" } else { "  " };
    for FinalState { state, raised } in all.iter().take(max_shown) {
        limits::checkpoint();
        let mut line = Formula::of(indent);
        raised.iter().for_each(|exception| _ = line.text("raise ").name(*exception).text(", "));
        lines.push(line.append(&state.formula()).render_hanging(style));
    }
    if let Some(more @ 1..) = all.len().checked_sub(max_shown) {
        lines.push(format!("  and {more} more; `:set max-shown {}` lists them all", all.len()));
    }
    lines.extend(
        diverges.then(|| if all.is_empty() { "it runs for ever" } else { "it may also run for ever" }.into()),
    );
    lines.join("\n")
}

fn listing(code: &[Formula], style: Style) -> String {
    let digits = code.len().saturating_sub(1).to_string().len();
    let line = |(position, instruction): (usize, &Formula)| {
        format!("{position:digits$}: {}", instruction.flat(style.ascii))
    };
    if code.is_empty() { "[]".into() } else { wording::joined(code.iter().enumerate().map(line), "\n") }
}

fn approximations(chain: &Approximations, style: Style, max_shown: usize) -> String {
    let rendered = |lines: Vec<Formula>| lines.into_iter().map(move |line| line.render_hanging(style));
    let cut_off = matches!(chain.limit, Limit::NotReached)
        .then(|| format!("(still undefined; `:set max-shown {}` goes further)", max_shown.saturating_mul(5)));
    wording::joined(
        rendered(chain.at_state()).chain(cut_off).chain(rendered(chain.as_functions(style))),
        "\n",
    )
}
