//! How errors and warnings look. They may quote any text, so control characters are kept from reaching the terminal.

use super::wording;

#[derive(Clone, Copy)]
pub(crate) struct ReportStyle {
    pub width: usize,
    pub color: bool,
    pub ascii: bool,
    /// Draw a script's phrases as if they had been typed, which is how a saved session replays them.
    pub as_typed: bool,
}

impl ReportStyle {
    /// `text` in characters that this style can show.
    pub(super) fn spell(self, text: &str) -> String {
        let text: String = text.chars().map(printable).collect();
        if self.ascii { wording::to_ascii(&text) } else { text }
    }

    /// The line between the numbers of lines and their text.
    pub(super) fn vertical_bar(self) -> char {
        if self.ascii { '|' } else { '│' }
    }

    /// `lead: text`, wrapped, after `margin` blanks, and with the lead in an ANSI `color`.
    pub fn paragraph(self, margin: usize, lead: &str, color: &str, text: &str) -> String {
        let head = format!("{:margin$}{lead}: ", "");
        let indent = if margin == 0 { 2 } else { head.len() };
        let plain = wording::wrap(&head, &self.spell(text), indent, self.width);
        if self.color { plain.replacen(lead, &format!("\x1b[1;{color}m{lead}\x1b[0m"), 1) } else { plain }
    }
}

/// A character that is safe to send to a terminal in place of `character`.
pub(crate) fn printable(character: char) -> char {
    if character.is_whitespace() || character == '\u{feff}' {
        ' '
    } else if character.is_control() {
        char::REPLACEMENT_CHARACTER
    } else {
        character
    }
}
