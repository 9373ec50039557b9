//! Gives each instruction a form that its opcode has, and places the accumulator.
//!
//! What no form accepts goes through a scratch register, above all of the compiler's. Every result that goes to a
//! register is left in the accumulator too, where it lives until the very next instruction and never across a label.

use super::flow::Mark;
use super::pool::Pool;
use super::{Item, Operands, Origin};
use crate::bytecode::meta::{FormId, Kind, MAX_OPERANDS, ResultKind};
use crate::bytecode::{Args, Constant, Dst, Instr, Label, Opcode, Operand, Reg, Src};

/// One instruction needs at most a scratch register for each operand. Its result can share the first.
pub(super) const MAX_SCRATCH: usize = MAX_OPERANDS;

/// The longest run of instructions without an interrupt poll.
const POLL_INTERVAL: usize = 1000;
/// A longer list of items is given up in parts of this length, as the list of instructions grows.
const PART: usize = 1 << 15;
/// Room for the instructions that one item can become: a poll, a load for each operand, itself and a branch.
const MARGIN: usize = MAX_SCRATCH + 4;

pub(super) struct Legalized {
    /// The live items with their forms. Labels keep their old numbers.
    pub chosen: Vec<(FormId, Item)>,
    /// The new index of each old item.
    pub indices: Vec<u32>,
}

/// Legalises `items`, whose new indices count from `first`. It gives `None` if the system refuses the memory.
pub(super) fn run(
    items: Vec<Item>,
    marks: &[Mark],
    pool: &mut Pool,
    scratch: Reg,
    operands: Operands,
    first: u32,
) -> Option<Legalized> {
    let mut chosen = Vec::new();
    chosen.try_reserve_exact((items.len() + items.len() / 4).min(PART) + MARGIN).ok()?;
    let mut legalizer = Legalizer { chosen, pool, scratch, operands, at: Label(0), after_label: true, last_poll: 0 };
    let mut indices = Vec::new();
    indices.try_reserve_exact(items.len() + 1).ok()?;
    for (item, mark) in drained(items).zip(marks) {
        let length = legalizer.chosen.len();
        if legalizer.chosen.capacity() - length < MARGIN {
            legalizer.chosen.try_reserve_exact(length / 4 + MARGIN).ok()?;
        }
        legalizer.at = Label(indices.len() as u32);
        if !mark.in_table {
            legalizer.poll_if_due();
        }
        indices.push(first + legalizer.chosen.len() as u32);
        legalizer.after_label |= mark.is_target;
        if mark.live {
            legalizer.instruction(item.instr, &item.origin);
        }
    }
    indices.push(first + legalizer.chosen.len() as u32);
    Some(Legalized { chosen: legalizer.chosen, indices })
}

/// The items in order. A huge list gives its memory back as it goes, so that the code is never held twice.
fn drained(mut items: Vec<Item>) -> impl Iterator<Item = Item> {
    let mut parts = Vec::new();
    while items.len() > PART {
        parts.push(items.split_off(items.len() - PART));
        items.shrink_to_fit();
    }
    items.into_iter().chain(parts.into_iter().rev().flatten())
}

struct Legalizer<'a> {
    chosen: Vec<(FormId, Item)>,
    pool: &'a mut Pool,
    scratch: Reg,
    operands: Operands,
    /// The item being legalised.
    at: Label,
    /// Whether the next instruction can be reached other than from the last.
    after_label: bool,
    last_poll: usize,
}

