//! Finds the variables that decide which way a run takes: those in its tests, and those that flow into these.
//!
//! In `while (x > 0) do (x := y; n := n + 1)` they are `x` and `y`. The value of `n` changes nothing but `n`.

use crate::imperative::program::Program;
use crate::imperative::semantics::asm::Instruction;
use crate::imperative::syntax::{Expr, Kind};
use crate::limits;
use crate::source::Symbol;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

/// The variables that any test of the program depends on.
pub(super) fn deciding_variables(program: &Program) -> IndexSet<Symbol> {
    let mut dependencies = Dependencies::of_assignments(program);
    for command in program.all_commands() {
        if let Kind::If(test, ..) | Kind::While { test, .. } = command.kind() {
            dependencies.add_test(test);
        }
    }
    dependencies.all_behind_tests()
}

/// The variables that this one test depends on, while the program runs.
pub(super) fn variables_behind(test: &Expr, program: &Program) -> IndexSet<Symbol> {
    let mut dependencies = Dependencies::of_assignments(program);
    dependencies.add_test(test);
    dependencies.all_behind_tests()
}

/// The variables that any jump of the code depends on.
pub(super) fn deciding_variables_of_code<'a>(
    code: impl Iterator<Item = &'a Instruction>,
) -> IndexSet<Symbol> {
    let mut dependencies = Dependencies::default();
    for instruction in code {
        match instruction {
            Instruction::Assign(target, value) => dependencies.add_assignment(*target, value),
            Instruction::JumpUnless(_, test) => dependencies.add_test(test),
            Instruction::Jump(_) => {}
        }
    }
    dependencies.all_behind_tests()
}

#[derive(Default)]
struct Dependencies {
    tested: IndexSet<Symbol>,
    /// For each variable, those that an assignment to it reads.
    sources: FxHashMap<Symbol, Vec<Symbol>>,
}

impl Dependencies {
    fn of_assignments(program: &Program) -> Dependencies {
        let mut dependencies = Dependencies::default();
        for command in program.all_commands() {
            if let Kind::Assign(target, value) | Kind::Block(target, value, _) = command.kind() {
                dependencies.add_assignment(*target, value);
            }
        }
        dependencies
    }

    fn add_test(&mut self, test: &Expr) {
        self.tested.extend(test.variable_names());
    }

    fn add_assignment(&mut self, target: Symbol, value: &Expr) {
        self.sources.entry(target).or_default().extend(value.variable_names());
    }

    /// The tested variables, their sources, the sources of those, and so on.
    fn all_behind_tests(self) -> IndexSet<Symbol> {
        let mut found = self.tested;
        let mut next = 0;
        while let Some(name) = found.get_index(next) {
            limits::checkpoint();
            if let Some(sources) = self.sources.get(name) {
                found.extend(sources);
            }
            next += 1;
        }
        found
    }
}
