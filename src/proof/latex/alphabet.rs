//! How pdflatex is told to print a character, and how wide it comes out.
//!
//! The output is plain ASCII that needs no package for Unicode. It looks the same whether the document that it goes
//! into has the font encoding OT1 or T1.

use unicode_normalization::UnicodeNormalization;

// In these tables, blanks separate the entries. Each is a character, followed by the name of its command.
const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa \
    λlambda μmu µmu νnu ξxi πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega \
    ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ℓell ℵaleph";
const SIGNS: &str = "→to ↦mapsto ⇓Downarrow ⊢vdash ≲lesssim ∼sim ∅emptyset ⊥bot ⟨langle ⟩rangle …ldots \
    ✓checkmark ✗times ∧wedge ∨vee ¬neg ≠neq ≤leq ≥geq ≡equiv ·cdot ∘circ ∀forall ∃exists ↔leftrightarrow";
const LETTERS: &str = "ßss æae ÆAE œoe ŒOE øo ØO ıi";
/// The letters that the typewriter font of OT1 lacks.
const LETTERS_OF_T1: &str = "łl ŁL đdj ĐDJ ðdh ÐDH þth ÞTH ŋng ŊNG";
const ACCENTS: &str = "\u{300}` \u{301}' \u{302}^ \u{303}~ \u{304}= \u{306}u \u{308}\" \u{30a}r \u{30c}v \u{323}d \u{327}c \u{331}b";
const ACCENTS_OF_T1: &str = "\u{307}. \u{30b}H \u{328}k";
const ACCENTS_OF_GREEK: &str = "\u{301}acute \u{308}ddot";
/// Greek letters without a command, each with the Latin letter that prints it.
const GREEK_LOOKALIKES: &str = "οo ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX";
const BLACKBOARD: &str = "ℂC ℍH ℕN ℙP ℚQ ℝR ℤZ 𝔹B";
/// Only a package has these brackets, so each is made of two plain ones.
const DOUBLE_BRACKETS: &str = "⟦[ ⟧]";
/// LaTeX takes the dot off an `i` for the commonest accents, but not for these.
const ACCENTS_THAT_KEEP_THE_DOT: &str = "\u{303}\u{304}\u{306}\u{30c}";

fn look_up(table: &'static str, character: char) -> Option<&'static str> {
    table.split(' ').find_map(|entry| entry.strip_prefix(character))
}

fn in_encoding(encoding: &str, text: &str) -> String {
    format!("{{\\fontencoding{{{encoding}}}\\selectfont{text}}}")
}

/// A character such as `é`, taken apart.
struct Accented {
    letter: char,
    accent: char,
}

fn accented(character: char) -> Option<Accented> {
    let parts: Vec<char> = character.nfd().collect();
    let [letter, accent] = parts[..] else { return None };
    Some(Accented { letter, accent })
}

/// What prints `character` in math mode, if it is a sign or a Greek letter.
fn math(character: char) -> Option<String> {
    if ('₀'..='₉').contains(&character) {
        return Some(format!("{{}}_{}", character as u32 - '₀' as u32));
    }
    if let Some(bracket) = look_up(DOUBLE_BRACKETS, character) {
        return Some(format!("{bracket}\\!{bracket}"));
    }
    if let Some(Accented { letter, accent }) = accented(character)
        && !letter.is_ascii()
        && let Some(command) = look_up(ACCENTS_OF_GREEK, accent)
    {
        let letter = math(letter)?;
        return Some(format!("\\{command}{{{letter}}}"));
    }
    if let Some(command) = look_up(GREEK, character).or_else(|| look_up(SIGNS, character)) {
        return Some(format!("\\{command}"));
    }
    if let Some(letter) = look_up(BLACKBOARD, character) {
        return Some(format!("\\mathbb{{{letter}}}"));
    }
    look_up(GREEK_LOOKALIKES, character).map(String::from)
}

/// What prints `character` in text mode, if it is a Latin letter outside ASCII.
fn latin(character: char) -> Option<String> {
    if let Some(parts) = accented(character)
        && parts.letter.is_ascii_alphabetic()
    {
        return latin_with_accent(parts);
    }
    if let Some(command) = look_up(LETTERS, character) {
        return Some(format!("{{\\{command}}}"));
    }
    let command = look_up(LETTERS_OF_T1, character)?;
    Some(in_encoding("T1", &format!("\\{command}")))
}

fn latin_with_accent(Accented { letter, accent }: Accented) -> Option<String> {
    let needs_dotless_i = letter == 'i' && ACCENTS_THAT_KEEP_THE_DOT.contains(accent);
    let letter = if needs_dotless_i { "\\i".to_string() } else { letter.to_string() };
    if let Some(command) = look_up(ACCENTS, accent) {
        return Some(format!("\\{command}{{{letter}}}"));
    }
    let command = look_up(ACCENTS_OF_T1, accent)?;
    Some(in_encoding("T1", &format!("\\{command}{{{letter}}}")))
}

/// ASCII that prints `character` in a typewriter font and does nothing else. `None` if pdflatex cannot print it.
pub(super) fn spelling(character: char) -> Option<String> {
    match character {
        ' ' => Some("~".into()),
        // T1 has no upright prime, and a comma in its place.
        '\'' => Some(in_encoding("OT1", "\\char13")),
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '`' => {
            Some(format!("{{\\char{}}}", character as u32))
        }
        '!'..='~' => Some(character.to_string()),
        _ => match math(character) {
            Some(sign) => Some(format!("${sign}$")),
            None => latin(character),
        },
    }
}

/// What stands in place of a character that has no spelling.
pub(super) fn code_point(character: char) -> String {
    format!("[U+{:04X}]", character as u32)
}

/// The spelling of a whole text.
pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    let mut previous = None;
    for character in text.chars() {
        // T1 would join two of these into a guillemet, a dash or a quotation mark.
        if previous == Some(character) && "<>-,".contains(character) {
            escaped += "{}";
        }
        escaped += &spelling(character).unwrap_or_else(|| code_point(character));
        previous = Some(character);
    }
    escaped
}

/// The width of `character` in columns of the typewriter font. It errs on the wide side.
pub(super) fn width(character: char) -> f32 {
    match character {
        '\0'..='\x7f' => 1.0,
        '₀'..='₉' | '⟨' | '⟩' | '⟦' | '⟧' => 1.0,
        'λ' | 'μ' | 'ζ' | '⊢' | '⇓' | '∅' => 1.25,
        '∧' | '∨' | '¬' => 1.35,
        '→' | '↦' | '↔' => 2.0,
        '…' => 2.7,
        _ if math(character).is_some() => 1.7,
        _ => 1.0,
    }
}

/// The width of the name of a rule, which is set in small capitals, in the same columns.
pub(super) fn width_in_capitals(name: &str) -> f32 {
    let width = |character: char| match character {
        'W' | 'M' => 2.2,
        'A'..='Z' | 'w' | 'm' | '✗' => 1.7,
        'i' | ' ' | ',' | '-' => 0.9,
        _ => 1.3,
    };
    name.chars().map(width).sum()
}
