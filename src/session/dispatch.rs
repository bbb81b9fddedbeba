//! Reads the name of a command, checks that it has an argument if it needs one, and runs it.

use super::argument::{Argument, rest_of_line};
use super::commands::{Action, ArgumentKind, Command};
use super::{FrontEnd, Session};
use crate::family::{Usage, shared};
use crate::lexer::{Layout, Token, Tokens};
use crate::reply::Reply;
use crate::source::{Diagnostic, Result, typography};

/// The start of a command, such as `:save!`.
struct Head {
    name: String,
    /// It has a `!`.
    is_forced: bool,
}

impl Head {
    /// The name need not end where a token does: in `:typeλx. x` the argument follows without a blank.
    fn read(tokens: &mut Tokens) -> Head {
        let after_colon = &tokens.rest()[1..];
        let continues_name = |next: char| next == '?' || (next.is_alphabetic() && !"λμµζ".contains(next));
        let after_name = after_colon.trim_start_matches(continues_name);
        let name = typography::plain(&after_colon[..after_colon.len() - after_name.len()]).into_owned();
        let is_forced = after_name.starts_with('!');
        let end = tokens.source.text.len() - after_name.len() + usize::from(is_forced);
        tokens.layout = Layout::Command;
        tokens.skip_to(end);
        Head { name, is_forced }
    }
}

impl Session {
    /// Answers the command that `tokens` start with.
    pub(super) fn command(&mut self, tokens: &mut Tokens, front_end: &mut dyn FrontEnd) -> Result<Reply> {
        let start = tokens.offset();
        let head = Head::read(tokens);
        let place = tokens.source.span(start..tokens.consumed());
        match self.dispatch(&head, tokens, front_end) {
            Err(error) if error.labels.is_empty() && !error.is_cutoff() => {
                Err(error.label(place, "in this command"))
            }
            outcome => outcome,
        }
    }

    fn dispatch(&mut self, head: &Head, tokens: &mut Tokens, front_end: &mut dyn FrontEnd) -> Result<Reply> {
        let Command { usage, action } = self.find_command(&head.name)?;
        let writes_file = matches!(action, Action::Run(ArgumentKind::Path, _));
        if head.is_forced && !writes_file {
            return Err(usage.misused("takes no `!`"));
        }
        if self.refuses_commands {
            return Err(Diagnostic::command("an answer can hold no command"));
        }
        match action {
            Action::Ask => {
                let asked = self.take_variant(usage, tokens).unwrap_or(usage);
                require_argument(usage, tokens)?;
                self.ask_command(asked, tokens, front_end)
            }
            Action::Step => {
                require_argument(usage, tokens)?;
                let trace = self.ask_command(&shared::TRACE, tokens, front_end)?;
                self.begin_stepping(trace)
            }
            Action::Quiz => self.quiz(usage, tokens, front_end),
            Action::Check => self.check(usage, tokens),
            Action::Assert => {
                require_argument(usage, tokens)?;
                self.assert(usage, tokens, front_end)
            }
            Action::Run(kind, run) => {
                let text = rest_of_line(tokens)?;
                if text.is_empty() && usage.needs_argument {
                    return Err(usage.misused("needs an argument"));
                }
                if !text.is_empty() && kind == ArgumentKind::None {
                    return Err(usage.misused("takes no argument"));
                }
                run(self, Argument { text: &text, is_forced: head.is_forced })
            }
        }
    }

    /// The word after `:quiz` says which proof the family is asked for, and what the user has to tell of it.
    fn quiz(&mut self, usage: &Usage, tokens: &mut Tokens, front_end: &mut dyn FrontEnd) -> Result<Reply> {
        let asks_for_terms = tokens.eat_word("steps");
        let asked = if asks_for_terms || tokens.eat_word("trace") {
            &shared::TRACE
        } else {
            // `:quiz type e` is short for `:quiz derive type e`.
            let says_derive = tokens.eat_word("derive");
            match self.take_variant(&shared::DERIVE, tokens) {
                Some(variant) => variant,
                None if says_derive => &shared::DERIVE,
                None => return Err(usage.misused("needs `trace`, `derive` or `steps` first")),
            }
        };
        require_argument(usage, tokens)?;
        let proof = self.ask_command(asked, tokens, front_end)?;
        if asks_for_terms { self.begin_steps_quiz(proof) } else { self.begin_quiz(proof) }
    }

    /// Takes the word that chooses a variant of the command, if one comes next.
    fn take_variant(&self, command: &Usage, tokens: &mut Tokens) -> Option<&'static Usage> {
        // Unlike the other words, `step` is not reserved, so it may be the start of the argument.
        if tokens.at_word("step") {
            let mut after = tokens.clone();
            after.advance();
            if !has_argument(&after) || self.family().reads_as_name(tokens) {
                return None;
            }
        }
        let variant = self.variants_of(command).into_iter().find(|variant| tokens.eat_word(variant.word))?;
        Some(variant.usage)
    }
}

fn require_argument(usage: &Usage, tokens: &Tokens) -> Result<()> {
    if usage.needs_argument && !has_argument(tokens) {
        return Err(usage.misused("needs an argument"));
    }
    Ok(())
}

/// An argument on the next line has to be indented, or a bare command would swallow the next phrase.
fn has_argument(tokens: &Tokens) -> bool {
    if matches!(tokens.peek(), Token::End | Token::DoubleSemicolon) {
        return false;
    }
    let is_indented = tokens.source.line_around(tokens.offset()).start < tokens.offset();
    tokens.continues() || is_indented
}
