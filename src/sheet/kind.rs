//! The four kinds of block that mean something in a sheet. A block of any other kind is prose.

/// The words for the kinds, as `markdown` wants them.
pub(super) const KINDS: &[&str] =
    &[Kind::Given.word(), Kind::Exercise.word(), Kind::Answer.word(), Kind::Hidden.word()];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// Definitions and settings for all exercises below it.
    Given,
    /// A question.
    Exercise,
    /// The answer to one exercise.
    Answer,
    /// Assertions about an answer that the students do not get.
    Hidden,
}

impl Kind {
    pub const ALL: [Kind; 4] = [Kind::Given, Kind::Exercise, Kind::Answer, Kind::Hidden];

    /// The kind that the words after a fence start with, as `answer twice` does.
    pub fn of(info: &str) -> Option<Kind> {
        let word = info.split_whitespace().next()?;
        Kind::ALL.into_iter().find(|kind| kind.word() == word)
    }

    pub const fn word(self) -> &'static str {
        match self {
            Kind::Given => "given",
            Kind::Exercise => "exercise",
            Kind::Answer => "answer",
            Kind::Hidden => "hidden",
        }
    }
}
