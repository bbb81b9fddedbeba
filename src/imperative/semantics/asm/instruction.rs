//! The instructions of ASM: what each does, and how it is read and printed.

use crate::imperative::evaluation::truth;
use crate::imperative::rules::asm as rule;
use crate::imperative::state::Update;
use crate::imperative::syntax::{Expr, Parser, Sort, Value};
use crate::lexer::{Descent, Token};
use crate::proof::{Formula, Rule};
use crate::source::{Diagnostic, Result, Span, Symbol};

/// The distance of a jump counts from the jump itself.
pub(crate) enum Instruction {
    /// `ASSN x a`
    Assign(Symbol, Expr),
    /// `JMP k`
    Jump(i64),
    /// `JMPF k b`
    JumpUnless(i64, Expr),
}

/// What an instruction does in one state.
pub(crate) struct Effect {
    pub rule: Rule,
    /// How far the counter moves.
    pub distance: i64,
    pub update: Option<Update>,
}

impl Instruction {
    /// The rules of ASM, for the machine and for the marker. `value_of` evaluates an expression in the state.
    #[inline(always)]
    pub fn effect(&self, value_of: impl FnOnce(&Expr) -> Result<Value>) -> Result<Effect> {
        match self {
            // (Assn)
            Instruction::Assign(target, value) => {
                let update = Update { variable: *target, value: value_of(value)? };
                Ok(Effect { rule: rule::ASSN, distance: 1, update: Some(update) })
            }
            // (Jmp)
            Instruction::Jump(distance) => Ok(Effect { rule: rule::JMP, distance: *distance, update: None }),
            // (JmpFT), (JmpFF)
            Instruction::JumpUnless(distance, test) => {
                let value = value_of(test)?;
                if truth(&value, test.span())? {
                    Ok(Effect { rule: rule::JMP_FT, distance: 1, update: None })
                } else {
                    Ok(Effect { rule: rule::JMP_FF, distance: *distance, update: None })
                }
            }
        }
    }

    /// `[i1, i2, …]`
    pub fn parse_list(parser: &mut Parser) -> Result<Vec<Instruction>> {
        let opening = parser.tokens.expect(Token::LeftBracket, "`[` and a list of instructions")?;
        let mut code = Vec::new();
        while parser.tokens.peek() != Token::RightBracket {
            if !code.is_empty() && !parser.tokens.eat(Token::Comma) {
                break;
            }
            code.push(parser.unclosed(Instruction::parse)?);
        }
        parser.tokens.close(Token::RightBracket, "`,` or `]`", opening)?;
        Ok(code)
    }

    pub fn parse(parser: &mut Parser) -> Result<Instruction> {
        if parser.tokens.eat_word("ASSN") {
            let target = parser.variable("a variable")?;
            let value = parser.operand_of_command(Sort::Int)?;
            Ok(Instruction::Assign(target, value))
        } else if parser.tokens.eat_word("JMP") {
            parse_distance(parser).map(Instruction::Jump)
        } else if parser.tokens.eat_word("JMPF") {
            let distance = parse_distance(parser)?;
            let test = parser.operand_of_command(Sort::Bool)?;
            Ok(Instruction::JumpUnless(distance, test))
        } else {
            Err(parser.tokens.expected("`ASSN x a`, `JMP k` or `JMPF k b`"))
        }
    }

    /// The variables that it reads or assigns, each with a place.
    pub fn variables(&self) -> Vec<(Symbol, Span)> {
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
                out.text("ASSN ").name(*target).text(" ");
                value.write_as_operand(&mut out);
            }
            Instruction::Jump(distance) => {
                out.text("JMP ").integer(&(*distance).into());
            }
            Instruction::JumpUnless(distance, test) => {
                out.text("JMPF ").integer(&(*distance).into()).text(" ");
                test.write_as_operand(&mut out);
            }
        }
        out
    }
}

fn parse_distance(parser: &mut Parser) -> Result<i64> {
    let is_negative = parser.tokens.eat(Token::Minus);
    let span = parser.tokens.span();
    let Ok(distance) = i64::try_from(parser.tokens.number()?) else {
        return Err(Diagnostic::limit("a jump goes at most 2^63 instructions far").label(span, "here"));
    };
    Ok(if is_negative { -distance } else { distance })
}

/// The position of the first jump that goes neither to an instruction nor to the end. Closed code has none.
pub(crate) fn first_escape(code: &[Instruction]) -> Option<usize> {
    let allowed_targets = 0..=code.len() as i64;
    for (position, instruction) in code.iter().enumerate() {
        if let Instruction::Jump(distance) | Instruction::JumpUnless(distance, _) = instruction
            && !allowed_targets.contains(&distance.saturating_add(position as i64))
        {
            return Some(position);
        }
    }
    None
}
