//! How pdflatex is told to print a character, whether the document's font encoding is OT1 or T1.

use unicode_normalization::UnicodeNormalization;

// Each entry is a character and the name of its command.
const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa \
    λlambda μmu µmu νnu ξxi πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega \
    ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ℓell ℵaleph";
const SIGNS: &str = "→to ↦mapsto ⇓Downarrow ⊢vdash ≲lesssim ∼sim ∅emptyset ⊥bot ⟨langle ⟩rangle …ldots \
    ✓checkmark ✗times ∧wedge ∨vee ¬neg ≠neq ≤leq ≥geq ≡equiv ·cdot ∘circ ∀forall ∃exists ↔leftrightarrow";
const LETTERS: &str = "ßss æae ÆAE œoe ŒOE øo ØO ıi";
/// What the typewriter font of OT1 lacks.
const LETTERS_OF_T1: &str = "łl ŁL đdj ĐDJ ðdh ÐDH þth ÞTH ŋng ŊNG";
const ACCENTS: &str = "\u{300}` \u{301}' \u{302}^ \u{303}~ \u{304}= \u{306}u \u{308}\" \u{30a}r \u{30c}v \u{323}d \u{327}c \u{331}b";
const ACCENTS_OF_T1: &str = "\u{307}. \u{30b}H \u{328}k";
const ACCENTS_OF_GREEK: &str = "\u{301}acute \u{308}ddot";
/// Each with the Latin letter that prints it.
const GREEK_LOOKALIKES: &str = "οo ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX";
const BLACKBOARD: &str = "ℂC ℍH ℕN ℙP ℚQ ℝR ℤZ 𝔹B";

fn look_up(table: &'static str, character: char) -> Option<&'static str> {
    table.split(' ').find_map(|entry| entry.strip_prefix(character))
}

fn in_encoding(encoding: &str, text: &str) -> String {
    format!("{{\\fontencoding{{{encoding}}}\\selectfont{text}}}")
}

fn math(character: char) -> Option<String> {
    if ('₀'..='₉').contains(&character) {
        return Some(format!("{{}}_{}", character as u32 - '₀' as u32));
    }
    // Only a package has these.
    if let Some(bracket) = look_up("⟦[ ⟧]", character) {
        return Some(format!("{bracket}\\!{bracket}"));
    }
    if let [letter, accent] = character.nfd().collect::<Vec<_>>()[..]
        && let Some(accent) = look_up(ACCENTS_OF_GREEK, accent).filter(|_| !letter.is_ascii())
    {
        return Some(format!("\\{accent}{{{}}}", math(letter)?));
    }
    let command =
        look_up(GREEK, character).or_else(|| look_up(SIGNS, character)).map(|name| format!("\\{name}"));
    let blackboard = || look_up(BLACKBOARD, character).map(|letter| format!("\\mathbb{{{letter}}}"));
    command.or_else(blackboard).or_else(|| look_up(GREEK_LOOKALIKES, character).map(String::from))
}

fn latin(character: char) -> Option<String> {
    match character.nfd().collect::<Vec<_>>()[..] {
        [letter, accent] if letter.is_ascii_alphabetic() => {
            // LaTeX takes the dot off an `i` only for the commonest accents.
            let is_dotless = letter == 'i' && "\u{303}\u{304}\u{306}\u{30c}".contains(accent);
            let put = |command| format!("\\{command}{{{}{letter}}}", if is_dotless { "\\" } else { "" });
            let borrowed = || look_up(ACCENTS_OF_T1, accent).map(|command| in_encoding("T1", &put(command)));
            look_up(ACCENTS, accent).map(put).or_else(borrowed)
        }
        _ => look_up(LETTERS, character).map(|name| format!("{{\\{name}}}")).or_else(|| {
            look_up(LETTERS_OF_T1, character).map(|name| in_encoding("T1", &format!("\\{name}")))
        }),
    }
}

/// ASCII that prints `character` in a typewriter font and does nothing else.
pub(super) fn spelling(character: char) -> Option<String> {
    Some(match character {
        ' ' => "~".into(),
        // T1 has no upright prime, and a comma in its place.
        '\'' => in_encoding("OT1", "\\char13"),
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '`' => {
            format!("{{\\char{}}}", character as u32)
        }
        _ if character.is_ascii_graphic() => character.to_string(),
        _ => return math(character).map(|sign| format!("${sign}$")).or_else(|| latin(character)),
    })
}

pub(super) fn code_point(character: char) -> String {
    format!("[U+{:04X}]", character as u32)
}

pub(super) fn escape(text: &str) -> String {
    let (mut escaped, mut previous) = (String::new(), None);
    for character in text.chars() {
        // T1 would join these into a guillemet, a dash or a quotation mark.
        if previous.replace(character) == Some(character) && "<>-,".contains(character) {
            escaped += "{}";
        }
        escaped += &spelling(character).unwrap_or_else(|| code_point(character));
    }
    escaped
}

/// In columns of the typewriter font, and never too few.
pub(super) fn width(character: char) -> f32 {
    match character {
        _ if character.is_ascii() => 1.0,
        '₀'..='₉' | '⟨' | '⟩' | '⟦' | '⟧' => 1.0,
        'λ' | 'μ' | 'ζ' | '⊢' | '⇓' | '∅' => 1.25,
        '∧' | '∨' | '¬' => 1.35,
        '→' | '↦' | '↔' => 2.0,
        '…' => 2.7,
        _ if math(character).is_some() => 1.7,
        _ => 1.0,
    }
}

/// The same for a name in small capitals.
pub(super) fn width_in_capitals(name: &str) -> f32 {
    let one = |character: char| match character {
        'W' | 'M' => 2.2,
        'A'..='Z' | 'w' | 'm' | '✗' => 1.7,
        'i' | ' ' | ',' | '-' => 0.9,
        _ => 1.3,
    };
    name.chars().map(one).sum()
}
