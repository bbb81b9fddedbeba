//! A trace, one state below the other, with the rules of each step at the right edge.

use super::alphabet::width_in_capitals;
use super::setter::{Form, Setter, Typeset};
use super::wrapping::{self, paragraphs, wrap};
use crate::proof::layout::Line;
use crate::proof::{Formula, Legend, Style, Trace, TraceWriter, rule_names};

/// It keeps the abbreviations that a terminal of `style` has shown.
pub(crate) fn trace(trace: &Trace, style: Style, form: Form) -> Typeset {
    let states: Vec<Formula> = trace.moments.iter().map(|moment| moment.state.clone()).collect();
    let mut setter = Setter::new(form, legend_of_terminal(trace, style), &[]);
    let room = setter.line_width();
    for state in &states {
        setter.abbreviate(state, room);
    }
    let mut body = Vec::new();
    for (index, state) in states.iter().enumerate() {
        let lines = wrap(&setter.prepare(state), room);
        match trace.rules_into(index) {
            Some(rules) => body.extend(step(&lines, &rule_names(rules), room)),
            None => body.extend(paragraphs("", &lines)),
        }
        body.push("\\smallskip".into());
    }
    setter.finish("", body, &states)
}

fn legend_of_terminal(trace: &Trace, style: Style) -> Legend {
    let mut writer = TraceWriter::new(style);
    for (index, moment) in trace.moments.iter().enumerate() {
        writer.write(&moment.state, trace.rules_into(index));
    }
    writer.legend.explain(style);
    writer.legend
}

/// An arrow and the `lines` of a state. The `names` of the rules stand beside the last if they fit, and else below it.
fn step(lines: &[Line], names: &str, room: f32) -> Vec<String> {
    let mut paragraphs = paragraphs("$\\to$", lines);
    let fit_beside = lines.last().is_some_and(|line| wrapping::width(line) + width_in_capitals(names) < room);
    if fit_beside && let Some(last) = paragraphs.last_mut() {
        let before_end = last.len() - "\\par".len();
        last.insert_str(before_end, &format!("\\hfill\\textsc{{{names}}}"));
    } else {
        paragraphs.push(format!("{{\\raggedleft\\textsc{{{names}}}\\par}}"));
    }
    paragraphs
}
