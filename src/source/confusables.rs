//! What to say about a character that no language reads. Most are meant as another, as `×` is meant as `*`.

use super::{Diagnostic, ErrorKind, Span};
use unicode_width::UnicodeWidthChar;

/// The full-width forms of East Asian text are so far above the ASCII signs that they look like.
const FULL_WIDTH_OFFSET: u32 = 0xfee0;

pub(crate) fn unreadable(character: char, span: Span) -> Diagnostic {
    let Description { name, advice } = describe(character);
    let code = format!("U+{:04X}", character as u32);
    let message = if has_no_width(character) {
        format!("cannot read {} ({code})", name.unwrap_or("an invisible character"))
    } else if let Some(name) = name {
        format!("cannot read `{character}`, {name} ({code})")
    } else {
        format!("cannot read the character `{character}` ({code})")
    };
    Diagnostic::new(ErrorKind::Syntax, message).label(span, "here").help(advice)
}

/// Whether a terminal shows nothing for this character, so that it is no use to quote it.
pub(super) fn has_no_width(character: char) -> bool {
    const SOFT_HYPHEN: char = '\u{ad}';
    character == SOFT_HYPHEN || character.width().unwrap_or(0) == 0
}

struct Description {
    /// What the character is called, if it is a well-known one.
    name: Option<&'static str>,
    advice: String,
}

fn describe(character: char) -> Description {
    let named = |name, advice: &str| Description { name: Some(name), advice: advice.into() };
    let nameless = |advice: &str| Description { name: None, advice: advice.into() };
    let meant = |name, meant: &str| named(name, &format!("did you mean `{meant}`?"));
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
            let in_ascii = char::from((character as u32 - FULL_WIDTH_OFFSET) as u8);
            meant("a full-width sign", &in_ascii.to_string())
        }
        '"' | '“' | '”' | '„' => {
            named("a quotation mark", "there are no strings; comments are `(* … *)`")
        }
        '\'' => named("a prime", "a prime follows a name, as in `x'`, or starts a type variable"),
        '\u{fffd}' => nameless("the text was damaged by a change of encoding; type the character again"),
        '\0' => named("a null character", "is this a text file?"),
        other if has_no_width(other) => nameless("delete it; it probably came with pasted text"),
        _ => {
            nameless("delete it, or put it in a comment `(* … *)`; `:help syntax` shows what can be written")
        }
    }
}
