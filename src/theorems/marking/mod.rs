//! The marker is a second reading of the rules, so it and the engines check each other.

mod completeness;
mod declarative;
mod endings;
mod paths;
mod slips;
mod solution;
