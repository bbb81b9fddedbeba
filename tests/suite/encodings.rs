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

#[test]
fn an_unreadable_character_is_named() {
    for (text, name) in [("1 \u{2013} 2", "U+2013"), ("1\u{200b} + 2", "U+200B"), ("2 × 3", "U+00D7")] {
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
