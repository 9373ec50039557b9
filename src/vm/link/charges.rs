//! Where a metered function pays for its instructions.
//!
//! A `Charge` before every block would add a fifth to the dispatches. So what every way on from a branch is certain to
//! cost is paid before the branch, and a block pays only what it adds to the cheapest way. The total for a path that
//! ends, or comes round to a loop's start, is still exactly its number of instructions.
//!
//! A block pays the same towards each of its successors. So blocks are put in *groups*, such that the successors of any
//! block are in one group, and the same amount has been paid ahead on arrival at each block of a group.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::probes::{self, Decoded};
use crate::bytecode::{Body, Opcode};

pub(super) struct Charge {
    /// The index of the instruction that it stands before.
    pub before: usize,
    pub cost: u32,
}

struct Block {
    start: usize,
    /// How many instructions it has.
    cost: u32,
    /// The start of one of the blocks that may follow it, or the end of the code if none does.
    next: usize,
}

/// A union-find structure over the indices of instructions. A group is known by one of its members.
struct Groups {
    parents: Vec<usize>,
}

impl Groups {
    fn find(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    fn join(&mut self, first: usize, second: usize) {
        let group = self.find(first);
        self.parents[group] = self.find(second);
    }
}

/// A block, as the way from its own group to that of its successors. Edges sort by where they lead.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    to: usize,
    from: usize,
    cost: u32,
}

pub(super) fn plan(body: &Body, code: &Decoded) -> Vec<Charge> {
    let mut groups = Groups { parents: (0..=code.len()).collect() };
    let blocks = group_blocks(body, code, &mut groups);
    let distances = distances_to_end(&blocks, &mut groups, code.len());
    let mut paid_on_arrival = |start: usize| distances[groups.find(start)].unwrap_or(0);
    let mut charges = Vec::new();
    for block in blocks {
        let cost = block.cost + paid_on_arrival(block.next) - paid_on_arrival(block.start);
        if cost != 0 {
            charges.push(Charge { before: block.start, cost });
        }
    }
    charges
}

/// For each group, the cost of the cheapest way from it to the group of `end`, by Dijkstra's method.
fn distances_to_end(blocks: &[Block], groups: &mut Groups, end: usize) -> Vec<Option<u32>> {
    let edge_of =
        |block: &Block| Edge { to: groups.find(block.next), from: groups.find(block.start), cost: block.cost };
    let mut edges: Vec<Edge> = blocks.iter().map(edge_of).collect();
    edges.sort_unstable();

    let mut distances = vec![None; end + 1];
    let mut queue = BinaryHeap::from([(Reverse(0), groups.find(end))]);
    while let Some((Reverse(distance), group)) = queue.pop() {
        if distances[group].is_some() {
            continue;
        }
        distances[group] = Some(distance);
        let first = edges.partition_point(|edge| edge.to < group);
        for edge in edges[first..].iter().take_while(|edge| edge.to == group) {
            queue.push((Reverse(distance + edge.cost), edge.from));
        }
    }
    distances
}

/// Lists the blocks, and joins their groups. Nothing is paid ahead for the first block, a handler or the start of a
/// loop, so those join the group of the end.
fn group_blocks(body: &Body, code: &Decoded, groups: &mut Groups) -> Vec<Block> {
    let is_start = probes::block_starts(body, code);
    let end = code.len();
    // A caller may skip a leading `CoerceThis`, so that is free.
    let mut start = usize::from(probes::coerces_this(code));
    groups.join(start, end);
    for range in &body.try_ranges {
        groups.join(range.handler.0 as usize, end);
    }
    let mut blocks = Vec::new();
    while start < end {
        let last = (start..end).find(|&index| is_start[index + 1]).unwrap_or(end - 1);
        let (_, closing) = &code[last];
        let after_table = last + 1 + closing.table_len();

        // A `Switch` goes straight to the targets of its table, and a `yield` has its target in mid-block.
        let targets = code[start..after_table].iter().filter_map(|(_, instruction)| instruction.target());
        let mut successors: Vec<usize> = targets.map(|target| target.0 as usize).collect();
        if !closing.ends_block() {
            successors.push(last + 1);
        }
        let leaves_function = closing.ends_block() && closing.table_len() == 0 && closing.target().is_none();
        let goes_back = successors.iter().any(|&successor| successor <= start);
        let next = if leaves_function || goes_back { end } else { successors[0] };
        for successor in successors {
            groups.join(successor, next);
        }
        blocks.push(Block { start, cost: cost_of(&code[start..=last]), next });
        start = after_table;
    }
    blocks
}

/// What is compiled in for the tools is free.
fn cost_of(instructions: &Decoded) -> u32 {
    let opcodes = instructions.iter().map(|(_, instruction)| instruction.opcode);
    opcodes.filter(|opcode| !matches!(opcode, Opcode::Cover | Opcode::Statement)).count() as u32
}
