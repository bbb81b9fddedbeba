//! Decides whether an input has printed what its transcript expects.

use crate::source::decode;

/// A line in the form in which it is compared: composed, with plain blanks, and with none at its end.
pub(super) fn comparable(line: &str) -> String {
    decode::normalize(line).trim_end().replace(char::is_whitespace, " ")
}

/// Whether `actual` is `expected`, where a line `...` stands for any lines.
pub(super) fn matches(expected: &[String], actual: &[String]) -> bool {
    let parts: Vec<&[String]> = expected.split(|line| line == "...").collect();
    let [first, middle @ .., last] = &parts[..] else { return expected == actual };
    let Some(after_first) = actual.strip_prefix(*first) else { return false };
    let Some(mut rest) = after_first.strip_suffix(*last) else { return false };
    // Taking the earliest place for each part leaves the most room for the others.
    for part in middle.iter().filter(|part| !part.is_empty()) {
        let Some(start) = rest.windows(part.len()).position(|window| window == *part) else { return false };
        rest = &rest[start + part.len()..];
    }
    true
}

#[cfg(test)]
mod tests {
    use super::matches;

    /// Each word stands for a line.
    fn words_match(expected: &str, actual: &str) -> bool {
        let expected: Vec<String> = expected.split_whitespace().map(String::from).collect();
        let actual: Vec<String> = actual.split_whitespace().map(String::from).collect();
        matches(&expected, &actual)
    }

    #[test]
    fn three_dots_stand_for_any_lines() {
        assert!(words_match("a b", "a b"));
        assert!(!words_match("a", "a b"));
        assert!(words_match("...", ""));
        assert!(words_match("a ... c", "a c"));
        assert!(!words_match("a ... a", "a"));
        assert!(words_match("... b ... d", "a b c b d"));
        assert!(!words_match("... c ... b ...", "a b c"));
    }
}
