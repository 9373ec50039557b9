//! Instructions as bytes.
//!
//! An instruction is its optional prefixes, its opcode, the number of its form if the opcode has several, and then its
//! fields: those of each operand, and last that of the result. A field takes one byte, or two after `WIDE`, or four
//! after `EXTRA_WIDE`. What the form implies has no field. Jump targets are instruction indices. `PROVED` comes
//! before any other prefix.

use super::meta::{FormId, Kind, MAX_OPERANDS, ResultKind, Role};
use super::{Args, ConstId, Dst, FunctionId, Instr, Label, Opcode, Operand, Reg, Regs, Src};

const PROVED: u8 = 0xFD;
const WIDE: u8 = 0xFE;
const EXTRA_WIDE: u8 = 0xFF;
const _: () = assert!(Opcode::ALL.len() <= PROVED as usize);

#[derive(Debug, Default)]
pub(super) struct Code {
    pub bytes: Vec<u8>,
    pub count: usize,
    /// Whether any instruction jumps backwards.
    pub loops: bool,
    /// Whether any multiplies or works on bits.
    pub computes: bool,
}

/// Maps numbers near zero, of either sign, to small unsigned ones.
pub(super) fn zigzag(number: i32) -> u32 {
    ((number << 1) ^ (number >> 31)) as u32
}

pub(super) fn unzigzag(field: u32) -> i32 {
    (field >> 1) as i32 ^ -((field & 1) as i32)
}

impl Code {
    pub fn instruction_count(&self) -> usize {
        self.count
    }

    pub fn push(&mut self, form: FormId, instr: &Instr) {
        let fields = fields(form, instr);
        self.loops |= instr.target().is_some_and(|target| target.0 as usize <= self.count);
        self.computes |= {
            use Opcode::*;
            matches!(instr.opcode, Mul | BitAnd | BitOr | BitXor | Shl | Sar | Shr)
        };
        if instr.proved {
            self.bytes.push(PROVED);
        }
        let width = match fields.bits {
            0..=0xFF => 1,
            0x100..=0xFFFF => {
                self.bytes.push(WIDE);
                2
            }
            _ => {
                self.bytes.push(EXTRA_WIDE);
                4
            }
        };
        let info = instr.opcode.info();
        self.bytes.push(instr.opcode as u8);
        if info.form_count > 1 {
            self.bytes.push((form.0 - info.first_form) as u8);
        }
        for field in &fields.values[..fields.count] {
            self.bytes.extend_from_slice(&field.to_le_bytes());
            self.bytes.truncate(self.bytes.len() - (size_of::<u32>() - width));
        }
        self.count += 1;
    }

    pub fn shrink_to_fit(&mut self) {
        self.bytes.shrink_to_fit();
    }

    /// The instructions, as far as the bytes make sense. The verifier checks that none is missing.
    pub fn decode(&self) -> impl Iterator<Item = (FormId, Instr)> + Clone {
        let mut decoder = Decoder { bytes: &self.bytes, prefix: 0 };
        std::iter::from_fn(move || decoder.instruction())
    }
}

#[derive(Default)]
struct Fields {
    /// There is room for two for each operand, the sources of the arguments, and the result.
    values: [u32; 2 * MAX_OPERANDS + Args::MAX_COPIED + 1],
    count: usize,
    /// The bits that are set in any of them.
    bits: u32,
}

impl Fields {
    #[inline(always)]
    fn push(&mut self, field: u32) {
        self.values[self.count] = field;
        self.count += 1;
        self.bits |= field;
    }

    #[inline(always)]
    fn extend(&mut self, fields: impl IntoIterator<Item = u32>) {
        fields.into_iter().for_each(|field| self.push(field));
    }
}

#[inline(always)]
fn fields(form: FormId, instr: &Instr) -> Fields {
    let mut fields = Fields::default();
    for (&operand, kind) in instr.operands().iter().zip(form.info().kinds) {
        match operand {
            Operand::Src(Src::Acc | Src::Undefined) => {}
            Operand::Src(Src::Reg(register) | Src::Temp(register)) => fields.push(register.0.into()),
            Operand::Src(Src::Ctx(context, slot)) => fields.extend([context.0, slot].map(u32::from)),
            Operand::Src(Src::Int(number)) => fields.push(zigzag(number)),
            Operand::Num(_) if matches!(kind, Kind::Exactly(_)) => {}
            Operand::Src(Src::Const(ConstId(field)))
            | Operand::Num(field)
            | Operand::Const(ConstId(field))
            | Operand::Function(FunctionId(field))
            | Operand::Target(Label(field)) => fields.push(field),
            Operand::Regs(Regs { first, count }) | Operand::Args(Args { base: first, count, sources: None }) => {
                fields.extend([first.0, count].map(u32::from));
            }
            Operand::Args(Args { base, count, sources: Some(sources) }) => {
                fields.push(base.0.into());
                fields.extend(sources.iter().take(count.into()).map(|source| u32::from(source.0)));
            }
        }
    }
    match instr.dst {
        Dst::None | Dst::Acc => {}
        Dst::Reg(register) => fields.push(register.0.into()),
        Dst::Branch { target, .. } => fields.push(target.0),
    }
    fields
}

