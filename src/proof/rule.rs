//! Inference rules, as they stand on paper.
//!
//! A [`Rule`] says what a rule looks like, and not how to apply it: that is the work of the engines and checkers,
//! which label their steps with these values. `:help`, the quiz, the page and `docs/rules.md` are all drawn from
//! them. The built-in rules are declared with [`rules!`](super::rules). Others can be made with [`Rule::new`].

use super::Style;
use crate::source::{Symbol, wording};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use unicode_width::UnicodeWidthStr;

/// What stands to the left of a drawn rule.
const MARGIN: &str = "  ";

/// A rule. Like a [`Symbol`], it is a handle that is cheap to copy, since every step of every proof carries one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rule(&'static Statement<'static>);

/// What a rule says.
#[derive(Debug, PartialEq)]
pub(crate) struct Statement<'a> {
    pub name: &'a str,
    /// Side conditions are among them.
    pub premises: &'a [&'a str],
    pub conclusion: &'a str,
    /// Completes the sentence "this rule is for …".
    pub situation: &'a str,
    pub role: Role,
}

/// Marking treats a few kinds of rule in a way of their own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Ordinary,
    /// It can be applied to every judgement of its kind, as Subsume can, and so for ever. A student who applies it has
    /// come no nearer to a proof, and earns no credit.
    Idle,
    /// It closes a branch with a judgement that is assumed nearer to the root.
    Assumption,
    /// It is the β-rule of its language, so students may call it `β`.
    Beta,
}

thread_local! {
    /// The rules that were made at run time, by name. Each is stored once, however often its source is read again.
    static MADE: RefCell<FxHashMap<Symbol, Vec<Rule>>> = RefCell::default();
}

impl Rule {
    /// A rule that is part of the program.
    pub const fn built_in(statement: &'static Statement<'static>) -> Rule {
        Rule(statement)
    }

    /// A rule whose text is only known at run time.
    #[cfg_attr(not(test), expect(dead_code, reason = "the three built-in families have fixed rules"))]
    pub fn new(statement: &Statement) -> Rule {
        let name = Symbol::new(statement.name);
        MADE.with_borrow_mut(|made| {
            let namesakes = made.entry(name).or_default();
            if let Some(known) = namesakes.iter().find(|known| known.0 == statement) {
                return *known;
            }
            let rule = Rule(statement.stored_for_good());
            namesakes.push(rule);
            rule
        })
    }

    pub fn name(self) -> &'static str {
        self.0.name
    }

    pub fn premises(self) -> &'static [&'static str] {
        self.0.premises
    }

    pub fn conclusion(self) -> &'static str {
        self.0.conclusion
    }

    /// Completes the sentence "this rule is for …".
    pub fn situation(self) -> &'static str {
        self.0.situation
    }

    pub fn role(self) -> Role {
        self.0.role
    }

    /// Whether `name` is this rule's, whatever its case, hyphens and parentheses.
    pub fn is_called(self, name: &str) -> bool {
        let letters = |name: &str| name.to_lowercase().replace(['-', '_', ' ', '(', ')'], "");
        letters(self.name()) == letters(name)
    }

    /// The premises, the bar and the conclusion, centred above each other. An axiom has no bar.
    pub fn drawing(self, style: Style) -> String {
        let premise_lines = self.premise_lines(style);
        let conclusion = style.notation(self.conclusion());
        let width = premise_lines.iter().map(|line| line.width()).fold(conclusion.width(), usize::max);
        let centred = |text: &str| format!("{MARGIN}{}{text}", " ".repeat((width - text.width()) / 2));

        let mut lines: Vec<String> = premise_lines.iter().map(|line| centred(line)).collect();
        if !lines.is_empty() {
            lines.push(format!("{MARGIN}{}", style.notation("─").repeat(width)));
        }
        lines.push(centred(&conclusion));
        wording::joined(lines, "\n")
    }

    /// The premises stand side by side if the line has room for that, and else each has a line.
    fn premise_lines(self, style: Style) -> Vec<String> {
        let premises: Vec<String> = self.premises().iter().map(|premise| style.notation(premise)).collect();
        let side_by_side = premises.join("    ");
        if premises.len() > 1 && MARGIN.len() + side_by_side.width() <= style.width {
            vec![side_by_side]
        } else {
            premises
        }
    }
}

impl Statement<'_> {
    /// A copy that lives as long as the program, as the spellings of symbols do.
    fn stored_for_good(&self) -> &'static Statement<'static> {
        let stored = |text: &str| Symbol::new(text).as_str();
        let premises: Vec<&'static str> = self.premises.iter().map(|premise| stored(premise)).collect();
        Box::leak(Box::new(Statement {
            name: stored(self.name),
            premises: premises.leak(),
            conclusion: stored(self.conclusion),
            situation: stored(self.situation),
            role: self.role,
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::{Role, Rule, Statement, Style};

    fn transitivity(conclusion: &str) -> Rule {
        let premises = [String::from("a ≤ b"), String::from("b ≤ c")];
        Rule::new(&Statement {
            name: "Trans",
            premises: &[&premises[0], &premises[1]],
            conclusion,
            situation: "a chain",
            role: Role::Idle,
        })
    }

    #[test]
    fn a_rule_that_is_made_twice_is_stored_once() {
        assert!(std::ptr::eq(transitivity("a ≤ c").0, transitivity("a ≤ c").0));
        assert_ne!(transitivity("a ≤ c"), transitivity("c ≤ a"));
    }

    #[test]
    fn premises_stand_above_each_other_if_the_line_is_narrow() {
        let drawing = |width| transitivity("a ≤ c").drawing(Style { width, ascii: false, color: false });
        assert_eq!(drawing(16), "  a ≤ b    b ≤ c\n  ──────────────\n      a ≤ c");
        assert_eq!(drawing(15), "  a ≤ b\n  b ≤ c\n  ─────\n  a ≤ c");
    }
}
