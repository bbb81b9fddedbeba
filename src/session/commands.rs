//! The session's own commands, and the way from a name to one of these or of a family's.

use super::argument::{Argument, rest_of_line};
use super::{FrontEnd, Session};
use crate::family::Section::{self, Why, Work};
use crate::family::{Usage, shared};
use crate::lexer::{Layout, Token, Tokens};
use crate::reply::Reply;
use crate::source::{Diagnostic, Result, typography, wording};

#[derive(Clone, Copy)]
pub(super) struct Command<'a> {
    pub usage: &'a Usage,
    pub action: Action,
}

#[derive(Clone, Copy)]
pub(super) enum Action {
    /// The current family reads the argument and answers.
    Ask,
    Step,
    Quiz,
    Check,
    Assert,
    /// The argument is the rest of the line.
    Run(Words, fn(&mut Session, Argument) -> Result<Reply>),
}

/// What completes the argument of a command.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Words {
    None,
    Topic,
    Language,
    Engine,
    Setting,
    Loadable,
    Definition,
    Path,
}

/// `trace`, `derive` and `graph` are the families' to answer. They stand here for their place in `:help`.
#[rustfmt::skip]
const OWN: &[(Usage, Action)] = {
    use Action::{Ask, Assert, Check, Quiz, Run, Step};
    const OWN: Section = Section::Session;
    &[
        (OWN.command("help", "[TOPIC]", "this list, a topic, a command or a rule").optional(), Run(Words::Topic, Session::help)),
        (OWN.command("quit", "", "leave"), Run(Words::None, Session::quit)),
        (OWN.command("lang", "[L]", "show or choose the language").optional(), Run(Words::Language, Session::choose_language)),
        (OWN.command("engine", "[E]", "show or choose the engine").optional(), Run(Words::Engine, Session::choose_engine)),
        (OWN.command("set", "[KEY VALUE]", "show or change the settings").optional(), Run(Words::Setting, Session::set)),
        (OWN.command("load", "NAME", "run a file or a built-in library, all or nothing"), Run(Words::Loadable, Session::load)),
        (OWN.command("reload", "", "load the same files again"), Run(Words::None, Session::reload)),
        (OWN.command("libs", "", "list the built-in libraries"), Run(Words::None, Session::list_libraries)),
        (OWN.command("browse", "[NAME]", "list the definitions, one of them, or a library's").optional(), Run(Words::Definition, Session::browse)),
        (OWN.command("reset", "", "forget all definitions and the state"), Run(Words::None, Session::reset)),
        (OWN.command("save", "FILE", "write the session as a transcript; :save! overwrites"), Run(Words::Path, Session::save)),
        (shared::TRACE, Ask),
        (Why.command("step", "e", "the same, one step for each key"), Step),
        (shared::DERIVE, Ask),
        (Why.command("quiz", "trace|derive|steps …", "name each next rule, or write each next term"), Quiz),
        (shared::GRAPH, Ask),
        (Why.command("latex", "[FILE]", "the last trace, tree or calculation, in LaTeX").optional(), Run(Words::Path, Session::latex)),
        (Work.command("check", "", "mark the steps or the tree on the indented lines below"), Check),
        (Work.command("answer", "", "the last trace or tree, in the form that :check takes"), Run(Words::None, Session::answer)),
        (Work.command("assert", "e", "fail unless e, or :equiv … or :sub …, is true"), Assert),
    ]
};

/// An argument on the next line has to be indented, or a bare command would swallow the next phrase.
fn lacks_argument(tokens: &Tokens) -> bool {
    let is_indented = tokens.source.line_around(tokens.offset()).start < tokens.offset();
    matches!(tokens.peek(), Token::End | Token::DoubleSemicolon) || !(tokens.continues() || is_indented)
}

