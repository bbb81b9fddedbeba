//! Recognises a fence on a single line, without regard to the lines around it.

/// A line that looks as if it opened or closed a block.
pub(crate) struct Fence<'a> {
    /// The indentation, with the signs of any lists and quotations, such as `> 1. `.
    pub before: &'a str,
    /// Three or more backticks, or as many tildes.
    pub marker: &'a str,
    /// The rest of the line.
    pub info: &'a str,
}

impl Fence<'_> {
    pub fn on(line: &str) -> Option<Fence<'_>> {
        let from_marker = line.trim_start_matches(may_stand_before_fence);
        let sign = from_marker.chars().next()?;
        if sign != '`' && sign != '~' {
            return None;
        }
        let info = from_marker.trim_start_matches(sign);
        let marker = &from_marker[..from_marker.len() - info.len()];
        // A further backtick makes the line a piece of inline code.
        if marker.len() < 3 || info.contains('`') {
            return None;
        }
        let before = &line[..line.len() - from_marker.len()];
        Some(Fence { before, marker, info })
    }

    /// Whether nothing follows the marker, so that the fence could close a block.
    pub fn is_bare(&self) -> bool {
        self.info.trim().is_empty()
    }

    /// Whether it opens a block of one of these kinds.
    pub fn is_of(&self, kinds: &[&str]) -> bool {
        self.info.split_whitespace().next().is_some_and(|kind| kinds.contains(&kind))
    }

    /// What a later line has to start with, to stand in the same lists and quotations. The sign of a list item turns
    /// into blanks, and that of a quotation stays.
    pub(super) fn margin(&self) -> String {
        let mut margin = String::new();
        for sign in self.before.chars() {
            // A quotation takes the blank after its `>` for itself, so one is added where it is missing.
            if margin.ends_with('>') && !sign.is_whitespace() {
                margin.push(' ');
            }
            margin.push(if matches!(sign, '>' | '\t') { sign } else { ' ' });
        }
        if margin.ends_with('>') {
            margin.push(' ');
        }
        margin
    }
}

fn may_stand_before_fence(sign: char) -> bool {
    sign.is_ascii_digit() || " \t>-+*.)".contains(sign)
}
