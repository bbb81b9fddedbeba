//! Cuts written work into entries.
//!
//! ```text
//! work  ::= (steps | tree) [where NAME = text ⏎ …]
//! steps ::= term ⏎ ((→ | →* | =) term [by RULE, …] | ?) ⏎ … [stuck | error | diverges]
//! tree  ::= judgement by (RULE | side | ?) ⏎ tree …, indented further | ?
//! ```

use super::abbreviations::{Speller, Spelling};
use super::{Fault, Passage};
use crate::lexer::{Dialect, Token, continues_name, tokenize};
use crate::limits;
use crate::source::Result;
use std::{ops::Range, rc::Rc};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    Steps,
    Tree,
    /// A type or a triple, which is one entry however it is laid out.
    Result,
}

/// What an entry of steps starts with, or is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lead {
    None,
    Step,
    Steps,
    Restatement,
    Claim(Claim),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Claim {
    Stuck,
    Error,
    Diverges,
}

pub(super) struct Entry<Text = Passage> {
    /// In the work, from its lead to its rule.
    pub extent: Range<usize>,
    pub indent: usize,
    pub lead: Lead,
    pub body: Text,
    /// What follows `by`.
    pub rule: Option<Text>,
}

pub(crate) struct Work {
    pub(super) text: Rc<str>,
    pub(super) first_line: usize,
    pub form: Form,
    pub(super) entries: Vec<Entry>,
    pub(super) spelling: Spelling,
    /// A fault of the `where` lines, which leaves the entries without a meaning.
    pub(super) slip: Option<(Range<usize>, Fault)>,
}

/// One that is not empty.
#[derive(Clone, Copy)]
struct Line<'a> {
    text: &'a str,
    start: usize,
    indent: usize,
}

/// Signs that a judgement has once at most, and a term never.
const JUDGEMENT_SIGNS: [&str; 7] = ["⊢", "▷", "|- ", "⇓", "≲", "∼", "✓"];

impl Entry {
    pub fn is_gap(&self) -> bool {
        self.body.text() == "?"
    }

    pub fn is_by(&self, word: &str) -> bool {
        self.rule.as_ref().is_some_and(|rule| rule.text().eq_ignore_ascii_case(word))
    }
}

impl Work {
    /// Without a `form`, the first entry decides.
    pub fn read(text: &str, first_line: usize, dialect: Dialect, form: Option<Form>) -> Result<Work> {
        let blanked = without_comments(text, dialect);
        let lines = lines(&blanked);
        let legend =
            |line: &Line| line.text.strip_prefix("where ").is_some_and(|rest| definition(rest).is_some());
        let (lines, legend) = lines.split_at(lines.iter().position(legend).unwrap_or(lines.len()));
        let form = form.unwrap_or_else(|| form_of(lines, dialect));
        let mut speller = Speller::new(&blanked, dialect, &definitions(legend))?;
        let mut spelled = Vec::new();
        for Entry { extent, indent, lead, body, rule } in entries(lines, form) {
            let (body, rule) = (speller.add(body)?, rule.map(|rule| speller.add_verbatim(rule)));
            spelled.push(Entry { extent, indent, lead, body, rule });
        }
        let (slip, spelling) = (speller.slip.take(), speller.finish());
        let finished = |Entry { extent, indent, lead, body, rule }: Entry<Range<usize>>| {
            let (body, rule) = (spelling.passage(body), rule.map(|rule| spelling.passage(rule)));
            Entry { extent, indent, lead, body, rule }
        };
        let entries = spelled.into_iter().map(finished).collect();
        Ok(Work { text: text.into(), first_line, form, entries, spelling, slip })
    }

    pub fn passages(&self) -> impl Iterator<Item = &Passage> {
        self.entries.iter().map(|entry| &entry.body)
    }

