//! Every recorded derivation is valid rule by rule, and the generator reaches every rule.

use crate::family::Family;
use crate::objects::Objects;
use crate::settings::Language::{Auto, Lc, Ltc};
use crate::theorems::generate::typed::TYPED;
use crate::theorems::generate::{typed::program, types::Features};
use crate::theorems::{Oracle, dice::for_all, items, text};
use serde_json::Value;
use std::collections::HashSet;

/// A node, with its conclusion split at the sign of its judgement.
struct Node<'a> {
    rule: &'a str,
    subject: &'a str,
    result: &'a str,
    premises: Vec<Node<'a>>,
}

impl<'a> Node<'a> {
    fn of(json: &'a Value) -> Node<'a> {
        let conclusion = text(&json["conclusion"]);
        let halves = [" ==> ", " :: ", " ~ ", " <: "].iter().find_map(|sign| conclusion.split_once(sign));
        let (subject, result) = halves.unwrap_or_else(|| panic!("no judgement: {conclusion}"));
        Node {
            rule: text(&json["rule"]),
            subject,
            result,
            premises: items(&json["premises"]).iter().map(Node::of).collect(),
        }
    }

    fn is_about_types(&self) -> bool {
        self.rule.starts_with("Sm-") || ["Asm", "Equ"].contains(&self.rule)
    }

    fn context(&self) -> &'a str {
        self.subject.split_once("|- ").unwrap().0.trim_end()
    }

    fn term(&self) -> &'a str {
        self.subject.split_once("|- ").map_or(self.subject, |(_, term)| term)
    }

    fn rules(&self) -> Vec<String> {
        self.premises.iter().flat_map(Node::rules).chain([self.rule.into()]).collect()
    }
}

/// `None` if it is too large to be shown whole, or its term does not end.
fn derivation(oracle: &mut Oracle, question: &str) -> Option<Value> {
    let answer = oracle.ask(&format!(":derive {question}"));
    let is_whole =
        answer["ok"] == true && answer["warnings"].is_null() && !answer.to_string().contains("...");
    is_whole.then(|| answer["derivation"].clone())
}

/// The characters of some terms, whatever their order and punctuation: a term has those of its parts.
fn substance(terms: &[&str]) -> Vec<char> {
    let mut characters: Vec<char> =
        terms.concat().replace("eps", "").chars().filter(|c| !" ();'".contains(*c)).collect();
    characters.sort_unstable();
    characters
}

/// The first small steps of `term`.
fn steps(oracle: &mut Oracle, term: &str) -> Vec<Value> {
    items(&oracle.ask(&format!(":trace {term}"))["trace"]).into()
}

/// `pending` are the small steps from the node's subject, where that is an `ω#m`.
fn check_evaluation(node: &Node, pending: &[Value], oracle: &mut Oracle) {
    let Node { rule, subject, result, premises } = node;
    let is = |whole: &str, parts: &[&str]| substance(&[whole]) == substance(parts);
    let has_part = |part: &str| subject.replace(['(', ')'], "").contains(&part.replace(['(', ')'], ""));
    let starts_with_step = |steps: &[Value], rule: &str, to: &str| {
        steps[0]["rules"] == serde_json::json!([rule]) && is(text(&steps[0]["term"]), &[to])
    };
    // The subject, after its first premise.
    let advanced = |first: &Node| {
        subject.replacen(&format!("= {} in", first.subject), &format!("= {} in", first.result), 1)
    };
    let rebuilds = |parts: &[Node]| {
        let (before, after): (Vec<_>, Vec<_>) = parts.iter().map(|part| (part.subject, part.result)).unzip();
        substance(&[subject, &*after.concat()]) == substance(&[result, &*before.concat()])
    };
    let mut later = Vec::new();
    let is_valid = match (*rule, &premises[..]) {
        ("Val", []) => subject == result && steps(oracle, subject).is_empty(),
        ("Omega", []) => subject == result,
        ("Op" | "Not", []) => starts_with_step(&steps(oracle, subject), rule, result),
        ("Beta-V" | "Unfold" | "Coerce", [next]) => {
            starts_with_step(&steps(oracle, subject), rule, next.subject)
        }
        ("App", [function, argument, call]) => {
            is(subject, &[function.subject, argument.subject])
                && is(call.subject, &[function.result, argument.result])
        }
        ("Let", [bound, body]) => {
            starts_with_step(&steps(oracle, &advanced(bound)), "Let-Exec", body.subject)
        }
        ("Cond-True" | "Cond-False", [test, branch]) => {
            let is_sugar = ["true", "false"].contains(&branch.subject);
            rule.to_lowercase().ends_with(test.result)
                && has_part(test.subject)
                && (is_sugar || has_part(branch.subject))
        }
        ("Send", [receiver, search]) => {
            later = steps(oracle, &format!("({})#{}", receiver.result, subject.rsplit_once('#').unwrap().1));
            has_part(receiver.subject) && starts_with_step(&later, "Send-Unfold", search.subject)
        }
        ("Send-Attr" | "Send-Skip" | "Send-Exec", [next]) => {
            later = pending.into();
            starts_with_step(pending, rule, next.subject)
        }
        ("Object" | "Class" | "Method", [_]) | ("Attr", [_, _]) => rebuilds(premises),
        ("Inherit", [.., base]) => {
            has_part(base.subject) && base.result.starts_with("class") && !result.starts_with("inherit")
        }
        ("New", [class, row]) => {
            is(subject, &["new", class.subject])
                && substance(&[result, "class", row.subject])
                    == substance(&["object", class.result, row.result])
        }
        _ => false,
    };
    let passes_result_on = !["Object", "Class", "Method", "Attr", "Inherit", "New"].contains(rule);
    let has_last_result = premises.last().is_none_or(|last| last.result == *result);
    assert!(is_valid && (has_last_result || !passes_result_on), "{rule}: {subject} ==> {result}");
    premises.iter().for_each(|premise| check_evaluation(premise, later.get(1..).unwrap_or_default(), oracle));
}

