//! Where a metered function pays for its instructions.
//!
//! A `Charge` before every block would add a fifth to the dispatches. So what every way on from a branch is certain to
//! cost is paid before the branch, and a block pays only what it adds to the cheapest way. The total for a path that
//! ends, or comes round to a loop's start, is still exactly its number of instructions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::bytecode::{Body, Label, Opcode};
use crate::vm::link::probes::{self, Decoded};

struct Block {
    start: usize,
    cost: u32,
    /// The start of one of the blocks that may follow it, or the end of the code if none does.
    next: usize,
}

/// Sets of block starts. The blocks that follow one block are in one set, since it pays the same towards each.
struct Sets(Vec<usize>);

impl Sets {
    fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a] = b;
    }
}

/// The instructions that need a `Charge` before them, each with its cost.
pub(in crate::vm) fn plan(body: &Body, code: &Decoded) -> Vec<(usize, u32)> {
    let (end, mut sets) = (code.len(), Sets((0..=code.len()).collect()));
    let blocks = blocks(body, code, &mut sets);
    let mut edges: Vec<_> = blocks.iter().map(|it| (sets.find(it.next), sets.find(it.start), it.cost)).collect();
    edges.sort_unstable();

    // For each set, what has been paid on arrival: the cost of the cheapest way to the end, by Dijkstra's method.
    let (mut paid, mut queue) = (vec![None; end + 1], BinaryHeap::from([(Reverse(0), sets.find(end))]));
    while let Some((Reverse(distance), set)) = queue.pop() {
        if paid[set].is_none() {
            paid[set] = Some(distance);
            let before = edges[edges.partition_point(|edge| edge.0 < set)..].iter().take_while(|edge| edge.0 == set);
            queue.extend(before.map(|&(_, earlier, cost)| (Reverse(distance + cost), earlier)));
        }
    }
    let mut paid = |start: usize| paid[sets.find(start)].unwrap_or(0);
    let charges = blocks.iter().map(|block| (block.start, block.cost + paid(block.next) - paid(block.start)));
    charges.filter(|&(_, cost)| cost != 0).collect()
}

/// Nothing is paid ahead for the first block, a handler or the start of a loop, so those join the set of the end.
fn blocks(body: &Body, code: &Decoded, sets: &mut Sets) -> Vec<Block> {
    let (starts, end) = (probes::block_starts(body, code), code.len());
    // A caller may skip a leading `CoerceThis`, so that is free.
    let mut start = usize::from(probes::coerces_this(code));
    sets.join(start, end);
    body.try_ranges.iter().for_each(|range| sets.join(range.handler.0 as usize, end));
    let mut blocks = Vec::new();
    while start < end {
        let last = (start..end).find(|&index| starts[index + 1]).unwrap_or(end - 1);
        let (instruction, table) = (&code[last].1, &code[last + 1..][..code[last].1.table_len()]);
        // A `Switch` goes straight to the targets of its table, and a `yield` has its target in mid-block.
        let targets = code[start..=last].iter().chain(table).filter_map(|(_, instruction)| instruction.target());
        let mut successors: Vec<_> = targets.map(|Label(target)| target as usize).collect();
        successors.extend((!instruction.ends_block()).then_some(last + 1));
        let leaves = instruction.ends_block() && table.is_empty() && instruction.target().is_none();
        let next = if leaves || successors.iter().any(|&next| next <= start) { end } else { successors[0] };
        successors.into_iter().for_each(|successor| sets.join(successor, next));
        let is_mark = |opcode| matches!(opcode, Opcode::Cover | Opcode::Statement);
        let cost = code[start..=last].iter().filter(|(_, instruction)| !is_mark(instruction.opcode)).count() as u32;
        blocks.push(Block { start, cost, next });
        start = last + 1 + table.len();
    }
    blocks
}