impl Legalizer<'_> {
    fn poll_if_due(&mut self) {
        let falls_through = || self.chosen.last().is_some_and(|(_, item)| !item.instr.ends_block());
        if self.chosen.len() - self.last_poll >= POLL_INTERVAL && falls_through() {
            self.instruction(Instr::poll(), &Origin::default());
            self.last_poll = self.chosen.len();
        }
    }

    /// Adds `instr`, after choosing the kind of its result. If the opcode lacks the kind that was asked for, further
    /// instructions make up for that.
    fn instruction(&mut self, mut instr: Instr, origin: &Origin) {
        let backward = instr.target().filter(|&target| target <= self.at);
        if backward.is_some() {
            self.last_poll = self.chosen.len();
        }
        match (instr.dst, backward) {
            // A backward jump must poll for interrupts.
            (Dst::None, Some(target)) => self.add_with_result(Instr::loop_back(target), ResultKind::None, origin),
            (Dst::None, _) if self.can_give(&instr, ResultKind::None) => {
                self.add_with_result(instr, ResultKind::None, origin)
            }
            (Dst::None | Dst::Acc, _) if self.can_give(&instr, ResultKind::Acc) => {
                instr.dst = Dst::Acc;
                self.add_with_result(instr, ResultKind::Acc, origin);
            }
            (Dst::None | Dst::Acc, _) => {
                instr.dst = Dst::Reg(self.scratch);
                self.add_with_result(instr, ResultKind::Reg, origin);
            }
            (Dst::Reg(dst), _) => {
                if !self.absorb_copy(&instr, dst) {
                    self.add_with_result(instr, ResultKind::Reg, origin);
                }
            }
            (Dst::Branch { when, .. }, Some(_)) if self.can_give(&instr, loop_if(when)) => {
                self.add_with_result(instr, loop_if(when), origin);
            }
            (Dst::Branch { when, .. }, None) if self.can_give(&instr, jump_if(when)) => {
                self.add_with_result(instr, jump_if(when), origin);
            }
            // The opcode can branch only the other way, so it branches over a jump.
            (Dst::Branch { when, target }, _) if self.can_give(&instr, jump_if(!when)) => {
                instr.dst = Dst::Branch { when: !when, target: Label(self.at.0 + 1) };
                self.add_with_result(instr, jump_if(!when), origin);
                self.instruction(Instr::jump(target), origin);
            }
            // The opcode cannot branch at all, so its result is tested.
            (branch @ Dst::Branch { .. }, _) => {
                instr.dst = Dst::Reg(self.scratch);
                self.add_with_result(instr, ResultKind::Reg, origin);
                self.instruction(Instr::truthy(branch, Src::Temp(self.scratch)), origin);
            }
        }
    }

    /// Whether `instr` has a form with this result, as it is or once its operands are in registers.
    fn can_give(&self, instr: &Instr, result: ResultKind) -> bool {
        let info = instr.opcode.info();
        if !info.results.contains(&result) {
            return false;
        }
        let mut loaded = *instr;
        for (operand, declared) in loaded.operands_mut().iter_mut().zip(info.operands) {
            if declared.kinds.contains(&Kind::Reg) {
                *operand = Operand::Src(self.scratch.into());
            }
        }
        select(&loaded, result).is_some() || self.select_fresh(instr, result).is_some()
    }

    /// The form that reads the accumulator, if the only operand of `instr` is the last result.
    fn select_fresh(&self, instr: &Instr, result: ResultKind) -> Option<FormId> {
        let &[Operand::Src(value)] = instr.operands() else { return None };
        if value.register()? != self.in_accumulator()? {
            return None;
        }
        instr.opcode.select(&[Kind::Acc], result)
    }

    /// The register that the instruction just before wrote, if it is the only way here.
    fn fresh_register(&self) -> Option<Reg> {
        let (_, previous) = self.chosen.last()?;
        match previous.instr.dst {
            Dst::Reg(register) if !self.after_label => Some(register),
            _ => None,
        }
    }

    /// The register whose value the next instruction may take from the accumulator.
    fn in_accumulator(&self) -> Option<Reg> {
        self.fresh_register().filter(|_| self.operands == Operands::Specialised)
    }

    /// If `instr` only moves the last result on to `dst`, has that result go there in the first place.
    fn absorb_copy(&mut self, instr: &Instr, dst: Reg) -> bool {
        if instr.opcode == Opcode::Copy
            && let Some(fresh) = self.fresh_register()
            && instr.operands() == [Operand::Src(Src::Temp(fresh))]
            && let Some((_, previous)) = self.chosen.last_mut()
        {
            previous.instr.dst = Dst::Reg(dst);
            return true;
        }
        false
    }

    /// Changes the operands of `instr` until it has a form, and adds it.
    fn add_with_result(&mut self, mut instr: Instr, result: ResultKind, origin: &Origin) {
        if self.operands == Operands::Registers && instr.opcode != Opcode::Copy {
            self.load_all(&mut instr, origin);
        }
        let form = select(&instr, result).or_else(|| self.select_fresh(&instr, result));
        let form = form.unwrap_or_else(|| self.adapt(&mut instr, result, origin));
        let form = self.read_accumulator(&mut instr, form).unwrap_or(form);
        self.chosen.push((form, Item { instr, origin: origin.clone() }));
        self.after_label = false;
    }

    /// Finds a form for an `instr` that has none as it stands. It may swap the operands, move an immediate to the pool,
    /// or load operands into scratch registers.
    fn adapt(&mut self, instr: &mut Instr, result: ResultKind, origin: &Origin) -> FormId {
        if let Some(mirror) = instr.opcode.info().mirror
            && matches!(instr.operands(), [Operand::Src(lhs), _] if lhs.is_constant())
        {
            instr.opcode = mirror;
            instr.operands_mut().swap(0, 1);
        }
        let declared = instr.opcode.info().operands;
        for ((operand, declared), index) in instr.operands_mut().iter_mut().zip(declared).zip(0..) {
            if let Operand::Src(value) = operand
                && !declared.kinds.contains(&kind_of(*value))
            {
                let pooled = if declared.kinds.contains(&Kind::Const) { self.pooled(*value) } else { None };
                *value = pooled.unwrap_or_else(|| self.load(index, *value, origin));
            }
        }
        // Each operand is now of a kind that the opcode takes, but a pruning rule may forbid the combination.
        let mut index = 0;
        loop {
            if let Some(form) = select(instr, result) {
                return form;
            }
            let name = instr.opcode.info().name;
            match instr.operands_mut().get_mut(usize::from(index)) {
                Some(Operand::Src(value)) if value.register().is_none() => *value = self.load(index, *value, origin),
                Some(_) => {}
                None => unreachable!("the template of {name} has no form for registers and a {result:?} result"),
            }
            index += 1;
        }
    }

    /// Puts `value` in the scratch register of operand number `index`.
    fn load(&mut self, index: u16, value: Src, origin: &Origin) -> Src {
        let scratch = self.scratch.plus(index);
        self.add_with_result(Instr::copy(scratch, value), ResultKind::Reg, origin);
        Src::Temp(scratch)
    }

    /// Puts in a register each operand that may be in one.
    fn load_all(&mut self, instr: &mut Instr, origin: &Origin) {
        let declared = instr.opcode.info().operands;
        for ((operand, declared), index) in instr.operands_mut().iter_mut().zip(declared).zip(0..) {
            if let Operand::Src(value @ (Src::Int(_) | Src::Const(_) | Src::Ctx(..))) = operand
                && declared.kinds.contains(&Kind::Reg)
            {
                *value = self.load(index, *value, origin);
            }
        }
    }

    /// An immediate operand as an entry of the constant pool.
    fn pooled(&mut self, value: Src) -> Option<Src> {
        let constant = match value {
            Src::Undefined => Constant::Undefined,
            Src::Int(number) => Constant::Number(number.into()),
            _ => return None,
        };
        Some(Src::Const(self.pool.add(constant)))
    }

    /// Has `instr` take the last result from the accumulator, if it reads that result and has a form for it. When
    /// nothing else needs the register, the instruction before no longer writes it.
    fn read_accumulator(&mut self, instr: &mut Instr, form: FormId) -> Option<FormId> {
        let fresh = self.in_accumulator()?;
        for index in 0..instr.operands().len() {
            let Operand::Src(value) = instr.operands()[index] else { continue };
            if value.register() != Some(fresh) {
                continue;
            }
            let mut kinds = form.info().kinds;
            kinds[index] = Kind::Acc;
            let Some(reading_form) = instr.opcode.select(&kinds, form.info().result) else { continue };
            instr.operands_mut()[index] = Operand::Src(Src::Acc);
            if value == Src::Temp(fresh) && !instr.reads(fresh) {
                self.keep_last_result_in_accumulator();
            }
            return Some(reading_form);
        }
        None
    }

    /// Makes the instruction just before write only the accumulator, if it has a form for that.
    fn keep_last_result_in_accumulator(&mut self) {
        if let Some((previous_form, previous)) = self.chosen.last_mut()
            && let Some(to_acc) = previous.instr.opcode.select(&previous_form.info().kinds, ResultKind::Acc)
        {
            *previous_form = to_acc;
            previous.instr.dst = Dst::Acc;
        }
    }
}

