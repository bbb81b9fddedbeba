//! Colours and completions. Places count UTF-16 units, as a browser does.

use crate::lexer::{self, Shade};
use crate::session::{Completion, Session};
use crate::settings::{Choice, Language};
use serde_json::{Value, json};

pub(super) fn units(text: &str) -> usize {
    text.encode_utf16().count()
}

/// The language that a line switches to.
pub(super) fn language_of(line: &str) -> Option<Language> {
    Language::named(line.strip_prefix(":lang ")?.trim()).ok()
}

pub(super) fn complete(session: &mut Session, before: &str) -> Value {
    let Completion { start, candidates } = session.complete(before);
    json!({ "start": units(&before[..start]), "candidates": candidates })
}

pub(super) fn shades(session: &mut Session, text: &str) -> Value {
    let (lines, mut shades, mut position) = (Vec::from_iter(text.split_inclusive('\n')), Vec::new(), 0);
    for section in lines.chunk_by(|line, _| language_of(line).is_none()) {
        let (text, mut reached) = (section.concat(), 0);
        let lexemes = Vec::from_iter(lexer::tokenize(&text, session.dialect()));
        for (index, (_, range)) in lexemes.iter().enumerate() {
            let from = position + units(&text[reached..range.start]);
            (position, reached) = (from + units(&text[range.clone()]), range.end);
            let shade = Shade::of(&text, &lexemes, index, session.family().keywords());
            shades.extend(shade.map(|shade| json!({ "from": from, "to": position, "shade": shade })));
        }
        position += units(&text[reached..]);
        session.settings.language =
            language_of(section[section.len() - 1]).unwrap_or(session.settings.language);
    }
    shades.into()
}
