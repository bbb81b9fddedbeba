//! What Gradescope and Jenkins ask of a file of grades, and that flags show in every format.

use crate::handing_in::{PROGRAM, SHEET, STEPS, course, filled, right};
use crate::support::Folder;
use quick_xml::events::Event;
use serde_json::Value;
use std::time::{Duration, SystemTime};

fn results(folder: &Folder, more: &[&str]) -> Value {
    let run = folder.run(&[&["grade", "sheet.md", "in", "--format", "gradescope"], more].concat());
    serde_json::from_str(&run.stdout)
        .unwrap_or_else(|_| panic!("not one document: {}{}", run.stdout, run.stderr))
}

fn total(results: &Value) -> f64 {
    results["tests"].as_array().unwrap().iter().map(|test| test["score"].as_f64().unwrap()).sum()
}

#[track_caller]
fn assert_results(results: &Value, score: f64, output: &str) {
    assert!(total(results) == score && results["output"].as_str().unwrap().contains(output), "{results}");
}

#[test]
fn gradescope_gets_one_document_whatever_has_gone_wrong() {
    let folder = course();
    assert_results(&results(&folder, &[]), 0.0, "cannot read `in`");
    std::fs::create_dir(folder.path("in")).unwrap();
    assert_results(&results(&folder, &[]), 0.0, "empty");
    assert_results(&results(folder.write("in/a.pdf", "%PDF-1.4"), &[]), 0.0, "in/a.pdf: this is a PDF");
    assert_results(&results(&folder, &["--set", "nonsense=1"]), 0.0, "nonsense");
    folder.write("sheet.md", SHEET.replace("points", "pionts"));
    assert_results(&results(&folder, &[]), 0.0, "sheet.md:5:");
}

#[test]
fn gradescope_takes_the_answers_of_all_files_and_of_two_the_newer() {
    let folder = course();
    folder.write("in/1.md", format!("```answer steps\n{STEPS}```"));
    folder.write("in/2.txt", format!("```answer program\n{PROGRAM}```"));
    let both = results(&folder, &[]);
    assert!(total(&both) == 3.0 && both["output"].is_null(), "{both}");

    folder.write("in/3.md", "```answer steps\n9\n```");
    let older = std::fs::File::options().write(true).open(folder.path("in/3.md")).unwrap();
    older.set_modified(SystemTime::now() - Duration::from_secs(3600)).unwrap();
    assert_results(&results(&folder, &[]), 3.0, "answer `steps` differently; the newer, `in/1.md`, counts");
}

#[test]
fn an_undecided_test_says_so_in_its_name_and_output() {
    let folder = course();
    folder.write("in/a.md", right().replace(PROGRAM, "let rec double x = if x = 2 then 4 else double x\n"));
    let results = results(&folder, &["--set", "max-steps=1000"]);
    let tests = results["tests"].as_array().unwrap();
    let names: Vec<&Value> = tests.iter().map(|test| &test["name"]).collect();
    assert_eq!(names, ["steps", "program", "program (hidden) (undecided)"]);
    assert!(tests[2]["output"].as_str().unwrap().contains("undecided"));
    assert_results(&results, 2.5, "max-steps");
}

#[test]
fn flags_show_in_every_format() {
    let folder = course();
    folder.write("in/a.md", filled(&format!("```answer steps\n```\n{STEPS}"))).write("in/b.pdf", "%PDF-1.4");
    for format in ["table", "csv", "json", "gradescope", "junit"] {
        let text = folder.run(&["grade", "sheet.md", "in", "--format", format]).success();
        assert!(text.contains("line 11 is not from the handout") && text.contains("this is a PDF"), "{text}");
    }
}

/// What `junit-10.xsd` says of an element.
struct Element {
    name: &'static str,
    parent: &'static str,
    required: &'static [&'static str],
    optional: &'static [&'static str],
}

const SCHEMA: &[Element] = &[
    Element {
        name: "testsuites",
        parent: "",
        required: &[],
        optional: &["name", "time", "tests", "failures", "errors"],
    },
    Element {
        name: "testsuite",
        parent: "testsuites",
        required: &["name", "tests", "failures", "errors"],
        optional: &["time", "skipped"],
    },
    Element { name: "properties", parent: "testsuite", required: &[], optional: &[] },
    Element { name: "property", parent: "properties", required: &["name", "value"], optional: &[] },
    Element { name: "testcase", parent: "testsuite", required: &["name"], optional: &["time", "classname"] },
    Element { name: "failure", parent: "testcase", required: &[], optional: &["type", "message"] },
    Element { name: "system-err", parent: "testsuite", required: &[], optional: &[] },
];

#[test]
fn junit_keeps_to_the_schema_of_jenkins_and_has_the_points_in_its_suites() {
    let folder = course();
    folder.write("in/a.md", right()).write("in/b.md", filled("```answer steps\n9\n```\n")).write("in/c", "");
    let xml = folder.run(&["grade", "sheet.md", "in", "--format", "junit"]).success();
    let mut reader = quick_xml::Reader::from_str(&xml);
    reader.config_mut().expand_empty_elements = true;
    // The elements around the reader's position. The empty name stands for the document.
    let mut open = vec![""];
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) => {
                let element = SCHEMA.iter().find(|element| element.name == tag.name().0).expect(&xml);
                let names: Vec<_> = tag.attributes().map(|attribute| attribute.unwrap().key.0).collect();
                assert_eq!(open.last(), Some(&element.parent), "{xml}");
                assert!(element.required.iter().all(|name| names.contains(name)), "{xml}");
                assert!(
                    names
                        .iter()
                        .all(|name| element.required.contains(name) || element.optional.contains(name))
                );
                open.push(element.name);
            }
            Event::End(_) => {
                open.pop();
            }
            Event::Eof => break,
            _ => {}
        }
    }
    assert!(xml.contains(r#"<testsuites tests="6" failures="3" errors="0">"#), "{xml}");
    assert!(xml.contains(r#"name="score" value="3""#) && xml.contains(r#"name="steps.score" value="2""#));
}