fn jump_if(when: bool) -> ResultKind {
    if when { ResultKind::IfTrue } else { ResultKind::IfFalse }
}

fn loop_if(when: bool) -> ResultKind {
    if when { ResultKind::LoopIfTrue } else { ResultKind::LoopIfFalse }
}

fn kind_of(value: Src) -> Kind {
    match value {
        Src::Reg(_) | Src::Temp(_) => Kind::Reg,
        Src::Acc => Kind::Acc,
        Src::Ctx(..) => Kind::Ctx,
        Src::Int(_) => Kind::Imm,
        Src::Const(_) => Kind::Const,
        Src::Undefined => Kind::Undefined,
    }
}

/// The form that takes the operands of `instr` as they are.
fn select(instr: &Instr, result: ResultKind) -> Option<FormId> {
    let mut kinds = [Kind::Any; MAX_OPERANDS];
    for ((kind, &operand), declared) in kinds.iter_mut().zip(instr.operands()).zip(instr.opcode.info().operands) {
        *kind = match operand {
            Operand::Src(value) => kind_of(value),
            Operand::Num(number @ ..256) if declared.kinds.contains(&Kind::Exactly(number as u8)) => {
                Kind::Exactly(number as u8)
            }
            Operand::Args(Args { sources: None, .. }) => Kind::Placed,
            Operand::Args(Args { count, .. }) => Kind::Copied(count as u8),
            _ => Kind::Any,
        };
    }
    instr.opcode.select(&kinds, result)
}
