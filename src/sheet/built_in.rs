//! The sheets that are built into the program.

macro_rules! sheets {
    ($($name:literal)*) => {
        /// Their names and texts, in the order of a course.
        pub(crate) const BUILT_IN: &[(&str, &str)] = &[$(($name, include_str!(concat!("../../sheets/", $name, ".md"))),)*];
    };
}

sheets!("lambda" "evaluation" "objects" "types" "subtyping" "classes" "state" "while" "scope" "hoare");

pub(crate) fn built_in(name: &str) -> Option<&'static str> {
    BUILT_IN.iter().find(|(own, _)| *own == name).map(|(_, text)| *text)
}
