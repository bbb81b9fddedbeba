//! Notices a loop or branch whose body a student may take to be longer than it is.
//!
//! `while b do c; d` is `(while b do c); d`. Someone who means `while b do (c; d)` makes mistakes that no rule can
//! explain, so the first of them also says how the command was read.

use super::judgement::Judgement;
use super::reader::Examiner;
use super::small_step::Control;
use crate::imperative::syntax::{Command, Kind};
use crate::marking::{Calculus, Machine, Passage};

const CLOSING_WORDS: [&str; 4] = ["od", "fi", "end", "done"];

/// Whether a bracket or a word such as `od` shows where a body ends. `text` runs from the start of the body to the
/// next command, so a bracket around the body shows in it as a closing one without a partner.
fn is_closed(text: &str) -> bool {
    let text = text.trim_end_matches([' ', ';', '(']);
    let last_word = text.rsplit([' ', ';']).next().unwrap_or_default().to_lowercase();
    text.matches([')', '}']).count() > text.matches(['(', '{']).count()
        || text.starts_with(['(', '{'])
        || CLOSING_WORDS.contains(&last_word.as_str())
}

impl Examiner<'_> {
    /// Completes "note that …", if a command in this entry could be misread.
    pub(super) fn surprising_grouping(&mut self, entry: &Passage) -> Option<String> {
        let whole = self.command_in(entry)?;
        whole.all_parts().find_map(|part| {
            let Kind::Seq(first, rest) = part.kind() else { return None };
            let construct = match first.kind() {
                Kind::While { .. } => "loop",
                Kind::If(_, _, no) if !matches!(no.kind(), Kind::Skip) => "`else`",
                _ => return None,
            };
            let body = first.parts().last()?;
            let start = body.span().start.checked_sub(entry.span().start)?;
            let end = rest.span().start.checked_sub(entry.span().start)?;
            if is_closed(entry.text().get(start as usize..end as usize)?) {
                return None;
            }
            let inside = body.formula(None).brief();
            let outside = rest.formula(None).brief();
            Some(format!(
                "the {construct} ends after `{inside}`, so `{outside}` comes after it; a longer body needs parentheses"
            ))
        })
    }

    fn command_in(&mut self, entry: &Passage) -> Option<Command> {
        let state = match self.read(entry, None) {
            Ok(Judgement::Run(run)) => return Some(run.start().command.clone()),
            Ok(Judgement::Triple(triple)) => return Some(triple.command),
            Ok(Judgement::Step(step)) => step.before,
            Ok(Judgement::Typing(_)) => return None,
            Err(_) => self.read_state(entry).ok()?,
        };
        if let Control::Command(command) = state.control { Some(command) } else { None }
    }
}
