//! `comp(c)`, the code for a command of core While. Below, `|c|` is the length of that code.

use super::instruction::Instruction;
use crate::imperative::syntax::{Command, Kind};
use crate::limits;

pub(crate) fn compile(command: &Command) -> Vec<Instruction> {
    let mut code = Vec::new();
    emit(command, &mut code);
    code
}

/// Appends `comp(command)`, and returns its length.
fn emit(command: &Command, code: &mut Vec<Instruction>) -> i64 {
    let start = code.len();
    limits::deep(|| match command.kind() {
        Kind::Skip => {}
        Kind::Assign(target, value) => code.push(Instruction::Assign(*target, value.clone())),
        Kind::Seq(first, second) => {
            emit(first, code);
            emit(second, code);
        }
        // JMPF (|yes| + 2) test, comp(yes), JMP (|no| + 1), comp(no)
        Kind::If(test, yes, no) => {
            let jump_over_yes = reserve_jump(code);
            let length_of_yes = emit(yes, code);
            let jump_over_no = reserve_jump(code);
            let length_of_no = emit(no, code);
            code[jump_over_yes] = Instruction::JumpUnless(length_of_yes + 2, test.clone());
            code[jump_over_no] = Instruction::Jump(length_of_no + 1);
        }
        // JMPF (|body| + 2) test, comp(body), JMP -(|body| + 1)
        Kind::While { test, body, .. } => {
            let jump_out = reserve_jump(code);
            let length_of_body = emit(body, code);
            code.push(Instruction::Jump(-(length_of_body + 1)));
            code[jump_out] = Instruction::JumpUnless(length_of_body + 2, test.clone());
        }
        _ => unreachable!("only core While is compiled"),
    });
    (code.len() - start) as i64
}

/// Makes room for a jump whose distance is not known yet, and returns its position.
fn reserve_jump(code: &mut Vec<Instruction>) -> usize {
    code.push(Instruction::Jump(0));
    code.len() - 1
}
