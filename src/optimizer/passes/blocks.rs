//! Jump threading and loop inversion.
//!
//! A jump goes straight past any test whose outcome is known where it starts. A jump to the short test of a loop
//! becomes a copy of that test, so that a turn takes one branch and no jump.

use crate::bytecode::meta::{Effects, ResultKind, Role};
use crate::bytecode::{Dst, Instr, Label, Opcode, Src};
use crate::optimizer::cfg::Way;
use crate::optimizer::evaluate;
use crate::optimizer::routine::{Node, Routine};
use crate::optimizer::types::Type;

/// The most jumps and tests that are followed from one place, since a cycle of them has no end.
const MAX_HOPS: usize = 8;
/// The most instructions that are copied in place of a jump.
const MAX_COPIED: usize = 4;

pub fn run(routine: &mut Routine) {
    // What takes the place of some of the nodes, with labels that are still the old indices.
    let mut changes: Vec<(usize, Vec<Node>)> = Vec::new();
    let mut index = 0;
    while let Some(node) = routine.nodes.get(index) {
        let table = node.instr.table_len();
        let change = match node.instr.opcode {
            Opcode::Copy => thread_constant(routine, index),
            Opcode::Jump => invert(&routine.nodes, index),
            _ => thread_test(&routine.nodes, index),
        };
        changes.extend(change.map(|nodes| (index, nodes)));
        index += 1 + table;
    }
    if !changes.is_empty() {
        splice(routine, changes);
    }
}

fn jump_like(node: &Node, target: usize) -> Node {
    Node { instr: Instr::jump(Label(target as u32)), subject: None, handler: None, ..node.clone() }
}

/// After `register = constant`, a jump to where the tests of that register lead.
fn thread_constant(routine: &mut Routine, index: usize) -> Option<Vec<Node>> {
    let Routine { nodes, asm, .. } = routine;
    let (register, value) =
        (nodes[index].result_register()?, nodes[index].sources().next().filter(|it| it.is_constant())?);
    let (mut at, mut landing) = (index + 1, None);
    for _ in 0..MAX_HOPS {
        let node = &nodes[at];
        if let (Opcode::Jump, Some(Label(target))) = (node.instr.opcode, node.instr.target()) {
            at = target as usize;
            continue;
        }
        let known = |operand: Src| if operand == Src::Reg(register) { value } else { operand };
        let types = [node.sources().next(), node.sources().last()]
            .map(|operand| operand.map_or(Type::NONE, |operand| Type::of_operand(known(operand), asm.constants())));
        let is_branch = matches!(node.instr.dst, Dst::Branch { .. });
        let result = if is_branch { evaluate::result(&node.instr, types, asm) } else { Type::NONE };
        let next = match (evaluate::way(&node.instr, result, types[0], asm.constants()), node.instr.target()) {
            (Some(Way::Taken), Some(Label(target))) => target as usize,
            (Some(Way::Next), _) => at + 1,
            (Some(Way::Case(case)), _) => at + 1 + case as usize,
            _ => break,
        };
        (at, landing) = (next, Some(next));
    }
    landing.map(|_| vec![nodes[index].clone(), jump_like(&nodes[index], at)])
}

/// A branch to the same pure test, as in `a || b` under an `if`, goes on to where that one would.
fn thread_test(nodes: &[Node], index: usize) -> Option<Vec<Node>> {
    let instr = &nodes[index].instr;
    let Dst::Branch { when, target: Label(target) } = instr.dst else { return None };
    let same = |at: u32| {
        let other = &nodes[at as usize].instr;
        let Dst::Branch { when: own, target: Label(target) } = other.dst else { return None };
        (other.opcode == instr.opcode && other.operands() == instr.operands())
            .then_some(if own == when { target } else { at + 1 })
            .filter(|&onward| onward as usize > index)
    };
    let onward = same(target).filter(|_| instr.opcode.info().effects.contains(Effects::PURE))?;
    let last = std::iter::successors(Some(onward), |&at| same(at)).take(MAX_HOPS).last()?;
    let mut node = nodes[index].clone();
    node.instr.dst = Dst::Branch { when, target: Label(last) };
    Some(vec![node])
}

/// For a jump from inside a loop to its test, at the top or the bottom, a copy of the test.
fn invert(nodes: &[Node], index: usize) -> Option<Vec<Node>> {
    let start = nodes[index].instr.target()?.0 as usize;
    // The site of a literal may have an identity, and a suspension has a second way on.
    let can_copy = |node: &&Node| {
        !node.instr.ends_block() && node.instr.roles().all(|(role, _)| !matches!(role, Role::Literal | Role::Live))
    };
    let length =
        1 + nodes[start..].iter().take(MAX_COPIED).take_while(can_copy).position(|it| it.instr.target().is_some())?;
    let branch = &nodes[start + length - 1].instr;
    let Label(exit) = branch.target()?;
    let is_loop = start <= index || exit as usize <= index;
    let turns = [ResultKind::IfTrue, ResultKind::IfFalse].iter().all(|way| branch.opcode.info().results.contains(way));
    let copy = nodes[start..start + length].iter().cloned().chain([jump_like(&nodes[index], start + length)]);
    (is_loop && turns).then(|| copy.collect())
}

fn splice(routine: &mut Routine, changes: Vec<(usize, Vec<Node>)>) {
    let old = std::mem::take(&mut routine.nodes);
    let (mut changes, mut moved) = (changes.into_iter().peekable(), Vec::with_capacity(old.len()));
    routine.nodes.reserve(old.len() + MAX_COPIED * changes.len());
    for (index, node) in old.into_iter().enumerate() {
        moved.push(routine.nodes.len() as u32);
        match changes.next_if(|(at, _)| *at == index) {
            Some((_, nodes)) => routine.nodes.extend(nodes),
            None => routine.nodes.push(node),
        }
    }
    for node in &mut routine.nodes {
        node.instr
            .target_mut()
            .into_iter()
            .chain(&mut node.handler)
            .for_each(|label| label.0 = moved[label.0 as usize]);
    }
    routine.changed = true;
}
