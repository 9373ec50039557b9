//! Stored code as text.
//!
//! `r7` is a register, `r7[2]` a slot of the context in it, `k3` a constant, `f0` a nested function and `@12` an
//! instruction. `r9(r5, r6)` is an argument window at `r9` with the registers from which the call fills it. `.int`
//! after an opcode says that its operands are proved to be int32s.

use std::fmt::{self, Display, Formatter};

use super::meta::Role;
use super::{Args, Body, Constant, Dst, Function, Instr, Label, Operand, Reg, Regs, Src, Text};

/// A listing of `body`, without the functions nested in it.
pub fn disassemble(function: &Function, body: &Body) -> String {
    let lines = body.instructions().enumerate();
    let lines = lines.map(|(index, (_, instr))| format!("{index:5}  {}\n", spelled(&instr, &body.constants)));
    let ranges = body.try_ranges.iter().map(|it| format!("  try {}..{} -> {}\n", it.start, it.end, it.handler));
    std::iter::once(heading(function, body) + "\n").chain(lines).chain(ranges).collect()
}

/// The first line of a listing.
pub fn heading(function: &Function, body: &Body) -> String {
    let coroutine = function.coroutine.map(|kind| format!(", {kind:?}")).unwrap_or_default();
    let (name, kind, strict) = (Quoted(&function.name), function.kind, if function.strict { ", strict" } else { "" });
    format!(
        "function {name}: {kind:?}{coroutine}{strict}, parameters {}, frame {}",
        body.parameter_count, body.frame_size
    )
}

/// `instr`, with the values of its constants.
pub fn spelled(instr: &Instr, constants: &[Constant]) -> impl Display {
    fmt::from_fn(move |out| write_instr(out, instr, constants))
}

impl Display for Instr {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write_instr(out, self, &[])
    }
}

/// Writes `instr`, spelling out those of its constants that are among `constants`.
fn write_instr(out: &mut Formatter, instr: &Instr, constants: &[Constant]) -> fmt::Result {
    match instr.dst {
        Dst::Reg(register) => write!(out, "{register} = ")?,
        Dst::Acc => write!(out, "acc = ")?,
        Dst::None | Dst::Branch { .. } => {}
    }
    write!(out, "{:?}{}", instr.opcode, if instr.proved { ".int" } else { "" })?;
    let mut separator = " ";
    for (&operand, declared) in instr.operands().iter().zip(instr.opcode.info().operands) {
        if declared.role == Role::Flag && operand == Operand::Num(0) {
            continue;
        }
        out.write_str(std::mem::replace(&mut separator, ", "))?;
        match operand {
            Operand::Src(Src::Const(id)) | Operand::Const(id) => match constants.get(id.0 as usize) {
                Some(constant) => constant.fmt(out),
                None => write!(out, "k{}", id.0),
            },
            Operand::Src(Src::Reg(register) | Src::Temp(register)) => register.fmt(out),
            Operand::Src(Src::Acc) => out.write_str("acc"),
            Operand::Src(Src::Ctx(context, slot)) => write!(out, "{context}[{slot}]"),
            Operand::Src(Src::Int(number)) => number.fmt(out),
            Operand::Src(Src::Undefined) => out.write_str("undefined"),
            Operand::Num(_) if declared.role == Role::Flag => out.write_str(declared.name),
            Operand::Num(number) => write!(out, "{}={}", declared.name, number as i32),
            Operand::Function(id) => write!(out, "f{}", id.0),
            Operand::Target(label) => label.fmt(out),
            Operand::Regs(Regs { count: 0, .. }) => out.write_str("[]"),
            Operand::Regs(Regs { first, count }) => write!(out, "[{first}; {count}]"),
            Operand::Args(Args { base, count, sources: None }) => write!(out, "{base}({count} in place)"),
            Operand::Args(Args { base, count, sources: Some(sources) }) => {
                write!(out, "{base}({})", joined(sources.iter().take(count.into())))
            }
        }?;
    }
    match instr.dst {
        Dst::Branch { when, target } => write!(out, " if {when} -> {target}"),
        _ => Ok(()),
    }
}

fn joined(items: impl Iterator<Item = impl Display>) -> String {
    items.map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl Display for Reg {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match *self {
            Reg::CONTEXT => out.write_str("context"),
            Reg::CALLEE => out.write_str("callee"),
            Reg::THIS => out.write_str("this"),
            Reg(number) => write!(out, "r{number}"),
        }
    }
}

impl Display for Label {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "@{}", self.0)
    }
}

struct Quoted<'a>(&'a Text);

impl Display for Quoted<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{:?}", self.0.to_string())
    }
}

impl Display for Constant {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Constant::Undefined => out.write_str("undefined"),
            Constant::Null => out.write_str("null"),
            Constant::Bool(value) => value.fmt(out),
            Constant::Hole => out.write_str("hole"),
            Constant::Number(number) => write!(out, "{number:?}"),
            Constant::String(text) => Quoted(text).fmt(out),
            Constant::BigInt(number) => write!(out, "{number}n"),
            Constant::Values(values) => write!(out, "[{}]", joined(values.iter())),
            Constant::Template(strings) => {
                write!(out, "template({})", joined(strings.iter().map(|(_, raw)| Quoted(raw))))
            }
            Constant::Slots(slots) => {
                let slots = slots.iter().map(|slot| slot.map_or("none".into(), |slot| slot.to_string()));
                write!(out, "slots({})", joined(slots))
            }
            Constant::Declarations(all) => {
                let groups = [
                    ("var", &all.vars),
                    ("function", &all.functions),
                    ("block function", &all.block_functions),
                    ("let", &all.lets),
                    ("const", &all.consts),
                ];
                let each =
                    groups.iter().flat_map(|(kind, names)| names.iter().map(move |name| format!("{kind} {name}")));
                write!(out, "{{{}}}", joined(each))
            }
            Constant::Check(check) => check.fmt(out),
            Constant::Scope(place) => write!(out, "scope({})", place.scope.0),
        }
    }
}