fn check_typing(node: &Node, oracle: &mut Oracle) {
    let (conditions, premises): (Vec<&Node>, Vec<&Node>) =
        node.premises.iter().partition(|premise| premise.is_about_types());
    let (term, ty) = (node.term(), node.result);
    let same_context = premises.iter().all(|premise| premise.context() == node.context());
    let join = match premises[..] {
        [_, yes, no] if node.rule.starts_with("Cond") => {
            oracle.accepted(&format!(":join {}, {}", yes.result, no.result))
        }
        _ => Value::Null,
    };
    let mut below = |lower: &str, upper: &str| oracle.holds(&format!(":sub {lower}, {upper}"));
    let annotation = || term.split_once(": ").unwrap().1;
    let is_valid = match (node.rule.trim_end_matches("-Subsume"), &premises[..]) {
        ("Id", []) => {
            node.context().contains(&format!("{}: {ty}", term.trim_end_matches('\'')))
                || node.context().contains(&format!("{term}: {ty}"))
        }
        ("Const", []) => {
            ["int", "bool", "unit", "int -> int -> int", "int -> int -> bool", "bool -> bool"].contains(&ty)
        }
        ("Empty", []) => (term, ty) == ("eps", "{}"),
        ("Abstr", [body]) => {
            let parameter = &annotation()[..annotation().len() - body.term().len() - 2];
            let arrow = format!("({parameter}) -> {}", body.result);
            below(ty, &arrow) && below(&arrow, ty)
        }
        ("App", [function, argument]) => {
            same_context && below(function.result, &format!("({}) -> {ty}", argument.result))
        }
        ("Rec", [body]) => below(body.result, ty),
        ("Let", [bound, body]) => bound.context() == node.context() && body.result == ty,
        ("Cond", [test, _, _]) => {
            same_context
                && test.result == "bool"
                && below(text(&join["type"]), ty)
                && below(ty, text(&join["type"]))
        }
        ("Coerce", [inner]) => same_context && below(inner.result, ty),
        ("Send", [receiver]) => {
            same_context && below(receiver.result, &format!("<{}: {ty}>", term.rsplit_once('#').unwrap().1))
        }
        ("Dupl", _) => same_context && node.context().contains(ty),
        ("Object", [row]) => below(ty, "<>") && row.context().contains(ty),
        ("Class", [body]) => {
            // The class type lists a repeated method once, so only the labels can be compared.
            let labels = |ty: &str| {
                HashSet::<String>::from_iter(
                    ty.split([' ', '<', '('])
                        .filter(|word| word.len() == 2 && word.ends_with(':'))
                        .map(String::from),
                )
            };
            ty.starts_with("zeta(") && labels(body.result).is_subset(&labels(ty))
        }
        ("New", [class]) => same_context && class.result.starts_with(&format!("zeta({ty} :")),
        ("Attr" | "Method" | "Inherit", [_, rest]) => rest.result == "{}" || ty.ends_with(rest.result),
        _ => false,
    };
    // The premises are about parts of the term. Sugar hides constants and partial applications.
    let is_part = |premise: &&Node| {
        let mut whole = substance(&[term, "truefalse"]).into_iter();
        substance(&[premise.term()]).into_iter().all(|character| whole.any(|own| own == character))
    };
    assert!(is_valid && premises.iter().all(is_part), "{}: {} :: {ty}", node.rule, node.subject);
    conditions.into_iter().for_each(|condition| check_relation(condition, &mut Vec::new(), oracle));
    premises.into_iter().for_each(|premise| check_typing(premise, oracle));
}

