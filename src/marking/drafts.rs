//! Groups the lines of written work into entries, which are still places in its text.

use super::Form;
use super::arrows::{Arrow, Claim, Lead, lacks_its_start};
use super::lines::{By, Line, has_judgement_sign, word_by};
use super::term_so_far::TermSoFar;
use crate::lexer::Dialect;
use crate::limits;
use std::ops::Range;

/// An entry before its abbreviations are spelled out.
pub(super) struct Draft {
    pub extent: Range<usize>,
    pub indent: usize,
    pub lead: Lead,
    pub body: Range<usize>,
    pub rule: Option<Range<usize>>,
    /// The less likely ways to read an arrow such as `→1`.
    pub other_readings: Vec<ArrowReading>,
}

#[derive(Clone, Copy)]
pub(super) struct ArrowReading {
    pub lead: Lead,
    pub body_start: usize,
}

impl Draft {
    fn of(line: &Line, by: By) -> Draft {
        let (claim, rule) = line.split_at_by(by);
        let (extent, body) = (line.start..line.end(), line.start..claim.end());
        Draft { extent, indent: line.indent, lead: Lead::None, body, rule, other_readings: Vec::new() }
    }

    fn go_on_with(&mut self, line: &Line, by: By) {
        let next = Draft::of(line, by);
        self.extent.end = next.extent.end;
        self.body.end = next.body.end;
        self.rule = next.rule.or(self.rule.take());
    }
}

/// What the first lines look like.
pub(super) fn form_of(lines: &[Line], dialect: &'static Dialect) -> Form {
    let Some((first, rest)) = lines.split_first() else { return Form::Steps };
    if Arrow::at_start(first.text).is_some_and(|arrow| arrow.lead != Lead::Restatement) {
        return Form::Steps;
    }
    if first.text.starts_with(dialect.starts_of_trees) {
        return Form::Tree;
    }
    if ends_in_arrow_of_step(first, rest.first(), dialect) {
        return Form::Steps;
    }
    let first_arrow = rest.iter().position(|line| Arrow::at_start(line.text).is_some());
    let first_entry = &lines[..first_arrow.map_or(lines.len(), |position| position + 1)];
    let by = if first_arrow.is_some() { By::KeywordOrName } else { By::Keyword };
    let is_judgement = |line: &Line| has_judgement_sign(line.text) || line.split_at_by(by).1.is_some();
    if first_entry.iter().any(is_judgement) { Form::Tree } else { Form::Steps }
}

/// A judgement may also break after its arrow. But then the rest of it is indented, and ends in no arrow itself.
fn ends_in_arrow_of_step(first: &Line, second: Option<&Line>, dialect: &'static Dialect) -> bool {
    let arrow_of = |line| TrailingArrow::of(line, 0, By::Keyword, &mut TermSoFar::new(dialect));
    let (Some(arrow), Some(second)) = (arrow_of(first), second) else { return false };
    let goes_on_with_judgement =
        second.indent > first.indent && arrow.rule.is_none() && arrow_of(second).is_none();
    !has_judgement_sign(first.text) && !goes_on_with_judgement
}

/// Students copy the line of an exercise whole, with its command.
pub(super) fn drop_command(first: &mut Line) {
    if let Some(goal) = [":verify ", ":trace "].iter().find_map(|command| first.text.strip_prefix(command)) {
        let goal = goal.trim_start();
        first.start = first.start_of(goal);
        first.text = goal;
    }
}

pub(super) fn drafts(lines: &[Line], form: Form, text: &str, dialect: &'static Dialect) -> Vec<Draft> {
    let (Some(first), Some(last)) = (lines.first(), lines.last()) else { return Vec::new() };
    match form {
        Form::Result => {
            let whole = first.start..last.end();
            vec![Draft { extent: whole.clone(), body: whole, rule: None, ..Draft::of(first, By::Keyword) }]
        }
        Form::Tree => lines_of_tree(lines),
        Form::Steps => {
            let has_variable_by =
                word_by(first.text).is_some() && first.split_at_by(By::KeywordOrName).1.is_none();
            let by = if has_variable_by { By::KeywordOrName } else { By::Keyword };
            StepCutter::new(dialect, by).cut(lines, text)
        }
    }
}

/// One draft for each line. Which of them go on with a judgement is only known once they are parsed.
fn lines_of_tree(lines: &[Line]) -> Vec<Draft> {
    let mut drafts: Vec<Draft> = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        limits::checkpoint();
        match drafts.last_mut() {
            Some(last)
                if line.text.starts_with("by ") && last.rule.is_none() && lines[index - 1].text != "?" =>
            {
                last.go_on_with(line, By::Keyword)
            }
            _ => drafts.push(Draft::of(line, By::Keyword)),
        }
    }
    drafts
}

/// An arrow at the end of a line, which leads to the entry on the next one.
struct TrailingArrow<'a> {
    /// The line up to the arrow.
    before: Line<'a>,
    lead: Lead,
    /// What follows a `by` behind the arrow.
    rule: Option<Range<usize>>,
}

