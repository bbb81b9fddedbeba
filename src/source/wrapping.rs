//! Breaks a sentence into lines. Short code in backquotes, such as `:set max-steps none`, stays on one line.

use unicode_width::UnicodeWidthStr;

/// Breaks `text` at blanks. The first line starts with `lead`, the others with `indent` blanks.
pub(crate) fn wrap(lead: &str, text: &str, indent: usize, width: usize) -> String {
    let longest_code = width.saturating_sub(indent).min(width / 2);
    let words = Words { rest: Some(text), longest_code, is_in_code: false };
    let mut wrapped = lead.to_string();
    let mut column = lead.width();
    for (index, word) in words.enumerate() {
        if index > 0 && column + 1 + word.width() > width {
            wrapped += &format!("\n{:indent$}", "");
            column = indent;
        } else if index > 0 {
            wrapped.push(' ');
            column += 1;
        }
        wrapped += word;
        column += word.width();
    }
    wrapped
}

/// The parts of a text between the blanks at which a line may break.
struct Words<'a> {
    /// `None` after the last word.
    rest: Option<&'a str>,
    /// Quoted code of at most so many bytes counts as one word.
    longest_code: usize,
    /// A backquote has opened code that was too long for that, and none has closed it yet.
    is_in_code: bool,
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let text = self.rest?;
        let mut end = next_blank(text, 0);
        let opens_code = !self.is_in_code && has_unpaired_backquote(&text[..end]);
        if opens_code && let Some(distance) = text[end..].find('`') {
            let end_of_code = next_blank(text, end + distance);
            if end_of_code <= self.longest_code {
                end = end_of_code;
            }
        }
        let word = &text[..end];
        if has_unpaired_backquote(word) {
            self.is_in_code = !self.is_in_code;
        }
        self.rest = text.get(end + 1..);
        Some(word)
    }
}

/// The offset of the first blank from `start` on, or else the end of the text.
fn next_blank(text: &str, start: usize) -> usize {
    text[start..].find(' ').map_or(text.len(), |distance| start + distance)
}

fn has_unpaired_backquote(word: &str) -> bool {
    word.matches('`').count() % 2 == 1
}
