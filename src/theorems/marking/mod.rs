//! The marker is a second reading of the rules, so it and the engines check each other.
//!
//! Most tests start from a right `solution` of one of the random `questions`, change its `lines`, and have it marked.
//!
//! | file | checks that |
//! |---|---|
//! | `completeness` | oolam's own work is right, however it is laid out |
//! | `slips` | work with one false entry is wrong |
//! | `soundness` | work that is still right after a word was changed in many entries proves something true |
//! | `paths` | no tree gets past the side conditions on polymorphic cells and on the order of effects |
//! | `declarative` | the rules of the thesis prove nothing that the checker denies |
//! | `endings` | what the marker says of `diverges` agrees with the engines |

mod completeness;
mod declarative;
mod endings;
mod lines;
mod paths;
mod questions;
mod slips;
mod solution;
mod soundness;
mod words;
