//! Finds the fenced blocks of some kinds as CommonMark does, and objects where a slip would hide one.

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};
use std::ops::Range;

/// A mistake in how a file is written. Lines count from 0.
pub(crate) struct Slip {
    pub line: usize,
    pub problem: String,
}

impl Slip {
    pub fn at(line: usize, problem: impl Into<String>) -> Slip {
        Slip { line, problem: problem.into() }
    }
}

/// A fenced block.
pub(crate) struct Block {
    pub opening_line: usize,
    /// What follows the opening fence.
    pub info: String,
    /// The lines after that one, less the margin.
    pub content: String,
    /// What puts a new line into the same lists and quotations.
    pub margin: String,
    /// Whether it has a closing fence. Only [`salvage`] returns blocks without one.
    pub is_closed: bool,
}

impl Block {
    pub fn kind(&self) -> &str {
        self.info.split_whitespace().next().unwrap_or_default()
    }

    /// The word after its kind.
    pub fn name(&self) -> &str {
        self.info.split_whitespace().nth(1).unwrap_or_default()
    }

    pub fn is_empty(&self) -> bool {
        self.content.trim().is_empty()
    }

    /// With its fences.
    pub fn lines(&self) -> Range<usize> {
        self.opening_line..self.opening_line + 1 + self.content.lines().count() + usize::from(self.is_closed)
    }

    /// Markdown takes the margin of a fence from each line that has it. If some have less, as the root of a tree
    /// may, that changes how the lines stand to each other. This takes them from `lines` again, as they were.
    pub fn keep_indentation(&mut self, lines: &[&str]) {
        let inside = &lines[self.opening_line + 1..][..self.content.lines().count()];
        if !self.margin.contains('>') && !all_have_margin(inside, &self.margin) {
            self.content = content_of(inside, &self.margin);
        }
    }
}

fn all_have_margin(lines: &[&str], margin: &str) -> bool {
    lines.iter().all(|line| line.starts_with(margin) || line.trim_matches([' ', '\t', '>']).is_empty())
}

/// The lines without the margin if they all have it, and otherwise only without the signs of its quotations.
fn content_of(lines: &[&str], margin: &str) -> String {
    let has_margin = all_have_margin(lines, margin);
    let mut content = String::new();
    for mut line in lines.iter().copied() {
        if has_margin {
            line = line.strip_prefix(margin).unwrap_or_default();
        } else {
            for _ in margin.matches('>') {
                line = line.trim_start().strip_prefix('>').unwrap_or(line);
            }
        }
        content += &line.trim_end().replace('\u{a0}', " ");
        content.push('\n');
    }
    content
}

#[derive(Default)]
pub(crate) struct Page {
    pub blocks: Vec<Block>,
    /// The lines of all fenced blocks, whatever their kind.
    pub fenced: Vec<Range<usize>>,
    /// A fence that looks left open, so that prose may have been taken for output.
    pub open_fence: Option<Slip>,
}

/// A line that looks as if it opened or closed a block.
pub(crate) struct Fence<'a> {
    pub before: &'a str,
    pub marker: &'a str,
    pub info: &'a str,
}

impl Fence<'_> {
    pub fn on(line: &str) -> Option<Fence<'_>> {
        let text = line.trim_start_matches(|c: char| c.is_ascii_digit() || " \t>-+*.)".contains(c));
        let info = text.trim_start_matches(text.chars().next().filter(|sign| "`~".contains(*sign))?);
        let (before, marker) = (&line[..line.len() - text.len()], &text[..text.len() - info.len()]);
        (marker.len() >= 3 && !info.contains('`')).then_some(Fence { before, marker, info })
    }

    /// Whether it could close a block.
    pub fn is_bare(&self) -> bool {
        self.info.trim().is_empty()
    }

    pub fn is_of(&self, kinds: &[&str]) -> bool {
        self.info.split_whitespace().next().is_some_and(|kind| kinds.contains(&kind))
    }

    fn block(&self, opening_line: usize, content: String) -> Block {
        Block { opening_line, info: self.info.into(), content, margin: self.margin(), is_closed: true }
    }

    fn margin(&self) -> String {
        let mut margin = String::new();
        for sign in self.before.chars() {
            // A quotation takes the blank after its `>` for itself.
            margin.extend((margin.ends_with('>') && !sign.is_whitespace()).then_some(' '));
            margin.push(if matches!(sign, '>' | '\t') { sign } else { ' ' });
        }
        if margin.ends_with('>') { margin + " " } else { margin }
    }
}

struct Reader<'a> {
    lines: &'a [String],
    kinds: &'a [&'a str],
    starts: Vec<usize>,
    page: Page,
}

pub(crate) fn read(lines: &[&str], kinds: &[&str]) -> Result<Page, Slip> {
    let mut lines: Vec<String> = lines.iter().map(|line| line.trim_end().replace('\u{a0}', " ")).collect();
    loop {
        let starts = lines.iter().scan(0, |next, line| Some(std::mem::replace(next, *next + line.len() + 1)));
        let mut reader = Reader { lines: &lines, kinds, starts: starts.collect(), page: Page::default() };
        let (outcome, tags) = reader.read();
        if tags.is_empty() {
            return outcome.map(|()| reader.page);
        }
        tags.into_iter().for_each(|line| lines[line] = lines[line].replacen('<', "x", 1));
    }
}

