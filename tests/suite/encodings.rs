//! A text means the same however an editor saved it.

use crate::support::{Folder, last_answer};

const PROGRAM: &str = "(* Größe *)\nlet café (o: µt. <m: t>) =\n  o#m\nlet zwölf = 12\nzwölf + 1\n";

fn forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        ("a byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(text, u16::to_le_bytes)),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(text).0.into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace("  ", "\t").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("decomposed accents", text.replace('é', "e\u{301}").replacen("zwölf", "zwo\u{308}lf", 1).into()),
        ("no final newline", text.trim_end().into()),
    ]
}

#[test]
fn of_a_file_or_a_pipe() {
    let folder = Folder::new();
    let expected = "café : (μt. <m: t>) → μt. <m: t> = <fun>\nzwölf : int = 12\nit : int = 13\n";
    for (form, bytes) in forms(PROGRAM) {
        assert_eq!(folder.write("p.ool", &bytes).run(&["p.ool"]).success(), expected, "{form}");
        assert_eq!(folder.pipe(&[], &bytes).success(), expected, "{form}, piped");
        assert_eq!(folder.run(&["-l", "p", "-e", "zwölf"]).success(), "it : int = 12\n", "{form}, loaded");
    }
}

#[test]
fn of_a_transcript() {
    for (form, bytes) in forms("# café\n> let zwölf =\n.   12\nzwölf : int = 12\n> zwölf\nit : int = 12\n")
    {
        let report = Folder::new().write("t.transcript", bytes).run(&["test", "."]).success();
        assert!(report.contains("(2 inputs)"), "{form}");
    }
}

#[track_caller]
fn assert_read_alike(language: &str, pasted: &str, typed: &str) {
    let answer = |text: &str| last_answer(&format!(":lang {language}\n{text}"));
    assert_eq!(answer(typed)["ok"], true, "{typed}");
    assert_eq!(answer(pasted), answer(typed), "{pasted}");
}

