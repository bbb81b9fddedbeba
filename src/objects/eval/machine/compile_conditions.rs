//! Compiles conditionals and their conditions.
//!
//! A condition makes no Boolean. Its code falls through if it holds, and jumps if it does not. So `x < y && y < z`
//! is two instructions, and `not` only exchanges the two ways out.

use super::code::{Instruction, Note, Register, Test};
use super::compiler::{Compiler, Destination, OpenJump};
use super::word::Word;
use crate::limits;
use crate::objects::syntax::{Kind, Operator, Term};

impl Compiler<'_> {
    /// `if test then yes else no`, which is the term `whole`.
    pub fn conditional(
        &mut self,
        whole: &Term,
        test: &Term,
        yes: &Term,
        no: &Term,
        destination: Destination,
    ) {
        let if_false = self.test(test, Test::Conditional(whole.span()));
        let first = self.first_free;
        self.term(yes, destination);
        let past_else = self.begin_else(if_false, first, destination);
        self.term(no, destination);
        self.land(past_else);
    }

    /// A condition whose value is wanted, as `if condition then true else false`.
    pub fn truth_value(&mut self, condition: &Term, destination: Destination) {
        let if_false = self.test(condition, Test::Conditional(condition.span()));
        let first = self.first_free;
        self.deliver_constant(Word::TRUE, destination);
        let past_else = self.begin_else(if_false, first, destination);
        self.deliver_constant(Word::FALSE, destination);
        self.land(past_else);
    }

    /// Ends the first branch, and begins the second with the registers from `first` on free again.
    /// Returns the jump over the second branch. A branch that has returned needs none.
    fn begin_else(
        &mut self,
        if_false: Vec<OpenJump>,
        first: Register,
        destination: Destination,
    ) -> Option<OpenJump> {
        let past_else = match destination {
            Destination::Push => Some(self.jump()),
            Destination::Return => None,
        };
        self.land(if_false);
        self.first_free = first;
        past_else
    }

    /// Falls through if `term` is true, and takes one of the returned jumps if it is false.
    /// `user` is blamed if it is neither.
    pub fn test(&mut self, term: &Term, user: Test) -> Vec<OpenJump> {
        let first = self.first_free;
        let if_false = limits::deep(|| match term.kind() {
            Kind::Bool(true) => Vec::new(),
            Kind::Bool(false) => vec![self.jump()],
            Kind::Cond(_, test, yes, no) => self.test_conditional(term, test, yes, no, user),
            Kind::App(not, operand) if matches!(not.kind(), Kind::Operator(Operator::Not)) => {
                let if_true = self.test(operand, Test::Negation(not.span()));
                let if_false = self.jump();
                self.land(if_true);
                vec![if_false]
            }
            _ => vec![self.single_test(term, user)],
        });
        self.first_free = first;
        if_false
    }

    /// As [`Compiler::test`], for a conditional, which `&&` and `||` are too.
    fn test_conditional(
        &mut self,
        whole: &Term,
        test: &Term,
        yes: &Term,
        no: &Term,
        user: Test,
    ) -> Vec<OpenJump> {
        let if_test_fails = self.test(test, Test::Conditional(whole.span()));
        let if_yes_fails = self.test(yes, user);
        if matches!(no.kind(), Kind::Bool(false)) {
            return merged(if_test_fails, if_yes_fails);
        }
        let if_yes_holds = self.jump();
        self.land(if_test_fails);
        let if_no_fails = self.test(no, user);
        self.land([if_yes_holds]);
        merged(if_yes_fails, if_no_fails)
    }

    /// As [`Compiler::test`], for a condition that takes one jump.
    fn single_test(&mut self, term: &Term, user: Test) -> OpenJump {
        if let Some(jump) = self.comparison(term) {
            return jump;
        }
        if let Some(jump) = self.emptiness(term) {
            return jump;
        }
        let test = self.register(term);
        self.emit_jump(Instruction::IfTrue { test, target: 0 }, Note::Test(user))
    }
}

/// Appends the shorter list to the longer, so that a long chain of `&&` takes linear time.
fn merged(mut one: Vec<OpenJump>, mut other: Vec<OpenJump>) -> Vec<OpenJump> {
    if one.len() < other.len() {
        std::mem::swap(&mut one, &mut other);
    }
    one.extend(other);
    one
}
