//! A While program twice: as the notes write it, and as some other course does.
//!
//! The notes have `while b do (c1; c2)`. Another course may have `WHILE b DO c1; c2 OD`, or `begin c1; c2 end`.

use super::commands::{Generator, VARIABLES};
use crate::theorems::dice::Dice;

/// Each sign of the notes, with other spellings of it.
const SIGNS: [(&str, [&str; 3]); 7] = [
    ("&&", ["/\\", "&", "and"]),
    ("||", ["\\/", "|", "or"]),
    ("not", ["~", "!", "NOT"]),
    ("true", ["True", "TRUE", "tt"]),
    (" * ", [" × ", " ⋆ ", " · "]),
    (" mod ", [" % ", " MOD ", " mod "]),
    (" / ", [" div ", " DIV ", "/"]),
];

/// A command or an expression.
pub struct Spelled {
    pub plain: String,
    pub foreign: String,
    /// The foreign one has an `if` that would take a following `else`.
    is_open: bool,
}

impl Spelled {
    fn closed(plain: String, foreign: String) -> Spelled {
        Spelled { plain, foreign, is_open: false }
    }
}

/// The words that end a loop and an `if`. Without one, a body needs brackets.
#[derive(Clone, Copy)]
struct Closers {
    of_loop: Option<&'static str>,
    of_if: Option<&'static str>,
}

/// The habits of the other course.
struct Course<'a> {
    dice: &'a mut Dice,
    closers: Closers,
    has_capital_keywords: bool,
}

pub fn program(dice: &mut Dice) -> Spelled {
    let closers = dice.pick(&[
        Closers { of_loop: None, of_if: None },
        Closers { of_loop: Some("od"), of_if: Some("fi") },
        Closers { of_loop: Some("end"), of_if: Some("end") },
        Closers { of_loop: Some("done"), of_if: None },
        Closers { of_loop: None, of_if: Some("fi") },
    ]);
    let has_capital_keywords = dice.one_in(4);
    Course { dice, closers, has_capital_keywords }.sequence(3)
}

// Commands.
impl Course<'_> {
    fn sequence(&mut self, fuel: usize) -> Spelled {
        let first = self.command(fuel);
        if !self.dice.one_in(2) {
            return first;
        }
        let rest = self.sequence(fuel.saturating_sub(1));
        Spelled {
            plain: format!("({}; {})", first.plain, rest.plain),
            foreign: format!("{}; {}", first.foreign, rest.foreign),
            is_open: first.is_open || rest.is_open,
        }
    }

    fn command(&mut self, fuel: usize) -> Spelled {
        let variable = self.dice.pick(&VARIABLES);
        let form = self.dice.below(if fuel == 0 { 1 } else { 9 });
        let number = self.expression(|generator| generator.number(2));
        let assignment = Spelled::closed(
            format!("{variable} := {}", number.plain),
            format!("{variable} := {}", number.foreign),
        );
        if form < 2 {
            return assignment;
        }
        let test = self.expression(|generator| generator.test(2));
        let body = self.sequence(fuel - 1);
        let otherwise = self.sequence(fuel - 1);
        match form {
            2 | 3 => self.if_with_else(&test, &body, &otherwise),
            4 => self.if_without_else(&test, &body),
            5 => if_of_c(&test, &body, &otherwise),
            6 => self.while_loop(&test, &body),
            7 => self.for_loop(variable, &assignment, &body),
            _ => self.repeat_loop(&test, &body),
        }
    }

    fn if_with_else(&mut self, test: &Spelled, yes: &Spelled, no: &Spelled) -> Spelled {
        let head = self.between("if", &test.foreign, "then");
        let needs_brackets = yes.is_open && self.closers.of_if.is_none();
        let first_branch = if needs_brackets { self.in_brackets(yes) } else { yes.foreign.clone() };
        let second_branch = self.keyword("else") + &self.body(no, self.closers.of_if);
        let semicolon = self.maybe_semicolon();
        Spelled::closed(
            format!("(if {} then {} else {})", test.plain, yes.plain, no.plain),
            format!("{head}{first_branch}{semicolon}{second_branch}"),
        )
    }

    fn if_without_else(&mut self, test: &Spelled, yes: &Spelled) -> Spelled {
        let foreign = self.between("if", &test.foreign, "then") + &self.body(yes, self.closers.of_if);
        Spelled { plain: format!("(if {} then {} else skip)", test.plain, yes.plain), foreign, is_open: true }
    }

    fn while_loop(&mut self, test: &Spelled, body: &Spelled) -> Spelled {
        let foreign = self.between("while", &test.foreign, "do") + &self.body(body, self.closers.of_loop);
        Spelled::closed(format!("(while {} do {})", test.plain, body.plain), foreign)
    }

    /// `for x := a to 3 do body`, where `start` is the `x := a`.
    fn for_loop(&mut self, x: &str, start: &Spelled, body: &Spelled) -> Spelled {
        let head = self.between("for", &start.foreign, "to") + "3" + &self.keyword("do");
        let foreign = head + &self.body(body, self.closers.of_loop);
        Spelled::closed(
            format!("({}; while {x} <= 3 do ({}; {x} := {x} + 1))", start.plain, body.plain),
            foreign,
        )
    }

    fn repeat_loop(&mut self, test: &Spelled, body: &Spelled) -> Spelled {
        let foreign = self.between("repeat", &body.foreign, "until") + &test.foreign;
        Spelled::closed(format!("({}; while not {} do {})", body.plain, test.plain, body.plain), foreign)
    }
}

fn if_of_c(test: &Spelled, yes: &Spelled, no: &Spelled) -> Spelled {
    Spelled::closed(
        format!("(if {} then {} else {})", test.plain, yes.plain, no.plain),
        format!("if ({}) {{ {} }} else {{ {} }}", test.foreign, yes.foreign, no.foreign),
    )
}

// The parts of a foreign command.
impl Course<'_> {
    /// The keyword, after a blank, a line break or a comment that could be taken for code.
    fn keyword(&mut self, word: &str) -> String {
        let blank = self.dice.pick(&[" ", " ", "\n ", " /* od */ ", " // not the end\n "]);
        let word = if self.has_capital_keywords { word.to_uppercase() } else { word.into() };
        format!("{blank}{word} ")
    }

    /// `text` between two keywords.
    fn between(&mut self, before: &str, text: &str, after: &str) -> String {
        self.keyword(before) + text + &self.keyword(after)
    }

    fn maybe_semicolon(&mut self) -> &'static str {
        self.dice.pick(&["", ";"])
    }

    fn expression(&mut self, generate: fn(&mut Generator) -> String) -> Spelled {
        let plain = generate(&mut Generator { dice: self.dice, constructs: &[] });
        let mut foreign = plain.clone();
        for (sign, spellings) in SIGNS {
            foreign = foreign.replace(sign, self.dice.pick(&spellings));
        }
        Spelled::closed(plain, foreign)
    }

    fn in_brackets(&mut self, commands: &Spelled) -> String {
        let inside = commands.foreign.clone() + self.maybe_semicolon();
        match self.dice.below(3) {
            0 => format!("({inside})"),
            1 => format!("{{ {inside} }}"),
            _ => self.between("begin", &inside, "end"),
        }
    }

    fn body(&mut self, commands: &Spelled, closer: Option<&str>) -> String {
        match closer {
            Some(closer) => commands.foreign.clone() + self.maybe_semicolon() + &self.keyword(closer),
            None => self.in_brackets(commands),
        }
    }
}
