//! A command together with the procedures it can reach, and what a language or engine needs to know about it.

use super::syntax::{Command, Kind, Procedure};
use crate::limits;
use crate::settings::{Engine, Language};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::rc::Rc;

pub(crate) type Procedures = IndexMap<Symbol, Rc<Procedure>, FxBuildHasher>;

/// A construct beyond core While.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Extension {
    Choice,
    Parallelism,
    Blocks,
    Exceptions,
    Procedures,
    Parameters,
}

#[derive(Clone)]
pub(crate) struct Program {
    pub command: Command,
    pub procedures: Procedures,
    /// Each with its first use.
    pub extensions: IndexMap<Extension, Span>,
    globals: IndexMap<Symbol, Span, FxBuildHasher>,
    /// The names that blocks and procedures bind.
    pub locals: IndexSet<Symbol, FxBuildHasher>,
    /// Those whose procedures have not been looked at yet.
    calls: Vec<(Symbol, Span)>,
}

impl Extension {
    fn of(command: &Command) -> Option<Extension> {
        Some(match command.kind() {
            Kind::Or(..) => Extension::Choice,
            Kind::Par(..) => Extension::Parallelism,
            Kind::Block(..) => Extension::Blocks,
            Kind::Raise(_) | Kind::Try(..) => Extension::Exceptions,
            Kind::Call(_) => Extension::Procedures,
            Kind::CallWith { .. } => Extension::Parameters,
            _ => return None,
        })
    }

    pub fn description(self) -> &'static str {
        match self {
            Extension::Choice => "the choice `or`",
            Extension::Parallelism => "parallel threads",
            Extension::Blocks => "blocks",
            Extension::Exceptions => "exceptions",
            Extension::Procedures => "procedures without a parameter",
            Extension::Parameters => "procedures with a parameter",
        }
    }

    pub fn admit(self, language: Language, span: Span) -> Result<()> {
        let home = if self == Extension::Parameters { Language::WhileP } else { Language::While };
        if self == Extension::Blocks || language == home {
            return Ok(());
        }
        Err(Diagnostic::new(
            ErrorKind::NotInLanguage,
            format!("`{language}` does not have {}; `{home}` does", self.description()),
        )
        .label(span, format!("not in `{language}`"))
        .help(format!("switch with `:lang {home}`")))
    }

    pub fn is_covered_by(self, engine: Engine) -> bool {
        match engine {
            Engine::Asm => false,
            Engine::Den => self == Extension::Blocks,
            Engine::Cont => matches!(self, Extension::Blocks | Extension::Exceptions),
            Engine::Big => self != Extension::Parallelism,
            Engine::Small | Engine::Fast => true,
        }
    }
}

impl Program {
    /// Looks at `command` alone, as at the body of a procedure whose callees may be defined later.
    pub fn without_procedures(command: &Command, language: Language) -> Result<Program> {
        let (procedures, extensions, globals, locals, calls) = Default::default();
        let mut program =
            Program { command: command.clone(), procedures, extensions, globals, locals, calls };
        program.survey(command, &mut FxHashMap::default());
        program.extensions.iter().try_for_each(|(extension, span)| extension.admit(language, *span))?;
        Ok(program)
    }

    pub fn new(command: &Command, defined: &Procedures, language: Language) -> Result<Program> {
        let mut program = Program::without_procedures(command, language)?;
        while let Some((name, call)) = program.calls.pop() {
            let procedure = defined.get(&name).ok_or_else(|| {
                Diagnostic::new(ErrorKind::Unbound, format!("there is no procedure `{name}`"))
                    .label(call, "called here")
                    .suggest(name.as_str(), defined.keys().map(|name| name.as_str()))
            })?;
            if program.procedures.insert(name, procedure.clone()).is_none() {
                procedure.extension().admit(language, call)?;
                let own =
                    procedure.parameter.into_iter().flat_map(|parameter| [parameter, Procedure::result()]);
                program.locals.extend(own.clone());
                program.survey(&procedure.body, &mut own.map(|name| (name, 1)).collect());
            }
        }
        Ok(program)
    }

    /// `bound` counts the binders of each name around `command`.
    fn survey(&mut self, command: &Command, bound: &mut FxHashMap<Symbol, usize>) {
        let span = command.span();
        Extension::of(command)
            .into_iter()
            .for_each(|extension| _ = self.extensions.entry(extension).or_insert(span));
        let target = match *command.kind() {
            Kind::Assign(target, _) | Kind::CallWith { target, .. } => Some((target, span)),
            _ => None,
        };
        for (name, span) in target
            .into_iter()
            .chain(command.expression().into_iter().flat_map(|expression| expression.variables()))
        {
            if bound.get(&name).is_none_or(|binders| *binders == 0) {
                self.globals.entry(name).or_insert(span);
            }
        }
        let local = if let Kind::Block(name, ..) = *command.kind() { Some(name) } else { None };
        if let Kind::Call(procedure) | Kind::CallWith { procedure, .. } = *command.kind() {
            self.calls.push((procedure, span));
        }
        self.locals.extend(local);
        local.into_iter().for_each(|name| *bound.entry(name).or_default() += 1);
        command.parts().for_each(|part| limits::deep(|| self.survey(part, bound)));
        local.into_iter().for_each(|name| *bound.entry(name).or_default() -= 1);
    }

    /// Each with its first use.
    pub fn globals(&self) -> Vec<(Symbol, Span)> {
        self.globals.clone().into_iter().collect()
    }

    pub fn is_deterministic(&self) -> bool {
        !self.extensions.contains_key(&Extension::Choice)
            && !self.extensions.contains_key(&Extension::Parallelism)
    }

    pub fn body(&self, procedure: Symbol) -> &Command {
        &self.procedures[&procedure].body
    }

    /// Fails unless `engine` has rules for this program.
    pub fn require(&self, engine: Engine, language: Language) -> Result<()> {
        let gap = |engine: Engine| match (language, engine) {
            (Language::WhileP, Engine::Small)
            | (Language::WhileP | Language::WhileT, Engine::Asm | Engine::Den | Engine::Cont) => {
                Some((format!("the language `{language}`"), Span::NOWHERE))
            }
            _ => self
                .extensions
                .iter()
                .find(|(used, _)| !used.is_covered_by(engine))
                .map(|(used, span)| (used.description().into(), *span)),
        };
        let Some((what, span)) = gap(engine) else { return Ok(()) };
        let others: Vec<Engine> = <Engine as crate::settings::Choice>::ALL
            .iter()
            .copied()
            .filter(|other| gap(*other).is_none())
            .collect();
        Err(engine.lacks(&what, &others).label(span, "used here"))
    }

    /// Fails unless this is core While, which `purpose` needs.
    pub fn require_core(&self, purpose: &str) -> Result<()> {
        let Some((extension, span)) = self.extensions.first() else { return Ok(()) };
        let message = format!("{purpose} covers core While only, and not {}", extension.description());
        Err(Diagnostic::new(ErrorKind::NotInLanguage, message).label(*span, "used here"))
    }
}

impl Procedure {
    pub fn extension(&self) -> Extension {
        if self.parameter.is_some() { Extension::Parameters } else { Extension::Procedures }
    }
}
