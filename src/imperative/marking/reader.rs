//! Reads the small parts of written work: commands, expressions, values and states.
//!
//! Commands and expressions go to the ordinary parser, so a student may write whatever the prompt accepts.

use super::memory::{Key, Memory};
use crate::imperative::definitions::Imperative;
use crate::imperative::program::Program;
use crate::imperative::syntax::{self, Command, Expr, Parser, Procedure, Scope, Sort, Value};
use crate::limits::integer::Integer;
use crate::marking::Passage;
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};

/// What gives written work its meaning: the language, and the definitions of the session.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub session: &'a Imperative,
    pub language: Language,
}

impl<'a> Reader<'a> {
    /// Reads the whole of `text` with one function of the parser.
    pub fn parse<T>(&self, text: &Passage, parse: impl Fn(&mut Parser) -> Result<T>) -> Result<T> {
        let has_variable = &|name| self.session.state.global(name).is_some();
        let scope = Scope { language: self.language, functions: &self.session.functions, has_variable };
        let (parsed, _warnings) = syntax::read(&mut text.tokens(), scope, parse)?;
        Ok(parsed)
    }

    pub fn command(&self, text: &Passage) -> Result<Command> {
        let command = self.parse(text, |parser| parser.command())?;
        // This fails on a construct that the language lacks.
        Program::without_procedures(&command, self.language)?;
        Ok(command)
    }

    /// An expression of a program, or an assertion.
    pub fn expression(&self, text: &Passage) -> Result<Expr> {
        self.parse(text, |parser| parser.any_expression())
    }

    pub fn value(&self, text: &Passage) -> Result<Value> {
        self.parse(text, |parser| parser.literal("a number"))
    }

    pub fn variable(&self, text: &Passage) -> Result<Symbol> {
        self.parse(text, |parser| parser.variable("a variable"))
    }

    pub fn location(&self, text: &Passage) -> Result<Integer> {
        self.parse(text, |parser| parser.tokens.number())
    }

    /// `[x ↦ 1, y ↦ 2]`
    pub fn memory(&self, text: &Passage) -> Result<Memory> {
        let mut memory = Memory::written_at(text.span());
        for [key_text, value_text] in text.mapping("a state such as `[x ↦ 1]`")? {
            let key = self.key(&key_text)?;
            let value = self.value(&value_text)?;
            if value.sort() == Sort::Bool && self.language != Language::WhileT {
                return Err(value_text.expected("a number"));
            }
            memory.insert(key, value, key_text.span().to(value_text.span()));
        }
        Ok(memory)
    }

    fn key(&self, text: &Passage) -> Result<Key> {
        if self.language == Language::WhileP && !text.is_word() {
            self.location(text).map(Key::Location)
        } else {
            self.variable(text).map(Key::from)
        }
    }

    /// Reads the state of `⟨c, σ⟩`. The text before it is returned unread, as it may be a command or a counter.
    pub fn control_and_memory(&self, text: &Passage) -> Result<(Passage, Memory)> {
        let Some((control, state)) = text.in_angles().and_then(|inside| inside.splits(&[","]).last()) else {
            return Err(text.expected("a configuration `⟨c, σ⟩`"));
        };
        let memory = self.memory(&state)?;
        Ok((control, memory))
    }

    /// The procedure that the call at `place` names.
    pub fn procedure(&self, name: Symbol, place: Span) -> Result<&'a Procedure> {
        let Some(procedure) = self.session.procedures.get(&name) else {
            let message = format!("there is no procedure `{name}`");
            return Err(Diagnostic::new(ErrorKind::Stuck, message).label(place, "here"));
        };
        procedure.extension().admit(self.language, place)?;
        Ok(procedure)
    }

    /// The command with all the procedures that it can reach, unless one of them does not exist.
    pub fn program(&self, command: &Command) -> Option<Program> {
        Program::new(command, &self.session.procedures, self.language).ok()
    }
}
