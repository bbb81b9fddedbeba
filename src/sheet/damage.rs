//! Notices when an answer is probably not what its writer typed, so that the teacher hears of it.

use super::fences;

/// In UTF-8 that was read as Windows-1252, Greek letters, arrows and no-break spaces start with one of these. The
/// first stands for bytes that could not be read at all.
const GARBLED_SIGNS: [char; 7] = ['\u{fffd}', 'Â', 'Ã', 'Î', 'Ï', 'â', 'ð'];

/// What seems to have happened to the text. This completes a sentence that starts with "the answer".
pub(super) fn damage_to(text: &str) -> Option<&'static str> {
    if text.contains(GARBLED_SIGNS) || text.lines().any(has_lost_sign) {
        Some("may have lost signs to a change of encoding")
    } else if text.lines().any(has_fence) {
        Some("has a fence inside it")
    } else {
        None
    }
}

/// An encoding that lacks a sign writes `?` for it. But a `?` that ends a question or leaves a gap is the student's.
fn has_lost_sign(line: &str) -> bool {
    for (offset, _) in line.match_indices('?') {
        let ends_question = line[..offset].ends_with(char::is_alphanumeric);
        let after = line[offset + 1..].trim_start();
        let is_gap = after.is_empty() || ["by ", "(*", "--"].iter().any(|start| after.starts_with(start));
        if !ends_question && !is_gap {
            return true;
        }
    }
    false
}

fn has_fence(line: &str) -> bool {
    line.contains("```") || line.contains("~~~") || fences::looks_like_fence(line)
}
