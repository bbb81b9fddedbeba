//! Traces and derivations in LaTeX, the latter with the package `bussproofs`.
//!
//! Formulas are set in a typewriter font, so counting characters tells what fits the page.

use super::layout::Line;
use super::legend::subscript;
use super::{Derivation, Formula, Legend, Style, Trace, rule_names};
use crate::source::wording;
use std::collections::VecDeque;
use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthStr;

/// Characters across the page, with a margin for the mathematical signs, which are wider.
const PAGE: usize = 104;
/// Lines down the page.
const PAGE_HEIGHT: usize = 44;
/// `bussproofs` has no inference with more premises.
const INFERENCES: [&str; 5] = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];

/// The first line of every document, by which `:latex` knows that it may overwrite one.
pub(crate) const SIGNATURE: &str = "% Written by oolam.";

pub(crate) fn document(body: &str) -> String {
    format!(
        "{SIGNATURE}\n\\documentclass{{article}}\n\\usepackage[a4paper,margin=15mm]{{geometry}}\n\
         \\usepackage{{amssymb,bussproofs}}\n\\pagestyle{{empty}}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"
    )
}

fn style(width: usize) -> Style {
    Style { width, ascii: false, color: false }
}

fn math(character: char) -> Option<String> {
    const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi \
        πpi ρrho σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi \
        ΨPsi ΩOmega";
    const SIGNS: &str = "→to ↦mapsto ⇓Downarrow ⊢vdash ≲lesssim ∼sim ∅emptyset ⊥bot ⟨langle ⟩rangle …ldots \
        ✓checkmark ✗times";
    if ('₀'..='₉').contains(&character) {
        return Some(format!("{{}}_{}", character as u32 - '₀' as u32));
    }
    let name = GREEK.split(' ').chain(SIGNS.split(' ')).find_map(|entry| entry.strip_prefix(character))?;
    Some(format!("\\{name}"))
}

/// A Latin letter with an accent that TeX can build.
fn accented(character: char) -> Option<String> {
    let [letter, accent] = character.to_string().nfd().collect::<Vec<_>>()[..] else { return None };
    let command = match accent {
        '\u{300}' => '`',
        '\u{301}' => '\'',
        '\u{302}' => '^',
        '\u{303}' => '~',
        '\u{308}' => '"',
        '\u{30c}' => 'v',
        '\u{327}' => 'c',
        _ => return None,
    };
    letter.is_ascii_alphabetic().then(|| format!("\\{command}{{{letter}}}"))
}

/// Any text, as ASCII that prints it in a typewriter font and does nothing else.
fn escape(text: &str) -> String {
    let spell = |character: char| match character {
        ' ' => "~".into(),
        '\'' => "{\\char13}".into(),
        'ß' => "{\\ss}".into(),
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '`' => {
            format!("{{\\char{}}}", character as u32)
        }
        _ if character.is_ascii_graphic() => character.to_string(),
        _ => math(character)
            .map(|sign| format!("${sign}$"))
            .or_else(|| accented(character))
            .unwrap_or_else(|| format!("[U+{:04X}]", character as u32)),
    };
    text.chars().map(spell).collect()
}

fn typewriter(line: &Line) -> String {
    let Some(marked) = line.marked.clone() else {
        return format!("\\texttt{{{}}}", escape(line.text.trim_end()));
    };
    let [before, redex, after] =
        [0..marked.start, marked.clone(), marked.end..line.text.len()].map(|range| escape(&line.text[range]));
    format!("\\texttt{{{before}\\underline{{{redex}}}{after}}}")
}

/// One paragraph a line, so that pages can break anywhere.
fn paragraphs(lead: &str, lines: &[Line]) -> Vec<String> {
    let paragraph = |(index, line)| {
        format!(
            "\\noindent\\makebox[3em][l]{{{}}}{}\\par",
            if index == 0 { lead } else { "" },
            typewriter(line)
        )
    };
    lines.iter().enumerate().map(paragraph).collect()
}

fn with_legend(mut lines: Vec<String>, mut legend: Legend) -> String {
    for (index, equation) in legend.take_equations(PAGE).iter().enumerate() {
        lines.extend((index == 0).then(|| "\\medskip".to_string()));
        lines.extend(paragraphs(if index == 0 { "where" } else { "" }, &equation.lines(style(PAGE - 8))));
    }
    format!("\\begingroup\\footnotesize\n{}\n\\endgroup", lines.join("\n"))
}

pub(crate) fn trace(trace: &Trace) -> String {
    let (mut output, mut legend) = (Vec::new(), Legend::default());
    for (index, moment) in trace.moments.iter().enumerate() {
        let lines = legend.fit(&moment.state, PAGE - 8).lines(style(PAGE - 8));
        output.extend(paragraphs(if index == 0 { "" } else { "$\\to$" }, &lines));
        if let Some(rules) = trace.rules_into(index) {
            let names = rule_names(rules);
            let beside = lines.last().is_some_and(|line| line.text.width() + names.len() * 5 / 4 < PAGE - 8);
            let last = output.pop_if(|_| beside).unwrap_or_default();
            output.push(match last.strip_suffix("\\par") {
                Some(last) => format!("{last}\\hfill\\textsc{{{names}}}\\par"),
                None => format!("{{\\raggedleft\\textsc{{{names}}}\\par}}"),
            });
        }
        output.push("\\smallskip".into());
    }
    with_legend(output, legend)
}

