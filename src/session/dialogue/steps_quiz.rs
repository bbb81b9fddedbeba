//! `:quiz steps`: the user writes each next term, and it is marked as under `:check`.

use super::Response;
use super::score::Score;
use crate::marking::{self, Exercise, Form, Marking, Suggestion, UnfinishedTrace, Verdict, Work};
use crate::proof::{Style, Trace, rule_names};
use crate::session::marker::Marker;
use crate::source::{Result, wording};

pub(in crate::session) struct StepsQuiz {
    solution: Work,
    /// The first term and the steps so far, all of them right.
    lines: Vec<String>,
    /// The step that oolam would take next. `None` only once the quiz has ended.
    suggestion: Option<Suggestion>,
    score: Score,
}

/// What a quiz says becomes part of a reply, and so has no colours.
fn plain_style(marker: &Marker) -> Style {
    Style { color: false, ..marker.settings.style() }
}

impl StepsQuiz {
    pub fn new(trace: &Trace, marker: &Marker) -> Result<StepsQuiz> {
        let text = marking::of_trace(trace, UnfinishedTrace::WriteAsFarAsItGoes, plain_style(marker))?;
        let first_term = text.lines().next().unwrap_or_default().trim();
        Ok(StepsQuiz {
            solution: marker.read(&text, 1, Some(Form::Steps))?,
            lines: vec![first_term.into()],
            suggestion: None,
            score: Score::default(),
        })
    }

    pub fn begin(&mut self, marker: &Marker) -> Result<Response> {
        let instruction =
            plain_style(marker).paragraph(0, "Write each next term, or type `hint`, `show` or `quit`.");
        let marking = self.mark(&self.lines.join("\n"), marker)?;
        Ok(self.ask(marking, format!("{instruction}\n  {}", self.lines[0])))
    }

    pub fn score(&self) -> String {
        self.score.line(self.lines.len() - 1, 0)
    }

    pub fn respond(&mut self, line: &str, marker: &Marker) -> Result<Response> {
        let style = plain_style(marker);
        match line {
            "quit" => Ok(Response::last(self.score(), None)),
            "" => Ok(Response::going_on(
                style.paragraph(0, "Write the next term, or type `hint`, `show` or `quit`."),
            )),
            "hint" | "?" => Ok(self.hint(style)),
            "show" => self.show_step(marker),
            _ if marking::starts_with_step(line) => self.judge(line.into(), marker),
            _ => self.judge(format!("{} {line}", style.notation("→")), marker),
        }
    }

    fn suggestion(&self) -> &Suggestion {
        self.suggestion.as_ref().expect("the quiz goes on")
    }

    fn hint(&mut self, style: Style) -> Response {
        self.score.hints += 1;
        let axiom = self.suggestion().rules.last().expect("a step has a rule");
        Response::going_on(style.paragraph(0, &format!("Hint: the next step is at {}.", axiom.situation())))
    }

    /// Takes oolam's own step for the user.
    fn show_step(&mut self, marker: &Marker) -> Result<Response> {
        let Suggestion { state, rules } = self.suggestion();
        let step = format!("{} {state}", plain_style(marker).notation("→"));
        let shown = format!("{step}   {}", rule_names(rules));
        let entry = format!("{step}   by {}", wording::joined(rules.iter().map(|rule| rule.name()), ", "));
        let marking = self.mark_with(&entry, marker)?;
        self.score.has_slipped = true;
        Ok(self.accept(entry, marking, shown))
    }

    fn judge(&mut self, entry: String, marker: &Marker) -> Result<Response> {
        let marking = self.mark_with(&entry, marker)?;
        let feedback = marking.draw_last(plain_style(marker));
        // Each line but the first has a mark, so with the entry there are as many marks as there were lines.
        let is_one_step = marking.marks.len() == self.lines.len();
        if is_one_step && marking.marks.iter().all(|mark| mark.verdict == Verdict::Right) {
            return Ok(self.accept(entry, marking, feedback));
        }
        self.score.has_slipped = true;
        Ok(Response::going_on(feedback))
    }

    fn accept(&mut self, entry: String, marking: Marking, lead: String) -> Response {
        self.score.end_question();
        self.lines.push(entry);
        self.ask(marking, lead)
    }

    /// Marks the lines so far with `entry` below them. The last line alone would not do: in a trace of ASM, each line
    /// shows only a piece of the code.
    fn mark_with(&self, entry: &str, marker: &Marker) -> Result<Marking> {
        self.mark(&format!("{}\n{entry}", self.lines.join("\n")), marker)
    }

    fn mark(&self, text: &str, marker: &Marker) -> Result<Marking> {
        let work = marker.read(text, 1, Some(Form::Steps))?;
        let exercise = Exercise {
            solution: &self.solution,
            teachers_answer: None,
            requires_rules: false,
            allows_shortcuts: false,
            strategy: None,
        };
        marker.mark(&work, Some(exercise))
    }

    /// Shows `lead`. If the marking suggests no further step, the quiz ends.
    fn ask(&mut self, marking: Marking, lead: String) -> Response {
        self.suggestion = marking.next;
        if self.suggestion.is_some() {
            return Response::going_on(lead);
        }
        let ending =
            if marking.unfinished.is_some() { "It has no further step." } else { "That is the end." };
        Response::last(format!("{lead}\n{ending} {}", self.score()), None)
    }
}
