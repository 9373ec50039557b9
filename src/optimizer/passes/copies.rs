//! Coalescing and copy propagation.
//!
//! A value that is made only to be copied is made where the copy would put it, and a test that is made only to be
//! branched on does the branching. Then whatever reads a copy reads the original, if that is still in its place.

use crate::bytecode::meta::{Effects, ResultKind};
use crate::bytecode::{Args, Dst, Instr, Opcode, Operand, Reg, Src};
use crate::optimizer::analysis::Analysis;
use crate::optimizer::cfg::EdgeKind;
use crate::optimizer::node::{Node, Read};
use crate::optimizer::ssa::{Definition, ValueId};

/// The greatest distance, in nodes, over which the pass checks that nothing interferes with a change.
const MAX_DISTANCE: usize = 16;

pub fn run(analysis: &mut Analysis) {
    let use_counts = analysis.use_counts();
    for index in analysis.indices() {
        coalesce(analysis, index, &use_counts);
        // A branch on `!!(a < b)` takes in one test at a time.
        while fuse_branch(analysis, index, &use_counts) {}
    }
    let write_counts = write_counts(analysis);
    for index in analysis.indices() {
        propagate(analysis, index, &use_counts, &write_counts);
    }
}

/// The live nodes after `first` and before `last`. Gives `None` if the two are far apart, or if control can reach
/// `last` other than straight from `first`.
fn nodes_between(analysis: &Analysis, first: usize, last: usize) -> Option<impl Iterator<Item = &Node>> {
    if first >= last || last - first > MAX_DISTANCE {
        return None;
    }
    let cfg = &analysis.cfg;
    for block in cfg.block_of[first] + 1..=cfg.block_of[last] {
        let &[only_edge] = cfg.incoming.of(block) else { return None };
        if cfg.edge(only_edge).kind != EdgeKind::Next {
            return None;
        }
    }
    Some((first + 1..last).filter_map(|index| analysis.live_node(index)))
}

/// The node that makes the operand of the node at `index`, if it is in the same block and has no other reader.
fn private_producer(analysis: &Analysis, index: usize, use_counts: &[u32]) -> Option<usize> {
    let node = analysis.live_node(index)?;
    let register = node.sources().next()?.register()?;
    let value = node.value_in(register)?;
    if register == Reg::THIS || use_counts[value.index()] != 1 {
        return None;
    }
    let producer = analysis.ssa.writer(value)?;
    let is_its_result = analysis.live_node(producer)?.result == Some(value);
    let is_in_same_block = analysis.cfg.block_of[producer] == analysis.cfg.block_of[index];
    (is_its_result && is_in_same_block).then_some(producer)
}

/// Turns `t = Add a, b; r = Copy t` into `r = Add a, b`, where the copy is the node at `index`.
fn coalesce(analysis: &mut Analysis, index: usize, use_counts: &[u32]) {
    let Some(copy) = analysis.live_node(index) else { return };
    if copy.instr.opcode != Opcode::Copy {
        return;
    }
    let Some(register) = copy.result_register() else { return };
    let Some(result) = copy.result else { return };
    let Some(producer) = private_producer(analysis, index, use_counts) else { return };
    if !can_write_early(analysis, register, producer, index) {
        return;
    }
    let node = &mut analysis.routine.nodes[producer];
    node.instr.dst = Dst::Reg(register);
    node.result = Some(result);
    analysis.ssa.values[result.index()].definition = Definition::Node(producer as u32);
    analysis.routine.remove(index);
}

/// Whether the node at `early` can write `register` in place of the node at `late`, with nothing between them noticing.
fn can_write_early(analysis: &Analysis, register: Reg, early: usize, late: usize) -> bool {
    let Some(mut between) = nodes_between(analysis, early, late) else { return false };
    between.all(|node| {
        // An exception handler may read any register, and a stack trace reads `this`.
        let may_read = node.handler.is_some() || register == Reg::THIS || node.instr.reads(register);
        !may_read && !node.may_change(register)
    })
}

/// Turns `t = Lt a, b; Truthy t if true` into `Lt a, b if true`, where the branch is the node at `index`. Gives whether
/// it did.
fn fuse_branch(analysis: &mut Analysis, index: usize, use_counts: &[u32]) -> bool {
    let Some(branch) = analysis.live_node(index) else { return false };
    if branch.instr.opcode != Opcode::Truthy {
        return false;
    }
    let Dst::Branch { when, target } = branch.instr.dst else { return false };
    let Some(producer) = private_producer(analysis, index, use_counts) else { return false };
    let is_adjacent = nodes_between(analysis, producer, index).is_some_and(|mut between| between.next().is_none());
    if !is_adjacent {
        return false;
    }
    let mut test = Node { result: None, ..analysis.routine.nodes[producer].clone() };
    let Some(tested) = test.sources().next() else { return false };
    if test.instr.opcode == Opcode::Not {
        test.instr = Instr::truthy(Dst::Branch { when: !when, target }, tested);
    } else if test.instr.opcode.info().results.contains(&ResultKind::IfTrue) {
        test.instr.dst = Dst::Branch { when, target };
    } else {
        return false;
    }
    analysis.routine.nodes[index] = test;
    analysis.routine.remove(producer);
    true
}

