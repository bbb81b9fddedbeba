//! A computation as a sequence of small steps.

use super::{Cells, Formula, Legend, Rule, Style};
use crate::limits;
use crate::source::{Diagnostic, Result, wording};
use serde::{Serialize, Serializer};
use unicode_width::UnicodeWidthStr;

/// One state of a computation, with its redex marked, and what happens to it.
pub(crate) struct Moment {
    pub state: Formula,
    /// Where the state is a term with a store, the two apart.
    pub parts: Option<(Formula, Cells)>,
    pub next: Next,
}

pub(crate) enum Next {
    /// A step, named by its rules from the root down.
    Step(Vec<Rule>),
    /// As `Step`, where other steps were possible too.
    Choice(Vec<Rule>),
    Done,
    Failed(Diagnostic),
}

impl Moment {
    pub fn new(state: Formula, next: Next) -> Moment {
        Moment { state, parts: None, next }
    }

    pub fn with_store(term: Formula, store: Cells, next: Next) -> Moment {
        let parts = (!store.0.is_empty()).then(|| (term.clone(), store.clone()));
        Moment { state: store.around(term), parts, next }
    }

    pub fn rules(&self) -> Option<&[Rule]> {
        match &self.next {
            Next::Step(rules) | Next::Choice(rules) => Some(rules),
            Next::Done | Next::Failed(_) => None,
        }
    }
}

/// It is made lazily, so that it can be printed as it goes.
pub(crate) struct Trace {
    /// Never empty once unfolded. If the last one still has a step, the trace was cut off there.
    pub moments: Vec<Moment>,
    pending: Option<Box<dyn Iterator<Item = Moment>>>,
}

impl Trace {
    pub fn new(moments: impl Iterator<Item = Moment> + 'static) -> Trace {
        Trace { moments: Vec::new(), pending: Some(Box::new(moments)) }
    }

    /// Computes up to the end or `max_steps`, calling `observe` after each moment.
    pub fn unfold(&mut self, max_steps: usize, mut observe: impl FnMut(&Trace) -> Result<()>) -> Result<()> {
        for moment in self.pending.take().into_iter().flatten() {
            limits::poll()?;
            let goes_on = moment.rules().is_some() && self.moments.len() < max_steps;
            self.moments.push(moment);
            observe(self)?;
            if !goes_on {
                break;
            }
        }
        Ok(())
    }

    pub fn last(&self) -> &Moment {
        &self.moments[self.steps()]
    }

    /// Why its last state has no step, unless it is final.
    pub fn failure(&self) -> Option<&Diagnostic> {
        if let Next::Failed(error) = &self.last().next { Some(error) } else { None }
    }

    pub fn has_choices(&self) -> bool {
        self.moments.iter().any(|moment| matches!(moment.next, Next::Choice(_)))
    }

    pub fn steps(&self) -> usize {
        self.moments.len() - 1
    }

    /// The rules of the step that led to moment `index`.
    pub fn rules_into(&self, index: usize) -> Option<&[Rule]> {
        self.moments[index.checked_sub(1)?].rules()
    }
}

impl Serialize for Trace {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Step<'a> {
            rules: Vec<&'a str>,
            term: &'a Formula,
            #[serde(skip_serializing_if = "Option::is_none")]
            store: Option<&'a Cells>,
        }
        serializer.collect_seq(self.moments.windows(2).map(|pair| Step {
            rules: pair[0].rules().unwrap_or_default().iter().map(|rule| rule.name()).collect(),
            term: pair[1].parts.as_ref().map_or(&pair[1].state, |(term, _)| term),
            store: pair[1].parts.as_ref().map(|(_, store)| store),
        }))
    }
}

/// "App-Right, Op", with long runs of one rule counted, and the middle of a very long way left out.
pub(crate) fn rule_names(rules: &[Rule]) -> String {
    const KEPT: usize = 6;
    if rules.chunk_by(|a, b| a.name() == b.name()).nth(3 * KEPT).is_some() {
        let (first, last) = (rule_names(&rules[..KEPT]), rule_names(&rules[rules.len() - KEPT..]));
        return format!("{first}, ({} more), {last}", rules.len() - 2 * KEPT);
    }
    let runs = rules.chunk_by(|a, b| a.name() == b.name()).map(|run| match run.len() {
        1..=3 => wording::joined(run.iter().map(|rule| rule.name()), ", "),
        count => format!("{} ({count} times)", run[0].name()),
    });
    wording::joined(runs, ", ")
}

/// Writes a trace one moment at a time.
pub(crate) struct TraceWriter {
    pub legend: Legend,
    style: Style,
    /// Where rule names start. It only moves right, so that they line up.
    rule_column: usize,
}

impl TraceWriter {
    pub fn new(style: Style) -> TraceWriter {
        TraceWriter { legend: Legend::default(), style, rule_column: 0 }
    }

    /// The lines for `state`, which a step by `rules` led to, if any.
    pub fn write(&mut self, state: &Formula, rules: Option<&[Rule]>) -> Vec<String> {
        let style = self.style;
        let arrow = style.notation("→ ");
        let margin = " ".repeat(arrow.width());
        let inner = style.narrowed(margin.len());
        let mut names = rules.map(rule_names);
        // What never changes makes way for the names of the rules.
        let room = if names.is_some() { inner.width * 5 / 8 } else { inner.width };
        let state = self.legend.fit_background(state, room);
        let lines = self.legend.fit(&state, inner.width).lines(inner);
        let mut output = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            let lead = if index == 0 && rules.is_some() { &arrow } else { &margin };
            let marked = line.marked.clone().unwrap_or(0..0);
            let (before, redex, after) =
                (&line.text[..marked.start], &line.text[marked.clone()], &line.text[marked.end..]);
            let mut text = format!("{lead}{before}{}{after}", style.paint("1;4", redex));
            if index + 1 == lines.len() {
                let used = margin.len() + line.text.width();
                self.rule_column = self.rule_column.max((used + 4).min(style.width * 5 / 8));
                let column = self.rule_column.max(used + 2);
                if let Some(names) = names.take_if(|names| column + names.width() <= style.width) {
                    text += &format!("{}{}", " ".repeat(column - used), style.paint("36", &names));
                }
            }
            output.push(text);
            if !style.color && !redex.is_empty() {
                let underline = style.notation("‾").repeat(redex.trim_end().width());
                output.push(format!("{margin}{}{underline}", " ".repeat(before.width())));
            }
        }
        if let Some(names) = names {
            let indent = style.width.saturating_sub(names.width()).clamp(6, self.rule_column.max(6));
            output.push(style.paint("36", &wording::wrap(&" ".repeat(indent), &names, indent, style.width)));
        }
        output
    }
}
