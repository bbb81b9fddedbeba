//! Reads whole judgements and configurations, which `reader` supplies the parts of.

use super::configuration::{Configuration, Control, Counter};
use super::environment::Environment;
use super::judgement::{Context, End, Run, Start, TypeClaim, Typing};
use super::reader::Reader;
use crate::imperative::program::Program;
use crate::imperative::semantics::asm::Instruction;
use crate::imperative::syntax::{Sort, Triple};
use crate::marking::{Passage, TURNSTILES};
use crate::settings::Language;
use crate::source::Result;
use std::collections::BTreeMap;
use std::rc::Rc;

/// The ways to write the `✓` of `Γ ⊢ c ✓`.
const CHECK_MARKS: &[&str] = &["✓", "✔", "√", " ok"];
const EMPTY_CONTEXTS: &[&str] = &["∅", "{}"];

// Small steps.
impl Reader<'_> {
    /// `⟨c, σ⟩`, or in ASM, `⟨3, σ⟩`.
    pub fn configuration(&self, text: &Passage) -> Result<Configuration> {
        if self.language == Language::WhileP {
            let message = "`whilep` has no small steps; its judgement is `P, E₀, E ⊢ ⟨c, s⟩ ⇓ s'`";
            return Err(text.unreadable(message));
        }
        let (control, memory) = self.control_and_memory(text)?;
        let starts_with_number =
            control.text().starts_with(|first: char| first.is_ascii_digit() || first == '-');
        let control = if starts_with_number {
            Control::Counter(self.counter(&control)?)
        } else {
            Control::Command(self.command(&control)?)
        };
        Ok(Configuration { control, memory })
    }

    /// `3`, or `3: JMP -2`.
    fn counter(&self, text: &Passage) -> Result<Counter> {
        let place = text.span();
        let Some((position, instruction)) = text.split(&[":"]) else {
            return Ok(Counter { position: read_position(text)?, written_instruction: None, place });
        };
        let position = read_position(&position)?;
        let instruction = self.parse(&instruction, Instruction::parse)?;
        Ok(Counter { position, written_instruction: Some(Rc::new(instruction)), place })
    }
}

fn read_position(text: &Passage) -> Result<i64> {
    text.text().parse().map_err(|_| text.expected("the position of an instruction"))
}

// Big steps.
impl Reader<'_> {
    /// `start ⇓ end`. It takes the meaning of `E₀` from `parent`, the conclusion that it is a premise of.
    pub fn run(&self, start: &Passage, end: &Passage, parent: Option<&Run>) -> Result<Run> {
        let start = self.start(start, parent)?;
        let end = self.end(end)?;
        let global_environment = match parent {
            Some(parent) => parent.global_environment.clone(),
            None => start.environment.clone(),
        };
        Ok(Run { start, end, global_environment })
    }

    /// `⟨c, σ⟩`, or `P, E₀, E ⊢ ⟨c, s⟩`. Of what stands before the `⊢`, only `E` is read.
    fn start(&self, text: &Passage, parent: Option<&Run>) -> Result<Start> {
        let (written_environment, configuration) = match text.split(TURNSTILES) {
            Some((context, configuration)) => (context.items().pop(), configuration),
            None => (None, text.clone()),
        };
        let environment = if self.language != Language::WhileP {
            Environment::Absent
        } else if let Some(written) = written_environment {
            self.environment(&written, parent)?
        } else {
            return Err(configuration.unreadable("in `whilep` a judgement starts with `P, E₀, E ⊢`"));
        };
        let (command, memory) = self.control_and_memory(&configuration)?;
        let command = self.command(&command)?;
        Ok(Start { environment, command, memory })
    }

    /// `σ`, or `raise X, σ`.
    fn end(&self, text: &Passage) -> Result<End> {
        if let Some(rest) = text.strip_prefix(&["raise "])
            && let Some((exception, state)) = rest.split(&[","])
        {
            let exception = self.variable(&exception)?;
            return Ok(End { raised: Some(exception), memory: self.memory(&state)? });
        }
        Ok(End { raised: None, memory: self.memory(text)? })
    }

    /// `[x ↦ 0]`, `E₀`, or `E₀[y ↦ 1]`.
    fn environment(&self, text: &Passage, parent: Option<&Run>) -> Result<Environment> {
        let (base, entries) = text.last_mapping()?.unwrap_or((text.clone(), Vec::new()));
        let global_environment = parent.map(|parent| &parent.global_environment);
        let mut locations = match (base.text(), global_environment) {
            ("", _) => BTreeMap::new(),
            ("E₀" | "E0", Some(Environment::Locations(globals))) => globals.clone(),
            _ => return Err(base.expected("an environment such as `[x ↦ 0]`")),
        };
        for [name, location] in entries {
            let name = self.variable(&name)?;
            let location = self.location(&location)?;
            locations.insert(name.as_str(), location);
        }
        Ok(Environment::Locations(locations))
    }
}

// Types.
impl Reader<'_> {
    /// `context ⊢ claim`
    pub fn typing(&self, context: &Passage, claim: &Passage) -> Result<Typing> {
        let context = self.context(context)?;
        let claim = self.type_claim(claim)?;
        Ok(Typing { context, claim })
    }

    /// `[x ↦ int, y ↦ bool]`, or `x: int, y: bool`, or a mixture of the two.
    pub fn context(&self, text: &Passage) -> Result<Context> {
        let mut context = Context::new();
        for item in text.items() {
            if EMPTY_CONTEXTS.contains(&item.text()) {
                continue;
            }
            let entries = if item.text().ends_with(']') || item.is_word() {
                item.mapping("a context such as `[x ↦ int]`")?
            } else {
                item.pairs()?
            };
            for [name, sort] in entries {
                let name = self.variable(&name)?;
                let sort = read_sort(&sort)?;
                context.insert(name.as_str(), sort);
            }
        }
        Ok(context)
    }

    /// `c ✓`, or `e :: τ`.
    fn type_claim(&self, text: &Passage) -> Result<TypeClaim> {
        if let Some(command) = text.strip_suffix(CHECK_MARKS) {
            return self.command(&command).map(TypeClaim::WellTyped);
        }
        let Some((expression, sort)) = text.splits(&["::", ":"]).last() else {
            return Err(text.expected("`e :: τ` or `c ✓`"));
        };
        // The parser leaves the sorts of `whilet` to the type system, so this reads a Boolean expression too.
        let expression = self.parse(&expression, |parser| parser.operand_of_command(Sort::Int))?;
        Ok(TypeClaim::HasType { expression, sort: read_sort(&sort)?, place_of_sort: sort.span() })
    }
}

pub(super) fn read_sort(text: &Passage) -> Result<Sort> {
    match text.text() {
        "int" => Ok(Sort::Int),
        "bool" => Ok(Sort::Bool),
        _ => Err(text.expected("`int` or `bool`")),
    }
}

// Hoare logic.
impl Reader<'_> {
    /// `{P} c {Q}` or `[P] c [Q]`, perhaps after a `⊢`.
    pub fn triple(&self, text: &Passage) -> Result<Triple> {
        let text = text.strip_prefix(TURNSTILES).unwrap_or(text.clone());
        let triple = self.parse(&text, |parser| parser.triple())?;
        let program = Program::without_procedures(&triple.command, self.language)?;
        program.require_core("Hoare logic")?;
        Ok(triple)
    }
}
