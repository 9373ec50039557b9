//! Evaluates one instruction on types in place of values: what it gives, whether it has effects, and where it goes.

mod conditions;
mod operators;

pub use self::conditions::{implied_bounds, is_relation};
pub use self::operators::truncates_to_int32;
use super::cfg::EdgeKind;
use super::node::Node;
use super::types::Type;
use crate::bytecode::annotations::Sorts;
use crate::bytecode::meta::{Effects, Types};
use crate::bytecode::{Assembler, Constant, Dst, Instr, Opcode, Operand, Src, fold};

/// The types that an operator converts to a number without running script or throwing.
const CONVERTS_SAFELY: Types = Types::NUMBER.union(Types::BOOLEAN).union(Types::NULL).union(Types::UNDEFINED);

/// The types of an instruction's first and last `In` operands. If it has only one, both are the type of that.
#[derive(Clone, Copy)]
pub struct OperandTypes {
    pub lhs: Type,
    pub rhs: Type,
}

impl OperandTypes {
    pub const NONE: OperandTypes = OperandTypes { lhs: Type::NONE, rhs: Type::NONE };

    pub fn of(node: &Node, type_of: impl Fn(Src) -> Type) -> OperandTypes {
        let mut sources = node.sources();
        let Some(first) = sources.next() else { return OperandTypes::NONE };
        let lhs = type_of(first);
        OperandTypes { lhs, rhs: sources.last().map_or(lhs, type_of) }
    }

    pub fn both_are(self, types: Types) -> bool {
        self.lhs.is(types) && self.rhs.is(types)
    }
}

/// Whether the types of the operands can tell anything about an instruction with this opcode.
pub fn depends_on_types(opcode: Opcode) -> bool {
    let info = opcode.info();
    info.effects.intersects(Effects::PURE | Effects::NUMERIC) || may_pass_through(opcode) || opcode == Opcode::Switch
}

/// Whether there are operands that an instruction with this opcode only gives back.
pub fn may_pass_through(opcode: Opcode) -> bool {
    !opcode.info().passes.is_empty() || opcode == Opcode::CheckType
}

/// What a `CheckType` accepts.
fn checked_sorts(instr: &Instr) -> Option<Sorts> {
    match (instr.opcode, instr.operands()) {
        (Opcode::CheckType, &[_, Operand::Num(sorts), ..]) => Some(Sorts::from_bits_retain(sorts as u16)),
        _ => None,
    }
}

/// Whether the instruction only gives back its last operand, as `ToNumeric` does with a number.
pub fn passes_through(instr: &Instr, operands: OperandTypes) -> bool {
    let unchanged = checked_sorts(instr).map_or(instr.opcode.info().passes, Sorts::passing);
    !unchanged.is_empty() && operands.rhs.is(unchanged)
}

/// Whether the instruction does nothing but give its result.
pub fn is_pure(instr: &Instr, operands: OperandTypes) -> bool {
    let effects = instr.opcode.info().effects;
    effects.contains(Effects::PURE)
        || instr.opcode == Opcode::StrictEq
        || (effects.contains(Effects::NUMERIC) && operands.both_are(CONVERTS_SAFELY))
        || passes_through(instr, operands)
}

/// The type of the instruction's result. A constant that it folds to is added to `asm`.
///
/// A test comes out as known only if it is also pure, so a branch on it can always be removed.
pub fn result_type(instr: &Instr, operands: OperandTypes, asm: &mut Assembler) -> Type {
    let opcode = instr.opcode;
    let info = opcode.info();
    if passes_through(instr, operands) {
        return operands.rhs;
    }
    if let Some(sorts) = checked_sorts(instr) {
        return Type::of(sorts.proved());
    }
    if !info.effects.intersects(Effects::PURE | Effects::NUMERIC) {
        return Type::of(info.gives);
    }
    if info.gives == Types::BOOLEAN {
        return Type::boolean(conditions::outcome(instr, operands, asm.constants()));
    }
    if !info.effects.contains(Effects::NUMERIC) {
        return Type::of(info.gives);
    }
    let general = operators::result_type(opcode, operands);
    match fold_numbers(opcode, operands, asm.constants()) {
        Some(Constant::Number(x)) if general.types == Types::INT => {
            Type::of_operand(Src::Int(x as i32), asm.constants())
        }
        // The instruction may stay and store a whole number as a double, so the type must not promise an int32.
        Some(constant) => Type::of_operand(Src::Const(asm.constant(constant)), asm.constants()),
        None => general,
    }
}

/// The result of an operator whose operands are known numbers.
fn fold_numbers(opcode: Opcode, operands: OperandTypes, constants: &[Constant]) -> Option<Constant> {
    let lhs = operands.lhs.as_number(constants)?;
    let rhs = operands.rhs.as_number(constants)?;
    fold::unary(opcode, lhs).or_else(|| fold::binary(opcode, lhs, rhs))
}

/// The only edge that a branch or a `Switch` can take, if the types of its result and its first operand decide that.
pub fn decided_edge(instr: &Instr, result: Type, operand: Type, constants: &[Constant]) -> Option<EdgeKind> {
    if let Dst::Branch { when, .. } = instr.dst {
        let outcome = result.decides(Types::TRUE)?;
        return Some(if outcome == when { EdgeKind::Taken } else { EdgeKind::Next });
    }
    if instr.opcode != Opcode::Switch {
        return None;
    }
    let &[_, Operand::Num(lowest_case), Operand::Num(case_count)] = instr.operands() else { return None };
    let number = operand.as_number(constants)?;
    if f64::from(number as i32) != number {
        return None;
    }
    // The entry after the last case is the default.
    let entry = (number as i32 as u32).wrapping_sub(lowest_case).min(case_count);
    Some(EdgeKind::Case(entry))
}
