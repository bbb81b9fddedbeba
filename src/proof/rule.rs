//! Rules as they stand on paper, for `:help`, the quiz and the labels of proofs.

use super::Style;
use crate::source::wording;
use unicode_width::UnicodeWidthStr;

#[derive(Debug, PartialEq)]
pub(crate) struct Rule {
    pub name: &'static str,
    pub premises: &'static str,
    pub conclusion: &'static str,
    /// Completes "this rule is for …".
    pub situation: &'static str,
}

/// The rules of one judgement.
pub(crate) struct RuleSet {
    pub title: &'static str,
    pub rules: &'static [&'static Rule],
}

/// Declares a constant for each rule, and `ALL` for the set.
macro_rules! rules {
    ($title:literal; $($constant:ident $name:literal: $premises:literal => $conclusion:literal, $situation:literal;)*) => {
        $(pub(crate) const $constant: &$crate::proof::Rule = &$crate::proof::Rule {
            name: $name,
            premises: $premises,
            conclusion: $conclusion,
            situation: $situation,
        };)*
        pub(crate) const ALL: &$crate::proof::RuleSet =
            &$crate::proof::RuleSet { title: $title, rules: &[$($constant),*] };
    };
}
pub(crate) use rules;

impl Rule {
    /// Names match whatever their case, hyphens and parentheses.
    pub fn is_called(&self, name: &str) -> bool {
        let letters = |name: &str| name.to_lowercase().replace(['-', '_', ' ', '(', ')'], "");
        letters(self.name) == letters(name)
    }

    /// The rule with its inference bar.
    pub fn display(&self, set: &RuleSet, style: Style) -> String {
        let heading = format!("{} ({}) is for {}.", self.name, set.title, self.situation);
        let mut lines = vec![wording::wrap("", &style.notation(&heading), 0, style.width)];
        let (premises, conclusion) = (style.notation(self.premises), style.notation(self.conclusion));
        let fits = premises.width() + 2 <= style.width;
        let premises: Vec<&str> = if fits { vec![&premises] } else { premises.split("    ").collect() };
        let width = premises.iter().map(|premise| premise.width()).fold(conclusion.width(), usize::max);
        let centred = |text: &str| format!("  {}{text}", " ".repeat((width - text.width()) / 2));
        if !self.premises.is_empty() {
            lines.extend(premises.into_iter().map(centred));
            lines.push(format!("  {}", style.notation("─").repeat(width)));
        }
        lines.push(centred(&conclusion));
        lines.join("\n")
    }
}

impl RuleSet {
    /// Whether it is `base`, or has more rules for the same judgement, as its title then says.
    pub fn extends(&self, base: &RuleSet) -> bool {
        self.title.starts_with(base.title)
    }

    pub fn contains(&self, rule: &Rule) -> bool {
        self.rules.contains(&rule)
    }

    pub fn find(&self, name: &str) -> Option<&'static Rule> {
        self.rules.iter().copied().find(|rule| rule.is_called(name))
    }
}
