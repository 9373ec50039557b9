//! What the types of its operands say about the outcome of a test, and what its outcome says about them.

use super::{OperandTypes, fold_numbers};
use crate::bytecode::meta::Types;
use crate::bytecode::{Constant, Instr, Opcode, Operand, TypeTag, fold};
use crate::optimizer::types::{Bounds, Type};

const NULLISH: Types = Types::NULL.union(Types::UNDEFINED);

pub fn is_relation(opcode: Opcode) -> bool {
    matches!(opcode, Opcode::Lt | Opcode::Le | Opcode::Gt | Opcode::Ge)
}

/// The outcome of a test, if it is the same for all operands of these types.
pub fn outcome(instr: &Instr, operands: OperandTypes, constants: &[Constant]) -> Option<bool> {
    if let Some(Constant::Bool(truth)) = fold_numbers(instr.opcode, operands, constants) {
        return Some(truth);
    }
    let value = operands.lhs;
    match instr.opcode {
        Opcode::Truthy => truthiness(value, constants),
        Opcode::Not => truthiness(value, constants).map(|truth| !truth),
        Opcode::IsUndefined => value.decides(Types::UNDEFINED),
        Opcode::IsNull => value.decides(Types::NULL),
        Opcode::IsNullish => value.decides(NULLISH),
        Opcode::IsHole => value.decides(Types::HOLE),
        // An object may be `document.all`, which these two tests take for `undefined`.
        Opcode::IsLooselyNull | Opcode::HasType if value.may_be(Types::OBJECT) => None,
        Opcode::IsLooselyNull => value.decides(NULLISH),
        Opcode::HasType => {
            let &[_, Operand::Num(tag)] = instr.operands() else { return None };
            value.decides(primitives_with_tag(TypeTag::ALL[tag as usize]))
        }
        Opcode::StrictEq => strict_equality(operands, constants),
        Opcode::Eq => equality_by_ranges(operands),
        opcode => relation(opcode, operands),
    }
}

/// The primitives for which `typeof` gives `tag`.
fn primitives_with_tag(tag: TypeTag) -> Types {
    match tag {
        TypeTag::Undefined => Types::UNDEFINED,
        TypeTag::Object => Types::NULL,
        TypeTag::Boolean => Types::BOOLEAN,
        TypeTag::Number => Types::NUMBER,
        TypeTag::String => Types::STRING,
        TypeTag::Symbol => Types::SYMBOL,
        TypeTag::BigInt => Types::BIGINT,
        TypeTag::Function => Types::empty(),
    }
}

fn strict_equality(operands: OperandTypes, constants: &[Constant]) -> Option<bool> {
    let OperandTypes { lhs, rhs } = operands;
    if !lhs.may_be(rhs.types) {
        return Some(false);
    }
    if lhs.types == Types::STRING && rhs.types == Types::STRING {
        // The pool holds each string once, so two known strings are equal only if they are the same constant.
        let are_known = lhs.as_constant(constants).is_some() && rhs.as_constant(constants).is_some();
        return are_known.then_some(lhs == rhs);
    }
    if operands.both_are(Types::TRUE) || operands.both_are(Types::FALSE) {
        return Some(true);
    }
    equality_by_ranges(operands)
}

/// Two whole numbers are unequal if their ranges do not overlap.
fn equality_by_ranges(operands: OperandTypes) -> Option<bool> {
    let overlap = operands.lhs.as_whole()?.meet(operands.rhs.as_whole()?);
    overlap.is_empty().then_some(false)
}

/// A relation has one outcome if the other outcome would leave its left operand no possible value.
fn relation(opcode: Opcode, operands: OperandTypes) -> Option<bool> {
    for truth in [true, false] {
        let [otherwise, _] = implied_bounds(opcode, !truth, operands)?;
        if operands.lhs.bounds.meet(otherwise).is_empty() {
            return Some(truth);
        }
    }
    None
}

fn truthiness(value: Type, constants: &[Constant]) -> Option<bool> {
    if let Some(constant) = value.as_constant(constants) {
        return Some(fold::is_truthy(constant));
    }
    // An object may be `document.all`, which is falsy.
    if value.may_be(Types::STRING | Types::BIGINT | Types::OBJECT) {
        return None;
    }
    let mut may_be_truthy = value.may_be(Types::TRUE | Types::SYMBOL);
    let mut may_be_falsy = value.may_be(NULLISH | Types::FALSE | Types::HOLE);
    if value.may_be(Types::NUMBER) {
        let has_bounds = Types::WHOLE.contains(value.types & Types::NUMBER);
        may_be_truthy |= !has_bounds || value.bounds.exactly() != Some(0);
        may_be_falsy |= !has_bounds || value.bounds.contains(0);
    }
    (may_be_truthy != may_be_falsy).then_some(may_be_truthy)
}

/// The bounds within which the left and the right operand must lie, if a relation between two whole numbers has come
/// out as `truth`.
pub fn implied_bounds(opcode: Opcode, truth: bool, operands: OperandTypes) -> Option<[Bounds; 2]> {
    let lhs = operands.lhs.as_whole()?;
    let rhs = operands.rhs.as_whole()?;
    let below = |limit: Bounds, gap: i64| Bounds::new(i64::MIN, limit.max.saturating_sub(gap));
    let above = |limit: Bounds, gap: i64| Bounds::new(limit.min.saturating_add(gap), i64::MAX);
    Some(match (opcode, truth) {
        (Opcode::Lt, true) | (Opcode::Ge, false) => [below(rhs, 1), above(lhs, 1)],
        (Opcode::Le, true) | (Opcode::Gt, false) => [below(rhs, 0), above(lhs, 0)],
        (Opcode::Gt, true) | (Opcode::Le, false) => [above(rhs, 1), below(lhs, 1)],
        (Opcode::Ge, true) | (Opcode::Lt, false) => [above(rhs, 0), below(lhs, 0)],
        _ => return None,
    })
}
