//! A command together with the procedures that it can reach.
//!
//! Making a `Program` walks over all of that once. It finds the variables that a state needs, and the constructs beyond
//! core While, which decide whether a language has the program and whether an engine can run it.

use super::syntax::{Command, Kind, Procedure};
use crate::limits;
use crate::settings::{Choice, Engine, Language};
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
    /// The extensions that it uses, each with its first use.
    pub extensions: IndexMap<Extension, Span>,
    globals: IndexMap<Symbol, Span, FxBuildHasher>,
    /// The names that blocks and procedures bind.
    pub locals: IndexSet<Symbol, FxBuildHasher>,
    /// The calls whose procedures have not been looked at yet.
    pending_calls: Vec<Call>,
}

#[derive(Clone)]
struct Call {
    procedure: Symbol,
    span: Span,
}

/// For each name, how many blocks and parameters around a command bind it.
type Binders = FxHashMap<Symbol, usize>;

/// Something in a program that an engine has no rules for.
struct Unsupported {
    description: String,
    span: Span,
}

impl Extension {
    fn of(command: &Command) -> Option<Extension> {
        match command.kind() {
            Kind::Or(..) => Some(Extension::Choice),
            Kind::Par(..) => Some(Extension::Parallelism),
            Kind::Block(..) => Some(Extension::Blocks),
            Kind::Raise(_) | Kind::Try(..) => Some(Extension::Exceptions),
            Kind::Call(_) => Some(Extension::Procedures),
            Kind::CallWith { .. } => Some(Extension::Parameters),
            Kind::Skip
            | Kind::Assign(..)
            | Kind::Seq(..)
            | Kind::If(..)
            | Kind::While { .. }
            | Kind::Assert(_) => None,
        }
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

    /// Fails unless `language` has this extension, which is used at `span`.
    pub fn admit(self, language: Language, span: Span) -> Result<()> {
        let home = match self {
            Extension::Blocks => return Ok(()),
            Extension::Parameters => Language::WhileP,
            Extension::Choice | Extension::Parallelism | Extension::Exceptions | Extension::Procedures => {
                Language::While
            }
        };
        if language == home {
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
        let mut program = Program {
            command: command.clone(),
            procedures: Procedures::default(),
            extensions: IndexMap::default(),
            globals: IndexMap::default(),
            locals: IndexSet::default(),
            pending_calls: Vec::new(),
        };
        program.survey(command, &mut Binders::default());
        for (extension, span) in &program.extensions {
            extension.admit(language, *span)?;
        }
        Ok(program)
    }

    /// Takes from `defined` the procedures that `command` can reach.
    pub fn new(command: &Command, defined: &Procedures, language: Language) -> Result<Program> {
        let mut program = Program::without_procedures(command, language)?;
        while let Some(call) = program.pending_calls.pop() {
            let procedure = call.look_up(defined)?;
            if !program.procedures.contains_key(&call.procedure) {
                procedure.extension().admit(language, call.span)?;
                program.procedures.insert(call.procedure, procedure.clone());
                program.survey_procedure(procedure);
            }
        }
        Ok(program)
    }

    fn survey_procedure(&mut self, procedure: &Procedure) {
        let mut binders = Binders::default();
        if let Some(parameter) = procedure.parameter {
            for local in [parameter, Procedure::result()] {
                self.locals.insert(local);
                binders.insert(local, 1);
            }
        }
        self.survey(&procedure.body, &mut binders);
    }

    /// Notes the extensions, variables and calls in `command`.
    fn survey(&mut self, command: &Command, binders: &mut Binders) {
        let span = command.span();
        if let Some(extension) = Extension::of(command) {
            self.extensions.entry(extension).or_insert(span);
        }
        if let Some(target) = command.assigned_variable() {
            self.note_use(target, span, binders);
        }
        if let Some(expression) = command.expression() {
            for (name, span) in expression.variables() {
                self.note_use(name, span, binders);
            }
        }
        if let Some(procedure) = command.called_procedure() {
            self.pending_calls.push(Call { procedure, span });
        }
        if let Kind::Block(local, _, body) = command.kind() {
            self.locals.insert(*local);
            *binders.entry(*local).or_default() += 1;
            limits::deep(|| self.survey(body, binders));
            *binders.entry(*local).or_default() -= 1;
        } else {
            for part in command.parts() {
                limits::deep(|| self.survey(part, binders));
            }
        }
    }

    fn note_use(&mut self, variable: Symbol, span: Span, binders: &Binders) {
        let is_bound = binders.get(&variable).is_some_and(|count| *count > 0);
        if !is_bound {
            self.globals.entry(variable).or_insert(span);
        }
    }

    /// The variables that it uses outside any binder of theirs, each with its first such use.
    pub fn globals(&self) -> Vec<(Symbol, Span)> {
        self.globals.iter().map(|(name, span)| (*name, *span)).collect()
    }

    pub fn global_names(&self) -> impl Iterator<Item = Symbol> {
        self.globals.keys().copied()
    }

    /// Every part of its command and of its procedures.
    pub fn all_commands(&self) -> impl Iterator<Item = &Command> {
        let bodies = self.procedures.values().map(|procedure| &procedure.body);
        std::iter::once(&self.command).chain(bodies).flat_map(Command::all_parts)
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
        let Some(unsupported) = self.unsupported_by(engine, language) else { return Ok(()) };
        let mut able_engines = Engine::ALL.to_vec();
        able_engines.retain(|other| self.unsupported_by(*other, language).is_none());
        Err(engine.lacks(&unsupported.description, &able_engines).label(unsupported.span, "used here"))
    }

    fn unsupported_by(&self, engine: Engine, language: Language) -> Option<Unsupported> {
        let lacks_language = match engine {
            Engine::Big | Engine::Fast => false,
            Engine::Small => language == Language::WhileP,
            Engine::Asm | Engine::Den | Engine::Cont => {
                matches!(language, Language::WhileP | Language::WhileT)
            }
        };
        if lacks_language {
            return Some(Unsupported {
                description: format!("the language `{language}`"),
                span: Span::NOWHERE,
            });
        }
        let (extension, span) = self.extensions.iter().find(|(used, _)| !used.is_covered_by(engine))?;
        Some(Unsupported { description: extension.description().into(), span: *span })
    }

    /// Fails unless this is core While, which `purpose` needs.
    pub fn require_core(&self, purpose: &str) -> Result<()> {
        let Some((extension, span)) = self.extensions.first() else { return Ok(()) };
        let message = format!("{purpose} covers core While only, and not {}", extension.description());
        Err(Diagnostic::new(ErrorKind::NotInLanguage, message).label(*span, "used here"))
    }
}

impl Call {
    fn look_up<'a>(&self, defined: &'a Procedures) -> Result<&'a Rc<Procedure>> {
        let name = self.procedure;
        defined.get(&name).ok_or_else(|| {
            Diagnostic::new(ErrorKind::Unbound, format!("there is no procedure `{name}`"))
                .label(self.span, "called here")
                .suggest(name.as_str(), defined.keys().map(|name| name.as_str()))
        })
    }
}

impl Procedure {
    /// The extension that a language needs to have this procedure.
    pub fn extension(&self) -> Extension {
        if self.parameter.is_some() { Extension::Parameters } else { Extension::Procedures }
    }
}
