//! Finds the fenced blocks of some kinds as CommonMark does, and objects where a slip would hide one.
//!
//! Markdown has no errors. A fence that is left open swallows the blocks below it, and nobody is told. So each line
//! that looks as if it opened a wanted block has to be accounted for here.

use super::block::{Block, with_plain_blanks};
use super::fence::Fence;
use super::slip::Slip;
use pulldown_cmark::{CodeBlockKind, Event, OffsetIter, Parser, Tag};
use std::ops::Range;

/// What [`read`] has found.
#[derive(Default)]
pub(crate) struct Page {
    /// The blocks of the wanted kinds.
    pub blocks: Vec<Block>,
    /// The lines of all fenced blocks, whatever their kind.
    pub fenced: Vec<Range<usize>>,
    /// The first fence that looks left open. It hides no block, but prose may have been taken for its content.
    pub open_fence: Option<Slip>,
}

pub(crate) fn read(lines: &[&str], kinds: &[&str]) -> Result<Page, Slip> {
    let mut lines: Vec<String> = lines.iter().map(|line| with_plain_blanks(line)).collect();
    loop {
        let Findings { page, first_slip, tags_before_blocks } = Reader::new(&lines, kinds).read();
        if tags_before_blocks.is_empty() {
            return match first_slip {
                Some(slip) => Err(slip),
                None => Ok(page),
            };
        }
        // Without its `<`, a tag is plain text, and the next pass sees the block below it.
        for line in tags_before_blocks {
            lines[line] = lines[line].replacen('<', "x", 1);
        }
    }
}

/// The result of one pass over the text.
#[derive(Default)]
struct Findings {
    page: Page,
    first_slip: Option<Slip>,
    /// The lines of tags such as `<details>` with no empty line between them and a wanted block. CommonMark takes
    /// that block for a part of the HTML.
    tags_before_blocks: Vec<usize>,
}

struct Reader<'a> {
    lines: &'a [String],
    kinds: &'a [&'a str],
    /// The byte at which each line starts, once they are joined.
    line_starts: Vec<usize>,
    findings: Findings,
}

