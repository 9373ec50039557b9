//! Code generation: one walk over a function's tree, which hands instructions to the assembler.
//!
//! Registers are a stack. Above the parameters come each open scope's context and variables, then the temporaries of
//! the statement at hand, and a call's window on top. An expression writes its destination only as its last act, so
//! the destination may be a variable that the expression reads, or a register that is not allocated yet.

mod annotation;
mod assign;
mod call;
mod class;
mod condition;
mod control;
mod coroutine;
mod declaration;
mod decorators;
mod dispose;
mod expression;
mod field;
mod function;
mod instrumentation;
mod literal;
mod loops;
mod pattern;
mod reference;
mod scope;
mod statement;
mod switch;
mod variable;

use std::ops::Range;
use std::sync::Arc;

use oxc_span::Span;
use rustc_hash::FxHashMap;

use self::control::Control;
use self::coroutine::Coroutine;
use super::{Instrumentation, SyntaxError};
use crate::bytecode::scopes::*;
use crate::bytecode::{
    Assembler, Body, ConstId, Constant, Dst, ErrorKind, Instr, Label, Reg, Regs, Source, Src, Text, TooLarge,
};

/// An analysed source, and how the tree at hand relates to it.
pub(super) struct Unit<'a> {
    pub source: &'a Arc<Source>,
    pub table: &'a Arc<ScopeTable>,
    /// What to add to a position in the tree, with wrapping, to get the position in the source.
    pub shift: u32,
    pub instrumentation: Option<&'a Instrumentation>,
}

/// The state of compiling one function.
struct Emitter<'a> {
    unit: &'a Unit<'a>,
    table: &'a ScopeTable,
    function: FunctionIndex,
    info: &'a FunctionInfo,
    asm: Assembler,
    strict: bool,
    scope: ScopeId,
    /// The register of the innermost context.
    context: Reg,
    /// The first free register.
    top: Reg,
    registers: FxHashMap<VariableId, Reg>,
    contexts: FxHashMap<ScopeId, Reg>,
    /// The variable that a register, or a slot that has been read in place, holds.
    tenants: FxHashMap<Src, VariableId>,
    controls: Vec<Control<'a>>,
    /// How many `try` ranges are open.
    try_depth: u32,
    coroutine: Option<Coroutine>,
    /// Where statements leave their value, while that may become the result of a script or `eval`.
    completion: Option<Reg>,
    /// The stack of resources of the innermost scope that has `using` declarations.
    resources: Option<Reg>,
    /// Where the innermost optional chain goes when it finds `null` or `undefined`.
    chain_exit: Option<Label>,
    /// The call whose result is about to be returned.
    tail_call: Option<Span>,
    /// In code that is debugged, the operand of each `Statement`.
    record: Option<Regs>,
    error: Option<SyntaxError>,
}

impl<'a> Emitter<'a> {
    fn new(unit: &'a Unit<'a>, function: FunctionIndex) -> Self {
        let info = &unit.table[function];
        Emitter {
            unit,
            table: unit.table,
            function,
            info,
            asm: Assembler::default(),
            strict: info.flags.contains(FunctionFlags::STRICT),
            scope: info.scope,
            context: Reg::CONTEXT,
            top: Reg::FIRST_ARGUMENT,
            registers: FxHashMap::default(),
            contexts: FxHashMap::default(),
            tenants: FxHashMap::default(),
            controls: Vec::new(),
            try_depth: 0,
            coroutine: None,
            completion: None,
            resources: None,
            chain_exit: None,
            tail_call: None,
            record: None,
            error: None,
        }
    }

    fn finish(self, parameter_count: usize) -> Result<Body, SyntaxError> {
        if let Some(error) = self.error {
            return Err(error);
        }
        let too_large = |reason| match reason {
            TooLarge::Frame => SyntaxError::new("The function needs too many registers", self.info.text.start),
            TooLarge::Memory => SyntaxError::out_of_memory(),
            TooLarge::Code => SyntaxError::new("The function has too many instructions", self.info.text.start),
        };
        self.asm.finish(u16::try_from(parameter_count).unwrap_or(u16::MAX)).map_err(too_large)
    }

