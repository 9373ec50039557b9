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

/// The size of a handler's word, and of the link word that a call's arguments start with.
pub const WORD: usize = 8;
/// The size of a register's number.
pub const REGISTER: usize = 2;

#[derive(Clone, Copy)]
struct Field {
    size: usize,
    alignment: usize,
}

impl Field {
    const ABSENT: Field = Field { size: 0, alignment: 1 };

    /// A field that is aligned to its own size.
    fn scalar(size: usize) -> Field {
        Field { size, alignment: size }
    }

    fn for_operand(role: Role, kind: Kind) -> Field {
        match (role, kind) {
            (_, Kind::Acc | Kind::Undefined | Kind::Exactly(_)) => Field::ABSENT,
            (Role::Flag, _) => Field::scalar(1),
            (_, Kind::Reg) => Field::scalar(REGISTER),
            // A register, and then a slot or a count.
            (_, Kind::Ctx) | (Role::Regs | Role::RegsOut | Role::RegsInOut, _) => Field { size: 4, alignment: 2 },
            (_, Kind::Imm) | (Role::Num | Role::Live | Role::Target, _) => Field::scalar(4),
            // The link word of the callee's frame, and then the registers to copy.
            (_, Kind::Copied(count)) => Field { size: WORD + REGISTER * usize::from(count), alignment: WORD },
            _ => Field::scalar(WORD),
        }
    }

    fn for_result(result: ResultKind) -> Field {
        match result {
            ResultKind::None | ResultKind::Acc => Field::ABSENT,
            ResultKind::Reg => Field::scalar(REGISTER),
            // The distance of the jump.
            _ => Field::scalar(4),
        }
    }
}

pub fn of(operands: &[Operand], kinds: &[Kind], result: ResultKind) -> Layout {
    let mut fields = Vec::new();
    for (operand, &kind) in operands.iter().zip(kinds) {
        fields.push(Field::for_operand(operand.role, kind));
    }
    // A call needs no field for its result register, which is the second quarter of its link word.
    let args = operands.iter().position(|operand| operand.role == Role::Args);
    if args.is_none() {
        fields.push(Field::for_result(result));
    }

    let mut order: Vec<_> = (0..fields.len()).collect();
    order.sort_by_key(|&index| std::cmp::Reverse(fields[index].alignment));
    let mut offsets = vec![0; fields.len()];
    let mut end = WORD;
    for index in order {
        offsets[index] = end.next_multiple_of(fields[index].alignment);
        end = offsets[index] + fields[index].size;
    }
    let result = match args {
        Some(args) => offsets[args] + REGISTER,
        None => offsets[operands.len()],
    };
    offsets.truncate(operands.len());
    Layout { operands: offsets, result, fields_end: end.next_multiple_of(WORD) }
}