impl<'a> Reader<'a> {
    fn new(lines: &'a [String], kinds: &'a [&'a str]) -> Reader<'a> {
        let mut line_starts = Vec::with_capacity(lines.len());
        let mut start = 0;
        for line in lines {
            line_starts.push(start);
            start += line.len() + 1;
        }
        Reader { lines, kinds, line_starts, findings: Findings::default() }
    }

    fn read(mut self) -> Findings {
        let text = self.lines.join("\n") + "\n";
        let mut events = Parser::new(&text).into_offset_iter();
        let mut is_prose = vec![true; self.lines.len()];
        while let Some((event, bytes)) = events.next() {
            let lines = self.lines_of(&bytes);
            match event {
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_))) => {
                    let content = take_text(&mut events);
                    if let Err(slip) = self.fenced_block(lines.clone(), content) {
                        self.object(slip);
                    }
                }
                Event::Start(Tag::HtmlBlock) => self.html_block(lines.clone(), &text[bytes]),
                Event::Start(Tag::CodeBlock(CodeBlockKind::Indented)) | Event::InlineHtml(_) => {}
                _ => continue,
            }
            is_prose[lines].fill(false);
        }
        if let Some(line) =
            (0..self.lines.len()).find(|&line| is_prose[line] && self.opens_wanted_block(line))
        {
            let problem =
                "Markdown reads this fence as part of the paragraph above; put an empty line before it";
            self.object(Slip::at(line, problem));
        }
        self.findings
    }

    fn lines_of(&self, bytes: &Range<usize>) -> Range<usize> {
        let first = self.line_starts.partition_point(|&start| start <= bytes.start).saturating_sub(1);
        let end = self.line_starts.partition_point(|&start| start < bytes.end);
        first..end
    }

    fn opens_wanted_block(&self, line: usize) -> bool {
        Fence::on(&self.lines[line]).is_some_and(|fence| fence.is_of(self.kinds))
    }

    fn object(&mut self, slip: Slip) {
        if self.findings.first_slip.is_none() {
            self.findings.first_slip = Some(slip);
        }
    }

    fn note_open_fence(&mut self, slip: Slip) {
        if self.findings.page.open_fence.is_none() {
            self.findings.page.open_fence = Some(slip);
        }
    }

    /// A wanted block may stand in a closed comment or in `<pre>` on purpose. In other HTML, it is there by mistake.
    fn html_block(&mut self, lines: Range<usize>, html: &str) {
        let first_line = lines.start;
        if !lines.into_iter().any(|line| self.opens_wanted_block(line)) {
            return;
        }
        if !is_verbatim(html) {
            self.findings.tags_before_blocks.push(first_line);
        } else if ends_inside_comment(html) {
            self.object(Slip::at(first_line, "this comment is never closed"));
        }
    }

    fn fenced_block(&mut self, lines: Range<usize>, content: String) -> Result<(), Slip> {
        let opening_line = lines.start;
        let Some(opening) = Fence::on(&self.lines[opening_line]) else { return Ok(()) };
        self.findings.page.fenced.push(lines.clone());
        self.check_inner_fences(&opening, opening_line, &content)?;
        let closing_line = opening_line + 1 + content.lines().count();
        let is_closed = lines.contains(&closing_line) && Fence::on(&self.lines[closing_line]).is_some();
        if !is_closed {
            self.check_unclosed_block(&opening, opening_line, closing_line)?;
        }
        if opening.is_of(self.kinds) {
            self.findings.page.blocks.push(Block::new(&opening, opening_line, content));
        }
        Ok(())
    }

    /// A fence within a block suggests that the block was left open. Whoever shows a fence on purpose puts a longer
    /// one around it, or one of the other sign.
    fn check_inner_fences(
        &mut self,
        opening: &Fence,
        opening_line: usize,
        content: &str,
    ) -> Result<(), Slip> {
        for (offset, line) in content.lines().enumerate() {
            let Some(inner) = Fence::on(line) else { continue };
            if !inner.before.trim().is_empty() {
                continue;
            }
            let line_number = opening_line + offset + 2;
            if inner.is_of(self.kinds) && inner.marker.starts_with(opening.marker) {
                return Err(still_open(opening_line, &format!("where line {line_number} starts a block")));
            }
            if opening.is_of(self.kinds) && inner.marker.len() >= opening.marker.len() {
                self.note_open_fence(still_open(
                    opening_line,
                    &format!("at the fence on line {line_number}"),
                ));
            }
        }
        Ok(())
    }

    /// A block without a closing fence ends with the text, or with the list or quotation that it stands in.
    /// `next_line` is the first that is no longer part of it.
    fn check_unclosed_block(
        &mut self,
        opening: &Fence,
        opening_line: usize,
        next_line: usize,
    ) -> Result<(), Slip> {
        let text_goes_on = self.lines.get(next_line).is_some_and(|line| !line.is_empty());
        if opening.is_of(self.kinds) && text_goes_on {
            let place = format!("where line {} leaves its list or quotation", next_line + 1);
            return Err(still_open(opening_line, &place));
        }
        let slip = match self.findings.page.blocks.last() {
            // A fence that is left open pairs up with the next, so a bare one at the end may be innocent.
            Some(earlier) if opening.info.is_empty() => {
                let suspect = earlier.line_number();
                let problem =
                    format!("this fence is never closed, or the one on line {suspect} was left open");
                Slip::at(opening_line, problem)
            }
            _ => still_open(opening_line, "at the end"),
        };
        self.note_open_fence(slip);
        Ok(())
    }
}

fn still_open(opening_line: usize, place: &str) -> Slip {
    Slip::at(opening_line, format!("this fence is still open {place}"))
}

/// The content of the code block that has just started. This also takes the event that ends the block.
fn take_text(events: &mut OffsetIter) -> String {
    let mut content = String::new();
    while let Some((Event::Text(text), _)) = events.next() {
        content += &text;
    }
    content
}

/// Whether a block of HTML is a comment or shows its text as it is.
fn is_verbatim(html: &str) -> bool {
    let start: String = html.trim_start().chars().take(10).collect();
    let start = start.to_lowercase();
    ["<!", "<?", "<pre", "<script", "<style", "<textarea"].iter().any(|tag| start.starts_with(tag))
}

fn ends_inside_comment(html: &str) -> bool {
    let Some(opening) = html.rfind("<!--") else { return false };
    html.rfind("-->").is_none_or(|closing| closing < opening)
}
