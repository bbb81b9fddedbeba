//! Groups the lines of a computation into entries.
//!
//! An entry starts at an arrow, which either starts its own line or ends the line above. A line without one is more
//! of the entry before it. So both of these have three entries:
//!
//! ```text
//! (λx. x * x)              (λx. x * x) 5 →
//!    5                     5 * 5 →
//! → 5 * 5                  25
//! → 25
//! ```

use super::arrows::{Arrow, Ending, Lead, lacks_its_start};
use super::drafts::{ArrowReading, Draft};
use super::lines::{By, Line, word_by};
use super::trailing_arrow::{TermSoFar, TrailingArrow};
use crate::lexer::Dialect;
use crate::limits;

/// `text` is the plain text that the lines are in.
pub(super) fn of_steps(lines: &[Line], text: &str, dialect: &'static Dialect) -> Vec<Draft> {
    let (Some(first), Some(last)) = (lines.first(), lines.last()) else { return Vec::new() };
    // The first term has no rule, so a `by` in it is a variable.
    let has_variable_by = word_by(first.text).is_some() && !first.names_rule(By::KeywordOrName);
    let mut grouper = Grouper {
        by: if has_variable_by { By::KeywordOrName } else { By::Keyword },
        start_of_last_line: last.start,
        drafts: Vec::new(),
        term: TermSoFar::new(dialect),
        may_go_on: false,
        arrow_above: None,
    };
    for line in lines {
        limits::checkpoint();
        grouper.add_line(line, text);
    }
    let mut drafts = grouper.drafts;
    for draft in &mut drafts {
        prefer_likelier_reading(draft, text);
    }
    drafts
}

struct Grouper<'a> {
    by: By,
    start_of_last_line: usize,
    drafts: Vec<Draft>,
    /// The term of the latest entry.
    term: TermSoFar,
    /// Whether the latest entry can go on over another line. It cannot after its rule, nor if it is a gap.
    may_go_on: bool,
    /// The arrow that ended the previous line, if one did.
    arrow_above: Option<TrailingArrow<'a>>,
}

impl<'a> Grouper<'a> {
    fn add_line(&mut self, line: &Line<'a>, text: &str) {
        if self.is_last(line)
            && !self.drafts.is_empty()
            && let Some(ending) = ending_in(line, text)
        {
            self.drafts.push(Draft { lead: Lead::Ending(ending), ..Draft::of_line(line, self.by) });
        } else if self.continues_entry(line) {
            self.continue_entry(line);
        } else {
            self.start_entry(line);
        }
    }

    fn is_last(&self, line: &Line) -> bool {
        line.start == self.start_of_last_line
    }

    /// Whether the line is more of the latest entry.
    fn continues_entry(&self, line: &Line) -> bool {
        let Some(entry) = self.drafts.last() else { return false };
        if !self.may_go_on || self.arrow_above.is_some() || line.is_gap() {
            return false;
        }
        let Some(arrow) = Arrow::at_start(line.text) else { return true };
        // A long `let` may break before its `=`. Unlike the `=` of a restatement, that stands below the term and not
        // below the arrow.
        let is_bare_equals = &line.text[..arrow.length] == "=";
        let column_of_term = entry.indent + "→ ".chars().count();
        is_bare_equals && entry.lead != Lead::None && line.indent >= column_of_term
    }

    fn continue_entry(&mut self, line: &Line<'a>) {
        let line = self.take_trailing_arrow(line, 0);
        let entry = self.drafts.last_mut().expect("there is an entry to go on with");
        entry.add_line(&line, self.by);
    }

    fn start_entry(&mut self, line: &Line<'a>) {
        let arrow_above = self.arrow_above.take();
        let mut readings = self.leading_arrow(line);
        let longest = readings.pop();
        let term_start = longest.map_or(0, |arrow| arrow.length);
        self.term.clear();
        let line = self.take_trailing_arrow(line, term_start);

        let mut draft = Draft::of_line(&line, self.by);
        draft.body.start += term_start;
        draft.body.end = draft.body.end.max(draft.body.start);
        // What the line itself says comes before what the line above says about it.
        if let Some(above) = arrow_above {
            draft.lead = above.lead;
            draft.rule = draft.rule.or(above.rule);
        }
        if let Some(arrow) = longest {
            draft.lead = arrow.lead;
        }
        for shorter in readings.iter().rev() {
            let body_start = line.start + shorter.length;
            draft.other_readings.push(ArrowReading { lead: shorter.lead, body_start });
        }
        self.drafts.push(draft);
    }

    /// The ways to read the arrow that the line starts with, the shortest first.
    fn leading_arrow(&self, line: &Line) -> Vec<Arrow> {
        let readings = Arrow::readings(line.text);
        let is_restatement = readings.last().is_some_and(|arrow| arrow.lead == Lead::Restatement);
        // The first term restates nothing, so its `=` is the operator.
        if is_restatement && self.drafts.is_empty() { Vec::new() } else { readings }
    }

    /// Returns the line without the arrow at its end, and notes for the next line what that arrow was and whether
    /// the entry may go on. `term_start` is the offset in the line after its leading arrow, if it has one.
    fn take_trailing_arrow(&mut self, line: &Line<'a>, term_start: usize) -> Line<'a> {
        let arrow = TrailingArrow::find(line, term_start, self.by, &mut self.term);
        // An arrow on the last line leads nowhere. It stays in the term, for the parser to report.
        self.arrow_above = if self.is_last(line) { None } else { arrow };
        let line = match &self.arrow_above {
            Some(arrow) => arrow.before,
            None => *line,
        };
        self.may_go_on = !line.is_gap() && !line.names_rule(self.by);
        line
    }
}

/// Reads a line as `stuck`, `error` or `diverges`. The word may follow an arrow, as in `→ diverges`, unless it also
/// stands elsewhere in the text of the work, and so is a variable.
fn ending_in(line: &Line, text: &str) -> Option<Ending> {
    let mut word = line.text;
    if let Some(arrow) = Arrow::at_start(line.text) {
        word = line.text[arrow.length..].trim_start();
        if text.matches(word).count() > 1 {
            return None;
        }
    }
    match word.trim_end_matches('.').to_lowercase().as_str() {
        "stuck" => Some(Ending::Stuck),
        "error" => Some(Ending::Error),
        "diverges" => Some(Ending::Diverges),
        _ => None,
    }
}

/// The longest reading of an arrow is the likeliest, unless it leaves no term. Then the next longest takes its place.
fn prefer_likelier_reading(draft: &mut Draft, text: &str) {
    if let Some(shorter) = draft.other_readings.first_mut()
        && lacks_its_start(text[draft.body.clone()].trim())
    {
        std::mem::swap(&mut shorter.lead, &mut draft.lead);
        std::mem::swap(&mut shorter.body_start, &mut draft.body.start);
    }
}