/// The blocks that a person would see, wherever they stand and whatever [`read`] objects to.
pub(crate) fn salvage(lines: &[&str], kinds: &[&str]) -> Vec<Block> {
    let fences =
        Vec::from_iter(lines.iter().enumerate().filter_map(|(at, line)| Some((at, Fence::on(line)?))));
    let mut blocks = Vec::new();
    for (position, (opening, fence)) in fences.iter().enumerate().filter(|(_, (_, fence))| fence.is_of(kinds))
    {
        let later = &fences[position + 1..];
        let mut before_next_block = later.iter().take_while(|(_, other)| !other.is_of(kinds));
        // For want of the fence that belongs to it, a block ends at the next, whatever that looks like.
        let last =
            before_next_block.find(|(_, other)| other.is_bare() && other.marker.starts_with(fence.marker));
        let last = last.or(later.first());
        let end = last.map_or(lines.len(), |(line, _)| *line);
        let content = content_of(&lines[opening + 1..end], &fence.margin());
        let is_closed = last.is_some_and(|(_, other)| other.is_bare());
        blocks.push(Block { is_closed, ..fence.block(*opening, content) });
    }
    blocks
}

impl Reader<'_> {
    /// Also returns the lines of tags such as `<details>` that run into a block, and should be read as text.
    fn read(&mut self) -> (Result<(), Slip>, Vec<usize>) {
        let text = self.lines.join("\n") + "\n";
        let mut events = Parser::new(&text).into_offset_iter();
        let (mut outcome, mut tags, mut is_explained) = (Ok(()), Vec::new(), vec![false; self.lines.len()]);
        while let Some((event, bytes)) = events.next() {
            let lines = self.lines_of(&bytes);
            match event {
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_))) => {
                    let content = events.by_ref().map_while(|(event, _)| match event {
                        Event::Text(text) => Some(text.into_string()),
                        _ => None,
                    });
                    outcome = outcome.and(self.fenced(lines.clone(), content.collect()));
                }
                Event::Start(Tag::HtmlBlock) if !is_verbatim(&text[bytes.clone()]) => {
                    tags.extend(lines.clone().any(|line| self.opens_ours(line)).then_some(lines.start));
                }
                Event::Start(Tag::HtmlBlock)
                    if text[bytes.clone()].rfind("<!--") > text[bytes].rfind("-->") =>
                {
                    if lines.clone().any(|line| self.opens_ours(line)) {
                        outcome = outcome.and(Err(Slip::at(lines.start, "this comment is never closed")));
                    }
                }
                Event::Start(Tag::CodeBlock(_) | Tag::HtmlBlock) | Event::InlineHtml(_) => {}
                _ => continue,
            }
            is_explained[lines].fill(true);
        }
        let in_prose = (0..self.lines.len()).find(|&line| !is_explained[line] && self.opens_ours(line));
        let problem = "Markdown reads this fence as part of the paragraph above; put an empty line before it";
        (outcome.and(in_prose.map_or(Ok(()), |line| Err(Slip::at(line, problem)))), tags)
    }

    fn lines_of(&self, bytes: &Range<usize>) -> Range<usize> {
        self.starts.partition_point(|&start| start <= bytes.start).saturating_sub(1)
            ..self.starts.partition_point(|&start| start < bytes.end)
    }

    fn opens_ours(&self, line: usize) -> bool {
        Fence::on(&self.lines[line]).is_some_and(|fence| fence.is_of(self.kinds))
    }

    fn fenced(&mut self, lines: Range<usize>, content: String) -> Result<(), Slip> {
        let Some(fence) = Fence::on(&self.lines[lines.start]) else { return Ok(()) };
        self.page.fenced.push(lines.clone());
        let left_open = |place: &str| Slip::at(lines.start, format!("this fence is still open {place}"));
        let mut end = lines.start + 1;
        for line in content.lines() {
            end += 1;
            let Some(inner) = Fence::on(line).filter(|inner| inner.before.trim().is_empty()) else {
                continue;
            };
            // Whoever shows a fence on purpose puts another kind, or a longer one, around it.
            if inner.is_of(self.kinds) && inner.marker.starts_with(fence.marker) {
                return Err(left_open(&format!("where line {end} starts a block")));
            } else if fence.is_of(self.kinds) && inner.marker.len() >= fence.marker.len() {
                self.page.open_fence.get_or_insert_with(|| left_open(&format!("at the fence on line {end}")));
            }
        }
        if !lines.contains(&end) || Fence::on(&self.lines[end]).is_none() {
            if fence.is_of(self.kinds) && self.lines.get(end).is_some_and(|line| !line.is_empty()) {
                return Err(left_open(&format!("where line {} leaves its list or quotation", end + 1)));
            }
            // A fence that is left open pairs up with the next, so the last one is the odd one out.
            let suspect = self.page.blocks.last().filter(|_| fence.info.is_empty());
            let problem =
                |line| format!("this fence is never closed, or the one on line {} was left open", line + 1);
            let slip = suspect
                .map_or(left_open("at the end"), |block| Slip::at(lines.start, problem(block.opening_line)));
            self.page.open_fence.get_or_insert(slip);
        }
        if fence.is_of(self.kinds) {
            self.page.blocks.push(fence.block(lines.start, content));
        }
        Ok(())
    }
}

/// Whether a block of HTML is a comment or shows its text as it is.
fn is_verbatim(html: &str) -> bool {
    let start: String = html.trim_start().chars().take(10).collect();
    ["<!", "<?", "<pre", "<script", "<style", "<textarea"]
        .iter()
        .any(|tag| start.to_lowercase().starts_with(tag))
}
