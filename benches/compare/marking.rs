//! Marking and grading.

use crate::run::{Bench, oolam, time};

const SHEET: &str = include_str!("../../tests/sheet.md");

/// What a class gets wrong. Each submission has a different choice of these.
const SLIPS: [[&str; 2]; 6] = [
    ["→ 5 * 2 ", "→ 6 * 2 "],
    ["by Sm-Object", "by Sm-Arrow"],
    ["→ <size: int>", "→ <>"],
    [" && i <= n}", "}"],
    ["if k > b", "if k >= b"],
    ["(λv. (λz. z) y v) w", "(λy. (λz. z) y y) w"],
];

/// The last trace or tree of `script`, to be checked, and the number of its entries.
fn work(language: &str, script: &str) -> (String, usize) {
    let arguments =
        ["--json", "--lang", language, "--set", "max-shown=100000", "-e", script, "-e", ":answer"];
    let output = String::from_utf8(oolam().args(arguments).output().unwrap().stdout).unwrap();
    let answer: serde_json::Value = serde_json::from_str(output.lines().last().unwrap()).unwrap();
    let text = answer["text"].as_str().unwrap();
    (format!(":check\n{text}"), text.lines().filter(|line| line.contains(" by ")).count())
}

/// A sum of `count` operands, as a balanced tree.
fn sum(count: usize) -> String {
    if count == 1 { "x".into() } else { format!("({} + {})", sum(count / 2), sum(count - count / 2)) }
}

pub fn table(bench: &Bench) {
    println!("| what | time |\n|---|--:|");
    let sheet = bench.file("sheet.md", SHEET);
    for student in 0..200 {
        let own = SLIPS.iter().enumerate().filter(|(slip, _)| student >> slip & 1 == 1);
        let text = own.fold(SHEET.to_string(), |text, (_, [right, wrong])| text.replace(right, wrong));
        bench.file(&format!("class/{student}.md"), &text);
    }
    let seconds = time(oolam().arg("grade").arg(&sheet).arg(sheet.with_file_name("class"))).seconds;
    println!("| grading 200 submissions of a sheet of six exercises | {seconds:.3} s |");

    let fib = "let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)";
    for (what, language, definition, question) in [
        ("big steps", "lf", fib, ":derive fib 14".to_string()),
        ("typing", "ltc", "", format!(":derive type λx: int. {}", sum(1500))),
        (
            "big steps of While",
            "while",
            "",
            ":derive while i < 57 do (i := i + 1; j := 0; while j < 57 do j := j + 1)".into(),
        ),
        ("small steps of While", "while", "", ":trace while i < 2500 do i := i + 1".into()),
    ] {
        let (work, entries) = work(language, &format!("{definition}\n{question}"));
        let timing = bench.oolam(language, "fast", &format!("{definition}\n{work}"));
        assert_eq!(timing.answer, "right");
        println!("| marking {entries} entries of {what} | {:.3} s |", timing.seconds);
    }
}