impl Session {
    /// Each command once, in the order of `:help`.
    pub(super) fn commands(&self) -> Vec<Command<'static>> {
        let mut commands: Vec<_> =
            OWN.iter().map(|(usage, action)| Command { usage, action: *action }).collect();
        for usage in self.families.offers().map(|offer| &offer.usage) {
            if !usage.name.contains(' ') && commands.iter().all(|known| known.usage.name != usage.name) {
                commands.push(Command { usage, action: Action::Ask });
            }
        }
        commands.sort_by_key(|command| command.usage.section);
        commands
    }

    pub(super) fn command_names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.commands().into_iter().map(|command| command.usage.name)
    }

    /// The variants of a command, each with the word that chooses it.
    pub(super) fn variants(&self, usage: &Usage) -> impl Iterator<Item = (&'static str, &'static Usage)> {
        self.families.offers().filter_map(|offer| {
            let (command, word) = offer.usage.name.split_once(' ')?;
            (command == usage.name).then_some((word, &offer.usage))
        })
    }

    pub(super) fn find_command(&self, name: &str) -> Result<Command<'static>> {
        let name = match name {
            "t" => "type",
            "d" | "de" => "derive",
            "an" => "annotate",
            "as" => "asm",
            "c" => "compile",
            "l" => "load",
            "r" => "reload",
            "q" => "quit",
            "h" | "?" => "help",
            other => other,
        };
        let mut candidates = self.commands();
        candidates.retain(|command| command.usage.name.starts_with(name));
        match candidates[..] {
            [only] => Ok(only),
            _ if name.is_empty() => {
                Err(Diagnostic::command("a command's name follows the `:` directly")
                    .help("`:help` lists them"))
            }
            [] => {
                let near = wording::nearest(name, self.command_names());
                let advice = near
                    .map_or("`:help` lists the commands".into(), |near| format!("did you mean `:{near}`?"));
                Err(Diagnostic::command(format!("there is no command `:{name}`")).help(advice))
            }
            _ => {
                let names = candidates.iter().map(|command| format!(":{}", command.usage.name));
                Err(Diagnostic::command(format!("`:{name}` could be {}", wording::listing(names, "or"))))
            }
        }
    }

    /// The full name of a command.
    pub(crate) fn command_name(&self, prefix: &str) -> Option<&'static str> {
        self.find_command(prefix).ok().map(|command| command.usage.name)
    }

    /// Answers the command that `tokens` start with.
    pub(super) fn command(&mut self, tokens: &mut Tokens, front_end: &mut dyn FrontEnd) -> Result<Reply> {
        let (source, start) = (tokens.source.clone(), tokens.offset());
        let rest = &source.text[start + 1..];
        let continues_name = |c: char| c == '?' || (c.is_alphabetic() && !"λμµζ".contains(c));
        let name = &rest[..rest.len() - rest.trim_start_matches(continues_name).len()];
        let is_forced = rest[name.len()..].starts_with('!');
        tokens.layout = Layout::Command;
        tokens.skip_to(start + 1 + name.len() + usize::from(is_forced));
        let place = source.span(start..tokens.consumed());
        self.find_command(&typography::plain(name))
            .and_then(|command| self.dispatch(command, is_forced, tokens, front_end))
            .map_err(|error| {
                if error.labels.is_empty() && !error.is_cutoff() {
                    error.label(place, "in this command")
                } else {
                    error
                }
            })
    }

    fn dispatch(
        &mut self,
        Command { usage, action }: Command,
        is_forced: bool,
        tokens: &mut Tokens,
        front_end: &mut dyn FrontEnd,
    ) -> Result<Reply> {
        if is_forced && !matches!(action, Action::Run(Words::Path, _)) {
            return Err(usage.misused("takes no `!`"));
        }
        if self.refuses_commands {
            return Err(Diagnostic::command("an answer can hold no command"));
        }
        let asks_for_terms = matches!(action, Action::Quiz) && tokens.eat_word("steps");
        let asked = match action {
            Action::Check => return self.check(usage, tokens),
            Action::Assert if lacks_argument(tokens) => return Err(usage.misused("needs an argument")),
            Action::Assert => return self.assert(usage, tokens, front_end),
            Action::Run(words, run) => {
                return match rest_of_line(tokens)?.as_str() {
                    "" if usage.needs_argument => Err(usage.misused("needs an argument")),
                    text if words == Words::None && !text.is_empty() => {
                        Err(usage.misused("takes no argument"))
                    }
                    text => run(self, Argument { text, is_forced }),
                };
            }
            Action::Ask => self.variant(usage, tokens).unwrap_or(usage),
            Action::Step => &shared::TRACE,
            Action::Quiz if asks_for_terms || tokens.eat_word("trace") => &shared::TRACE,
            Action::Quiz => {
                let plain = tokens.eat_word("derive").then_some(&shared::DERIVE);
                let chosen = self.variant(&shared::DERIVE, tokens).or(plain);
                chosen.ok_or_else(|| usage.misused("needs `trace`, `derive` or `steps` first"))?
            }
        };
        if lacks_argument(tokens) && usage.needs_argument {
            return Err(usage.misused("needs an argument"));
        }
        let reply = self.ask(Some(asked), tokens, front_end)?;
        match action {
            Action::Step => self.begin_stepping(reply),
            Action::Quiz if asks_for_terms => self.begin_steps_quiz(reply),
            Action::Quiz => self.begin_quiz(reply),
            _ => Ok(reply),
        }
    }

    /// Takes the word that chooses a variant, if one comes next.
    fn variant(&self, usage: &Usage, tokens: &mut Tokens) -> Option<&'static Usage> {
        // Unlike the other words, `step` is not reserved.
        if tokens.at_word("step") {
            let mut after = tokens.clone();
            after.advance();
            if lacks_argument(&after) || self.family().reads_as_name(tokens) {
                return None;
            }
        }
        self.variants(usage).find(|(word, _)| tokens.eat_word(word)).map(|(_, variant)| variant)
    }

    fn quit(&mut self, _: Argument) -> Result<Reply> {
        self.has_quit = true;
        Ok(Reply::default())
    }

    fn reset(&mut self, _: Argument) -> Result<Reply> {
        (self.families, self.last_proof) = Default::default();
        self.loads.forget();
        Ok(Reply::notice("all definitions and the state are forgotten").confirming())
    }
}
