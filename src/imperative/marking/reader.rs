//! Reads the commands, expressions and states of written work.

use super::guards::LoopHistory;
use super::memory::{Key, Memory};
use crate::host::Host;
use crate::imperative::family::Imperative;
use crate::imperative::logic::Ruling;
use crate::imperative::program::Program;
use crate::imperative::semantics::asm::Instruction;
use crate::imperative::syntax::{self, Command, Expr, Kind, Parser, Procedure, Scope, Value};
use crate::marking::{Passage, Wording};
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What one work is marked in.
pub(super) struct Examiner<'a> {
    pub session: &'a Imperative,
    pub language: Language,
    pub host: &'a dyn Host,
    /// The instructions of ASM, as they were first written.
    pub code: FxHashMap<i64, Rc<Instruction>>,
    /// Where the ASM of an exercise ends, if oolam's own run has got there.
    pub end_of_code: Option<i64>,
    /// The implications that the solver has seen.
    pub decided: FxHashMap<Expr, Ruling>,
    pub loops: LoopHistory,
}

impl Wording for Examiner<'_> {}

impl Examiner<'_> {
    pub fn parse<T>(&self, text: &Passage, parse: impl Fn(&mut Parser) -> Result<T>) -> Result<T> {
        let has_variable = &|name| self.session.state.global(name).is_some();
        let scope = Scope { language: self.language, functions: &self.session.functions, has_variable };
        syntax::read(&mut text.tokens(), scope, parse).map(|(parsed, _)| parsed)
    }

    pub fn command(&self, text: &Passage) -> Result<Command> {
        let command = self.parse(text, |parser| parser.command())?;
        Program::without_procedures(&command, self.language).map(|_| command)
    }

    pub fn expression(&self, text: &Passage) -> Result<Expr> {
        self.parse(text, |parser| parser.any_expression())
    }

    pub fn value(&self, text: &Passage) -> Result<Value> {
        self.parse(text, |parser| parser.literal("a number"))
    }

    pub fn variable(&self, text: &Passage) -> Result<Symbol> {
        self.parse(text, |parser| parser.variable("a variable"))
    }

    pub fn memory(&self, text: &Passage) -> Result<Memory> {
        let mut memory = Memory::default();
        memory.place = Some(text.span());
        for [key, value] in text.mapping("a state such as `[x ↦ 1]`")? {
            let place = key.span().to(value.span());
            let key = match self.language == Language::WhileP && !key.is_word() {
                true => Key::Location(self.parse(&key, |parser| parser.tokens.number())?),
                false => self.variable(&key)?.into(),
            };
            match self.value(&value)? {
                Value::Bool(_) if self.language != Language::WhileT => return Err(value.unlike("a number")),
                value => memory.insert(key, value, place),
            }
        }
        Ok(memory)
    }

    /// `⟨control, σ⟩`
    pub fn configuration(&self, text: &Passage) -> Result<(Passage, Memory)> {
        let parts = text.in_angles().and_then(|inside| inside.splits(&[","]).last());
        let (control, state) = parts.ok_or_else(|| text.unlike("a configuration `⟨c, σ⟩`"))?;
        Ok((control, self.memory(&state)?))
    }

    pub fn procedure(&self, call: &Command) -> Result<&Procedure> {
        let (Kind::Call(name) | Kind::CallWith { procedure: name, .. }) = *call.kind() else {
            unreachable!("only a call has a procedure")
        };
        let unknown = |place: Span| {
            Diagnostic::new(ErrorKind::Stuck, format!("there is no procedure `{name}`")).label(place, "here")
        };
        let procedure = self.session.procedures.get(&name).ok_or_else(|| unknown(call.span()))?;
        procedure.extension().admit(self.language, call.span()).map(|()| &**procedure)
    }
}
