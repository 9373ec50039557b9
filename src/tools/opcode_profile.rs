//! The opcode profile: a census, with names and places.

use std::cmp::Reverse;

use super::counts::{Census, Totals};
use crate::api::{Location, OpcodeCount, OpcodeProfile, SlowSite};
use crate::bytecode::Opcode;
use crate::bytecode::meta::FormId;
use crate::vm::exec::dispatch::{HandlerId, Layout, handler_name};

pub fn opcodes(census: &Census) -> OpcodeProfile {
    let Totals { opcodes, handlers, pairs, sites } = census.settle();
    let opcodes = Opcode::ALL.into_iter().zip(opcodes).map(|(opcode, (runs, misses))| counted(opcode, runs, misses));
    let mut opcodes: Vec<_> = opcodes.filter(|opcode| opcode.count > 0).collect();
    opcodes.sort_by_key(|opcode| (Reverse(opcode.count), opcode.name));
    let sites = sites.iter().map(|site| SlowSite {
        opcode: counted(site.opcode, site.runs, site.misses),
        location: Location::new(&site.source, site.position),
    });
    OpcodeProfile {
        opcodes,
        handlers: ranked((0..).map(|id| handler_name(HandlerId(id))), handlers),
        pairs: ranked(pairs.keys().map(|&(first, second)| [first, second].map(handler_name)), pairs.values().copied()),
        sites: sites.collect(),
    }
}

fn counted(opcode: Opcode, count: u64, misses: u64) -> OpcodeCount {
    let info = opcode.info();
    let mut layouts = (info.first_form..).take(info.form_count.into()).map(|form| Layout::of(FormId(form)));
    OpcodeCount { name: info.name, count, misses: layouts.any(|layout| layout.handler_count > 1).then_some(misses) }
}

fn ranked<T: Copy + Ord>(names: impl Iterator<Item = T>, counts: impl IntoIterator<Item = u64>) -> Vec<(T, u64)> {
    let rows = counts.into_iter().zip(names).map(|(count, name)| (name, count));
    let mut rows: Vec<_> = rows.filter(|&(_, count)| count > 0).collect();
    rows.sort_by_key(|&(name, count)| (Reverse(count), name));
    rows
}
