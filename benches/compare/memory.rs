//! How much memory each engine needs for a long loop, and for one object. This reads Linux's `/proc`.

use crate::run::{Bench, oolam};
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

pub fn table(_: &Bench) {
    println!(
        "| engine | loop of 100,000 turns | of 3,000,000 | an object with two attributes |\n|---|--:|--:|--:|"
    );
    for engine in ["fast", "small", "big"] {
        let short_loop = megabytes(peak_memory(engine, &counting_loop(100_000)));
        let long_loop = megabytes(peak_memory(engine, &counting_loop(3_000_000)));
        // The difference between two lists leaves out what the process needs in any case.
        let short_list = peak_memory(engine, &list_of_objects(1_000_000));
        let long_list = peak_memory(engine, &list_of_objects(3_000_000));
        let per_object = (long_list - short_list) / 2_000_000;
        println!("| `{engine}` | {short_loop:.1} MB | {long_loop:.1} MB | {per_object} bytes |");
    }
}

fn counting_loop(turns: usize) -> String {
    format!("object val n = 0; method up = if n = {turns} then n else {{< n = n + 1 >}}#up end#up")
}

fn list_of_objects(length: usize) -> String {
    format!(
        "let cell h t = object val h = h; val t = t; method head = h; method tail = t end in \
         let rec list n l = if n = 0 then l else list (n - 1) (cell n l) in \
         (list {length} object method head = 0; method tail = self end)#head"
    )
}

fn megabytes(bytes: usize) -> f64 {
    bytes as f64 / 1e6
}

/// The most memory that the process has held, in bytes, by the time it answers.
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

    // The process is still there to be looked at, because its input stays open until `wait`.
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    child.wait().unwrap();

    // The peak is on a line such as `VmHWM:  5120 kB`.
    let kibibytes = status.split_whitespace().skip_while(|word| *word != "VmHWM:").nth(1).unwrap();
    kibibytes.parse::<usize>().unwrap() * 1024
}
