//! A While program twice: as the notes write it, and as some other course does.

use super::commands::{Generator, VARIABLES};
use crate::theorems::dice::Dice;

pub struct Spelled {
    pub plain: String,
    pub foreign: String,
    /// It ends in an `if` that would take a following `else`.
    is_open: bool,
}

struct Course<'a> {
    dice: &'a mut Dice,
    loop_closer: Option<&'static str>,
    if_closer: Option<&'static str>,
    shouts: bool,
}

pub fn program(dice: &mut Dice) -> Spelled {
    let closers = [
        (None, None),
        (Some("od"), Some("fi")),
        (Some("end"), Some("end")),
        (Some("done"), None),
        (None, Some("fi")),
    ];
    let ((loop_closer, if_closer), shouts) = (dice.pick(&closers), dice.one_in(4));
    Course { dice, loop_closer, if_closer, shouts }.sequence(3)
}

impl Course<'_> {
    fn word(&mut self, word: &str) -> String {
        let blank = self.dice.pick(&[" ", " ", "\n ", " /* od */ ", " // not the end\n "]);
        format!("{blank}{} ", if self.shouts { word.to_uppercase() } else { word.into() })
    }

    fn expression(&mut self, is_test: bool) -> [String; 2] {
        let mut generator = Generator { dice: self.dice, constructs: &[] };
        let plain = if is_test { generator.test(2) } else { generator.number(2) };
        let signs = [
            ("&&", ["/\\", "&", "and"]),
            ("||", ["\\/", "|", "or"]),
            ("not", ["~", "!", "NOT"]),
            ("true", ["True", "TRUE", "tt"]),
            (" * ", [" × ", " ⋆ ", " · "]),
            (" mod ", [" % ", " MOD ", " mod "]),
            (" / ", [" div ", " DIV ", "/"]),
        ];
        let foreign =
            signs.iter().fold(plain.clone(), |text, (own, others)| text.replace(own, self.dice.pick(others)));
        [plain, foreign]
    }

    fn sequence(&mut self, fuel: usize) -> Spelled {
        let first = self.command(fuel);
        if self.dice.one_in(2) {
            let rest = self.sequence(fuel.saturating_sub(1));
            let (plain, foreign) = (
                format!("({}; {})", first.plain, rest.plain),
                format!("{}; {}", first.foreign, rest.foreign),
            );
            return Spelled { plain, foreign, is_open: first.is_open || rest.is_open };
        }
        first
    }

    fn grouped(&mut self, commands: &Spelled) -> String {
        let inside = format!("{}{}", commands.foreign, self.dice.pick(&["", ";"]));
        match self.dice.below(3) {
            0 => format!("({inside})"),
            1 => format!("{{ {inside} }}"),
            _ => format!("{}{inside}{}", self.word("begin"), self.word("end")),
        }
    }

    fn body(&mut self, commands: &Spelled, closer: Option<&str>) -> String {
        match closer {
            Some(closer) => {
                format!("{}{}{}", commands.foreign, self.dice.pick(&["", ";"]), self.word(closer))
            }
            None => self.grouped(commands),
        }
    }

    fn command(&mut self, fuel: usize) -> Spelled {
        let (x, form) = (self.dice.pick(&VARIABLES), self.dice.below(if fuel == 0 { 1 } else { 9 }));
        let [a, foreign_a] = self.expression(false);
        if form < 2 {
            return Spelled {
                plain: format!("{x} := {a}"),
                foreign: format!("{x} := {foreign_a}"),
                is_open: false,
            };
        }
        let ([b, foreign_b], one, other) =
            (self.expression(true), self.sequence(fuel - 1), self.sequence(fuel - 1));
        let (c, d) = (&one.plain, &other.plain);
        let (plain, foreign) = match form {
            2 | 3 => {
                let head = format!("{}{foreign_b}{}", self.word("if"), self.word("then"));
                let is_bare = self.if_closer.is_some() || !one.is_open;
                let yes = if is_bare { one.foreign.clone() } else { self.grouped(&one) };
                let rest = format!("{}{}", self.word("else"), self.body(&other, self.if_closer));
                (
                    format!("if {b} then {c} else {d}"),
                    format!("{head}{yes}{}{rest}", self.dice.pick(&["", ";"])),
                )
            }
            4 => {
                let foreign = format!(
                    "{}{foreign_b}{}{}",
                    self.word("if"),
                    self.word("then"),
                    self.body(&one, self.if_closer)
                );
                return Spelled { plain: format!("(if {b} then {c} else skip)"), foreign, is_open: true };
            }
            5 => (
                format!("if {b} then {c} else {d}"),
                format!("if ({foreign_b}) {{ {} }} else {{ {} }}", one.foreign, other.foreign),
            ),
            6 => {
                let head = format!("{}{foreign_b}{}", self.word("while"), self.word("do"));
                (format!("while {b} do {c}"), head + &self.body(&one, self.loop_closer))
            }
            7 => {
                let head =
                    format!("{}{x} := {foreign_a}{}3{}", self.word("for"), self.word("to"), self.word("do"));
                (
                    format!("{x} := {a}; while {x} <= 3 do ({c}; {x} := {x} + 1)"),
                    head + &self.body(&one, self.loop_closer),
                )
            }
            _ => (
                format!("{c}; while not {b} do {c}"),
                format!("{}{}{}{foreign_b}", self.word("repeat"), one.foreign, self.word("until")),
            ),
        };
        Spelled { plain: format!("({plain})"), foreign, is_open: false }
    }
}
