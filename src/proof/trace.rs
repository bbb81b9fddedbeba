//! A computation as a sequence of small steps, and its form in JSON.
//!
//! A family gives an iterator of [`Moment`]s, which may be endless. The session unfolds as much of it as is shown.

use super::{Cells, Formula, Rule};
use crate::limits;
use crate::source::{Diagnostic, Result, wording};
use serde::{Serialize, Serializer};

/// One state of a computation, with its redex marked, and what happens to it.
pub(crate) struct Moment {
    pub state: Formula,
    /// If the state is a term with a store, JSON has the two apart.
    pub parts: Option<Configuration>,
    pub next: Next,
}

pub(crate) struct Configuration {
    term: Formula,
    store: Cells,
}

pub(crate) enum Next {
    /// A step, named by its rules from the root down.
    Step(Vec<Rule>),
    /// As `Step`, where other steps were possible too.
    Choice(Vec<Rule>),
    /// The state is final.
    Done,
    /// The state is stuck, or a limit was reached.
    Failed(Diagnostic),
}

impl Moment {
    pub fn new(state: Formula, next: Next) -> Moment {
        Moment { state, parts: None, next }
    }

    pub fn with_store(term: Formula, store: Cells, next: Next) -> Moment {
        if store.0.is_empty() {
            return Moment::new(term, next);
        }
        let parts = Configuration { term: term.clone(), store: store.clone() };
        Moment { state: store.around(term), parts: Some(parts), next }
    }

    /// The rules of the step that leads on from here, if there is one.
    pub fn rules(&self) -> Option<&[Rule]> {
        match &self.next {
            Next::Step(rules) | Next::Choice(rules) => Some(rules),
            Next::Done | Next::Failed(_) => None,
        }
    }
}

/// A trace is computed lazily, so that it can be printed as it goes.
pub(crate) struct Trace {
    /// Never empty once unfolded. If the last one still has a step, the trace was cut off there.
    pub moments: Vec<Moment>,
    /// The moments that [`Trace::unfold`] has yet to compute.
    pending: Option<Box<dyn Iterator<Item = Moment>>>,
}

impl Trace {
    pub fn new(moments: impl Iterator<Item = Moment> + 'static) -> Trace {
        Trace { moments: Vec::new(), pending: Some(Box::new(moments)) }
    }

    /// Computes up to the end or `max_steps`, calling `observe` after each moment.
    pub fn unfold(&mut self, max_steps: usize, mut observe: impl FnMut(&Trace) -> Result<()>) -> Result<()> {
        let Some(pending) = self.pending.take() else { return Ok(()) };
        for moment in pending {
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
        let previous = index.checked_sub(1)?;
        self.moments[previous].rules()
    }
}

#[derive(Serialize)]
struct StepInJson<'a> {
    rules: Vec<&'a str>,
    term: &'a Formula,
    #[serde(skip_serializing_if = "Option::is_none")]
    store: Option<&'a Cells>,
}

impl<'a> StepInJson<'a> {
    fn between(before: &'a Moment, after: &'a Moment) -> StepInJson<'a> {
        let rules = before.rules().unwrap_or_default().iter().map(|rule| rule.name()).collect();
        match &after.parts {
            Some(Configuration { term, store }) => StepInJson { rules, term, store: Some(store) },
            None => StepInJson { rules, term: &after.state, store: None },
        }
    }
}

/// In JSON a trace is the list of its steps, each with the state that it leads to.
impl Serialize for Trace {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.moments.windows(2).map(|pair| StepInJson::between(&pair[0], &pair[1])))
    }
}

/// The rules of a step, as in "App-Right, Op". A long run of one rule is counted, and a very long list loses its middle.
pub(crate) fn rule_names(rules: &[Rule]) -> String {
    const KEPT_AT_EACH_END: usize = 6;
    const MOST_RUNS: usize = 18;
    let runs = || rules.chunk_by(|one, next| one.name() == next.name());
    if runs().count() <= MOST_RUNS {
        return wording::joined(runs().map(run_of_one_rule), ", ");
    }
    let first = rule_names(&rules[..KEPT_AT_EACH_END]);
    let last = rule_names(&rules[rules.len() - KEPT_AT_EACH_END..]);
    format!("{first}, ({} more), {last}", rules.len() - 2 * KEPT_AT_EACH_END)
}

fn run_of_one_rule(run: &[Rule]) -> String {
    match run.len() {
        1..=3 => wording::joined(run.iter().map(|rule| rule.name()), ", "),
        count => format!("{} ({count} times)", run[0].name()),
    }
}
