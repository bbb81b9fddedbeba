//! How all formats write points, and text that comes from a student.

use crate::source::printable;
use serde_json::Value;

/// Points that differ by less than this count as equal. Sums of fractions are never quite exact.
pub(super) const TOLERANCE: f64 = 1e-9;

/// Points to nine places, which hides the noise in sums of fractions. A whole number has no `.0`.
pub(super) fn number(points: f64) -> Value {
    let rounded = (points * 1e9).round() / 1e9;
    if rounded.fract() == 0.0 { Value::from(rounded as i64) } else { Value::from(rounded) }
}

/// A score to two places. It is rounded down where it would otherwise look like full marks.
pub(super) fn brief_score(score: f64, max: f64) -> String {
    let rounded = (score * 100.0).round() / 100.0;
    let only_looks_full = rounded >= max && score < max - TOLERANCE;
    let shown = if only_looks_full { (score * 100.0).floor() / 100.0 } else { rounded };
    number(shown).to_string()
}

/// The text without line breaks and other control characters.
pub(crate) fn one_line(text: &str) -> String {
    text.chars().map(printable).collect()
}
