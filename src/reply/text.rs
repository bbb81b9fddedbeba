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
            Content::Conditions { all, .. } => {
                wording::joined(all.iter().map(|condition| condition.render(style)), "\n")
            }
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
    // The usual case of exactly one outcome needs no heading.
    let has_heading = all.len() != 1 || diverges;
    if has_heading {
        let ending = match all.len() {
            0 => "",
            1 => ":",
            _ => ", so the state stays as it was:",
        };
        lines.push(wording::counted(all.len(), "outcome") + ending);
    }
    for FinalState { state, raised } in all.iter().take(max_shown) {
        limits::checkpoint();
        let mut line = Formula::of(if has_heading { "  " } else { "" });
        if let Some(exception) = raised {
            line.text("raise ").name(*exception).text(", ");
        }
        line.append(&state.formula());
        lines.push(line.render_hanging(style));
    }
    if all.len() > max_shown {
        let more = all.len() - max_shown;
        lines.push(format!("  and {more} more; `:set max-shown {}` lists them all", all.len()));
    }
    if diverges {
        let remark = if all.is_empty() { "it runs for ever" } else { "it may also run for ever" };
        lines.push(remark.into());
    }
    lines.join("\n")
}

/// Each instruction after its position, with the colons in one column.
fn listing(code: &[Formula], style: Style) -> String {
    if code.is_empty() {
        return "[]".into();
    }
    let digits = (code.len() - 1).to_string().len();
    let mut lines = Vec::new();
    for (position, instruction) in code.iter().enumerate() {
        lines.push(format!("{position:digits$}: {}", instruction.flat(style.ascii)));
    }
    lines.join("\n")
}

fn approximations(chain: &Approximations, style: Style, max_shown: usize) -> String {
    let render = |line: &Formula| line.render_hanging(style);
    let mut lines: Vec<String> = chain.at_state().iter().map(render).collect();
    if let Limit::NotReached = chain.limit {
        lines.push(format!(
            "(still undefined; `:set max-shown {}` goes further)",
            max_shown.saturating_mul(5)
        ));
    }
    lines.extend(chain.as_functions(style).iter().map(render));
    lines.join("\n")
}
