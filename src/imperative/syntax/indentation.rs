//! Notices a command that is indented as if it were in a loop or branch that has already ended.
//!
//! ```text
//! while (x > 0) do
//!     y := y * x;
//!     x := x - 1        // This comes after the loop, and gets a warning.
//! ```
//!
//! The places in this file are offsets in the source.

use crate::lexer::{Token, Tokens};
use crate::source::{Origin, Source, Span, wording};

const TAB_WIDTH: usize = 8;

/// What the parser has seen of the layout of a phrase.
#[derive(Default)]
pub(super) struct Indentation {
    /// The bodies without brackets that have ended last, the innermost first, and where they have.
    last_bodies: Vec<Body>,
    end_of_last_bodies: usize,
    /// Where the last body in braces has ended.
    pub end_of_braces: usize,
    /// A warning has been given.
    pub misleads: bool,
    /// A word on a later line could still close one of the bodies.
    pub has_open_body: bool,
    /// One of them ends the input, and stands indented on a line of its own, as it would before such a word.
    pub has_indented_body: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Loop,
    Branch,
    Handler,
}

/// The single command that a construct governs.
pub(super) struct Body {
    role: Role,
    start_of_construct: usize,
    start: usize,
    is_first_on_line: bool,
    starts_with_brace: bool,
}

impl Body {
    /// The one that starts with the next token.
    pub fn beginning_at(tokens: &Tokens, construct: Span, role: Role) -> Body {
        Body {
            role,
            start_of_construct: tokens.source.range(construct).start,
            start: tokens.offset(),
            is_first_on_line: tokens.is_first_on_line(),
            starts_with_brace: tokens.peek() == Token::LeftBrace,
        }
    }

    /// Its column, if it has a line of its own that is indented further than that of its construct.
    fn deeper_indent(&self, source: &Source) -> Option<usize> {
        if !self.is_first_on_line {
            return None;
        }
        let indent = indent_of_line(source, self.start);
        if indent > indent_of_line(source, self.start_of_construct) { Some(indent) } else { None }
    }

    /// Whether the layout suggests that the command at this place belongs to the body.
    fn seems_to_hold(&self, command: usize, source: &Source) -> bool {
        let start_of_line = source.line_around(command).start;
        if start_of_line <= self.start_of_construct {
            return false;
        }
        let indent = indent_of_line(source, command);
        let lines_up_with_body = self.deeper_indent(source).is_some_and(|of_body| indent >= of_body);
        lines_up_with_body || (start_of_line > self.start && indent > column(source, self.start_of_construct))
    }
}

impl Indentation {
    /// Notes that a body in brackets, or between `begin` and `end`, has just been read.
    pub fn end_bracketed_body(&mut self, body: Body, tokens: &Tokens) {
        self.has_open_body = true;
        if body.starts_with_brace {
            self.end_of_braces = tokens.consumed();
        }
    }

    /// Notes that a body without brackets has just been read.
    pub fn end_bare_body(&mut self, body: Body, tokens: &Tokens) {
        self.has_open_body = true;
        if self.end_of_last_bodies != tokens.consumed() {
            self.end_of_last_bodies = tokens.consumed();
            self.last_bodies.clear();
        }
        if tokens.peek() == Token::End
            && body.role != Role::Handler
            && body.deeper_indent(&tokens.source).is_some()
        {
            self.has_indented_body = true;
        }
        self.last_bodies.push(body);
    }

    /// The warning for the command that comes next, if it needs one. The command before it has ended at `end`.
    pub fn warning_for_next(&mut self, end: usize, tokens: &Tokens) -> Option<String> {
        if self.end_of_last_bodies != end {
            return None;
        }
        let body =
            self.last_bodies.iter().find(|body| body.seems_to_hold(tokens.offset(), &tokens.source))?;
        self.misleads = true;
        Some(warning(body.role, tokens.offset(), &tokens.source))
    }
}

fn warning(role: Role, command: usize, source: &Source) -> String {
    let rest_of_line = &source.text[command..source.line_around(command).end];
    let text = wording::shorten(rest_of_line.trim_end_matches([';', ' ']), 40);
    let place = match source.origin {
        Origin::Prompt => String::new(),
        _ => format!(" in line {}", source.position(command).line),
    };
    let (body, other_remedy) = match role {
        Role::Loop => ("loop", ", or close it with `od`"),
        Role::Branch => ("branch", ", or close the `if` with `fi`"),
        Role::Handler => ("handler", ""),
    };
    format!(
        "`{text}`{place} is indented as if it were in the {body} above, but that ends after one command; \
         put the {body}'s commands in parentheses{other_remedy}"
    )
}

fn line_up_to(source: &Source, offset: usize) -> &str {
    &source.text[source.line_around(offset).start..offset]
}

/// The column of the first token on the line of `offset`.
fn indent_of_line(source: &Source, offset: usize) -> usize {
    let mut column: usize = 0;
    for blank in line_up_to(source, offset).chars().take_while(|character| character.is_whitespace()) {
        column += 1;
        if blank == '\t' {
            column = column.next_multiple_of(TAB_WIDTH);
        }
    }
    column
}

fn column(source: &Source, offset: usize) -> usize {
    indent_of_line(source, offset) + line_up_to(source, offset).trim_start().len()
}
