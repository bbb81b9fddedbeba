//! How long it takes to grade the submissions of a class, and to mark one very long trace or tree.

use crate::run::{Bench, oolam, time};

/// A sheet with right answers filled in.
const SHEET: &str = include_str!("../../tests/sheet.md");

/// A mistake that a student makes: a piece of `SHEET`, and what is written in its place.
struct Slip {
    right: &'static str,
    wrong: &'static str,
}

const SLIPS: [Slip; 6] = [
    Slip { right: "→ 5 * 2 ", wrong: "→ 6 * 2 " },
    Slip { right: "by Sm-Object", wrong: "by Sm-Arrow" },
    Slip { right: "→ <size: int>", wrong: "→ <>" },
    Slip { right: " && i <= n}", wrong: "}" },
    Slip { right: "if k > b", wrong: "if k >= b" },
    Slip { right: "(λv. (λz. z) y v) w", wrong: "(λy. (λz. z) y y) w" },
];

pub fn table(bench: &Bench) {
    println!("| what | time |\n|---|--:|");
    time_grading(bench);
    for exercise in long_exercises() {
        time_marking(bench, &exercise);
    }
}

fn time_grading(bench: &Bench) {
    let sheet = bench.file("sheet.md", SHEET);
    for student in 0..200 {
        bench.file(&format!("class/{student}.md"), &submission(student));
    }
    let seconds = time(oolam().arg("grade").arg(&sheet).arg(sheet.with_file_name("class"))).seconds;
    println!("| grading 200 submissions of a sheet of six exercises | {seconds:.3} s |");
}

/// Each bit of the student's number decides on one slip, so that the class makes all combinations of them.
fn submission(student: usize) -> String {
    let mut text = SHEET.to_string();
    for (bit, slip) in SLIPS.iter().enumerate() {
        if student & (1 << bit) != 0 {
            text = text.replace(slip.right, slip.wrong);
        }
    }
    text
}

struct Exercise {
    /// What the table calls it.
    name: &'static str,
    language: &'static str,
    definitions: &'static str,
    /// The command that asks for a trace or a tree.
    question: String,
}

fn long_exercises() -> [Exercise; 4] {
    [
        Exercise {
            name: "big steps",
            language: "lf",
            definitions: "let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)",
            question: ":derive fib 14".into(),
        },
        Exercise {
            name: "typing",
            language: "ltc",
            definitions: "",
            question: format!(":derive type λx: int. {}", sum(1500)),
        },
        Exercise {
            name: "big steps of While",
            language: "while",
            definitions: "",
            question: ":derive while i < 57 do (i := i + 1; j := 0; while j < 57 do j := j + 1)".into(),
        },
        Exercise {
            name: "small steps of While",
            language: "while",
            definitions: "",
            question: ":trace while i < 2500 do i := i + 1".into(),
        },
    ]
}

/// A sum of `count` operands, as a balanced tree.
fn sum(count: usize) -> String {
    if count == 1 { "x".into() } else { format!("({} + {})", sum(count / 2), sum(count - count / 2)) }
}

/// Times how long oolam takes to mark its own solution.
fn time_marking(bench: &Bench, exercise: &Exercise) {
    let Exercise { name, language, definitions, .. } = exercise;
    let work = solution(exercise);
    let entries = work.lines().filter(|line| line.contains(" by ")).count();
    let timing = bench.oolam(language, "fast", &format!("{definitions}\n:check\n{work}"));
    assert_eq!(timing.answer, "right");
    println!("| marking {entries} entries of {name} | {:.3} s |", timing.seconds);
}

/// The trace or tree that the exercise asks for, as `:answer` writes it.
fn solution(exercise: &Exercise) -> String {
    let script = format!("{}\n{}", exercise.definitions, exercise.question);
    let mut command = oolam();
    command.args(["--json", "--lang", exercise.language, "--set", "max-shown=100000"]);
    command.args(["-e", &script, "-e", ":answer"]);
    let output = String::from_utf8(command.output().unwrap().stdout).unwrap();
    let answer: serde_json::Value = serde_json::from_str(output.lines().last().unwrap()).unwrap();
    answer["text"].as_str().unwrap().to_string()
}
