//! The language ASM, its machine, and the compiler from core While.

use crate::imperative::rules::asm as rule;
use crate::imperative::state::{State, configuration};
use crate::imperative::syntax::{Command, Expr, Kind, Parser, Sort};
use crate::lexer::{Descent, Token};
use crate::limits::{self, Budget, PRINTED_CHARACTERS};
use crate::proof::{Formula, Region, Rule};
use crate::source::{Diagnostic, Result, Symbol};

/// Jumps are relative.
pub(crate) enum Instruction {
    Assign(Symbol, Expr),
    Jump(i64),
    JumpUnless(i64, Expr),
}

pub(crate) fn compile(command: &Command) -> Vec<Instruction> {
    let mut code = Vec::new();
    emit(command, &mut code);
    code
}

/// Appends `comp(command)`, and returns its length.
fn emit(command: &Command, code: &mut Vec<Instruction>) -> i64 {
    let start = code.len();
    let after_jump = |part, code: &mut Vec<Instruction>| {
        code.push(Instruction::Jump(0));
        emit(part, code)
    };
    limits::deep(|| match command.kind() {
        Kind::Skip => {}
        Kind::Assign(target, value) => code.push(Instruction::Assign(*target, value.clone())),
        Kind::Seq(first, second) => [first, second].into_iter().for_each(|part| _ = emit(part, code)),
        Kind::If(test, yes, no) => {
            let (yes, no) = (after_jump(yes, code), after_jump(no, code));
            code[start] = Instruction::JumpUnless(yes + 2, test.clone());
            code[start + yes as usize + 1] = Instruction::Jump(no + 1);
        }
        Kind::While { test, body, .. } => {
            let body = after_jump(body, code);
            code[start] = Instruction::JumpUnless(body + 2, test.clone());
            code.push(Instruction::Jump(-(body + 1)));
        }
        _ => unreachable!("only core While is compiled"),
    });
    (code.len() - start) as i64
}

/// The position of the first jump that goes neither to an instruction nor to the end. Closed code has none.
pub(crate) fn first_escape(code: &[Instruction]) -> Option<usize> {
    code.iter().zip(0i64..).position(|(instruction, position)| match instruction {
        Instruction::Jump(distance) | Instruction::JumpUnless(distance, _) => {
            !(0..=code.len() as i64).contains(&position.saturating_add(*distance))
        }
        Instruction::Assign(..) => false,
    })
}

impl Instruction {
    /// `[i1, i2, …]`
    pub fn parse_list(parser: &mut Parser) -> Result<Vec<Instruction>> {
        let opening = parser.tokens.expect(Token::LeftBracket, "`[` and a list of instructions")?;
        let mut code = Vec::new();
        while parser.tokens.peek() != Token::RightBracket
            && (code.is_empty() || parser.tokens.eat(Token::Comma))
        {
            code.push(parser.unclosed(Instruction::parse)?);
        }
        parser.tokens.close(Token::RightBracket, "`,` or `]`", opening)?;
        Ok(code)
    }

    pub fn parse(parser: &mut Parser) -> Result<Instruction> {
        let distance = |parser: &mut Parser| {
            let (is_negative, span) = (parser.tokens.eat(Token::Minus), parser.tokens.span());
            let distance = i64::try_from(parser.tokens.number()?).map_err(|_| {
                Diagnostic::limit("a jump goes at most 2^63 instructions far").label(span, "here")
            })?;
            Ok(if is_negative { -distance } else { distance })
        };
        if parser.tokens.eat_word("ASSN") {
            Ok(Instruction::Assign(parser.variable("a variable")?, parser.operand_of_command(Sort::Int)?))
        } else if parser.tokens.eat_word("JMP") {
            distance(parser).map(Instruction::Jump)
        } else if parser.tokens.eat_word("JMPF") {
            Ok(Instruction::JumpUnless(distance(parser)?, parser.operand_of_command(Sort::Bool)?))
        } else {
            Err(parser.tokens.expected("`ASSN x a`, `JMP k` or `JMPF k b`"))
        }
    }

    pub fn variables(&self) -> Vec<(Symbol, crate::source::Span)> {
        match self {
            Instruction::Assign(target, value) => {
                value.variables().chain([(*target, value.span())]).collect()
            }
            Instruction::JumpUnless(_, test) => test.variables().collect(),
            Instruction::Jump(_) => Vec::new(),
        }
    }

    pub fn formula(&self) -> Formula {
        let mut out = Formula::default();
        match self {
            Instruction::Assign(target, value) => {
                value.write_as_operand(out.text("ASSN ").name(*target).text(" "))
            }
            Instruction::Jump(distance) => _ = out.text("JMP ").integer(&(*distance).into()),
            Instruction::JumpUnless(distance, test) => {
                test.write_as_operand(out.text("JMPF ").integer(&(*distance).into()).text(" "))
            }
        }
        out
    }
}

pub(crate) struct Machine {
    code: Vec<Instruction>,
    counter: i64,
    state: State,
}

impl Machine {
    pub fn new(code: Vec<Instruction>, state: State) -> Machine {
        Machine { code, counter: 0, state }
    }

    /// Takes one step and returns its rule, or `None` once the counter has left the code.
    pub fn step(&mut self, budget: &mut Budget) -> Result<Option<Rule>> {
        let Some(instruction) = usize::try_from(self.counter).ok().and_then(|counter| self.code.get(counter))
        else {
            return Ok(None);
        };
        budget.step()?;
        let (rule, distance) = match instruction {
            Instruction::Assign(target, value) => {
                self.state.set(*target, self.state.value_of(value)?);
                (rule::ASSN, 1)
            }
            Instruction::Jump(distance) => (rule::JMP, *distance),
            Instruction::JumpUnless(_, test) if self.state.satisfies(test)? => (rule::JMP_FT, 1),
            Instruction::JumpUnless(distance, _) => (rule::JMP_FF, *distance),
        };
        self.counter = self.counter.saturating_add(distance);
        Ok(Some(rule))
    }

    pub fn run(mut self, budget: &mut Budget) -> Result<State> {
        while self.step(budget)?.is_some() {}
        Ok(self.state)
    }

    /// `⟨i, σ⟩`, with the instruction at `i` beside the counter.
    pub fn formula(&self) -> Formula {
        let mut control = Formula::default();
        control.integer(&self.counter.into());
        if let Some(instruction) =
            usize::try_from(self.counter).ok().and_then(|counter| self.code.get(counter))
        {
            control.text(": ").enclose(Region::Mark, &instruction.formula());
        }
        configuration(&control, &self.state.formula(PRINTED_CHARACTERS))
    }
}
