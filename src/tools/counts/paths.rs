//! The paths that control takes through a function's instructions, from where it arrives to where it jumps away.
//!
//! They are estimated from the runs of each instruction. Superinstructions are chosen from them.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::vm::exec::dispatch::HandlerId;

/// A longer path is cut into pieces.
const LONGEST: usize = 8;

pub type Paths = FxHashMap<SmallVec<[HandlerId; LONGEST]>, Traffic>;

#[derive(Clone, Copy, Default)]
pub struct Traffic {
    pub runs: u64,
    /// How many places in the code have the path.
    pub places: u64,
}

/// One instruction of a function.
pub struct Step {
    pub handler: HandlerId,
    pub runs: u64,
    /// Those of the runs that may have gone straight on to the next instruction.
    pub may_go_on: u64,
}

pub fn add_paths(steps: &[Step], paths: &mut Paths) {
    let going_on = |index: usize| steps.get(index + 1).map_or(0, |next| next.runs.min(steps[index].may_go_on));
    let from_before = |index: usize| index.checked_sub(1).map_or(0, going_on);
    let mut arrivals: Vec<_> = (0..steps.len()).map(|index| steps[index].runs - from_before(index)).collect();
    for start in 0..steps.len() {
        let mut runs = arrivals[start];
        let mut end = start;
        while runs > 0 {
            let mut onward = (u128::from(runs) * u128::from(going_on(end)) / u128::from(steps[end].runs.max(1))) as u64;
            end += 1;
            if end - start == LONGEST && onward > 0 {
                arrivals[end] += std::mem::take(&mut onward);
            }
            if onward < runs {
                let traffic = paths.entry(steps[start..end].iter().map(|step| step.handler).collect()).or_default();
                traffic.runs += runs - onward;
                traffic.places += 1;
            }
            runs = onward;
        }
    }
}
