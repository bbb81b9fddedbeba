//! The object calculi.

mod derivations;
mod engines;
mod printing;
mod relations;
mod soundness;

use crate::settings::Language::{self, *};

const TYPED: [Language; 6] = [Lto, Lsub, Lco, Lrt, Lsrt, Ltc];
