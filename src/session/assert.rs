//! `:assert`.

use super::answer::Collector;
use super::{FrontEnd, Session};
use crate::family::Usage;
use crate::lexer::{Layout, Token, Tokens, tokenize};
use crate::reply::{Binding, Content, Reply, Ruling, Verdict};
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Source};
use std::{ops::Range, rc::Rc};

impl Session {
    pub(super) fn assert(
        &mut self,
        usage: &Usage,
        tokens: &mut Tokens,
        front_end: &mut dyn FrontEnd,
    ) -> Result<Reply> {
        let (start, is_command) = (tokens.offset(), tokens.peek() == Token::Colon);
        let reply = if is_command {
            let asked = self.find_command(tokens.text_at(1))?.usage.name;
            if !["equiv", "sub"].contains(&asked) {
                return Err(
                    usage.misused(&format!("takes a term, `:equiv …` or `:sub …`, and not `:{asked}`"))
                );
            }
            self.command(tokens, front_end)?
        } else {
            self.ask(None, tokens, front_end)?
        };
        let is_truth = self.family().has_staged_truth();
        // An assertion changes nothing.
        self.families.of_mut(self.settings.language).tidy();
        let (claim, source) = (start..tokens.consumed(), tokens.source.clone());
        let problem = match (&reply.content, value_of(&reply)) {
            _ if let Some(error) = reply.error => return Err(error),
            (Content::Ruling(Ruling { verdict: Verdict::True | Verdict::Proved { .. }, .. }), _) => None,
            (Content::Ruling(Ruling { verdict: Verdict::Unknown, reason, .. }), _) => {
                let why = reason.as_ref().map_or(String::new(), |why| format!(": {why}"));
                return Err(Diagnostic::new(ErrorKind::Unproved, format!("the assertion is undecided{why}"))
                    .label(source.span(claim), "neither proved nor refuted"));
            }
            (Content::Ruling(Ruling { verdict, reason, .. }), _) => Some(
                format!("it is {}", verdict.word())
                    + &reason.as_ref().map_or(String::new(), |why| format!(": {why}")),
            ),
            (_, Some(value)) if value == "true" && self.settings.language != Language::Lambda || is_truth => {
                None
            }
            (_, Some(value)) if self.settings.language == Language::Lambda => Some(no_church_truth(&value)),
            (_, Some(value)) => Some(
                self.left_side(&source, claim.clone())
                    .map_or(format!("it is `{value}`"), |left| format!("its left side is `{left}`")),
            ),
            (_, None) => return Err(usage.misused("takes a term that has a value")),
        };
        match problem {
            None => Ok(Reply::from(Verdict::True).confirming().warn(reply.warnings)),
            Some(problem) => {
                Err(Diagnostic::new(ErrorKind::Wrong, format!("the assertion fails: {problem}"))
                    .label(source.span(claim), "not true"))
            }
        }
    }

    /// The value of `a`, if the claim is plainly `a = b`.
    fn left_side(&mut self, source: &Source, claim: Range<usize>) -> Option<String> {
        use Token::*;
        let (text, mut depth, mut signs) = (&source.text[claim.clone()], 0, Vec::new());
        for (token, range) in tokenize(text, self.dialect()) {
            match token {
                LeftParen | LeftBracket => depth += 1,
                RightParen | RightBracket => depth -= 1,
                _ if depth > 0 => {}
                Equal | DoubleEqual => signs.push(range.start),
                And | Or | Not | Semicolon | Arrow | Dot => return None,
                _ if ["let", "if", "not", "and", "or"].contains(&&text[range]) => return None,
                _ => {}
            }
        }
        let [sign] = signs[..] else { return None };
        let left = Source::at(source.span(claim).start, text[..sign].into());
        let reply = self.ask(
            None,
            &mut Tokens::new(Rc::new(left), 0, Layout::Whole, self.dialect()),
            &mut Collector::default(),
        );
        self.families.of_mut(self.settings.language).tidy();
        value_of(&reply.ok()?)
    }
}

fn value_of(reply: &Reply) -> Option<String> {
    match &reply.content {
        Content::Binding(Binding { value: Some(value), .. }) | Content::Term(value)
            if !reply.is_confirmation =>
        {
            Some(value.brief())
        }
        _ => None,
    }
}

/// The λ-calculus has no constants, so a `true` that nobody has defined is a free variable.
fn no_church_truth(value: &str) -> String {
    if value == "true" {
        "here `true` is a free variable; truth is `λx y. x`, which `:load church` calls `true`".into()
    } else {
        format!("it is `{value}`, and truth is `λx y. x`")
    }
}
