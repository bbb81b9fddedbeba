//! The times of starting up, of While with and without threads, and of the pure λ-calculus.

use crate::run::Bench;

pub fn table(bench: &Bench) {
    println!("| what | time |\n|---|--:|");
    #[cfg(unix)]
    time_start_up();
    time_while_loops(bench);
    time_threads(bench);
    time_lambda_calculus(bench);
}

fn print_row(what: &str, seconds: f64) {
    println!("| {what} | {seconds:.3} s |");
}

#[cfg(unix)]
fn time_start_up() {
    let mut best = f64::INFINITY;
    for _ in 0..20 {
        best = best.min(seconds_to_first_prompt());
    }
    print_row("start to first prompt", best);
}

#[cfg(unix)]
fn seconds_to_first_prompt() -> f64 {
    use std::io::{BufRead, BufReader};

    let mut command = crate::run::oolam();
    command.env("OOLAM_HISTORY", "").env("TERM", "xterm");
    let start = std::time::Instant::now();
    let terminal = rexpect::process::PtyProcess::new(command).unwrap();
    BufReader::new(terminal.get_file_handle().unwrap()).skip_until(b'>').unwrap();
    start.elapsed().as_secs_f64()
}

fn summing_loop(turns: usize) -> String {
    format!("while i < {turns} do (sum := sum + i; i := i + 1)\nsum")
}

fn time_while_loops(bench: &Bench) {
    let fast = bench.oolam("while", "fast", &summing_loop(10_000_000));
    let python = bench.python(
        "def count():\n i = sum = 0\n while i < 10000000:\n  sum = sum + i; i = i + 1\n return sum\nprint(count())",
    );
    assert_eq!(fast.answer, python.answer);
    print_row("While, 10,000,000 iterations, `fast`", fast.seconds);
    print_row("the same in CPython", python.seconds);

    for engine in ["small", "big", "asm", "den", "cont"] {
        let timing = bench.oolam("while", engine, &summing_loop(1_000_000));
        print_row(&format!("While, 1,000,000 iterations, `{engine}`"), timing.seconds);
    }
}

/// Four threads of five assignments each. `assignment(thread, n)` writes the `n`th one of a thread.
fn parallel_program(assignment: fn(usize, usize) -> String) -> String {
    let mut threads = Vec::new();
    for thread in 0..4 {
        let assignments: Vec<String> = (1..=5).map(|n| assignment(thread, n)).collect();
        threads.push(format!("({})", assignments.join("; ")));
    }
    threads.join(" || ")
}

fn time_threads(bench: &Bench) {
    let shared = parallel_program(|thread, n| format!("x := x + {}", thread + n));
    time_parallel_program(bench, "adding to one variable", &shared);

    let ring = parallel_program(|thread, n| format!("x{thread} := x{} + {n}", (thread + 1) % 4));
    time_parallel_program(bench, "each reading its neighbour's variable", &ring);
}

fn time_parallel_program(bench: &Bench, what: &str, program: &str) {
    for engine in ["fast", "small"] {
        let timing = bench.oolam("while", engine, program);
        print_row(&format!("4 threads of 5 assignments, {what}, `{engine}`"), timing.seconds);
    }
}

fn time_lambda_calculus(bench: &Bench) {
    let factorial = bench.oolam("lambda", "fast", ":load church\n:equiv fact 8, 40320");
    assert_eq!(factorial.answer, "true");
    print_row("factorial of 8 on Church numerals, `fast`", factorial.seconds);

    let sieve = bench.oolam("lambda", "small", include_str!("../programs/sieve.lam"));
    print_row("a prime sieve of 197,408 β-steps, `small`", sieve.seconds);

    let counted = bench.oolam("lambda", "small", ":equiv 66666 (λn f x. f (n f x)) 0, 66666");
    assert_eq!(counted.answer, "true");
    print_row("200,000 β-steps on a term of 130,000 nodes, `small`", counted.seconds);
}
