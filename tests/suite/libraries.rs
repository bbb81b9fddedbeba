//! The libraries in `prelude`.

use crate::support::{files_below, last_answer_in, project_path};
use oolam::Session;

struct Library {
    name: String,
    text: String,
}

fn libraries() -> Vec<Library> {
    let mut libraries = Vec::new();
    for path in files_below(&project_path("prelude")) {
        let name = path.file_stem().unwrap().to_string_lossy().into();
        let text = std::fs::read_to_string(path).unwrap();
        libraries.push(Library { name, text });
    }
    libraries
}

#[test]
fn each_is_listed_and_loads_in_its_languages() {
    let listing = Session::default().run(":libs")[0].text().to_string();
    for Library { name, .. } in libraries() {
        assert!(listing.contains(&format!("  {name} ")), "{name}");
        let languages: &[&str] = match name.as_str() {
            "church" => &["lambda"],
            "heirs" | "standard" | "stateful" => &["auto", "lx"],
            "poly" => &["auto", "lc"],
            _ => &["auto", "ltc", "lc"],
        };
        for language in languages {
            let answer = last_answer_in(&mut Session::default(), &format!(":lang {language}\n:load {name}"));
            assert_eq!(answer["ok"], true, "{name} in {language}: {answer}");
        }
    }
}

#[test]
fn each_definition_has_a_doc_comment() {
    for Library { name, text } in libraries() {
        let lines: Vec<&str> = text.lines().collect();
        for pair in lines.windows(2) {
            let line_above = pair[0];
            let line = pair[1];
            if ["let ", "type ", "class "].iter().any(|word| line.starts_with(word)) {
                assert!(line_above.ends_with("*)"), "{name}: {line}");
            }
        }
    }
}

/// The inputs of a library's transcript, as one program.
fn transcript_inputs(library: &str) -> String {
    let path = project_path(&format!("transcripts/libraries/{library}.transcript"));
    let transcript = std::fs::read_to_string(path).unwrap();
    let inputs: Vec<&str> =
        transcript.lines().filter_map(|line| line.strip_prefix("> ").or(line.strip_prefix(". "))).collect();
    inputs.join("\n")
}

fn printed_answers(engine: &str, program: &str) -> Vec<String> {
    let answers = Session::default().run(&format!(":engine {engine}\n{program}"));
    // The first answer is that to `:engine`.
    answers[1..].iter().map(|answer| answer.text().to_string()).collect()
}

#[test]
fn their_transcripts_give_the_same_answers_on_every_engine() {
    for Library { name, .. } in libraries() {
        let program = transcript_inputs(&name);
        let engines: &[&str] = if name == "church" { &["small"] } else { &["small", "big"] };
        for engine in engines {
            assert_eq!(
                printed_answers(engine, &program),
                printed_answers("fast", &program),
                "{name} on {engine}"
            );
        }
    }
}
