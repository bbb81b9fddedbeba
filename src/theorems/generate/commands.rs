//! Programs and assertions of the While family.
//!
//! Each compound form is in parentheses, so that no test depends on precedence. A loop counts its variable up to 4,
//! and so ends unless its body works against that.

use crate::theorems::dice::Dice;

/// What a program may use beside assignments, `skip`, `if` and `;`.
#[derive(Clone, Copy, PartialEq)]
pub enum Construct {
    Loops,
    /// Loops with invariants.
    Invariants,
    Blocks,
    Exceptions,
    Choice,
    Threads,
    /// Calls of the procedures `p` and `q`.
    Calls,
    /// The same in While_P, where they have a parameter and a result.
    CallsWithParameter,
    /// Loops with variants too, and assertions between commands.
    Proofs,
    /// Boolean variables, and now and then an expression of the wrong sort.
    Booleans,
}

pub const VARIABLES: [&str; 3] = ["x", "y", "z"];

pub struct Generator<'a> {
    pub dice: &'a mut Dice,
    pub constructs: &'a [Construct],
}

impl Generator<'_> {
    fn has(&self, construct: Construct) -> bool {
        self.constructs.contains(&construct)
    }

    /// The command that replaces the session's state by a random one.
    pub fn state(&mut self) -> String {
        let entries = VARIABLES.map(|name| format!("{name} = {}", self.dice.pick(&[0, 1, 2, 3, -1, -2, 5])));
        format!(":state {}", entries.join(", "))
    }

    fn variable(&mut self) -> &'static str {
        if self.has(Construct::CallsWithParameter) && self.dice.one_in(4) {
            "result"
        } else {
            self.dice.pick(&VARIABLES)
        }
    }

    /// An arithmetic expression.
    pub fn number(&mut self, fuel: usize) -> String {
        let form = self.dice.below(if fuel == 0 { 3 } else { 7 });
        let has_wrong_sort = self.has(Construct::Booleans) && self.dice.one_in(40);
        if has_wrong_sort {
            return self.test(0);
        }
        match form {
            0 => self.dice.pick(&["1", "0", "2", "-1", "3"]).into(),
            1 | 2 => self.variable().into(),
            3 => format!("-({})", self.number(fuel - 1)),
            // One factor is a constant, which keeps the arithmetic linear for the solver.
            4 => {
                let left = self.number(fuel - 1);
                format!("({left} * {})", self.dice.pick(&["2", "-1", "9223372036854775807"]))
            }
            _ => self.infix(Self::number, &["+", "-", "+", "-", "/", "mod"], fuel - 1),
        }
    }

    /// A Boolean expression.
    pub fn test(&mut self, fuel: usize) -> String {
        match self.dice.below(if fuel == 0 { 4 } else { 7 }) {
            0 => self.dice.pick(&["true", "false"]).into(),
            1 if self.has(Construct::Booleans) => "b".into(),
            1..=3 => self.infix(Self::number, &["<=", "<", "==", "!=", ">", ">="], 1),
            4 => format!("(not {})", self.test(fuel - 1)),
            _ => self.infix(Self::test, &["&&", "||"], fuel - 1),
        }
    }

    fn infix(&mut self, operand: fn(&mut Self, usize) -> String, signs: &[&str], fuel: usize) -> String {
        let left = operand(self, fuel);
        let sign = self.dice.pick(signs);
        let right = operand(self, fuel);
        format!("({left} {sign} {right})")
    }

    /// A number with the functions of assertions. `tri` has to be defined.
    pub fn formula(&mut self, fuel: usize) -> String {
        if fuel == 0 {
            return self.number(1);
        }
        let one = self.formula(fuel - 1);
        let other = self.formula(fuel - 1);
        match self.dice.below(7) {
            0 => format!("{}({one}, {other})", self.dice.pick(&["min", "max", "gcd"])),
            1 => format!("abs({one})"),
            2 => format!("({one}) ^ ({other} mod 4)"),
            3 => format!("({one} mod 5)!"),
            4 => format!("tri({one} mod 6)"),
            5 => format!("(if {} then {one} else {other})", self.test(0)),
            _ => format!("({one} {} {other})", self.dice.pick(&["/", "mod", "*", "-"])),
        }
    }

    /// Its quantifiers are bounded, and bind the names of the program's variables.
    pub fn assertion(&mut self, fuel: usize) -> String {
        let name = self.variable();
        let less = fuel.saturating_sub(1);
        match self.dice.below(if fuel == 0 { 1 } else { 8 }) {
            0..=2 => self.test(fuel),
            3 => format!("{}({})", self.dice.pick(&["even", "odd"]), self.number(1)),
            4 => format!("(∀{name}. -1 <= {name} < 3 -> {})", self.assertion(less)),
            5 => format!("(∃{name}. 0 <= {name} < 3 && {})", self.assertion(less)),
            6 => format!("({} <-> {})", self.assertion(less), self.assertion(less)),
            _ => format!("{} <= {}", self.formula(1), self.number(1)),
        }
    }

    /// Most random annotations are false, so most of these claim nothing.
    fn annotation(&mut self) -> String {
        if self.dice.one_in(3) { self.assertion(1) } else { "true".into() }
    }

    /// A loop for a total triple. Its variant is usually right, and its variable usually goes up.
    pub fn loop_with_variant(&mut self, variable: &str, fuel: usize) -> String {
        let variant = if self.dice.one_in(5) { self.number(1) } else { format!("3 - {variable}") };
        let invariant = self.annotation();
        let body = self.command(fuel);
        let step = self.dice.pick(&[1, 1, 1, 2, 0]);
        format!(
            "while ({variable} < 4) {{{invariant}}} [{variant}] do ({body}; {variable} := {variable} + {step})"
        )
    }

    fn counting_loop(&mut self, variable: &str, fuel: usize) -> String {
        let invariant =
            if self.has(Construct::Invariants) { format!("{{{}}}", self.test(1)) } else { String::new() };
        let body = self.command(fuel);
        format!("while ({variable} < 4) {invariant} do ({body}; {variable} := {variable} + 1)")
    }

    fn block(&mut self, variable: &str, fuel: usize) -> String {
        let is_boolean = self.has(Construct::Booleans) && self.dice.one_in(6);
        let initial = if is_boolean { self.test(0) } else { self.number(1) };
        format!("{{ var {variable} = {initial}; {} }}", self.command(fuel))
    }

    /// `or` or `||`, whichever there is.
    fn nondeterministic(&mut self, fuel: usize) -> String {
        let is_parallel =
            self.has(Construct::Threads) && (!self.has(Construct::Choice) || self.dice.one_in(2));
        let sign = if is_parallel { "||" } else { "or" };
        format!("{} {sign} {}", self.command(fuel), self.command(fuel))
    }

    /// A throw for a construct that is not there falls through to an assignment or a sequence.
    pub fn command(&mut self, fuel: usize) -> String {
        use Construct::*;
        let variable = self.variable();
        let exception = self.dice.pick(&["E", "F"]);
        let procedure = self.dice.pick(&["p", "q"]);
        let less = fuel.saturating_sub(1);
        let form = match self.dice.below(if fuel == 0 { 5 } else { 16 }) {
            0 => "skip".into(),
            1 if self.has(Exceptions) => format!("raise {exception}"),
            1 if self.has(Booleans) => format!("b := {}", self.test(1)),
            2 if self.has(Calls) => format!("call {procedure}"),
            2 if self.has(CallsWithParameter) => {
                format!("{variable} <- call {procedure}({})", self.number(1))
            }
            1..=4 => format!("{variable} := {}", self.number(2)),
            5 | 6 => format!("if {} then {} else {}", self.test(1), self.command(less), self.command(less)),
            7..=9 if self.has(Proofs) => self.loop_with_variant(variable, less),
            10 if self.has(Proofs) => {
                format!("{}; {{{}}} {}", self.command(less), self.annotation(), self.command(less))
            }
            7 | 8 if self.has(Loops) || self.has(Invariants) => self.counting_loop(variable, less),
            9 | 10 if self.has(Blocks) => self.block(variable, less),
            11 if self.has(Exceptions) => {
                format!("try {} catch {exception} {}", self.command(less), self.command(less))
            }
            12 | 13 if self.has(Choice) || self.has(Threads) => self.nondeterministic(less),
            _ => format!("{}; {}", self.command(less), self.command(less)),
        };
        format!("({form})")
    }

    /// A state, the procedures if there are any, and a command.
    pub fn program(&mut self) -> String {
        let mut phrases = vec![self.state()];
        if self.has(Construct::Calls) || self.has(Construct::CallsWithParameter) {
            let parameter = if self.has(Construct::CallsWithParameter) { "(x)" } else { "" };
            phrases.push(format!("proc p{parameter} = {}", self.command(2)));
            phrases.push(format!("proc q{parameter} = {}", self.command(1)));
        }
        phrases.push(self.command(4));
        phrases.join("\n")
    }
}
