//! Coalescing and copy propagation.
//!
//! A value that is made only to be copied is made where the copy would put it, and a test that is made only to be
//! branched on does the branching. Then whatever reads a copy reads the original, if that is still in its place.

use crate::bytecode::meta::{Effects, ResultKind};
use crate::bytecode::{Args, Dst, Instr, Opcode, Operand, Reg, Src};
use crate::optimizer::analysis::Analysis;
use crate::optimizer::cfg::Way;
use crate::optimizer::routine::Node;
use crate::optimizer::ssa::{Definition, ValueId};

/// How many nodes are searched for one that is in the way.
const REACH: usize = 16;

pub fn run(analysis: &mut Analysis) {
    let uses = analysis.uses();
    for index in analysis.indices() {
        coalesce(analysis, index, &uses);
        fuse_branch(analysis, index, &uses);
    }
    let writes = write_counts(analysis);
    for index in analysis.indices() {
        propagate(analysis, index, &uses, &writes);
    }
}

/// The nodes after `first` and before `last`, if there are few and `last` can be reached only through them.
fn between(analysis: &Analysis, first: usize, last: usize) -> Option<impl Iterator<Item = &Node>> {
    let cfg = &analysis.cfg;
    let follows = |block| matches!(cfg.incoming.of(block), &[edge] if cfg.edge(edge).way == Way::Next);
    (first < last && last - first <= REACH && (cfg.block_of[first] + 1..=cfg.block_of[last]).all(follows))
        .then(|| (first + 1..last).filter_map(|index| analysis.node(index)))
}

/// The node in the same block whose result is read by the one at `index`, as its one operand, and by nothing else.
fn feeder(analysis: &Analysis, index: usize, uses: &[u32]) -> Option<usize> {
    let node = analysis.node(index)?;
    let register = node.sources().next()?.register().filter(|&register| register != Reg::THIS)?;
    let value = node.input(register).filter(|value| uses[value.index()] == 1)?;
    let writer = analysis.ssa.writer(value)?;
    let source = analysis.node(writer)?;
    (source.result == Some(value) && analysis.cfg.block_of[writer] == analysis.cfg.block_of[index]).then_some(writer)
}

fn coalesce(analysis: &mut Analysis, index: usize, uses: &[u32]) -> Option<()> {
    let copy = analysis.node(index).filter(|node| node.instr.opcode == Opcode::Copy)?;
    let (writer, register, result) = (feeder(analysis, index, uses)?, copy.result_register()?, copy.result?);
    // A handler, or a stack trace if it is `this`, could see the register change too soon.
    let sees = |node: &Node| node.handler.is_some() || register == Reg::THIS || node.instr.reads(register);
    if between(analysis, writer, index)?.any(|node| sees(node) || node.disturbs(register)) {
        return None;
    }
    let source = &mut analysis.routine.nodes[writer];
    (source.instr.dst, source.result) = (Dst::Reg(register), Some(result));
    analysis.ssa.values[result.index()].definition = Definition::Node(writer as u32);
    analysis.routine.remove(index);
    Some(())
}

fn fuse_branch(analysis: &mut Analysis, index: usize, uses: &[u32]) -> Option<()> {
    let branch = analysis.node(index).filter(|node| node.instr.opcode == Opcode::Truthy)?;
    let Dst::Branch { when, target } = branch.instr.dst else { return None };
    let writer = feeder(analysis, index, uses)?;
    between(analysis, writer, index)?.next().is_none().then_some(())?;
    let mut test = Node { result: None, ..analysis.routine.nodes[writer].clone() };
    let value = test.sources().next()?;
    match test.instr.opcode {
        Opcode::Not => test.instr = Instr::truthy(Dst::Branch { when: !when, target }, value),
        opcode if opcode.info().results.contains(&ResultKind::IfTrue) => test.instr.dst = branch.instr.dst,
        _ => return None,
    }
    analysis.routine.nodes[index] = test;
    analysis.routine.remove(writer);
    fuse_branch(analysis, index, uses)
}

/// For each register, how many nodes write it, or very many if a call or a suspension clobbers it.
fn write_counts(analysis: &Analysis) -> Vec<u32> {
    let mut writes = vec![0; analysis.routine.register_count];
    let mut clobbered = writes.len();
    for node in analysis.indices().filter_map(|index| analysis.node(index)) {
        node.written_run().iter().chain(node.result_register()).for_each(|Reg(it)| writes[usize::from(it)] += 1);
        clobbered = node.clobbers_from().map_or(clobbered, |Reg(lowest)| clobbered.min(lowest.into()));
    }
    writes[clobbered..].fill(u32::MAX);
    writes
}

/// What `value` is a copy of, if the node at `index` would still find it there; and the read that would.
fn original(analysis: &Analysis, value: ValueId, index: usize, writes: &[u32]) -> Option<(Src, (Reg, ValueId))> {
    let writer = analysis.ssa.writer(value)?;
    let copy = analysis.node(writer).filter(|node| node.instr.opcode == Opcode::Copy)?;
    let (source, read @ (register, held)) = (copy.sources().next()?, *copy.inputs.first()?);
    // The one write of a register comes before the copy, and cannot run again without it before the node does.
    let is_steady = writes[usize::from(register.0)] == u32::from(analysis.ssa.writer(held).is_some());
    let is_harmless = |node: &Node| {
        !node.disturbs(register)
            && (source == Src::Reg(register) || node.instr.opcode.info().effects.contains(Effects::PURE))
    };
    let stays = (is_steady && source == Src::Reg(register))
        || (!copy.disturbs(register) && between(analysis, writer, index)?.all(is_harmless));
    // The callee's frame is filled while the operands of a call are read.
    let window = analysis.routine.nodes[index].clobbers_from();
    // In `i++` the copy has to stay, and the step finds it in the accumulator.
    let is_step = writer + 1 == index && analysis.routine.nodes[index].result_register() == Some(register);
    (stays && !is_step && window.is_none_or(|base| register < base)).then_some((source, read))
}

fn propagate(analysis: &mut Analysis, index: usize, uses: &[u32], writes: &[u32]) -> Option<()> {
    let is_copy = |writer: usize| analysis.routine.nodes[writer].instr.opcode == Opcode::Copy;
    let reads_copy =
        |node: &&Node| node.inputs.iter().any(|&(_, value)| analysis.ssa.writer(value).is_some_and(is_copy));
    let node = analysis.node(index).filter(reads_copy)?;
    let (mut instr, mut reads) = (node.instr, Vec::new());
    let mut reroute = |register: Reg, accepts: &dyn Fn(Src) -> bool| {
        let value = node.input(register)?;
        let (source, read) = original(analysis, value, index, writes)?;
        let pays = source.register().is_some() || uses[value.index()] == 1;
        (pays && accepts(source)).then(|| reads.push(read)).map(|()| source)
    };
    let is_register = |source: Src| source.register().is_some();
    for (place, operand) in instr.operands_mut().iter_mut().enumerate() {
        let registers = match operand {
            Operand::Src(source @ Src::Reg(_)) => {
                *source = reroute(source.register()?, &|it| node.accepts(place, it)).unwrap_or(*source);
                continue;
            }
            Operand::Src(Src::Ctx(register, _)) => std::slice::from_mut(register),
            Operand::Args(Args { count, sources: Some(sources), .. }) => &mut sources[..usize::from(*count)],
            _ => continue,
        };
        for register in registers {
            *register = reroute(*register, &is_register).and_then(Src::register).unwrap_or(*register);
        }
    }
    (!reads.is_empty()).then(|| analysis.routine.replace(index, instr, &reads))
}
