//! Writes grades for people, spreadsheets and other programs.
//!
//! `oolam grade` offers the formats in [`Format`], and `oolam check` prints the `feedback`. Whatever a student has
//! written stays text in each of them: it can neither move a cursor nor become a formula or a tag.

mod feedback;
mod gradescope;
mod json;
mod junit;
mod table;
mod values;

use super::grades::Report;
use crate::source::wording;

pub(crate) use gradescope::failure as gradescope_failure;
pub(crate) use values::one_line;

#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "terminal", derive(clap::ValueEnum))]
pub(crate) enum Format {
    Table,
    Csv,
    Json,
    Gradescope,
    Junit,
}

impl Format {
    pub fn write(self, reports: &[Report]) -> String {
        match self {
            Format::Table => table::aligned(reports),
            Format::Csv => table::csv(reports),
            Format::Json => wording::joined(reports.iter().map(Report::json), "\n"),
            Format::Gradescope => wording::joined(reports.iter().map(gradescope::results), "\n"),
            Format::Junit => junit::document(reports),
        }
    }
}
