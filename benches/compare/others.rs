//! Memory, start-up, While and the pure λ-calculus.

use crate::run::{Bench, oolam};
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

/// The most memory that the process has held, in bytes, by the time it answers. It needs Linux's `/proc`.
fn peak_memory(engine: &str, phrase: &str) -> usize {
    let mut child = oolam()
        .args(["--json", "--engine", engine])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    writeln!(child.stdin.as_mut().unwrap(), "{phrase};;").unwrap();
    let answer = BufReader::new(child.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
    assert!(answer.starts_with(r#"{"ok":true"#), "{answer}");
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    child.wait().unwrap();
    let kibibytes = status.split_whitespace().skip_while(|word| *word != "VmHWM:").nth(1);
    kibibytes.unwrap().parse::<usize>().unwrap() << 10
}

pub fn memory(_: &Bench) {
    let counting = |turns: usize| {
        format!("object val n = 0; method up = if n = {turns} then n else {{< n = n + 1 >}}#up end#up")
    };
    let list = |length: usize| {
        format!(
            "let cell h t = object val h = h; val t = t; method head = h; method tail = t end in \
             let rec list n l = if n = 0 then l else list (n - 1) (cell n l) in \
             (list {length} object method head = 0; method tail = self end)#head"
        )
    };
    println!(
        "| engine | loop of 100,000 turns | of 3,000,000 | an object with two attributes |\n|---|--:|--:|--:|"
    );
    for engine in ["fast", "small", "big"] {
        let [short, long] =
            [100_000, 3_000_000].map(|turns| peak_memory(engine, &counting(turns)) as f64 / 1e6);
        let [few, many] = [1_000_000, 3_000_000].map(|length| peak_memory(engine, &list(length)));
        println!("| `{engine}` | {short:.1} MB | {long:.1} MB | {} bytes |", (many - few) / 2_000_000);
    }
}

/// From starting the process to its first prompt, the best of 20.
#[cfg(unix)]
fn start_up() -> f64 {
    let once = |_| {
        let mut command = oolam();
        command.env("OOLAM_HISTORY", "").env("TERM", "xterm");
        let start = std::time::Instant::now();
        let terminal = rexpect::process::PtyProcess::new(command).unwrap();
        BufReader::new(terminal.get_file_handle().unwrap()).skip_until(b'>').unwrap();
        start.elapsed().as_secs_f64()
    };
    (0..20).map(once).fold(f64::INFINITY, f64::min)
}

pub fn times(bench: &Bench) {
    let row = |what: &str, seconds: f64| println!("| {what} | {seconds:.3} s |");
    println!("| what | time |\n|---|--:|");
    #[cfg(unix)]
    row("start to first prompt", start_up());

    let counting = |turns: usize| format!("while i < {turns} do (sum := sum + i; i := i + 1)\nsum");
    let ours = bench.oolam("while", "fast", &counting(10_000_000));
    let python = bench.python(
        "def count():\n i = sum = 0\n while i < 10000000:\n  sum = sum + i; i = i + 1\n return sum\nprint(count())",
    );
    assert_eq!(ours.answer, python.answer);
    row("While, 10,000,000 iterations, `fast`", ours.seconds);
    row("the same in CPython", python.seconds);
    for engine in ["small", "big", "asm", "den", "cont"] {
        row(
            &format!("While, 1,000,000 iterations, `{engine}`"),
            bench.oolam("while", engine, &counting(1_000_000)).seconds,
        );
    }

    let threads = |assignment: fn(usize, usize) -> String| {
        let thread = |own| format!("({})", Vec::from_iter((1..=5).map(|n| assignment(own, n))).join("; "));
        Vec::from_iter((0..4).map(thread)).join(" || ")
    };
    let shared = threads(|own, n| format!("x := x + {}", own + n));
    let ring = threads(|own, n| format!("x{own} := x{} + {n}", (own + 1) % 4));
    for (what, program) in
        [("adding to one variable", shared), ("each reading its neighbour's variable", ring)]
    {
        for engine in ["fast", "small"] {
            row(
                &format!("4 threads of 5 assignments, {what}, `{engine}`"),
                bench.oolam("while", engine, &program).seconds,
            );
        }
    }

    let factorial = bench.oolam("lambda", "fast", ":load church\n:equiv fact 8, 40320");
    assert_eq!(factorial.answer, "true");
    row("factorial of 8 on Church numerals, `fast`", factorial.seconds);

    let sieve = include_str!("../programs/sieve.lam");
    row("a prime sieve of 197,408 β-steps, `small`", bench.oolam("lambda", "small", sieve).seconds);
    let counted = bench.oolam("lambda", "small", ":equiv 66666 (λn f x. f (n f x)) 0, 66666");
    assert_eq!(counted.answer, "true");
    row("200,000 β-steps on a term of 130,000 nodes, `small`", counted.seconds);
}
