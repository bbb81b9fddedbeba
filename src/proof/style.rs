//! How text output looks: how wide it is, and whether it may use mathematical signs and colours.

use crate::source::wording;

// ANSI attributes for `Style::paint`.
pub(super) const CYAN: &str = "36";
pub(super) const BOLD_RED: &str = "1;31";
pub(super) const BOLD_UNDERLINED: &str = "1;4";

/// However deeply text is indented, it gets this many columns.
const NARROWEST: usize = 20;

#[derive(Clone, Copy)]
pub(crate) struct Style {
    /// In columns.
    pub width: usize,
    pub ascii: bool,
    pub color: bool,
}

impl Style {
    /// Text of our own, such as a rule, in the signs of this style.
    pub fn notation(self, text: &str) -> String {
        if self.ascii { wording::notation_to_ascii(text) } else { text.into() }
    }

    /// Wraps `text` in the ANSI attributes `code`.
    pub fn paint(self, code: &str, text: &str) -> String {
        if self.color && !text.is_empty() { format!("\x1b[{code}m{text}\x1b[0m") } else { text.into() }
    }

    /// A sentence that may quote users' names, wrapped and indented.
    pub fn paragraph(self, indent: usize, text: &str) -> String {
        let text = if self.ascii { wording::to_ascii(text) } else { text.into() };
        wording::wrap(&blanks(indent), &text, indent, self.width)
    }

    /// The style for text that stands after a margin of so many columns.
    pub fn narrowed(self, by: usize) -> Style {
        Style { width: self.width.saturating_sub(by).max(NARROWEST), ..self }
    }
}

pub(super) fn blanks(count: usize) -> String {
    " ".repeat(count)
}
