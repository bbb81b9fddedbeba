//! Names the constructs that other languages have and While lacks, in place of a bare syntax error.

use crate::lexer::{Token, Tokens};
use crate::source::{Diagnostic, ErrorKind, Span};

#[derive(Clone, Copy)]
struct Lack {
    what: &'static str,
    advice: &'static str,
}

const fn lack(what: &'static str, advice: &'static str) -> Lack {
    Lack { what, advice }
}

const ARRAYS: Lack = lack("arrays", "a variable holds one integer; give each element a variable of its own");
const ASSIGNMENT_OF_C: Lack = lack("assignment with `=`, as C has", "write `x := a`; `=` compares");

/// By the word that they start with.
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

/// By a word that may stand anywhere.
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
    table
        .iter()
        .find(|(words, _)| words.iter().any(|own| own.eq_ignore_ascii_case(word)))
        .map(|(_, lack)| *lack)
}

impl Lack {
    fn at(self, place: Span) -> Diagnostic {
        Diagnostic::new(ErrorKind::Syntax, format!("While has no {}", self.what))
            .label(place, "here")
            .help(self.advice)
    }
}

/// For `name(…)`, where there is no such function.
pub(super) fn called(name: &str, place: Span, is_in_command: bool) -> Option<Diagnostic> {
    let functions = lack(
        "functions in commands",
        "a product needs its `*`; in `whilep`, `y <- call p(a)` calls a procedure",
    );
    look_up(COMMANDS, name).or(is_in_command.then_some(functions)).map(|lack| lack.at(place))
}

/// A better error, if the parser has failed at `tokens` for one of these constructs. `statement` is where the
/// innermost command, assertion or bare expression starts.
pub(super) fn explain(error: Diagnostic, tokens: &Tokens, statement: usize) -> Diagnostic {
    if error.kind != ErrorKind::Syntax {
        return error;
    }
    let mut start = tokens.clone();
    start.skip_to(statement);
    let by_start = by_start(&mut start, tokens).map(|lack| lack.at(start.span()));
    by_start.or_else(|| by_token(tokens).map(|lack| lack.at(tokens.span()))).unwrap_or(error)
}

fn by_start(start: &mut Tokens, failed: &Tokens) -> Option<Lack> {
    let (second, fails_early) = (start.peek_at(1), failed.offset() <= start.offset_at(1));
    let (word, after) = (start.text(), start.after_next());
    let changes_itself =
        ["++", "--", "+=", "-=", "*=", "/="].iter().any(|sign| after.trim_start().starts_with(sign));
    match second {
        _ if start.peek() != Token::Word => None,
        _ if changes_itself => Some(lack("`++`, `--` or `+=`", "write `x := x + 1`")),
        Token::Equal if fails_early || failed.peek() == Token::Semicolon => Some(ASSIGNMENT_OF_C),
        _ if !fails_early => None,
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

fn by_token(tokens: &Tokens) -> Option<Lack> {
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
