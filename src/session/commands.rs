//! The one table of commands, which dispatch, `:help` and completion all read.

use super::present::Shown;
use super::{Families, Session, Sink};
use crate::family::{Reply, Verb};
use crate::proof::latex;
use crate::settings::{Choice, Engine, Key, Language, Settings};
use crate::source::{Diagnostic, ErrorKind, Layout, Result, Token, Tokens, decode, wording};

pub(super) struct Command {
    pub name: &'static str,
    pub arguments: &'static str,
    pub summary: &'static str,
    pub section: &'static str,
    pub action: Action,
}

#[derive(Clone, Copy)]
pub(super) enum Action {
    /// The current language reads the argument and answers.
    Ask(Verb),
    Derive,
    Step,
    Quiz,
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

#[derive(Clone, Copy)]
pub(super) struct Argument<'a> {
    pub text: &'a str,
    /// The command was written with `!`.
    pub is_forced: bool,
}

macro_rules! commands {
    ($($section:literal { $($name:literal $arguments:literal $summary:literal => $action:expr,)* })*) => {
        pub(super) const COMMANDS: &[Command] =
            &[$($(Command { name: $name, arguments: $arguments, summary: $summary, section: $section, action: $action },)*)*];
    };
}

use Action::{Ask, Run};

commands! {
    "The session" {
        "help" "[TOPIC]" "this list, a topic, a command or a rule" => Run(Words::Topic, Session::help),
        "quit" "" "leave" => Run(Words::None, Session::quit),
        "lang" "[L]" "show or choose the language" => Run(Words::Language, Session::choose_language),
        "engine" "[E]" "show or choose the engine" => Run(Words::Engine, Session::choose_engine),
        "set" "[KEY VALUE]" "show or change the settings" => Run(Words::Setting, Session::set),
        "load" "NAME" "run a file or a built-in library, all or nothing" => Run(Words::Loadable, Session::load),
        "reload" "" "load the same files again" => Run(Words::None, Session::reload),
        "libs" "" "list the built-in libraries" => Run(Words::None, Session::list_libraries),
        "browse" "[NAME]" "list the definitions, one of them, or a library's" => Run(Words::Definition, Session::browse),
        "reset" "" "forget all definitions and the state" => Run(Words::None, Session::reset),
        "save" "FILE" "write the session as a transcript; :save! overwrites" => Run(Words::Path, Session::save),
    }
    "Types" {
        "type" "e" "the minimal type, without evaluating" => Ask(Verb::Type),
        "annotate" "e" "the term with its reconstructed annotations" => Ask(Verb::Annotate),
        "sub" "τ, τ'" "whether τ is a subtype of τ'" => Ask(Verb::Sub),
        "equiv" "τ, τ'" "whether two types (or programs, or λ-terms) agree" => Ask(Verb::Equiv),
        "join" "τ, τ'" "the least common supertype" => Ask(Verb::Join),
        "meet" "τ, τ'" "the greatest common subtype" => Ask(Verb::Meet),
    }
    "Why" {
        "trace" "e" "every small step, with its rules" => Ask(Verb::Trace),
        "step" "e" "the same, one step for each key" => Action::Step,
        "derive" "[type|sub|equiv] …" "the big-step, typing or subtyping derivation" => Action::Derive,
        "quiz" "trace|derive …" "name each next rule yourself" => Action::Quiz,
        "graph" "e" "the reduction graph, in Graphviz DOT" => Ask(Verb::Graph),
        "latex" "[FILE]" "the last trace or derivation, in LaTeX" => Run(Words::Path, Session::latex),
    }
    "While" {
        "state" "[x = 1, …]" "show or replace the state" => Ask(Verb::State),
        "compile" "c" "the ASM code of a command" => Ask(Verb::Compile),
        "asm" "[i1, i2, …]" "run ASM code" => Ask(Verb::Asm),
        "fix" "c" "the approximations of a loop's fixed point" => Ask(Verb::Fix),
        "unchecked" "c" "run a command of whilet without its type check" => Ask(Verb::Unchecked),
        "vc" "{P} c {Q}" "the verification conditions of a Hoare triple" => Ask(Verb::Vc),
        "verify" "{P} c {Q}" "prove or refute a Hoare triple" => Ask(Verb::Verify),
    }
}

