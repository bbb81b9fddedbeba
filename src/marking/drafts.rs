//! Groups the lines of written work into entries, which are still places in its text.

use super::Form;
use super::arrows::{Arrow, Claim, Lead, lacks_its_start};
use super::lines::{By, Line, has_judgement_sign, word_by};
use crate::lexer::{Dialect, Token, tokenize};
use crate::limits;
use std::ops::Range;

/// An entry before its abbreviations are spelled out.
pub(super) struct Draft {
    pub extent: Range<usize>,
    pub indent: usize,
    pub lead: Lead,
    pub body: Range<usize>,
    pub rule: Option<Range<usize>>,
    /// The other way to read an arrow such as `→1`: its lead, and where the body then starts.
    pub other_reading: Option<(Lead, usize)>,
}

impl Draft {
    fn of(line: &Line, by: By) -> Draft {
        let (claim, rule) = line.split_at_by(by);
        let (extent, body) = (line.start..line.end(), line.start..claim.end());
        Draft { extent, indent: line.indent, lead: Lead::None, body, rule, other_reading: None }
    }

    fn go_on_with(&mut self, line: &Line, by: By) {
        let next = Draft::of(line, by);
        self.extent.end = next.extent.end;
        self.body.end = next.body.end;
        self.rule = next.rule.or(self.rule.take());
    }
}

/// What the first lines look like.
pub(super) fn form_of(lines: &[Line], text: &str, dialect: Dialect) -> Form {
    let Some((first, rest)) = lines.split_first() else { return Form::Steps };
    if Arrow::at_start(first.text).is_some_and(|arrow| arrow.lead != Lead::Restatement) {
        return Form::Steps;
    }
    if dialect == Dialect::While && first.text.starts_with(['{', '[']) {
        return Form::Tree;
    }
    // A judgement may also break after its arrow, but then the rest of it is indented.
    let cutter = StepCutter::new(text, dialect, By::Keyword);
    if let (Some(ending), Some(second)) = (cutter.ending_of(first, first.start), rest.first())
        && !has_judgement_sign(first.text)
        && (ending.rule.is_some()
            || second.indent <= first.indent
            || cutter.ending_of(second, second.start).is_some())
    {
        return Form::Steps;
    }
    let first_arrow = rest.iter().position(|line| Arrow::at_start(line.text).is_some());
    let first_entry = &lines[..first_arrow.map_or(lines.len(), |position| position + 1)];
    let by = if first_arrow.is_some() { By::KeywordOrName } else { By::Keyword };
    let is_judgement = |line: &Line| has_judgement_sign(line.text) || line.split_at_by(by).1.is_some();
    if first_entry.iter().any(is_judgement) { Form::Tree } else { Form::Steps }
}

pub(super) fn drafts(lines: &[Line], form: Form, text: &str, dialect: Dialect) -> Vec<Draft> {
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
            StepCutter::new(text, dialect, by).cut(lines)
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
struct Ending<'a> {
    /// The line up to the arrow.
    before: Line<'a>,
    lead: Lead,
    /// What follows a `by` behind the arrow.
    rule: Option<Range<usize>>,
}

struct StepCutter<'a> {
    text: &'a str,
    dialect: Dialect,
    by: By,
    drafts: Vec<Draft>,
    /// Whether the last entry can go on over another line.
    is_open: bool,
    /// That of the line before.
    ending: Option<Ending<'a>>,
}

