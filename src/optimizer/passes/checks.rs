//! Removes checks and conversions that cannot do anything, those of dead zones among them.
//!
//! A binding never goes back into its dead zone. So once a context's slot has been checked or written, it needs no
//! check wherever that is certain to have happened.

use rustc_hash::FxHashMap;

use crate::bytecode::meta::Types;
use crate::bytecode::{Instr, Opcode, Operand, Src};
use crate::optimizer::analysis::Analysis;
use crate::optimizer::cfg::BlockId;
use crate::optimizer::evaluate;
use crate::optimizer::ssa::ValueId;

/// A binding that may be in its dead zone.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Binding {
    Value(ValueId),
    Slot { context: ValueId, depth: u32, slot: u32 },
}

pub fn run(analysis: &mut Analysis) {
    let mut initialised: FxHashMap<Binding, BlockId> = FxHashMap::default();
    for place in 0..analysis.cfg.preorder.len() {
        let block = analysis.cfg.preorder[place];
        for index in analysis.cfg.block(block).nodes.clone() {
            let Some(node) = analysis.node(index) else { continue };
            let (opcode, dst) = (node.instr.opcode, node.instr.dst);
            // Whether the binding was initialised before. From here on it is.
            let mut establish = |binding| {
                let earlier = initialised.get(&binding).is_some_and(|&earlier| analysis.cfg.dominates(earlier, block));
                if !earlier {
                    initialised.insert(binding, block);
                }
                earlier
            };
            match (opcode, node.instr.operands(), node.inputs.first()) {
                (Opcode::Copy, ..) => {}
                _ if !opcode.info().passes.is_empty() && evaluate::passes(opcode, analysis.operands(node)) => {
                    match (node.result, node.sources().last()) {
                        (Some(_), Some(value)) => analysis.routine.replace_by_copy(index, value),
                        _ => analysis.routine.remove(index),
                    }
                }
                (Opcode::CheckInitialized, _, Some(&(_, value))) if establish(Binding::Value(value)) => {
                    analysis.routine.remove(index);
                }
                (_, &[_, Operand::Num(depth), Operand::Num(slot), _], Some(&(register, context))) => {
                    let binding = Binding::Slot { context, depth, slot };
                    if opcode == Opcode::LoadLexical && establish(binding) {
                        let load = match u16::try_from(slot) {
                            Ok(slot) if depth == 0 => Instr::copy(dst, Src::Ctx(register, slot)),
                            _ => Instr::load_context(dst, register, depth, slot),
                        };
                        analysis.routine.replace(index, load, &[]);
                    } else if opcode == Opcode::StoreContext && analysis.operands(node)[1].is(Types::VALUE) {
                        establish(binding);
                    }
                }
                _ => {}
            }
        }
    }
}
