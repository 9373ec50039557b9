//! Stored bytecode to better stored bytecode, using only what can be proved.
//!
//! A body is decoded into a [`Routine`], whose jumps are tidied first. Then come its control-flow graph, its SSA form
//! and the types of its values, and the other passes work on those. As in PHP's optimiser, SSA only names the versions
//! of each register: no register is allocated again, so call windows and suspensions stay as the compiler laid them
//! out. What an opcode reads, writes and may do comes from the generated metadata.

mod analysis;
mod cfg;
mod evaluate;
mod groups;
mod infer;
pub mod listing;
mod node;
mod passes;
mod routine;
mod ssa;
#[cfg(test)]
mod tests;
mod types;

use std::sync::Arc;

use self::analysis::Analysis;
use self::routine::Routine;
use crate::bytecode::{Body, Operands};

bitflags::bitflags! {
    /// The passes, in the order that they run. Each has its module in [`passes`].
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Passes: u8 {
        const BLOCKS = 1;
        const CONSTANTS = 1 << 1;
        const CHECKS = 1 << 2;
        const WRAP = 1 << 3;
        const PEEPHOLES = 1 << 4;
        const COPIES = 1 << 5;
        const DEAD = 1 << 6;
        const TYPES = 1 << 7;
    }
}

type RunPass = fn(&mut Analysis);

/// The passes that work from the analysis, in the order that they run.
const ANALYSED_PASSES: [(Passes, RunPass); 7] = [
    (Passes::CONSTANTS, passes::constants::run),
    (Passes::CHECKS, passes::checks::run),
    (Passes::WRAP, passes::wrap::run),
    (Passes::PEEPHOLES, passes::peepholes::run),
    (Passes::COPIES, passes::copies::run),
    (Passes::DEAD, passes::dead::run),
    (Passes::TYPES, passes::types::run),
];

/// Another version of `body`, with the same nested functions; or `None` if the passes find nothing to do, or give up.
/// The result of all the passes is kept with the body, for other engines and for files.
pub fn optimise(body: &Body, passes: Passes, operands: Operands) -> Option<Arc<Body>> {
    let optimise_now = || run(body, passes, operands).map(Arc::new);
    let is_shared = passes.is_all() && operands == Operands::Specialised;
    if is_shared { body.optimised.get_or_init(optimise_now).clone() } else { optimise_now() }
}

fn run(body: &Body, passes: Passes, operands: Operands) -> Option<Body> {
    let mut routine = Routine::decode(body, operands);
    if passes.contains(Passes::BLOCKS) {
        passes::blocks::run(&mut routine);
    }
    let mut analysis = Analysis::of(routine)?;
    for (pass, run_pass) in ANALYSED_PASSES {
        if passes.contains(pass) {
            run_pass(&mut analysis);
        }
    }
    // A stored body has specialised operands. For any other kind it is assembled again, even if it has not changed.
    if !analysis.routine.changed && operands == Operands::Specialised {
        return None;
    }
    passes::accumulator::run(&mut analysis);
    analysis.routine.assemble()
}