impl<'a> TrailingArrow<'a> {
    /// The term goes on at the offset `start` of the line. This also adds that part of it to `term`.
    fn of(line: &Line<'a>, start: usize, by: By, term: &mut TermSoFar) -> Option<TrailingArrow<'a>> {
        let (without_rule, rule) = line.split_at_by(by);
        let text = without_rule.text.get(start..)?;
        let Some((at, arrow)) = Arrow::at_end(text) else {
            term.add(text);
            return None;
        };
        term.add(&text[..at]);
        let is_step = term.could_end_here();
        term.add(&text[at..]);
        is_step.then(|| TrailingArrow { before: line.up_to(start + at), lead: arrow.lead, rule })
    }
}

struct StepCutter<'a> {
    by: By,
    drafts: Vec<Draft>,
    /// That of the last entry.
    term: TermSoFar,
    /// Whether the last entry can go on over another line.
    is_open: bool,
    /// The arrow that ended the previous line.
    arrow_above: Option<TrailingArrow<'a>>,
}

impl<'a> StepCutter<'a> {
    fn new(dialect: &'static Dialect, by: By) -> StepCutter<'a> {
        StepCutter {
            by,
            drafts: Vec::new(),
            term: TermSoFar::new(dialect),
            is_open: false,
            arrow_above: None,
        }
    }

    fn cut(mut self, lines: &[Line<'a>], text: &str) -> Vec<Draft> {
        for (index, line) in lines.iter().enumerate() {
            limits::checkpoint();
            let is_last = index + 1 == lines.len();
            if is_last
                && index > 0
                && let Some(claim) = claim(line, text)
            {
                self.drafts.push(Draft { lead: Lead::Claim(claim), ..Draft::of(line, self.by) });
            } else if self.goes_on(line) {
                self.continue_entry(line, is_last);
            } else {
                self.start_entry(line, is_last);
            }
        }
        for draft in &mut self.drafts {
            prefer_likelier_reading(draft, text);
        }
        self.drafts
    }

    /// Whether the line is more of the last entry.
    fn goes_on(&self, line: &Line) -> bool {
        let Some(last) = self.drafts.last() else { return false };
        if !self.is_open || self.arrow_above.is_some() || line.text == "?" {
            return false;
        }
        let Some(arrow) = Arrow::at_start(line.text) else { return true };
        // A long `let` may break before its `=`, which then stands further right than the term after a `→ ` starts.
        let is_bare_equals = &line.text[..arrow.length] == "=";
        is_bare_equals && last.lead != Lead::None && line.indent > last.indent + 1
    }

    fn continue_entry(&mut self, line: &Line<'a>, is_last: bool) {
        let line = self.without_trailing_arrow(line, 0, is_last);
        self.drafts.last_mut().expect("there is an entry to go on with").go_on_with(&line, self.by);
    }

    fn start_entry(&mut self, line: &Line<'a>, is_last: bool) {
        let above = self.arrow_above.take();
        let mut arrows = Arrow::readings(line.text);
        // The first term restates nothing.
        if self.drafts.is_empty() && arrows.last().is_some_and(|arrow| arrow.lead == Lead::Restatement) {
            arrows.clear();
        }
        let arrow = arrows.pop();
        let term_start = arrow.map_or(0, |arrow| arrow.length);
        self.term.clear();
        let line = self.without_trailing_arrow(line, term_start, is_last);

        let mut draft = Draft::of(&line, self.by);
        draft.body.start += term_start;
        draft.body.end = draft.body.end.max(draft.body.start);
        draft.lead = match (arrow, &above) {
            (Some(arrow), _) => arrow.lead,
            (None, Some(above)) => above.lead,
            (None, None) => Lead::None,
        };
        draft.rule = draft.rule.or(above.and_then(|above| above.rule));
        for shorter in arrows.iter().rev() {
            draft
                .other_readings
                .push(ArrowReading { lead: shorter.lead, body_start: line.start + shorter.length });
        }
        self.drafts.push(draft);
    }

    /// Keeps the arrow for the next line. That of the last line leads nowhere, and stays for the parser to report.
    fn without_trailing_arrow(&mut self, line: &Line<'a>, term_start: usize, is_last: bool) -> Line<'a> {
        self.arrow_above = TrailingArrow::of(line, term_start, self.by, &mut self.term).filter(|_| !is_last);
        let line = self.arrow_above.as_ref().map_or(*line, |arrow| arrow.before);
        self.is_open = line.text != "?" && line.split_at_by(self.by).1.is_none();
        line
    }
}

/// The word may follow an arrow, as in `→ diverges`, unless the work also has a variable of that name.
fn claim(line: &Line, work: &str) -> Option<Claim> {
    let text = line.text[Arrow::at_start(line.text).map_or(0, |arrow| arrow.length)..].trim_start();
    if text.len() < line.text.len() && work.matches(text).count() > 1 {
        return None;
    }
    match text.trim_end_matches('.').to_lowercase().as_str() {
        "stuck" => Some(Claim::Stuck),
        "error" => Some(Claim::Error),
        "diverges" => Some(Claim::Diverges),
        _ => None,
    }
}

/// The longest reading of an arrow is the likeliest, unless it leaves no term.
fn prefer_likelier_reading(draft: &mut Draft, text: &str) {
    if let Some(shorter) = draft.other_readings.first_mut()
        && lacks_its_start(text[draft.body.clone()].trim())
    {
        std::mem::swap(&mut shorter.lead, &mut draft.lead);
        std::mem::swap(&mut shorter.body_start, &mut draft.body.start);
    }
}
