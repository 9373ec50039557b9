//! The opcode profile: the counts, with names and places.

use std::cmp::Reverse;

use super::counts::{Runs, Totals};
use super::location::Location;
use crate::bytecode::Opcode;
use crate::vm::exec::dispatch::{HandlerId, Layout, handler_name};

const KEPT_PATHS: usize = 2000;

/// What the interpreter has run. Each list has the greatest first. The names may change in any release.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OpcodeProfile {
    /// Every opcode that has run.
    pub opcodes: Vec<OpcodeCount>,
    /// How often each handler was dispatched to. A superinstruction runs several opcodes in one dispatch.
    pub handlers: Vec<(&'static str, u64)>,
    /// How often one handler ran straight into another.
    pub pairs: Vec<([&'static str; 2], u64)>,
    /// The two thousand paths that account for most instructions.
    pub paths: Vec<HandlerPath>,
    /// The hundred instructions that have missed most.
    pub sites: Vec<SlowSite>,
}

/// How often an opcode, or one instruction, has run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OpcodeCount {
    /// The opcode, as [`BuildInfo::describe_opcode`](crate::BuildInfo::describe_opcode) knows it.
    pub name: &'static str,
    /// All the runs.
    pub count: u64,
    /// The runs that no fast path or inline cache served; `None` for an opcode that has neither.
    pub misses: Option<u64>,
}

/// Instructions that run one into the next, from where control arrives to where it jumps, calls or returns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HandlerPath {
    /// The handler that each would have without superinstructions.
    pub handlers: Vec<&'static str>,
    /// About how often the path has been taken.
    pub count: u64,
    /// How many places in the code have it.
    pub places: u64,
}

/// An instruction that has missed its fast paths or its inline cache.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SlowSite {
    /// Its opcode, runs and misses.
    pub opcode: OpcodeCount,
    /// What it was compiled from.
    pub location: Location,
}

pub(super) fn from_totals(totals: Totals) -> OpcodeProfile {
    let mut opcodes = Vec::new();
    for (opcode, runs) in Opcode::ALL.into_iter().zip(totals.opcodes) {
        if runs.all > 0 {
            opcodes.push(count_of(opcode, runs));
        }
    }
    opcodes.sort_by_key(|opcode| (Reverse(opcode.count), opcode.name));
    let handlers = (0..).map(HandlerId).zip(totals.handlers).map(|(handler, count)| (handler_name(handler), count));
    let pairs = totals.pairs.into_iter().map(|(pair, count)| (pair.map(handler_name), count));
    let sites = totals.sites.iter().map(|site| SlowSite {
        opcode: count_of(site.opcode, site.runs),
        location: Location::new(&site.source, site.position),
    });
    let paths = totals.paths.into_iter().map(|(handlers, traffic)| HandlerPath {
        handlers: handlers.into_iter().map(handler_name).collect(),
        count: traffic.runs,
        places: traffic.places,
    });
    let mut paths: Vec<_> = paths.collect();
    paths.sort_by_cached_key(|path| (Reverse(path.count * path.handlers.len() as u64), path.handlers.clone()));
    paths.truncate(KEPT_PATHS);
    OpcodeProfile { opcodes, handlers: ranked(handlers), pairs: ranked(pairs), paths, sites: sites.collect() }
}

fn count_of(opcode: Opcode, runs: Runs) -> OpcodeCount {
    let has_fast_path = Layout::all_of(opcode).any(|layout| layout.handler_count > 1);
    OpcodeCount { name: opcode.info().name, count: runs.all, misses: has_fast_path.then_some(runs.misses) }
}

/// The names whose count is not zero, the greatest count first.
fn ranked<Name: Copy + Ord>(counts: impl Iterator<Item = (Name, u64)>) -> Vec<(Name, u64)> {
    let mut rows: Vec<_> = counts.filter(|&(_, count)| count > 0).collect();
    rows.sort_by_key(|&(name, count)| (Reverse(count), name));
    rows
}