fn check_relation<'a>(node: &Node<'a>, assumed: &mut Vec<[&'a str; 2]>, oracle: &mut Oracle) {
    let (lower, upper) = (node.subject, node.result);
    let mut same = |one: &str, other: &str| oracle.holds(&format!(":equiv {one}, {other}"));
    let is_valid = match (node.rule, &node.premises[..]) {
        ("Asm", []) => assumed.iter().any(|[left, right]| same(left, lower) && same(right, upper)),
        ("Sm-Refl", []) => lower == upper && ["int", "bool", "unit"].contains(&lower),
        ("Sm-Arrow", [parameter, result]) => {
            same(lower, &format!("({}) -> {}", parameter.result, result.subject))
                && same(upper, &format!("({}) -> {}", parameter.subject, result.result))
        }
        // Some choice of labels makes the upper type from the premises.
        ("Sm-Object", premises) => ["mnk", "mkn", "nmk", "nkm", "kmn", "knm"].iter().any(|labels| {
            let methods =
                labels.chars().zip(premises).map(|(label, premise)| format!("{label}: {};", premise.result));
            same(upper, &format!("<{}>", methods.collect::<String>()))
        }),
        ("Equ", _) => same(lower, upper),
        _ => false,
    };
    assert!(is_valid, "{}: {lower} and {upper}", node.rule);
    assumed.push([lower, upper]);
    node.premises.iter().for_each(|premise| check_relation(premise, assumed, oracle));
    assumed.pop();
}

#[test]
fn evaluation_derivations_are_valid() {
    for_all(300, |dice| {
        let mut oracle = Oracle::new(Lc, "big");
        // Inheriting respells self, which would make equal rows look different.
        let json = derivation(&mut oracle, &program(dice, Ltc).erased.replace("this", "self"));
        oracle.accepted(":set max-shown 16");
        json.map(|json| check_evaluation(&Node::of(&json), &[], &mut oracle)).is_some()
    });
}

#[test]
fn typing_derivations_are_valid() {
    for_all(300, |dice| {
        let (language, mut oracle) = (dice.pick(&TYPED), Oracle::new(Ltc, "big"));
        let json = derivation(
            &mut Oracle::new(language, "big"),
            &format!("type {}", program(dice, language).annotated),
        );
        json.map(|json| check_typing(&Node::of(&json), &mut oracle)).is_some()
    });
}

#[test]
fn subtyping_derivations_are_valid() {
    for_all(500, |dice| {
        let (features, mut oracle) = (Features::of(Ltc), Oracle::new(Ltc, "big"));
        let upper = features.any_type(dice, 3);
        let json = derivation(&mut oracle, &format!("sub {}, {upper}", features.related(dice, &upper, true)));
        json.map(|json| check_relation(&Node::of(&json), &mut Vec::new(), &mut oracle)).is_some()
    });
}

#[test]
fn the_generator_reaches_every_rule() {
    let [mut small, mut big, mut typing] = [(); 3].map(|()| HashSet::<String>::new());
    for_all(600, |dice| {
        let language = if dice.one_in(2) { Auto } else { dice.pick(&TYPED) };
        let (term, mut oracle) = (program(dice, language).annotated, Oracle::new(language, "small"));
        small.extend(
            steps(&mut oracle, &term)
                .iter()
                .flat_map(|step| items(&step["rules"]))
                .map(|rule| text(rule).into()),
        );
        big.extend(derivation(&mut oracle, &term).iter().flat_map(|json| Node::of(json).rules()));
        typing.extend(
            derivation(&mut oracle, &format!("type {term}")).iter().flat_map(|json| Node::of(json).rules()),
        );
        true
    });
    // Send' types only the terms of a computation, and the rules for bounds only reconstructed ones.
    typing.extend(["Send'", "Sm-Bound", "Sm-Lower"].map(String::from));
    for (set, reached) in
        Objects::default().rule_sets(Auto).iter().zip([&small, &big, &typing, &typing].repeat(2))
    {
        let missed: Vec<_> =
            set.rules.iter().map(|rule| rule.name).filter(|name| !reached.contains(*name)).collect();
        assert!(missed.is_empty(), "{}: {missed:?}", set.title);
    }
}