pub(super) fn find_command(name: &str) -> Result<&'static Command> {
    let name = match name {
        "t" => "type",
        "l" => "load",
        "r" => "reload",
        "q" => "quit",
        "h" | "?" => "help",
        other => other,
    };
    match COMMANDS.iter().filter(|command| command.name.starts_with(name)).collect::<Vec<_>>()[..] {
        [only] => Ok(only),
        _ if name.is_empty() => {
            Err(Diagnostic::command("a command's name follows the `:` directly").help("`:help` lists them"))
        }
        [] => {
            let near = wording::nearest(name, COMMANDS.iter().map(|command| command.name));
            let advice =
                near.map_or("`:help` lists the commands".into(), |near| format!("did you mean `:{near}`?"));
            Err(Diagnostic::command(format!("there is no command `:{name}`")).help(advice))
        }
        ref several => {
            let names = wording::listing(several.iter().map(|command| format!(":{}", command.name)), "or");
            Err(Diagnostic::command(format!("`:{name}` could be {names}")))
        }
    }
}

impl Command {
    pub fn usage(&self) -> String {
        format!(":{} {}", self.name, self.arguments).trim_end().into()
    }

    fn misused(&self, problem: &str) -> Diagnostic {
        Diagnostic::command(format!("`:{}` {problem}", self.name)).help(format!("write `{}`", self.usage()))
    }
}

/// Takes the rest of a command's line, and returns it without a comment, `;;` or quotation marks.
fn rest_of_line(tokens: &mut Tokens) -> Result<String> {
    let (source, start) = (tokens.source.clone(), tokens.consumed());
    let line = &source.text[start..source.line_around(start).end];
    let text = &line[..[";;", "(*"].iter().filter_map(|end| line.find(end)).min().unwrap_or(line.len())];
    tokens.skip_to(start + text.len());
    tokens.settle()?;
    let text = text.trim();
    Ok(text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).unwrap_or(text).into())
}

/// After `:derive`, a keyword may choose the judgement.
fn judgement(tokens: &mut Tokens) -> Verb {
    let keywords = [("type", Verb::DeriveType), ("sub", Verb::DeriveSub), ("equiv", Verb::DeriveEquiv)];
    keywords.into_iter().find(|(keyword, _)| tokens.eat_word(keyword)).map_or(Verb::Derive, |(_, verb)| verb)
}

impl Session {
    /// Runs the command that `tokens` start with.
    pub(super) fn command(&mut self, tokens: &mut Tokens, sink: &mut dyn Sink) -> Result<Option<Diagnostic>> {
        let (source, start) = (tokens.source.clone(), tokens.offset());
        let rest = &source.text[start + 1..];
        let continues_name = |c: char| c == '?' || (c.is_alphabetic() && !"λμµζ".contains(c));
        let name = &rest[..rest.len() - rest.trim_start_matches(continues_name).len()];
        let is_forced = rest[name.len()..].starts_with('!');
        tokens.layout = Layout::Command;
        tokens.skip_to(start + 1 + name.len() + usize::from(is_forced));
        let place = source.span(start..tokens.consumed());
        let locate = |error: Diagnostic| {
            if error.labels.is_empty() && !error.is_cutoff() {
                error.label(place, "in this command")
            } else {
                error
            }
        };

        let command = find_command(name).map_err(locate)?;
        if is_forced && !matches!(command.action, Run(Words::Path, _)) {
            return Err(locate(command.misused("takes no `!`")));
        }
        let verb = match command.action {
            Run(words, run) => {
                let text = rest_of_line(tokens)?;
                let reply = match (text.is_empty(), words) {
                    (false, Words::None) => Err(command.misused("takes no argument")),
                    (true, _) if command.arguments.starts_with(char::is_uppercase) => {
                        Err(command.misused("needs an argument"))
                    }
                    _ => run(self, Argument { text: &text, is_forced }),
                };
                return self.present(reply.map_err(locate)?, sink);
            }
            Ask(verb) => verb,
            Action::Step => Verb::Trace,
            Action::Derive => judgement(tokens),
            Action::Quiz if tokens.eat_word("trace") => Verb::Trace,
            Action::Quiz
                if tokens.eat_word("derive") || ["type", "sub", "equiv"].contains(&tokens.text()) =>
            {
                judgement(tokens)
            }
            Action::Quiz => return Err(locate(command.misused("needs `trace` or `derive` first"))),
        };
        // An argument on the next line has to be indented, or a bare command would swallow the next phrase.
        let is_indented = source.line_around(tokens.offset()).start < tokens.offset();
        let has_ended = matches!(tokens.peek(), Token::End | Token::DoubleSemicolon)
            || !(tokens.continues() || is_indented);
        if has_ended && verb != Verb::State {
            return Err(locate(command.misused("needs an argument")));
        }
        let reply = self
            .families
            .of_mut(self.settings.language)
            .answer(verb, tokens, &self.settings)
            .map_err(locate)?;
        let reply = match command.action {
            Action::Step => self.begin_stepping(reply)?,
            Action::Quiz => self.begin_quiz(reply)?,
            _ => reply,
        };
        self.present(reply, sink)
    }

