//! Names the constructs that other languages have and While lacks, in place of a bare syntax error.
//!
//! For `print x`, the message is "While has no input or output", with advice on what to do instead.

use crate::lexer::{Token, Tokens};
use crate::source::{Diagnostic, ErrorKind, Span};

#[derive(Clone, Copy)]
struct Lack {
    /// Completes "While has no …".
    what: &'static str,
    advice: &'static str,
}

const fn lack(what: &'static str, advice: &'static str) -> Lack {
    Lack { what, advice }
}

const ARRAYS: Lack = lack("arrays", "a variable holds one integer; give each element a variable of its own");
const ASSIGNMENT_OF_C: Lack = lack("assignment with `=`, as C has", "write `x := a`; `=` compares");

/// Commands of other languages, by the words that they start with.
const COMMANDS: &[(&[&str], Lack)] = &[
    (
        &["read", "readln", "input", "scan", "scanf"],
        lack("input or output", "a program starts in the session's state; `:state x = 5` gives it its input"),
    ),
    (
        &["write", "writeln", "print", "println", "printf", "output", "put"],
        lack("input or output", "a program's result is its final state; assign the value to a variable"),
    ),
    (&["array", "new", "length", "len"], ARRAYS),
    (
        &["int", "integer", "nat", "bool", "var", "let", "const", "decl", "declare", "local"],
        lack("declarations", "a variable starts as 0 and needs none; `{ var x = a; c }` makes a local one"),
    ),
    (&["break", "continue", "goto", "exit", "abort"], lack("jumps", "`raise X` leaves a `try … catch X …`")),
    (&["return"], lack("`return`", "in `whilep`, a procedure assigns to `result`")),
    (
        &["assert", "assume", "havoc", "requires", "ensures"],
        lack("commands that assert or assume", "in a triple, write an assertion `{R}` between commands"),
    ),
    (&["switch", "case", "match"], lack("`switch` or `case`", "write `if … then … else if …`")),
    (
        &["procedure", "function", "def", "void", "program", "method"],
        lack("such headings", "a program is just its commands; `proc p = c` defines a procedure"),
    ),
    (&["do"], lack("`do … while` or guarded commands", "write `repeat c until b`, or `while b do c`")),
];

/// Words of other languages that may stand anywhere.
const WORDS: &[(&[&str], Lack)] = &[
    (
        &["elif", "elsif", "elseif"],
        lack("`elif`", "write `else if`; if `fi` closes one `if`, each needs its own"),
    ),
    (
        &["endif", "endwhile", "endfor", "wend"],
        lack("such closing word", "`od` closes a loop, and `fi` an `if`"),
    ),
    (&["downto", "step", "by"], lack("`for` loop that counts down or in steps", "write it with `while`")),
];

fn look_up(table: &[(&[&str], Lack)], word: &str) -> Option<Lack> {
    for (words, lack) in table {
        if words.iter().any(|listed| listed.eq_ignore_ascii_case(word)) {
            return Some(*lack);
        }
    }
    None
}

impl Lack {
    fn error_at(self, place: Span) -> Diagnostic {
        Diagnostic::new(ErrorKind::Syntax, format!("While has no {}", self.what))
            .label(place, "here")
            .help(self.advice)
    }
}

/// The error for a call such as `print(x)`, if its name is that of a command elsewhere.
pub(super) fn command_like_call(name: &str, place: Span) -> Option<Diagnostic> {
    look_up(COMMANDS, name).map(|lack| lack.error_at(place))
}

pub(super) fn function_in_command(place: Span) -> Diagnostic {
    let advice = "a product needs its `*`; in `whilep`, `y <- call p(a)` calls a procedure";
    lack("functions in commands", advice).error_at(place)
}

/// A better error, if the parser has failed on one of these constructs. `failure` is where it has stopped, and
/// `statement_start` where the innermost command, assertion or bare expression starts.
pub(super) fn explain(error: Diagnostic, failure: &Tokens, statement_start: usize) -> Diagnostic {
    if error.kind != ErrorKind::Syntax {
        return error;
    }
    let mut statement = failure.clone();
    statement.skip_to(statement_start);
    if let Some(lack) = lack_in_statement(&mut statement, failure) {
        return lack.error_at(statement.span());
    }
    match lack_at_token(failure) {
        Some(lack) => lack.error_at(failure.span()),
        None => error,
    }
}

/// Goes by the first two tokens of the statement.
fn lack_in_statement(statement: &mut Tokens, failure: &Tokens) -> Option<Lack> {
    if statement.peek() != Token::Word {
        return None;
    }
    let second = statement.peek_at(1);
    let fails_at_its_start = failure.offset() <= statement.offset_at(1);
    let word = statement.text();
    let after_word = statement.after_next().trim_start();
    if ["++", "--", "+=", "-=", "*=", "/="].iter().any(|sign| after_word.starts_with(sign)) {
        return Some(lack("`++`, `--` or `+=`", "write `x := x + 1`"));
    }
    // At the start of a phrase, `x = 1` reads as a comparison, and only the `;` after it fails.
    if second == Token::Equal && (fails_at_its_start || failure.peek() == Token::Semicolon) {
        return Some(ASSIGNMENT_OF_C);
    }
    if !fails_at_its_start {
        return None;
    }
    match second {
        Token::LeftParen if word == "for" => {
            Some(lack("`for` loop of C's kind", "write `for i := 1 to n do c`"))
        }
        Token::Comma => Some(lack(
            "simultaneous assignment",
            "assign one variable at a time, and keep an old value in another",
        )),
        _ => look_up(COMMANDS, word).or_else(|| look_up(WORDS, word)),
    }
}

/// Goes by the token at which the parser has failed.
fn lack_at_token(tokens: &Tokens) -> Option<Lack> {
    let follows_digit = tokens.touches_previous()
        && tokens.source.text[..tokens.offset()].ends_with(|last: char| last.is_ascii_digit());
    match tokens.peek() {
        Token::LeftBracket
            if tokens.touches_previous() || tokens.source.text[..tokens.consumed()].ends_with('=') =>
        {
            Some(ARRAYS)
        }
        Token::Dot if follows_digit && tokens.rest()[1..].starts_with(|next: char| next.is_ascii_digit()) => {
            Some(lack("fractions", "its numbers are integers, and `/` rounds toward zero"))
        }
        Token::Dot if tokens.touches_previous() && tokens.rest()[1..].starts_with(char::is_alphabetic) => {
            Some(lack("records or objects", "a variable holds one integer"))
        }
        Token::Hash => Some(lack("comments with `#`", "write `// …`, `/* … */` or `(* … *)`")),
        Token::Word => look_up(WORDS, tokens.text()),
        _ => None,
    }
}
