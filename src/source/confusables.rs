//! What to say about a character that no language reads.

use super::{Diagnostic, ErrorKind, Span};

pub(crate) fn unreadable(character: char, span: Span) -> Diagnostic {
    let (name, advice) = identify(character);
    let code = format!("U+{:04X}", character as u32);
    let message = match name {
        _ if is_invisible(character) => {
            format!("cannot read {} ({code})", name.unwrap_or("an invisible character"))
        }
        Some(name) => format!("cannot read `{character}`, {name} ({code})"),
        None => format!("cannot read the character `{character}` ({code})"),
    };
    Diagnostic::new(ErrorKind::Syntax, message).label(span, "here").help(advice)
}

pub(super) fn is_invisible(character: char) -> bool {
    character == '\u{ad}' || unicode_width::UnicodeWidthChar::width(character).unwrap_or(0) == 0
}

fn identify(character: char) -> (Option<&'static str>, String) {
    let meant = |name, meant: &str| (Some(name), format!("did you mean `{meant}`?"));
    let advise = |name, advice: &str| (name, advice.to_string());
    match character {
        '`' => meant("a quotation mark", "'"),
        '×' | '•' | '⋆' => meant("a multiplication sign", "*"),
        '÷' | '⁄' => meant("a division sign", "/"),
        '‹' | '«' => meant("an angle quotation mark", "<"),
        '›' | '»' => meant("an angle quotation mark", ">"),
        '&' => meant("an ampersand", "&&"),
        '|' => meant("a bar", "||"),
        '%' => meant("a percent sign", "mod"),
        '~' => meant("a tilde", "not"),
        '\u{ff01}'..='\u{ff5e}' => {
            meant("a full-width sign", &((character as u32 - 0xfee0) as u8 as char).to_string())
        }
        '"' | '“' | '”' | '„' => {
            advise(Some("a quotation mark"), "there are no strings; comments are `(* … *)`")
        }
        '\'' => advise(Some("a prime"), "a prime follows a name, as in `x'`, or starts a type variable"),
        '\u{fffd}' => advise(None, "the text was damaged by a change of encoding; type the character again"),
        '\0' => advise(Some("a null character"), "is this a text file?"),
        _ if is_invisible(character) => advise(None, "delete it; it probably came with pasted text"),
        _ => advise(
            None,
            "delete it, or put it in a comment `(* … *)`; `:help syntax` shows what can be written",
        ),
    }
}