#[derive(Clone)]
struct Decoder<'a> {
    bytes: &'a [u8],
    /// The first byte of the current instruction, which is its prefix if it has one.
    prefix: u8,
}

impl Decoder<'_> {
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (taken, rest) = self.bytes.split_first_chunk()?;
        self.bytes = rest;
        Some(*taken)
    }

    fn byte(&mut self) -> Option<u8> {
        self.take().map(u8::from_le_bytes)
    }

    fn field(&mut self) -> Option<u32> {
        match self.prefix {
            WIDE => self.take().map(u16::from_le_bytes).map(u32::from),
            EXTRA_WIDE => self.take().map(u32::from_le_bytes),
            _ => self.byte().map(u32::from),
        }
    }

    fn short(&mut self) -> Option<u16> {
        self.field()?.try_into().ok()
    }

    fn register(&mut self) -> Option<Reg> {
        self.short().map(Reg)
    }

    fn instruction(&mut self) -> Option<(FormId, Instr)> {
        let first = self.byte()?;
        let proved = first == PROVED;
        self.prefix = if proved { self.byte()? } else { first };
        let number = if self.prefix >= WIDE { self.byte()? } else { self.prefix };
        let opcode = *Opcode::ALL.get(usize::from(number))?;
        let info = opcode.info();
        let variant = if info.form_count > 1 { self.byte()?.into() } else { 0 };
        let id = (variant < info.form_count).then_some(FormId(info.first_form + variant))?;
        let form = id.info();

        let mut operands = [Operand::Num(0); MAX_OPERANDS];
        for ((operand, declared), kind) in operands.iter_mut().zip(info.operands).zip(form.kinds) {
            *operand = self.operand(declared.role, kind)?;
        }
        let dst = match form.result {
            ResultKind::None => Dst::None,
            ResultKind::Acc => Dst::Acc,
            ResultKind::Reg => Dst::Reg(self.register()?),
            ResultKind::IfTrue | ResultKind::LoopIfTrue => Dst::Branch { when: true, target: Label(self.field()?) },
            ResultKind::IfFalse | ResultKind::LoopIfFalse => Dst::Branch { when: false, target: Label(self.field()?) },
        };
        let mut instr = Instr::new(opcode, dst, &operands[..info.operands.len()]);
        instr.proved = proved;
        Some((id, instr))
    }

    fn operand(&mut self, role: Role, kind: Kind) -> Option<Operand> {
        Some(match (role, kind) {
            (Role::In, Kind::Acc) => Operand::Src(Src::Acc),
            (Role::In, Kind::Undefined) => Operand::Src(Src::Undefined),
            (Role::In, Kind::Imm) => Operand::Src(Src::Int(unzigzag(self.field()?))),
            (Role::In, Kind::Const) => Operand::Src(Src::Const(ConstId(self.field()?))),
            (Role::In, Kind::Ctx) => Operand::Src(Src::Ctx(self.register()?, self.short()?)),
            (Role::In, _) => Operand::Src(Src::Reg(self.register()?)),
            (Role::Num | Role::Flag, Kind::Exactly(number)) => Operand::Num(number.into()),
            (Role::Num | Role::Live | Role::Flag, _) => Operand::Num(self.field()?),
            (Role::Name | Role::Literal, _) => Operand::Const(ConstId(self.field()?)),
            (Role::Func, _) => Operand::Function(FunctionId(self.field()?)),
            (Role::Target, _) => Operand::Target(Label(self.field()?)),
            (Role::Regs | Role::RegsOut | Role::RegsInOut, _) => {
                Operand::Regs(Regs { first: self.register()?, count: self.short()? })
            }
            (Role::Args, Kind::Copied(count)) => {
                let base = self.register()?;
                let mut sources = [Reg(0); Args::MAX_COPIED];
                for source in sources.iter_mut().take(count.into()) {
                    *source = self.register()?;
                }
                Operand::Args(Args { base, count: count.into(), sources: Some(sources) })
            }
            (Role::Args, _) => Operand::Args(Args { base: self.register()?, count: self.short()?, sources: None }),
        })
    }
}
