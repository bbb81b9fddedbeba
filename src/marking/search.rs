//! Looks further along a computation than one step.

use super::Machine;
use super::machine::steps_of;
use crate::limits;
use crate::source::Result;
use rustc_hash::FxHashMap;

/// How many steps of one state are looked at.
pub(super) const MOST_CHOICES: usize = 2_000;

pub(super) enum Distance {
    Steps(usize),
    /// No run gets there.
    Infinite,
    Unknown,
}

/// A dead end is no failure of the search, but Ctrl-C is.
fn successors<M: Machine>(
    machine: &mut M,
    state: &M::State,
    most: usize,
    effort: &mut usize,
) -> Result<Vec<M::State>> {
    let steps = steps_of(machine, state, most).unwrap_or_else(|error| {
        *effort = if error.is_cutoff() { 0 } else { *effort };
        Vec::new()
    });
    limits::poll()?;
    *effort = effort.saturating_sub(steps.iter().map(|step| step.rules.len()).sum());
    Ok(steps
        .into_iter()
        .filter(|step| machine.is_in_turn(state, &step.rules))
        .map(|step| step.state)
        .collect())
}

/// From `start` to `target` in one step or more. `effort` is a number of rules.
pub(super) fn distance<M: Machine>(
    machine: &mut M,
    start: &M::State,
    target: &M::State,
    effort: usize,
) -> Result<Distance> {
    // The first choice alone goes further for the same effort.
    let has_choices = machine.fingerprint(start).is_some();
    match search(machine, [start, target], 1, effort)? {
        Distance::Infinite | Distance::Unknown if has_choices => {
            search(machine, [start, target], MOST_CHOICES, effort)
        }
        found => Ok(found),
    }
}

fn search<M: Machine>(
    machine: &mut M,
    [start, target]: [&M::State; 2],
    most: usize,
    mut effort: usize,
) -> Result<Distance> {
    let (mut frontier, mut seen) = (vec![start.clone()], FxHashMap::<u64, Vec<M::State>>::default());
    for steps in 1.. {
        for state in std::mem::take(&mut frontier) {
            for next in successors(machine, &state, most, &mut effort)? {
                if machine.is_same(&next, target) {
                    return Ok(Distance::Steps(steps));
                }
                if let Some(alike) = machine.fingerprint(&next).map(|hash| seen.entry(hash).or_default()) {
                    if alike.iter().any(|known| machine.is_same(known, &next)) {
                        continue;
                    }
                    alike.push(next.clone());
                }
                frontier.push(next);
            }
            if effort == 0 {
                return Ok(Distance::Unknown);
            }
        }
        if frontier.is_empty() {
            break;
        }
    }
    Ok(Distance::Infinite)
}

/// Whether the computation is found to end.
pub(super) fn ends<M: Machine>(machine: &mut M, start: &M::State, mut effort: usize) -> Result<bool> {
    if let Some(known) = machine.ends(start) {
        return limits::poll().map(|()| known);
    }
    let mut state = start.clone();
    while effort > 0 {
        match successors(machine, &state, 1, &mut effort)?.pop() {
            Some(next) => state = next,
            None => return Ok(effort > 0),
        }
    }
    Ok(false)
}
