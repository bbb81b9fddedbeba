//! Rules that belong together, such as those for small steps, and the macro that declares the built-in ones.

use super::{Rule, Style};
use crate::source::wording;
use std::borrow::Cow;

/// Rules for one form of judgement.
#[derive(Clone, PartialEq)]
pub(crate) struct RuleSet {
    pub title: Cow<'static, str>,
    /// The set to which this one adds more rules for the same judgement, if there is one.
    pub base: Option<&'static RuleSet>,
    pub rules: Cow<'static, [Rule]>,
}

impl RuleSet {
    pub fn has_same_judgement(&self, other: &RuleSet) -> bool {
        self.base.unwrap_or(self) == other.base.unwrap_or(other)
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.rules.iter().map(|rule| rule.name())
    }

    pub fn contains(&self, rule: Rule) -> bool {
        self.rules.contains(&rule)
    }

    /// The rule that a user means by `name`.
    pub fn find(&self, name: &str) -> Option<Rule> {
        self.rules.iter().copied().find(|rule| rule.is_called(name))
    }

    /// What `:help` shows for the rule that is called `name`: a sentence on what it is for, and its drawing.
    pub fn explain(&self, name: &str, style: Style) -> Option<String> {
        let rule = self.find(name)?;
        let sentence = format!("{} ({}) is for {}.", rule.name(), self.title, rule.situation());
        let heading = wording::wrap("", &style.notation(&sentence), 0, style.width);
        Some(format!("{heading}\n{}", rule.drawing(style)))
    }
}

/// Declares a constant for each rule, and the constant `ALL` for their set.
///
/// ```text
/// rules! {
///     title "small step by name", extends small::ALL;
///
///     APP_LEFT = "App-Left", for "an application whose function is not yet a value" {
///         "e1 → e1'"
///         ______________
///         "e1 e2 → e1' e2"
///     }
/// }
/// ```
///
/// The premises stand above the bar, which may have any length. `extends` names the [`RuleSet::base`], and is
/// optional. So is `, role Idle` after a rule's name, which gives it a [`Role`](super::Role).
macro_rules! rules {
    (
        title $title:literal $(, extends $base:path)?;
        $(
            $constant:ident = $name:literal $(, role $role:ident)?, for $situation:literal {
                $($premise:literal)*
                $bar:ident
                $conclusion:literal
            }
        )*
    ) => {
        $(
            pub(crate) const $constant: $crate::proof::Rule =
                $crate::proof::Rule::built_in(&$crate::proof::Statement {
                    name: $name,
                    premises: &[$($premise),*],
                    conclusion: $conclusion,
                    situation: $situation,
                    role: $crate::proof::rules!(@role $($role)?),
                });
        )*

        pub(crate) const ALL: &$crate::proof::RuleSet = &$crate::proof::RuleSet {
            title: std::borrow::Cow::Borrowed($title),
            base: $crate::proof::rules!(@base $($base)?),
            rules: std::borrow::Cow::Borrowed(&[$($constant),*]),
        };
    };
    (@role) => { $crate::proof::Role::Ordinary };
    (@role $role:ident) => { $crate::proof::Role::$role };
    (@base) => { None };
    (@base $base:path) => { Some($base) };
}
pub(crate) use rules;