impl<'a> StepCutter<'a> {
    fn new(text: &'a str, dialect: Dialect, by: By) -> StepCutter<'a> {
        StepCutter { text, dialect, by, drafts: Vec::new(), is_open: false, ending: None }
    }

    fn cut(mut self, lines: &[Line<'a>]) -> Vec<Draft> {
        for (index, line) in lines.iter().enumerate() {
            limits::checkpoint();
            self.add(line, index + 1 == lines.len());
        }
        for draft in &mut self.drafts {
            prefer_likelier_reading(draft, self.text);
        }
        self.drafts
    }

    fn add(&mut self, line: &Line<'a>, is_last: bool) {
        let above = self.ending.take();
        if let Some(claim) = claim(line.text).filter(|_| is_last && !self.drafts.is_empty()) {
            self.drafts.push(Draft { lead: Lead::Claim(claim), ..Draft::of(line, self.by) });
            return;
        }
        let mut arrows = Arrow::readings(line.text);
        if self.drafts.is_empty() && arrows.last().is_some_and(|arrow| arrow.lead == Lead::Restatement) {
            arrows.clear();
        }
        let arrow = arrows.pop();
        let goes_on = above.is_none() && self.goes_on(line, arrow);
        let body_start = match self.drafts.last() {
            Some(last) if goes_on => last.body.start,
            _ => line.start + arrow.map_or(0, |arrow| arrow.length),
        };
        self.ending = self.ending_of(line, body_start).filter(|_| !is_last);
        let own = self.ending.as_ref().map_or(*line, |ending| ending.before);
        self.is_open = own.text != "?" && own.split_at_by(self.by).1.is_none();
        if let Some(last) = self.drafts.last_mut().filter(|_| goes_on) {
            return last.go_on_with(&own, self.by);
        }
        let mut draft = Draft::of(&own, self.by);
        draft.body = body_start..draft.body.end.max(body_start);
        draft.other_reading = arrows.pop().map(|shorter| (shorter.lead, line.start + shorter.length));
        if let Some(above) = above {
            draft.lead = above.lead;
            draft.rule = draft.rule.or(above.rule);
        }
        draft.lead = arrow.map_or(draft.lead, |arrow| arrow.lead);
        self.drafts.push(draft);
    }

    /// Whether a line that starts with this arrow, or with none, is more of the last entry.
    fn goes_on(&self, line: &Line, arrow: Option<Arrow>) -> bool {
        let Some(last) = self.drafts.last().filter(|_| self.is_open && line.text != "?") else {
            return false;
        };
        // A long `let` may break before its `=`.
        let is_indented_equals = line.indent > last.indent + 1 && last.lead != Lead::None;
        arrow.is_none_or(|arrow| arrow.length == "=".len() && is_indented_equals)
    }

    /// `body_start` is where the term of the line's entry starts, which may be on an earlier line.
    fn ending_of(&self, line: &Line<'a>, body_start: usize) -> Option<Ending<'a>> {
        let (without_rule, rule) = line.split_at_by(self.by);
        let (at, arrow) = Arrow::at_end(without_rule.text)?;
        let before = line.up_to(at);
        let term = self.text.get(body_start..before.end())?;
        let is_step = !term.trim().is_empty() && !awaits_arrow(term, self.dialect);
        is_step.then_some(Ending { before, lead: arrow.lead, rule })
    }
}

fn claim(text: &str) -> Option<Claim> {
    match text.trim_end_matches('.').to_lowercase().as_str() {
        "stuck" => Some(Claim::Stuck),
        "error" => Some(Claim::Error),
        "diverges" => Some(Claim::Diverges),
        _ => None,
    }
}

/// Whether an arrow after `text` would be part of the term: that of a `fun`, of a type, or in brackets.
fn awaits_arrow(text: &str, dialect: Dialect) -> bool {
    let mut depth = 0usize;
    let mut is_in_parameters = false;
    let mut is_in_type = false;
    for (token, range) in tokenize(text, dialect) {
        limits::checkpoint();
        match token {
            Token::LeftParen | Token::LeftBracket | Token::LeftBrace | Token::OpenDuplication => depth += 1,
            Token::RightParen | Token::RightBracket | Token::RightBrace | Token::CloseDuplication => {
                depth = depth.saturating_sub(1)
            }
            _ if depth > 0 || dialect == Dialect::While => {}
            Token::Lambda => is_in_parameters = true,
            Token::Word if ["fun", "lambda"].contains(&&text[range]) => is_in_parameters = true,
            Token::Colon => is_in_type = true,
            Token::Arrow => is_in_parameters = false,
            Token::Dot | Token::Equal => (is_in_parameters, is_in_type) = (false, false),
            _ => {}
        }
    }
    depth > 0 || is_in_parameters || is_in_type
}

/// The longest reading of an arrow is the likeliest, unless it leaves no term.
fn prefer_likelier_reading(draft: &mut Draft, text: &str) {
    let Some((lead, start)) = draft.other_reading else { return };
    if lacks_its_start(text[draft.body.clone()].trim()) {
        draft.other_reading = Some((draft.lead, draft.body.start));
        draft.lead = lead;
        draft.body.start = start;
    }
}