/// For each register, how many nodes write it; or `u32::MAX` if a call or a suspension clobbers it.
fn write_counts(analysis: &Analysis) -> Vec<u32> {
    let mut counts = vec![0; analysis.routine.register_count];
    let mut lowest_clobbered = counts.len();
    for index in analysis.indices() {
        let Some(node) = analysis.live_node(index) else { continue };
        for Reg(register) in node.written_registers() {
            counts[usize::from(register)] += 1;
        }
        if let Some(Reg(lowest)) = node.clobbers_from() {
            lowest_clobbered = lowest_clobbered.min(lowest.into());
        }
    }
    counts[lowest_clobbered..].fill(u32::MAX);
    counts
}

/// Makes the node at `index` read the originals of the copies that it reads, wherever it can.
fn propagate(analysis: &mut Analysis, index: usize, use_counts: &[u32], write_counts: &[u32]) {
    let Some(node) = analysis.live_node(index) else { return };
    if !node.reads.iter().any(|read| copy_that_writes(analysis, read.value).is_some()) {
        return;
    }
    let mut instr = node.instr;
    let mut propagation = Propagation { analysis, index, node, use_counts, write_counts, new_reads: Vec::new() };
    for (place, operand) in instr.operands_mut().iter_mut().enumerate() {
        match operand {
            Operand::Src(Src::Ctx(context, _)) => propagation.redirect_register(context),
            Operand::Src(source) => propagation.redirect_source(place, source),
            Operand::Args(Args { count, sources: Some(sources), .. }) => {
                for argument in &mut sources[..usize::from(*count)] {
                    propagation.redirect_register(argument);
                }
            }
            _ => {}
        }
    }
    let new_reads = propagation.new_reads;
    if !new_reads.is_empty() {
        analysis.routine.replace_with_reads(index, instr, &new_reads);
    }
}

/// The index of the node that writes `value`, if that is a `Copy`.
fn copy_that_writes(analysis: &Analysis, value: ValueId) -> Option<usize> {
    let writer = analysis.ssa.writer(value)?;
    (analysis.routine.nodes[writer].instr.opcode == Opcode::Copy).then_some(writer)
}

/// What a `Copy` has copied.
struct Original {
    /// A register, or a slot of a context.
    source: Src,
    /// The read of that register, or of the register that holds the context.
    read: Read,
}

/// Copy propagation into the operands of `node`, which is at `index`.
struct Propagation<'a> {
    analysis: &'a Analysis,
    index: usize,
    node: &'a Node,
    use_counts: &'a [u32],
    write_counts: &'a [u32],
    /// The reads that the changed operands make.
    new_reads: Vec<Read>,
}

impl Propagation<'_> {
    /// Redirects the `In` operand at `place`, which may become whatever the opcode has a form for.
    fn redirect_source(&mut self, place: usize, source: &mut Src) {
        if let Src::Reg(register) = *source
            && let Some(original) = self.original_of(register)
            && self.node.accepts(place, original.source)
        {
            *source = original.source;
            self.new_reads.push(original.read);
        }
    }

    /// Redirects a part of an operand that can only be a register.
    fn redirect_register(&mut self, register: &mut Reg) {
        if let Some(original) = self.original_of(*register)
            && let Some(original_register) = original.source.register()
        {
            *register = original_register;
            self.new_reads.push(original.read);
        }
    }

    /// What the value in `register` is a copy of, if the node can read that instead, and would gain by it.
    fn original_of(&self, register: Reg) -> Option<Original> {
        let value = self.node.value_in(register)?;
        let copy_index = copy_that_writes(self.analysis, value)?;
        let copy = self.analysis.live_node(copy_index)?;
        let original = Original { source: copy.sources().next()?, read: *copy.reads.first()? };
        let from = original.read.register;

        // A context's slot costs more to read than a register, so that pays only if the copy can then be removed.
        if original.source.register().is_none() && self.use_counts[value.index()] != 1 {
            return None;
        }
        // A call fills its callee's frame while it is still reading its operands.
        if self.node.clobbers_from().is_some_and(|base| from >= base) {
            return None;
        }
        // In `i++` the copy of the old value has to stay, and the increment can take that from the accumulator.
        if copy_index + 1 == self.index && self.node.result_register() == Some(from) {
            return None;
        }
        self.is_unchanged_since(copy_index, &original).then_some(original)
    }

    /// Whether the original still holds what the copy at `copy_index` read from it, by the time that the node runs.
    fn is_unchanged_since(&self, copy_index: usize, original: &Original) -> bool {
        let Read { register, value } = original.read;
        let is_register = original.source == Src::Reg(register);
        // Suppose that nothing writes the register but the node, if any, that made the copied value. Should that node
        // run again, the copy also runs again before this node does, however far apart they are.
        let own_writes = u32::from(self.analysis.ssa.writer(value).is_some());
        if is_register && self.write_counts[usize::from(register.0)] == own_writes {
            return true;
        }
        if self.analysis.routine.nodes[copy_index].may_change(register) {
            return false;
        }
        let Some(mut between) = nodes_between(self.analysis, copy_index, self.index) else { return false };
        between.all(|node| {
            // Anything with an effect may write a context's slot.
            let may_write_slot = !is_register && !node.instr.opcode.info().effects.contains(Effects::PURE);
            !node.may_change(register) && !may_write_slot
        })
    }
}
