//! Notices a command that is indented as if it were in a loop or branch that has already ended.

use super::Parser;
use crate::lexer::Token;
use crate::source::{Origin, Source, Span, wording};

#[derive(Default)]
pub(super) struct Indentation {
    /// The bodies without brackets that have ended at `end`, the innermost first.
    ended: Vec<Body>,
    end: usize,
    /// Where the last body in braces has ended.
    pub braces_end: usize,
    pub misleads: bool,
    /// A word on a later line could still close one of the bodies.
    pub has_open_body: bool,
    /// One of them stands indented on a line of its own, as before such a word.
    pub has_indented_body: bool,
}

/// The single command that a construct governs. The places are offsets.
pub(super) struct Body {
    role: &'static str,
    construct: usize,
    start: usize,
    is_first_on_line: bool,
    is_in_braces: bool,
}

/// The column of the first token on the line of `offset`, and that of `offset`.
fn columns(source: &Source, offset: usize) -> (usize, usize) {
    let before = &source.text[source.line_around(offset).start..offset];
    let rest = before.trim_start();
    let advance =
        |column: usize, blank| if blank == '\t' { (column + 1).next_multiple_of(8) } else { column + 1 };
    let indent = before[..before.len() - rest.len()].chars().fold(0, advance);
    (indent, indent + rest.len())
}

impl Body {
    /// Its column, if it has a line of its own that is indented further than that of its construct.
    fn own_indent(&self, source: &Source) -> Option<usize> {
        let indent = |offset| columns(source, offset).0;
        self.is_first_on_line.then(|| indent(self.start)).filter(|own| *own > indent(self.construct))
    }

    fn seems_to_hold(&self, command: usize, source: &Source) -> bool {
        let (line, indent) = (source.line_around(command).start, columns(source, command).0);
        line > self.construct
            && (self.own_indent(source).is_some_and(|own| indent >= own)
                || (line > self.start && indent > columns(source, self.construct).1))
    }
}

impl Parser<'_> {
    pub(super) fn begin_body(&self, construct: Span, role: &'static str) -> Body {
        let tokens = &self.tokens;
        let (construct, start) = (tokens.source.range(construct).start, tokens.offset());
        let (is_first_on_line, is_in_braces) = (tokens.is_first_on_line(), tokens.peek() == Token::LeftBrace);
        Body { role, construct, start, is_first_on_line, is_in_braces }
    }

    pub(super) fn end_body(&mut self, body: Body, is_bracketed: bool) {
        let (indentation, end) = (&mut self.indentation, self.tokens.consumed());
        indentation.has_open_body = true;
        if is_bracketed {
            indentation.braces_end = if body.is_in_braces { end } else { indentation.braces_end };
            return;
        }
        if std::mem::replace(&mut indentation.end, end) != end {
            indentation.ended.clear();
        }
        indentation.has_indented_body |= self.tokens.peek() == Token::End
            && body.role != "handler"
            && body.own_indent(&self.tokens.source).is_some();
        indentation.ended.push(body);
    }

    /// Looks at the command that comes next, after one that has ended at `end`.
    pub(super) fn check_indentation(&mut self, end: usize) {
        let (source, start) = (self.tokens.source.clone(), self.tokens.offset());
        let ended = self.indentation.ended.iter().filter(|_| self.indentation.end == end);
        let Some(role) = ended.filter(|body| body.seems_to_hold(start, &source)).map(|body| body.role).next()
        else {
            return;
        };
        let text = wording::shorten(
            source.text[start..source.line_around(start).end].trim_end_matches([';', ' ']),
            40,
        );
        let place = match source.origin {
            Origin::Prompt => String::new(),
            _ => format!(" in line {}", source.position(start).line),
        };
        let closing = match role {
            "loop" => ", or close it with `od`",
            "branch" => ", or close the `if` with `fi`",
            _ => "",
        };
        self.indentation.misleads = true;
        self.warn(format!(
            "`{text}`{place} is indented as if it were in the {role} above, but that ends after one command; \
             put the {role}'s commands in parentheses{closing}"
        ));
    }
}