    /// The first line of steps that looks like an entry but for its arrow, and so is part of the one before.
    pub(super) fn loose_line(&self) -> Option<usize> {
        let loose_in = |entry: &Entry| {
            let is_loose = |line: &Line| line.indent <= entry.indent && !line.text.starts_with("by ");
            lines(&self.text[entry.extent.clone()])
                .into_iter()
                .skip(1)
                .find(is_loose)
                .map(|line| entry.extent.start + line.start)
        };
        Some(self.first_line + self.text[..self.entries.iter().find_map(loose_in)?].matches('\n').count())
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty() && self.slip.is_none()
    }
}

/// Every byte keeps its place.
fn without_comments(text: &str, dialect: Dialect) -> String {
    let mut bytes = text.as_bytes().to_vec();
    let may_have_one = ["(*", "--", "//", "/*"].iter().any(|opening| text.contains(opening));
    for (token, range) in tokenize(text, dialect).take_while(|_| may_have_one) {
        limits::checkpoint();
        if token == Token::Comment {
            bytes[range].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
        }
    }
    String::from_utf8(bytes).expect("whole characters were replaced")
}

/// The width of some indentation.
pub(super) fn columns(margin: &str) -> usize {
    margin.chars().fold(0, |column, blank| if blank == '\t' { column / 4 * 4 + 4 } else { column + 1 })
}

fn lines(text: &str) -> Vec<Line<'_>> {
    let mut next = 0;
    let line = |whole: &str| {
        limits::checkpoint();
        let margin = &whole[..whole.len() - whole.trim_start().len()];
        let indent = columns(margin);
        let start = next + margin.len();
        next += whole.len();
        Line { text: &text[start..start + whole.trim().len()], start, indent }
    };
    text.split_inclusive('\n').map(line).filter(|line| !line.text.is_empty()).collect()
}

impl Line<'_> {
    fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// Where a tail of the line starts.
    fn start_of(&self, tail: &str) -> usize {
        self.end() - tail.len()
    }

    /// With its length.
    fn lead(&self) -> (Lead, usize) {
        let many = ["→*", "->*", "⟶*", "→∗", "↠", "-->*", "=>*", "⇒*"].map(|sign| (sign, Lead::Steps));
        let one = ["→β", "→", "->", "⟶", "-->", "=>", "⇒"].map(|sign| (sign, Lead::Step));
        let mut signs =
            many.into_iter().chain(one).chain([("=", Lead::Restatement), ("≡", Lead::Restatement)]);
        signs
            .find(|(sign, _)| self.text.starts_with(sign))
            .map_or((Lead::None, 0), |(sign, lead)| (lead, sign.len()))
    }

    /// Where its `by` stands. If that word `is_name` too, only a rule's capital letter tells the two apart.
    fn by(&self, is_name: bool) -> Option<usize> {
        let at = word_by(self.text)?;
        let names = self.text[at + "by".len()..].trim();
        let is_plain = names.chars().all(|sign| sign.is_alphanumeric() || "-_'’′″”,()? ".contains(sign));
        (is_plain && (!is_name || names.starts_with(|first: char| first.is_uppercase() || first == '?')))
            .then_some(at)
    }
}

/// The last one.
pub(super) fn word_by(text: &str) -> Option<usize> {
    let stands_alone = |at: &usize| {
        !text[..*at].ends_with(|sign| continues_name(sign) || sign == '#')
            && !text[at + 2..].starts_with(continues_name)
    };
    text.rmatch_indices("by").map(|(at, _)| at).find(stands_alone)
}

fn form_of(lines: &[Line], dialect: Dialect) -> Form {
    let is_judgement =
        |line: &Line| line.by(true).is_some() || JUDGEMENT_SIGNS.iter().any(|sign| line.text.contains(sign));
    let has_arrows = lines.iter().skip(1).any(|line| line.lead().0 != Lead::None);
    let mut first =
        lines.iter().enumerate().take_while(|(index, line)| *index == 0 || line.lead().0 == Lead::None);
    let is_tree = match lines.first() {
        Some(line) if matches!(line.lead().0, Lead::Step | Lead::Steps) => false,
        Some(line) if dialect == Dialect::While && line.text.starts_with(['{', '[']) => true,
        _ => first.any(|(_, line)| is_judgement(line) || (!has_arrows && line.by(false).is_some())),
    };
    if is_tree { Form::Tree } else { Form::Steps }
}

