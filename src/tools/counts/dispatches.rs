//! From the runs of a block's instructions to the dispatches that they took.
//!
//! A superinstruction runs several instructions in one dispatch, unless one of them misses. So this follows each group
//! of runs through the block, and counts a dispatch only for the runs that no earlier handler has carried along.

use smallvec::SmallVec;

use super::{Runs, Totals};
use crate::vm::exec::dispatch::HandlerId;

/// Runs that were dispatched to one handler together.
#[derive(Clone, Copy)]
struct Group {
    handler: HandlerId,
    /// How many more instructions the handler runs for them. With none, they are about to be dispatched again.
    parts_left: usize,
    runs: u64,
}

/// The groups that have come as far as the next instruction of a block.
#[derive(Default)]
pub struct Dispatches(SmallVec<[Group; 8]>);

impl Dispatches {
    /// Takes the groups past the next instruction, which has this `handler` and has had these `runs`.
    pub fn pass(&mut self, handler: HandlerId, runs: Runs, totals: &mut Totals) {
        let mut dispatched = runs.all;
        for carried in self.0.iter_mut().filter(|group| group.parts_left > 0) {
            carried.runs = take(&mut dispatched, carried.runs);
        }
        totals.handlers[usize::from(handler.0)] += dispatched;

        let mut unpaired = dispatched;
        for ended in self.0.iter().filter(|group| group.parts_left == 0) {
            *totals.pairs.entry([ended.handler, handler]).or_default() += take(&mut unpaired, ended.runs);
        }

        self.0.push(Group { handler, parts_left: handler.parts().count(), runs: dispatched });
        self.0.retain(|group| group.parts_left > 0 && group.runs > 0);
        self.run_one_part(runs.misses);
    }

    /// A part that misses ends its superinstruction, so the runs that missed become a group of their own.
    fn run_one_part(&mut self, mut misses: u64) {
        for index in 0..self.0.len() {
            let group = &mut self.0[index];
            let missed = take(&mut misses, group.runs);
            group.runs -= missed;
            group.parts_left -= 1;
            let handler = group.handler;
            if missed > 0 {
                self.0.push(Group { handler, parts_left: 0, runs: missed });
            }
        }
    }
}

/// Takes at most `wanted` out of `stock`.
fn take(stock: &mut u64, wanted: u64) -> u64 {
    let taken = wanted.min(*stock);
    *stock -= taken;
    taken
}