#[test]
fn what_a_word_processor_gives_reads_as_it_was_typed() {
    for (pasted, typed) in [
        ("let f (x’ : ’a) = x’ in f (7 – 2 — 1 − 1)", "let f (x' : 'a) = x' in f (7 - 2 - 1 - 1)"),
        ("let x” = 1 in x'' + x″", "let x'' = 1 in x'' + x''"),
        ("“a” ^ „b“ ^ “say \"c\"” ^ \"d”", r#""a" ^ "b" ^ "say \"c\"" ^ "d""#),
        ("𝐥𝐞𝐭 ﬁrst = 𝜆𝑥. 𝑥 + 𝟏 𝐢𝐧 first 2", "let first = λx. x + 1 in first 2"),
        ("fun (o : 𝜇𝑡. <𝑚 : 𝑡>) ⇒ o#m", "fun (o : μt. <m : t>) -> o#m"),
        (":type 𝜆(c : 𝜁(<> : attr a: int)). 1", ":type λ(c : ζ(<> : attr a: int)). 1"),
        (":type (fun x –> x : α ⟶ α)", ":type (fun x -> x : 'a -> 'a)"),
        (":type fun (p : α × β₁) -> p", ":type fun (p : 'a * 'b) -> p"),
        (":type fun (o : <m: int; …>) -> o", ":type fun (o : <m: int; ..>) -> o"),
        (":load “standard”\nﬁlter (fun n -> n > 1) [1; 2]", ":load standard\n[2]"),
        ("type α = int\n:type fun (x : α) -> x", "type α = int\n:type fun (x : int) -> x"),
        ("let r = ref 1 in r ≔ 2; !r ⩽ 2", "let r = ref 1 in r := 2; !r <= 2"),
        ("(object val mutable n = 0 method m = n <– 1; n ← n + 1; n end)#m", "2"),
    ] {
        assert_read_alike("auto", pasted, typed);
    }
    assert_read_alike("while", "𝑥 ≔ 7 – 2; if x ⩾ 5 then y’ ≔ 1 else skip", "x := 5; y' := 1");
    assert_read_alike("lambda", "(𝜆𝑥. 𝜆𝑦. 𝑥) a b – the first", "(λx. λy. x) a b -- the first");
}

#[test]
fn invisible_characters_may_stand_anywhere() {
    for (language, typed) in [
        ("auto", "(** doc *)\nlet twice (f : 'a -> 'a) x = f (f x);;\ntwice (fun n -> n * 10) 12 <= 1200"),
        ("auto", "(object val mutable n = 0 method m = n <- 1; {< >} method n = n end)#m#n"),
        ("while", "count := 10; /* a */ while count >= 1 && true do count := count - 1 // That is all."),
        ("lambda", "(λfirst. first) other -- a comment"),
    ] {
        for invisible in ['\u{ad}', '\u{200b}', '\u{2060}', '\u{feff}'] {
            let pasted: String = typed.chars().flat_map(|character| [invisible, character]).collect();
            assert_read_alike(language, &pasted, typed);
        }
    }
}

#[test]
fn the_inside_of_a_string_stays_as_it_is() {
    assert_eq!(last_answer("\"𝑥 – ﬁ’ “a”\" = \"x - fi' \\\"a\\\"\"")["value"], "false");
    assert_eq!(last_answer("“a – b” = \"a – b\"")["value"], "true");
}

#[test]
fn an_error_keeps_its_column_after_typographic_characters() {
    assert_eq!(last_answer("ﬁ\u{200b} ≔ )")["column"], 6);
}

#[test]
fn a_mathematical_letter_that_binds_nothing_is_a_name() {
    assert_eq!(last_answer("let 𝜆 = 3 in let 𝜇 x = x + 𝜆 in 𝜇 1")["value"], "4");
}

#[test]
fn a_program_that_binds_a_name_in_two_styles_keeps_them_apart() {
    for program in ["let 𝑥 = 1 in let x = 2 in (𝑥, x)", "let x = 2\nlet 𝑥 = 1\n(𝑥, x)"] {
        let answer = last_answer(program);
        assert!(answer["value"] == "(1, 2)" && answer["warnings"].is_array(), "{answer}");
    }
}

#[test]
fn lambda_and_while_keep_two_styles_apart_too() {
    for program in ["(λ𝑥. λx. 𝑥) a b", "let x = a in let 𝑥 = b in x"] {
        let answer = last_answer(&format!(":lang lambda\n{program}"));
        assert!(answer["value"] == "a" && answer["warnings"].is_array(), "{answer}");
    }
    let both = ":lang while\n𝑥 := 1; x := 2; y := 10 * 𝑥 + x";
    let answer = last_answer(both);
    assert!(answer["outcomes"][0]["state"]["y"] == "12" && answer["warnings"].is_array(), "{answer}");
    assert_eq!(last_answer(&format!("{both}\n𝑥"))["value"], "1");
    assert_read_alike("lambda", "(λ𝑥. x) a", "(λx. x) a");
}

#[test]
fn a_turnstile_between_curly_quotes_makes_no_judgement() {
    for work in [
        "“a ⊢ b”",
        "\"a ⊢ b”",
        "“a ⊢” ^ „⇓ b“\n  → \"a ⊢⇓ b\"",
        // These are trees: the sign stands after the string, or the curly marks are primes.
        "“a” ⇓ “a”",
        "x”: int ⊢ x” :: int",
    ] {
        let answer = last_answer(&format!(":check\n  {work}"));
        assert_eq!(answer["value"], "right", "{work}\n{answer}");
    }
}

#[test]
fn an_unreadable_character_is_named() {
    for (text, name) in [("6 ÷ 2", "U+00F7"), ("1\u{202e} + 2", "U+202E"), ("2 × 3", "U+00D7")] {
        let answer = last_answer(text);
        assert!(
            answer["error"] == "syntax" && answer["message"].as_str().unwrap().contains(name),
            "{answer}"
        );
    }
}

#[test]
fn the_underline_stands_below_the_fault_after_wide_characters() {
    let errors = Folder::new().run(&["-e", "λx. λ名. oops"]).stderr;
    assert!(errors.contains("│ λx. λ名. oops\n") && errors.contains("│          ──┬─\n"), "{errors}");
}

#[test]
fn an_empty_comment_with_an_invisible_character_documents_nothing() {
    assert_eq!(crate::support::last_answer("(**\u{200b}) let x = 1")["value"], "1");
}
