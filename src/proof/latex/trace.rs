//! A trace, one state below the other.

use super::alphabet::width_in_capitals;
use super::setter::{self, Form, MARGIN, Setter, Typeset};
use crate::proof::{Formula, Style, Trace, TraceWriter, rule_names};

/// It keeps the abbreviations that a terminal of `style` has shown.
pub(crate) fn trace(trace: &Trace, style: Style, form: Form) -> Typeset {
    let states: Vec<Formula> = trace.moments.iter().map(|moment| moment.state.clone()).collect();
    let mut writer = TraceWriter::new(style);
    states.iter().enumerate().for_each(|(index, state)| _ = writer.write(state, trace.rules_into(index)));
    writer.legend.explain(style);

    let (mut setter, mut output) = (Setter::new(form, writer.legend, &[]), Vec::new());
    let room = setter.page() - MARGIN;
    states.iter().for_each(|state| setter.abbreviate(state, room));
    for (index, state) in states.iter().enumerate() {
        let lines = setter::lines(&setter.prepare(state), room);
        output.extend(setter::paragraphs(if index == 0 { "" } else { "$\\to$" }, &lines));
        if let Some(names) = trace.rules_into(index).map(rule_names) {
            let beside =
                lines.last().is_some_and(|line| setter::width(line) + width_in_capitals(&names) < room);
            let last = output.pop_if(|_| beside).unwrap_or_default();
            output.push(match last.strip_suffix("\\par") {
                Some(last) => format!("{last}\\hfill\\textsc{{{names}}}\\par"),
                None => format!("{{\\raggedleft\\textsc{{{names}}}\\par}}"),
            });
        }
        output.push("\\smallskip".into());
    }
    setter.finish("", output, &states)
}