    /// The position in the source of a position in the tree.
    fn position(&self, in_tree: u32) -> u32 {
        in_tree.wrapping_add(self.unit.shift)
    }

    fn range(&self, span: Span) -> Range<u32> {
        self.position(span.start)..self.position(span.end)
    }

    /// Attributes the instructions that follow to a position in the tree.
    fn at(&mut self, in_tree: u32) {
        self.asm.set_position(self.position(in_tree));
    }

    /// Attributes the instructions that follow to the operator or bracket after `span`.
    fn after(&mut self, span: Span) {
        let end = self.position(span.end);
        let rest = self.unit.source.text.as_bytes().get(end as usize..).unwrap_or_default();
        self.asm.set_position(end + (rest.len() - rest.trim_ascii_start().len()) as u32);
    }

    fn emit(&mut self, instr: Instr) {
        self.asm.emit(instr);
    }

    /// Emits the instruction that `make` builds to write `dst`, and returns its result.
    fn produce(&mut self, dst: Reg, make: impl FnOnce(Reg) -> Instr) -> Src {
        self.emit(make(dst));
        self.result_in(dst)
    }

    /// The operand for a result that has just been left in `register`, and that will be used once.
    fn result_in(&self, register: Reg) -> Src {
        if self.is_variable(register) { Src::Reg(register) } else { Src::Temp(register) }
    }

    fn is_variable(&self, register: Reg) -> bool {
        register < self.top && self.tenants.contains_key(&Src::Reg(register))
    }

    /// Allocates every register up to `register`. Past the limit, the assembler will refuse the body.
    fn reserve(&mut self, register: Reg) {
        self.top = self.top.max(register.plus(1).min(Reg(Reg::MAX_FRAME_SIZE as u16)));
    }

    fn temporary(&mut self) -> Reg {
        let register = self.top;
        self.reserve(register);
        register
    }

    /// A register in which to build the value for `dst` in several steps: `dst` itself, unless script could tell.
    /// It must be asked for before any other temporary, since that might be `dst`.
    fn workspace(&mut self, dst: Reg) -> Reg {
        if self.is_variable(dst) {
            return self.temporary();
        }
        self.reserve(dst);
        dst
    }

    /// Frees the registers that `emit` allocates.
    fn with_temporaries<T>(&mut self, emit: impl FnOnce(&mut Self) -> T) -> T {
        let top = self.top;
        let result = emit(self);
        self.top = top;
        result
    }

    fn copy_to_temporary(&mut self, value: Src) -> Reg {
        let register = self.temporary();
        self.asm.copy(register, value);
        register
    }

    /// `value` in a register, for more than one use.
    fn in_register(&mut self, value: Src) -> Reg {
        value.register().unwrap_or_else(|| self.copy_to_temporary(value))
    }

    fn name(&mut self, name: &str) -> ConstId {
        self.asm.name(name)
    }

    fn string(&mut self, text: impl Into<Text>) -> ConstId {
        self.asm.constant(Constant::String(text.into()))
    }

    fn hole(&mut self) -> Src {
        self.asm.value(Constant::Hole)
    }

    fn throw_error(&mut self, kind: ErrorKind, message: &str) {
        let message = self.string(message);
        self.emit(Instr::throw_error(kind as u32, message));
    }

    /// Emits `body`, and before it the jump past it that `skip` builds.
    fn unless(&mut self, skip: impl FnOnce(Label) -> Instr, body: impl FnOnce(&mut Self)) {
        let end = self.asm.label();
        self.emit(skip(end));
        body(self);
        self.asm.bind(end);
    }

    /// Ends one of two alternatives, and emits the other, which starts at `label`.
    fn otherwise(&mut self, label: Label, alternative: impl FnOnce(&mut Self)) {
        self.unless(Instr::jump, |this| {
            this.asm.bind(label);
            alternative(this);
        });
    }
}

fn if_true(target: Label) -> Dst {
    Dst::Branch { when: true, target }
}

fn if_false(target: Label) -> Dst {
    Dst::Branch { when: false, target }
}
