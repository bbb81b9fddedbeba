//! A report as one JSON object, with the marks of each answer.

use super::values::number;
use crate::sheet::grades::{Grade, Report};
use crate::source::wording;
use serde_json::{Value, json};

impl Report {
    pub fn json(&self) -> Value {
        let exercises: Vec<Value> = self.grades.iter().map(exercise).collect();
        let record = json!({
            "file": self.file,
            "score": number(self.score()),
            "max": number(self.max()),
            "exercises": exercises,
        });
        with_flag(record, self.flag.as_deref())
    }
}

fn exercise(grade: &Grade) -> Value {
    let record = json!({
        "name": grade.name,
        "score": number(grade.score),
        "max": number(grade.max),
        "value": grade.standing.word(),
        "marks": grade.marks,
    });
    with_flag(record, grade.flag.as_deref())
}

fn with_flag(mut record: Value, flag: Option<&str>) -> Value {
    if let Some(flag) = flag {
        record["flag"] = wording::to_ascii(flag).into();
    }
    record
}