pub(crate) fn derivation(root: &Derivation) -> String {
    let mut forest = Forest { legend: Legend::default(), parts: VecDeque::new(), named: 0 };
    let mut output = vec![forest.tree(std::slice::from_ref(root), None)];
    while let Some((number, premises)) = forest.parts.pop_front() {
        output.push(forest.tree(premises, Some(number)));
    }
    let needs = "% Needs \\usepackage{amssymb,bussproofs}.";
    format!("{needs}\n{}", with_legend(output, forest.legend))
}

/// A derivation cut into trees that fit the page.
struct Forest<'a> {
    legend: Legend,
    /// Premises that a name stands for, by its number.
    parts: VecDeque<(usize, &'a [Derivation])>,
    named: usize,
}

/// The commands for a subtree, and its width in characters.
struct Subtree {
    commands: Vec<String>,
    width: usize,
}

/// The room that a name such as `D₁₂` takes, with the gap beside it.
const NAME_WIDTH: usize = 9;

impl<'a> Forest<'a> {
    fn tree(&mut self, roots: &'a [Derivation], number: Option<usize>) -> String {
        let heading = number.map(|number| format!("\\noindent$\\mathcal{{D}}_{{{number}}}$:\\nopagebreak"));
        let trees = roots.iter().map(|root| {
            let commands = self.subtree(root, PAGE, PAGE_HEIGHT).commands.join("\n");
            format!("\\begin{{prooftree}}\n{commands}\n\\end{{prooftree}}")
        });
        wording::joined(heading.into_iter().chain(trees), "\n")
    }

    fn conclusion(&mut self, node: &Derivation) -> Vec<Line> {
        let room = PAGE * 3 / 4;
        let formula: Formula = self.legend.fit(&node.conclusion(), room - 16);
        let mut lines = formula.lines(style(room));
        if lines.len() > PAGE_HEIGHT / 2 {
            lines.truncate(PAGE_HEIGHT / 2);
            lines.push(Line { text: "…".into(), marked: None });
        }
        lines
    }

    fn name(&mut self, premises: &'a [Derivation]) -> Subtree {
        self.named += 1;
        self.parts.push_back((self.named, premises));
        let width = 1 + subscript(self.named).chars().count();
        Subtree { commands: vec![format!("\\AxiomC{{$\\mathcal{{D}}_{{{}}}$}}", self.named)], width }
    }

    fn subtree(&mut self, node: &'a Derivation, room: usize, height: usize) -> Subtree {
        let lines = self.conclusion(node);
        let own_width = lines.iter().map(|line| line.text.width()).max().unwrap_or(0);
        let caption = node.caption();
        let caption_width = caption.width() * 5 / 4 + 1;
        let is_root = (room, height) == (PAGE, PAGE_HEIGHT);
        if !is_root && (own_width + caption_width > room || lines.len() + 2 > height) {
            return self.name(std::slice::from_ref(node));
        }
        let text = match &lines[..] {
            [line] => typewriter(line),
            _ => {
                let rows = wording::joined(lines.iter().map(typewriter), "\\\\\n");
                format!("\\begin{{tabular}}[b]{{@{{}}l@{{}}}}{rows}\\end{{tabular}}")
            }
        };
        if caption.is_empty() {
            return Subtree { commands: vec![format!("\\AxiomC{{{text}}}")], width: own_width };
        }

        let mut above = Vec::new();
        let mut free = room.saturating_sub(caption_width);
        if node.premises.len() + usize::from(node.cut_off) > INFERENCES.len().min(free / NAME_WIDTH).max(1) {
            above.push(self.name(&node.premises));
        } else {
            for (index, premise) in node.premises.iter().enumerate() {
                let reserved = (node.premises.len() - index - 1) * NAME_WIDTH;
                let subtree = self.subtree(
                    premise,
                    free.saturating_sub(reserved),
                    height.saturating_sub(lines.len() + 1),
                );
                free = free.saturating_sub(subtree.width + 4);
                above.push(subtree);
            }
        }
        if node.cut_off || above.is_empty() {
            let dots = if node.cut_off { "$\\vdots$" } else { "" };
            above.push(Subtree { commands: vec![format!("\\AxiomC{{{dots}}}")], width: 1 });
        }
        let above_width = above.iter().map(|subtree| subtree.width + 4).sum::<usize>() - 4;
        let inference = INFERENCES[above.len() - 1];
        let mut commands: Vec<String> = above.into_iter().flat_map(|subtree| subtree.commands).collect();
        commands.push(format!("\\RightLabel{{\\textsc{{{}}}}}", escape(&caption)));
        commands.push(format!("\\{inference}InfC{{{text}}}"));
        Subtree { commands, width: above_width.max(own_width) + caption_width }
    }
}