    fn quit(&mut self, _: Argument) -> Result<Reply> {
        self.has_quit = true;
        Ok(Reply::default())
    }

    fn choose_language(&mut self, argument: Argument) -> Result<Reply> {
        if argument.text.is_empty() {
            return Ok(Reply::text(super::help::choices(Some(self.settings.language), self.plain_style())));
        }
        self.settings.language = Language::named(argument.text)?;
        Ok(Reply::text(confirmation(self.settings.language)).confirming())
    }

    fn choose_engine(&mut self, argument: Argument) -> Result<Reply> {
        if argument.text.is_empty() {
            return Ok(Reply::text(super::help::choices(Some(self.settings.engine), self.plain_style())));
        }
        self.settings.engine = Engine::named(argument.text)?;
        Ok(Reply::text(confirmation(self.settings.engine)).confirming())
    }

    fn set(&mut self, argument: Argument) -> Result<Reply> {
        match argument
            .text
            .split(|c: char| c.is_whitespace() || c == '=')
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()[..]
        {
            [] => Ok(Reply::text(wording::joined(
                Key::ALL.iter().map(|key| equation(*key, &self.settings)),
                "\n",
            ))),
            [key] => Ok(Reply::text(equation(Key::named(key)?, &self.settings))),
            [key, value] => {
                self.settings.set(Key::named(key)?, value)?;
                Ok(Reply::text(equation(Key::named(key)?, &self.settings)).confirming())
            }
            _ => Err(find_command("set")?.misused("takes one key and one value")),
        }
    }

    fn reset(&mut self, _: Argument) -> Result<Reply> {
        (self.families, self.last_proof) = (Families::default(), None);
        self.loads.forget();
        Ok(Reply::text("all definitions and the state are forgotten").confirming())
    }

    fn latex(&mut self, Argument { text: name, is_forced }: Argument) -> Result<Reply> {
        let body = match &self.last_proof {
            Some(Shown::Trace(trace)) => latex::trace(trace),
            Some(Shown::Derivation(root)) => latex::derivation(root),
            None => {
                return Err(Diagnostic::command("there is nothing to typeset yet")
                    .help("run `:trace` or `:derive` first"));
            }
        };
        if name.is_empty() {
            return Ok(Reply::text(body));
        }
        let path = self.directory.join(name);
        let is_ours = || {
            decode::read_file(&path, name)
                .is_ok_and(|old| old.is_empty() || old.starts_with(latex::SIGNATURE.as_bytes()))
        };
        if !is_forced && path.is_file() && !is_ours() {
            return Err(would_overwrite("latex", name));
        }
        decode::write_file(&path, name, latex::document(&body).as_bytes())?;
        Ok(Reply::text(format!("wrote {name}")))
    }
}

pub(super) fn would_overwrite(command: &str, name: &str) -> Diagnostic {
    Diagnostic::new(ErrorKind::Io, format!("`{name}` exists already"))
        .help(format!("`:{command}! {name}` overwrites it"))
}

/// "language lf"
pub(super) fn confirmation<C: Choice>(choice: C) -> String {
    format!("{} {}", C::NOUN, choice.name())
}

pub(super) fn equation(key: Key, settings: &Settings) -> String {
    format!("{key} = {}", settings.get(key))
}
