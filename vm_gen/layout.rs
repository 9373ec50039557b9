//! Where a form's operands lie in linked code.
//!
//! An instruction is its handler's word, then its fields from the widest to the narrowest, then its cache. Every
//! instruction, and every cache, starts on a multiple of eight bytes.

use super::model::{Kind, Operand, ResultKind, Role};

pub struct Layout {
    /// For each operand, the offset of its field.
    pub operands: Vec<usize>,
    /// The offset of the result's register or jump distance.
    pub result: usize,
    /// The size without the cache, and so also the cache's offset.
    pub fields_end: usize,
}

const WORD: usize = 8;

/// The size and alignment of an operand's field.
fn field(role: Role, kind: Kind) -> (usize, usize) {
    match (role, kind) {
        (_, Kind::Acc | Kind::Undefined | Kind::Exactly(_)) => (0, 1),
        (Role::Flag, _) => (1, 1),
        (_, Kind::Reg) => (2, 2),
        (_, Kind::Ctx) | (Role::Regs | Role::RegsOut | Role::RegsInOut, _) => (4, 2),
        (_, Kind::Imm) | (Role::Num | Role::Live | Role::Target, _) => (4, 4),
        // The link word of the callee's frame, then the registers to copy.
        (_, Kind::Copied(count)) => (WORD + 2 * usize::from(count), WORD),
        _ => (WORD, WORD),
    }
}

pub fn of(operands: &[Operand], kinds: &[Kind], result: ResultKind) -> Layout {
    let args = operands.iter().position(|operand| operand.role == Role::Args);
    let mut fields: Vec<_> = operands.iter().zip(kinds).map(|(operand, kind)| field(operand.role, *kind)).collect();
    fields.push(match result {
        ResultKind::None | ResultKind::Acc => (0, 1),
        ResultKind::Reg if args.is_some() => (0, 1),
        ResultKind::Reg => (2, 2),
        _ => (4, 4),
    });

    let mut order: Vec<_> = (0..fields.len()).collect();
    order.sort_by_key(|&index| std::cmp::Reverse(fields[index].1));
    let mut offsets = vec![0; fields.len()];
    let mut end = WORD;
    for index in order {
        let (size, alignment) = fields[index];
        offsets[index] = end.next_multiple_of(alignment);
        end = offsets[index] + size;
    }
    let own_field = offsets.pop().unwrap_or_default();
    // A call's result register is the second quarter of the link word.
    let result = args.map_or(own_field, |args| offsets[args] + 2);
    Layout { operands: offsets, result, fields_end: end.next_multiple_of(WORD) }
}
