//! Lists of names with their explanations, as `:help`, `:lang` and `:libs` show them.

use crate::proof::Style;
use crate::settings::Choice;
use crate::source::wording;
use unicode_width::UnicodeWidthStr;

pub(super) struct Row {
    pub name: String,
    pub explanation: String,
}

impl Row {
    /// A choice, with a star if it is the current one.
    pub fn of_choice(name: &str, summary: &str, is_current: bool) -> Row {
        let star = if is_current { " *" } else { "" };
        Row { name: format!("{name}{star}"), explanation: summary.into() }
    }
}

pub(super) fn rows_of_choices<C: Choice + PartialEq>(current: Option<C>) -> Vec<Row> {
    C::ALL
        .iter()
        .map(|&choice| Row::of_choice(choice.name(), choice.summary(), Some(choice) == current))
        .collect()
}

/// The explanations start in one column, and wrap within it.
pub(super) fn columns(rows: &[Row], style: Style) -> String {
    let widest = rows.iter().map(|row| style.notation(&row.name).width()).max().unwrap_or(0);
    let mut lines = Vec::new();
    for row in rows {
        let name = style.notation(&row.name);
        let lead = format!("  {name}{}  ", " ".repeat(widest - name.width()));
        lines.push(wording::wrap(&lead, &style.notation(&row.explanation), widest + 4, style.width));
    }
    lines.join("\n")
}
