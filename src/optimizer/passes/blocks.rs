//! Jump threading and loop inversion.
//!
//! A jump goes straight past any test whose outcome is known where it starts. A jump to the short test of a loop
//! becomes a copy of that test, so that a turn takes one branch and no jump.

use crate::bytecode::meta::{Effects, ResultKind, Role};
use crate::bytecode::{Assembler, Dst, Instr, Label, Opcode, Reg, Src};
use crate::optimizer::cfg::EdgeKind;
use crate::optimizer::evaluate::{self, OperandTypes};
use crate::optimizer::node::Node;
use crate::optimizer::routine::Routine;
use crate::optimizer::types::Type;

/// The most jumps and tests that are followed from one place, since a cycle of them has no end.
const MAX_HOPS: usize = 8;
/// The most instructions that are copied in place of a jump.
const MAX_COPIED: usize = 4;

/// The nodes that take the place of the one at `index`. Their labels are still the indices from before any change.
struct Replacement {
    index: usize,
    nodes: Vec<Node>,
}

pub fn run(routine: &mut Routine) {
    let mut replacements = Vec::new();
    let mut index = 0;
    while let Some(node) = routine.nodes.get(index) {
        let table_len = node.instr.table_len();
        let nodes = match node.instr.opcode {
            Opcode::Copy => thread_constant(routine, index),
            Opcode::Jump => invert_loop(&routine.nodes, index),
            _ => thread_repeated_test(&routine.nodes, index),
        };
        if let Some(nodes) = nodes {
            replacements.push(Replacement { index, nodes });
        }
        // The jumps of a `Switch`'s table must stay as they are.
        index += 1 + table_len;
    }
    if !replacements.is_empty() {
        splice(routine, replacements);
    }
}

/// A jump to `target`, with the source position of `origin`.
fn jump_from(origin: &Node, target: usize) -> Node {
    Node { instr: Instr::jump(Label(target as u32)), subject: None, handler: None, ..origin.clone() }
}

/// If the copy at `index` sets a register to a constant that decides the tests after it, gives the copy followed by a
/// jump to where those tests lead.
fn thread_constant(routine: &mut Routine, index: usize) -> Option<Vec<Node>> {
    let Routine { nodes, asm, .. } = routine;
    let copy = &nodes[index];
    let register = copy.result_register()?;
    let constant = copy.sources().next().filter(|source| source.is_constant())?;
    let mut at = index + 1;
    let mut has_passed_test = false;
    for _ in 0..MAX_HOPS {
        let node = &nodes[at];
        if node.instr.opcode == Opcode::Jump {
            at = node.instr.target()?.0 as usize;
            continue;
        }
        at = match edge_given_constant(node, register, constant, asm) {
            Some(EdgeKind::Taken) => node.instr.target()?.0 as usize,
            Some(EdgeKind::Next) => at + 1,
            Some(EdgeKind::Case(case)) => at + 1 + case as usize,
            Some(EdgeKind::Exception) | None => break,
        };
        has_passed_test = true;
    }
    has_passed_test.then(|| vec![copy.clone(), jump_from(copy, at)])
}

/// The edge that `node` takes when `register` holds `constant`, if the node is a test and that decides it.
fn edge_given_constant(node: &Node, register: Reg, constant: Src, asm: &mut Assembler) -> Option<EdgeKind> {
    let operands = OperandTypes::of(node, |operand| {
        let known = if operand == Src::Reg(register) { constant } else { operand };
        Type::of_operand(known, asm.constants())
    });
    let result = match node.instr.dst {
        Dst::Branch { .. } => evaluate::result_type(&node.instr, operands, asm),
        _ => Type::NONE,
    };
    evaluate::decided_edge(&node.instr, result, operands.lhs, asm.constants())
}

/// If the branch at `index` leads to the same pure test again, as in `if (a || b)`, gives a branch straight to where
/// the repeated test would go.
fn thread_repeated_test(nodes: &[Node], index: usize) -> Option<Vec<Node>> {
    let test = &nodes[index].instr;
    let Dst::Branch { when, target: first_target } = test.dst else { return None };
    if !test.opcode.info().effects.contains(Effects::PURE) {
        return None;
    }
    let mut target = first_target;
    let mut has_moved = false;
    for _ in 0..MAX_HOPS {
        let other = &nodes[target.0 as usize].instr;
        let Dst::Branch { when: other_when, target: other_target } = other.dst else { break };
        let onward = if other_when == when { other_target } else { Label(target.0 + 1) };
        let is_same_test = other.opcode == test.opcode && other.operands() == test.operands();
        // Not every test has a form that branches backwards.
        if !is_same_test || onward.0 as usize <= index {
            break;
        }
        target = onward;
        has_moved = true;
    }
    if !has_moved {
        return None;
    }
    let mut node = nodes[index].clone();
    node.instr.dst = Dst::Branch { when, target };
    Some(vec![node])
}

/// If the jump at `index` goes from inside a loop to the loop's test, at its top or its bottom, gives a copy of the
/// test followed by a jump to the instruction after the original.
fn invert_loop(nodes: &[Node], index: usize) -> Option<Vec<Node>> {
    let jump = &nodes[index];
    let start = jump.instr.target()?.0 as usize;
    let test = short_test(&nodes[start..])?;
    let branch = &test.last()?.instr;
    let is_loop = start <= index || branch.target()?.0 as usize <= index;
    // The assembler will turn a branch over a jump into the opposite branch, which the opcode must have.
    let results = branch.opcode.info().results;
    let can_reverse = results.contains(&ResultKind::IfTrue) && results.contains(&ResultKind::IfFalse);
    if !is_loop || !can_reverse {
        return None;
    }
    let mut copy = Vec::with_capacity(test.len() + 1);
    copy.extend_from_slice(test);
    copy.push(jump_from(jump, start + test.len()));
    Some(copy)
}

/// The start of `nodes` up to and including the first branch, if that is short and all of it may be copied.
fn short_test(nodes: &[Node]) -> Option<&[Node]> {
    for (index, node) in nodes.iter().enumerate().take(MAX_COPIED) {
        // The site of a literal may have an identity, as a tagged template's has. A suspension has a second successor.
        let is_unique = node.instr.roles().any(|(role, _)| matches!(role, Role::Literal | Role::Live));
        if is_unique || node.instr.ends_block() {
            return None;
        }
        if node.instr.target().is_some() {
            return Some(&nodes[..=index]);
        }
    }
    None
}

/// Makes the replacements, which are in the order of their indices, and corrects every label.
fn splice(routine: &mut Routine, replacements: Vec<Replacement>) {
    let old_nodes = std::mem::take(&mut routine.nodes);
    routine.nodes.reserve(old_nodes.len() + MAX_COPIED * replacements.len());
    let mut replacements = replacements.into_iter().peekable();
    let mut new_labels = Vec::with_capacity(old_nodes.len());
    for (index, node) in old_nodes.into_iter().enumerate() {
        new_labels.push(Label(routine.nodes.len() as u32));
        match replacements.next_if(|replacement| replacement.index == index) {
            Some(replacement) => routine.nodes.extend(replacement.nodes),
            None => routine.nodes.push(node),
        }
    }
    for node in &mut routine.nodes {
        if let Some(target) = node.instr.target_mut() {
            *target = new_labels[target.0 as usize];
        }
        if let Some(handler) = &mut node.handler {
            *handler = new_labels[handler.0 as usize];
        }
    }
    routine.changed = true;
}
