//! Programs and assertions of the While family.

use crate::theorems::dice::Dice;

#[derive(Clone, Copy, PartialEq)]
pub enum Construct {
    Loops,
    /// Loops with invariants.
    Invariants,
    Blocks,
    Exceptions,
    Choice,
    Threads,
    Calls,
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
        let [x, y, z] = VARIABLES.map(|_| self.dice.pick(&[0, 1, 2, 3, -1, -2, 5]));
        format!(":state x = {x}, y = {y}, z = {z}")
    }

    fn variable(&mut self) -> &'static str {
        if self.has(Construct::CallsWithParameter) && self.dice.one_in(4) {
            "result"
        } else {
            self.dice.pick(&VARIABLES)
        }
    }

    pub fn number(&mut self, fuel: usize) -> String {
        match self.dice.below(if fuel == 0 { 3 } else { 7 }) {
            _ if self.has(Construct::Booleans) && self.dice.one_in(40) => self.test(0),
            0 => self.dice.pick(&["1", "0", "2", "-1", "3"]).into(),
            1 | 2 => self.variable().into(),
            3 => format!("-({})", self.number(fuel - 1)),
            4 => format!(
                "({} * {})",
                self.number(fuel - 1),
                self.dice.pick(&["2", "-1", "9223372036854775807"])
            ),
            _ => format!(
                "({} {} {})",
                self.number(fuel - 1),
                self.dice.pick(&["+", "-", "+", "-", "/", "mod"]),
                self.number(fuel - 1)
            ),
        }
    }

    pub fn test(&mut self, fuel: usize) -> String {
        match self.dice.below(if fuel == 0 { 4 } else { 7 }) {
            0 => self.dice.pick(&["true", "false"]).into(),
            1 if self.has(Construct::Booleans) => "b".into(),
            1..=3 => format!(
                "({} {} {})",
                self.number(1),
                self.dice.pick(&["<=", "<", "==", "!=", ">", ">="]),
                self.number(1)
            ),
            4 => format!("(not {})", self.test(fuel - 1)),
            _ => {
                format!("({} {} {})", self.test(fuel - 1), self.dice.pick(&["&&", "||"]), self.test(fuel - 1))
            }
        }
    }

    /// A number with the functions of assertions. `tri` has to be defined.
    pub fn formula(&mut self, fuel: usize) -> String {
        if fuel == 0 {
            return self.number(1);
        }
        let [one, other] = [(); 2].map(|()| self.formula(fuel - 1));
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
        let (name, less) = (self.variable(), fuel.saturating_sub(1));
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

    pub fn loop_with_variant(&mut self, variable: &str, less: usize) -> String {
        let variant = if self.dice.one_in(5) { self.number(1) } else { format!("3 - {variable}") };
        let (invariant, body, step) =
            (self.annotation(), self.command(less), self.dice.pick(&[1, 1, 1, 2, 0]));
        format!(
            "while ({variable} < 4) {{{invariant}}} [{variant}] do ({body}; {variable} := {variable} + {step})"
        )
    }

    pub fn command(&mut self, fuel: usize) -> String {
        use Construct::*;
        let (variable, exception, procedure) =
            (self.variable(), self.dice.pick(&["E", "F"]), self.dice.pick(&["p", "q"]));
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
            7 | 8 if self.has(Loops) || self.has(Invariants) => {
                let invariant =
                    if self.has(Invariants) { format!("{{{}}}", self.test(1)) } else { String::new() };
                format!(
                    "while ({variable} < 4) {invariant} do ({}; {variable} := {variable} + 1)",
                    self.command(less)
                )
            }
            9 | 10 if self.has(Blocks) => {
                let initial =
                    if self.has(Booleans) && self.dice.one_in(6) { self.test(0) } else { self.number(1) };
                format!("{{ var {variable} = {initial}; {} }}", self.command(less))
            }
            11 if self.has(Exceptions) => {
                format!("try {} catch {exception} {}", self.command(less), self.command(less))
            }
            12 | 13 if self.has(Choice) && !(self.has(Threads) && self.dice.one_in(2)) => {
                format!("{} or {}", self.command(less), self.command(less))
            }
            12 | 13 if self.has(Threads) => format!("{} || {}", self.command(less), self.command(less)),
            _ => format!("{}; {}", self.command(less), self.command(less)),
        };
        format!("({form})")
    }

    /// A state, the procedures if there are any, and a command.
    pub fn program(&mut self) -> String {
        let parameter = if self.has(Construct::CallsWithParameter) { "(x)" } else { "" };
        let mut text = self.state();
        if self.has(Construct::Calls) || self.has(Construct::CallsWithParameter) {
            text += &format!(
                "\nproc p{parameter} = {}\nproc q{parameter} = {}",
                self.command(2),
                self.command(1)
            );
        }
        format!("{text}\n{}", self.command(4))
    }
}
