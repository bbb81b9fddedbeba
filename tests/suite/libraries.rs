//! The libraries in `prelude`.

use crate::support::{files_below, last_answer_in, project_path};
use oolam::Session;

fn libraries() -> Vec<(String, String)> {
    let read = |path: std::path::PathBuf| {
        (path.file_stem().unwrap().to_string_lossy().into(), std::fs::read_to_string(path).unwrap())
    };
    files_below(&project_path("prelude")).into_iter().map(read).collect()
}

#[test]
fn each_is_listed_and_loads_in_its_languages() {
    let listing = Session::default().run(":libs")[0].text().to_string();
    for (name, _) in libraries() {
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
    for (name, text) in libraries() {
        let lines: Vec<&str> = text.lines().collect();
        for pair in lines
            .windows(2)
            .filter(|pair| ["let ", "type ", "class "].iter().any(|word| pair[1].starts_with(word)))
        {
            assert!(pair[0].ends_with("*)"), "{name}: {}", pair[1]);
        }
    }
}

#[test]
fn their_transcripts_give_the_same_answers_on_every_engine() {
    for (name, _) in libraries() {
        let transcript =
            std::fs::read_to_string(project_path(&format!("transcripts/libraries/{name}.transcript")));
        let transcript = transcript.unwrap();
        let inputs =
            transcript.lines().filter_map(|line| line.strip_prefix("> ").or(line.strip_prefix(". ")));
        let program = inputs.collect::<Vec<_>>().join("\n");
        let texts = |engine: &str| {
            let answers = Session::default().run(&format!(":engine {engine}\n{program}"));
            Vec::from_iter(answers[1..].iter().map(|answer| answer.text().to_string()))
        };
        let engines: &[&str] = if name == "church" { &["small"] } else { &["small", "big"] };
        engines.iter().for_each(|engine| assert_eq!(texts(engine), texts("fast"), "{name} on {engine}"));
    }
}
