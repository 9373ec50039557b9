//! Removes checks and conversions that cannot do anything, those of dead zones among them.
//!
//! A binding never goes back into its dead zone. So once a context's slot has been checked or written, it needs no
//! check wherever that is certain to have happened.

use rustc_hash::FxHashMap;

use crate::bytecode::meta::Types;
use crate::bytecode::{Dst, Instr, Opcode, Operand, Reg, Src};
use crate::optimizer::analysis::Analysis;
use crate::optimizer::cfg::{BlockId, Cfg};
use crate::optimizer::evaluate;
use crate::optimizer::node::Node;
use crate::optimizer::ssa::ValueId;

/// A binding that may be in its dead zone.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Binding {
    InRegister(ValueId),
    InContext(ContextSlot),
}

/// A slot of the context that is `depth` links up the chain from `context`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ContextSlot {
    context: ValueId,
    depth: u32,
    slot: u32,
}

impl ContextSlot {
    /// The slot that a `LoadLexical` or a `StoreContext` names.
    fn named_by(node: &Node) -> Option<ContextSlot> {
        let &[_, Operand::Num(depth), Operand::Num(slot), _] = node.instr.operands() else { return None };
        Some(ContextSlot { context: node.reads.first()?.value, depth, slot })
    }

    /// An instruction that loads the slot with no check, where the context is in `register`.
    fn unchecked_load(self, dst: Dst, register: Reg) -> Instr {
        match u16::try_from(self.slot) {
            Ok(slot) if self.depth == 0 => Instr::copy(dst, Src::Ctx(register, slot)),
            _ => Instr::load_context(dst, register, self.depth, self.slot),
        }
    }
}

/// For each binding, the block in which it was last found to be initialised.
#[derive(Default)]
struct Initialised(FxHashMap<Binding, BlockId>);

impl Initialised {
    /// Records that `binding` is initialised from this point of `block` on. Gives whether that was certain already.
    fn record(&mut self, binding: Binding, block: BlockId, cfg: &Cfg) -> bool {
        let was_certain = self.0.get(&binding).is_some_and(|&earlier| cfg.dominates(earlier, block));
        if !was_certain {
            self.0.insert(binding, block);
        }
        was_certain
    }
}

pub fn run(analysis: &mut Analysis) {
    let mut initialised = Initialised::default();
    for place in 0..analysis.cfg.preorder.len() {
        let block = analysis.cfg.preorder[place];
        for index in analysis.cfg.block(block).nodes.clone() {
            let Some(node) = analysis.live_node(index) else { continue };
            if is_needless(analysis, node) {
                bypass(analysis, index);
            } else {
                remove_repeated_check(analysis, index, block, &mut initialised);
            }
        }
    }
}

/// Whether the node is a check or a conversion that the type of its operand leaves nothing to do.
fn is_needless(analysis: &Analysis, node: &Node) -> bool {
    let opcode = node.instr.opcode;
    opcode != Opcode::Copy
        && evaluate::may_pass_through(opcode)
        && evaluate::passes_through(&node.instr, analysis.operand_types(node))
}

/// Replaces a needless conversion by a copy of its operand, and removes a needless check.
fn bypass(analysis: &mut Analysis, index: usize) {
    let node = &analysis.routine.nodes[index];
    match node.sources().last() {
        Some(operand) if node.result.is_some() => analysis.routine.replace_by_copy(index, operand),
        _ => analysis.routine.remove(index),
    }
}

/// Records any binding that the node shows to be initialised, and drops the node's check if that was known before.
fn remove_repeated_check(analysis: &mut Analysis, index: usize, block: BlockId, initialised: &mut Initialised) {
    let node = &analysis.routine.nodes[index];
    let Some(&first_read) = node.reads.first() else { return };
    match node.instr.opcode {
        Opcode::CheckInitialized => {
            let is_repeated = initialised.record(Binding::InRegister(first_read.value), block, &analysis.cfg);
            if is_repeated {
                analysis.routine.remove(index);
            }
        }
        Opcode::LoadLexical => {
            let Some(slot) = ContextSlot::named_by(node) else { return };
            let is_repeated = initialised.record(Binding::InContext(slot), block, &analysis.cfg);
            if is_repeated {
                let load = slot.unchecked_load(node.instr.dst, first_read.register);
                analysis.routine.replace(index, load);
            }
        }
        Opcode::StoreContext => {
            let Some(slot) = ContextSlot::named_by(node) else { return };
            // What is stored may be the hole, which marks a dead zone.
            if analysis.operand_types(node).rhs.is(Types::VALUE) {
                initialised.record(Binding::InContext(slot), block, &analysis.cfg);
            }
        }
        _ => {}
    }
}
