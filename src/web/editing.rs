//! Colours and completions for the page's text fields. They come from oolam's own lexer and session, so they agree
//! with the terminal's.

use super::protocol::{Completion, ShadedText, utf16_length};
use crate::lexer::{self, Shade};
use crate::session::Session;

/// `before` is the line up to the cursor.
pub(super) fn complete(session: &mut Session, before: &str) -> Completion {
    let completion = session.complete(before);
    Completion { start: utf16_length(&before[..completion.start]), candidates: completion.candidates }
}

/// `while`, if the line is `:lang while`.
pub(super) fn name_after_lang(line: &str) -> Option<&str> {
    line.strip_prefix(":lang ").map(str::trim)
}

/// Colours a text. It starts in the language of the session, and each `:lang` line starts a section in another.
pub(super) fn shades(session: &mut Session, text: &str) -> Vec<ShadedText> {
    let mut shades = Vec::new();
    let mut section = String::new();
    let mut section_start = 0;
    for line in text.split_inclusive('\n') {
        section += line;
        if let Some(name) = name_after_lang(line)
            && let Ok(language) = session.find_language(name)
        {
            shades.extend(shades_of_section(session, &section, section_start));
            section_start += utf16_length(&section);
            section.clear();
            session.settings.switch_to(language);
        }
    }
    shades.extend(shades_of_section(session, &section, section_start));
    shades
}

/// `section_start` is the place of the section in the whole text.
fn shades_of_section(session: &mut Session, section: &str, section_start: usize) -> Vec<ShadedText> {
    let lexemes: Vec<_> = lexer::tokenize(section, session.dialect()).collect();
    let mut shades = Vec::new();
    // The end of the previous lexeme, both ways: the lexer counts bytes, and the page UTF-16 units.
    let mut previous_end_in_bytes = 0;
    let mut previous_end = section_start;
    for (index, (_, range)) in lexemes.iter().enumerate() {
        let from = previous_end + utf16_length(&section[previous_end_in_bytes..range.start]);
        let to = from + utf16_length(&section[range.clone()]);
        if let Some(shade) = Shade::of(section, &lexemes, index, session.family().keywords()) {
            shades.push(ShadedText { from, to, shade });
        }
        previous_end_in_bytes = range.end;
        previous_end = to;
    }
    shades
}