fn entries(lines: &[Line], form: Form) -> Vec<Entry<Range<usize>>> {
    let mut entries: Vec<Entry<Range<usize>>> = Vec::new();
    let by_is_name = form == Form::Steps && lines.first().is_some_and(|line| word_by(line.text).is_some());
    // The first line of the entry in hand, while that may go on.
    let mut open: Option<&Line> = None;
    for (index, line) in lines.iter().enumerate() {
        limits::checkpoint();
        let (lead, length) = match (form, line.text.trim_end_matches('.').to_lowercase().as_str()) {
            (Form::Tree | Form::Result, _) => (Lead::None, 0),
            _ if index == 0 && line.lead().0 == Lead::Restatement => (Lead::None, 0),
            _ if index == 0 || index + 1 < lines.len() => line.lead(),
            (_, "stuck") => (Lead::Claim(Claim::Stuck), 0),
            (_, "error") => (Lead::Claim(Claim::Error), 0),
            (_, "diverges") => (Lead::Claim(Claim::Diverges), 0),
            _ => line.lead(),
        };
        let goes_on = open.zip(entries.last()).is_some_and(|(first, entry)| match (form, lead) {
            (Form::Result, _) => true,
            _ if line.text == "?" => false,
            (Form::Tree, _) => {
                line.text.starts_with("by ") || (line.indent > first.indent && !first.is_like(line))
            }
            (_, Lead::None) => true,
            (_, Lead::Claim(_)) => false,
            _ => entry.lead != Lead::None && line.indent > first.indent + 1 && lead == Lead::Restatement,
        });
        if !goes_on {
            let (extent, body) = (line.start..line.start, line.start + length..line.end());
            entries.push(Entry { extent, indent: line.indent, lead, body, rule: None });
            open = Some(line);
        }
        let entry = entries.last_mut().expect("the first line starts one");
        let by = line.by(by_is_name).filter(|_| form != Form::Result).map(|at| line.start + at);
        (entry.extent.end, entry.body.end) = (line.end(), by.unwrap_or(line.end()));
        entry.rule = by.map(|at| at + "by".len()..line.end());
        open = open.filter(|_| by.is_none() && (form == Form::Result || line.text != "?"));
    }
    entries
}

impl Line<'_> {
    /// Whether both are judgements, so that the first has just lost its `by`.
    fn is_like(&self, next: &Line) -> bool {
        let is_triple = |line: &Line| line.text.starts_with('{') && line.text.matches('}').count() > 1;
        JUDGEMENT_SIGNS.iter().any(|sign| self.text.contains(sign) && next.text.contains(sign))
            || (is_triple(self) && self.text.ends_with('}') && is_triple(next))
    }
}

/// The name and the text of `NAME = text`.
fn definition(text: &str) -> Option<[&str; 2]> {
    let text = text.trim_start();
    let rest = text.trim_start_matches(continues_name);
    let meaning = rest.trim_start().strip_prefix(['=', '≡']).filter(|meaning| !meaning.starts_with('='))?;
    (rest.len() < text.len()).then_some([text, meaning.trim_start()])
}

fn definitions(lines: &[Line]) -> Vec<[Range<usize>; 2]> {
    let (mut all, mut column): (Vec<[Range<usize>; 2]>, _) = (Vec::new(), 0);
    for line in lines {
        let announced = ["where ", "and "].iter().find_map(|word| definition(line.text.strip_prefix(word)?));
        match (
            announced.or_else(|| definition(line.text).filter(|_| line.indent <= column + 2)),
            all.last_mut(),
        ) {
            (Some([from_name, meaning]), _) => {
                let name =
                    line.start_of(from_name)..line.start_of(from_name.trim_start_matches(continues_name));
                column = line.indent + name.start - line.start;
                all.push([name, line.start_of(meaning)..line.end()]);
            }
            (None, Some([_, meaning])) => meaning.end = line.end(),
            (None, None) => {}
        }
    }
    all
}
