//! Where the script is: the frames on the stack, and their places in the source.

use std::sync::Arc;

use super::frame::Frame;
use crate::bytecode::{Dst, Opcode, Reg, Source};
use crate::runtime::prelude::*;
use crate::vm::link::code::Code;
use crate::vm::link::linked::Linked;

/// An instruction of a function.
#[derive(Clone, Copy)]
pub struct CodeSite {
    pub code: Gc<Code>,
    /// Any address inside the linked instruction.
    address: usize,
}
trace_fields!(CodeSite { code });

impl CodeSite {
    /// The instruction of `function` that `address` is in, unless the function is native.
    pub(super) fn in_function(function: Object, address: usize) -> Option<CodeSite> {
        function.as_closure().map(|closure| CodeSite { code: closure.code(), address })
    }

    fn in_frame(frame: Frame, address: usize) -> Option<CodeSite> {
        CodeSite::in_function(frame.callee(), address)
    }

    pub fn linked(&self) -> Option<&Linked> {
        self.code.linked_at(self.address)
    }

    pub fn is_in_library(self) -> bool {
        self.code.function.source.is_library
    }

    /// The register of the function's coroutine, if it has been made by now. Every path passes the one instruction that
    /// makes it, and the register keeps it to the end.
    pub(super) fn coroutine_register(self) -> Option<Reg> {
        self.code.function.coroutine?;
        self.register_made_by(Opcode::NewCoroutine)
    }

    /// The register that the first instruction with `opcode` writes, if that comes before this one.
    pub(super) fn register_made_by(self, opcode: Opcode) -> Option<Reg> {
        let (version, index) = self.code.locate(self.address)?;
        let mut earlier = version.body.instructions().take(index as usize).map(|(_, instruction)| instruction);
        match earlier.find(|instruction| instruction.opcode == opcode)?.dst {
            Dst::Reg(register) => Some(register),
            _ => None,
        }
    }

    /// Whether the function itself has a handler for what this instruction throws.
    pub fn is_in_try(self) -> bool {
        let located = self.code.locate(self.address);
        located.is_some_and(|(version, index)| {
            version.body.try_ranges.iter().any(|it| (it.start.0..it.end.0).contains(&index))
        })
    }

    pub fn is_at_probe(self) -> bool {
        self.linked().is_some_and(|linked| linked.is_at_probe(self.address))
    }

    /// The instruction's index in its version of the body.
    pub fn instruction(self) -> Option<u32> {
        self.linked()?.index_at(self.address)
    }

    /// The byte offset in `code.function.source`.
    pub fn position(self) -> u32 {
        let position = self.code.locate(self.address).and_then(|(version, index)| version.body.position(index));
        position.unwrap_or(self.code.function.span.start)
    }

    /// The expression that the instruction calls or iterates over, on one line, unless it is long.
    fn subject_text(self) -> Option<String> {
        const LONGEST_WRITTEN: usize = 400;
        const LONGEST_SHOWN: usize = 80;
        let (version, index) = self.code.locate(self.address)?;
        let span = version.body.subject(index)?;
        let written = self.code.function.source.text.get(span.start as usize..span.end as usize)?;
        if written.len() >= LONGEST_WRITTEN {
            return None;
        }
        let shown: String = written.lines().map(str::trim).collect();
        (shown.len() <= LONGEST_SHOWN).then_some(shown)
    }

    /// The expression that the instruction takes apart, if it reads a property for a pattern. Only then does the subject
    /// come after the instruction's own position.
    pub fn destructured_text(self) -> Option<String> {
        let (version, index) = self.code.locate(self.address)?;
        version.body.subject(index).filter(|span| span.start > self.position())?;
        self.subject_text()
    }

    /// The line and column, both from 1.
    pub fn line_and_column(self) -> (u32, u32) {
        self.code.function.source.line_and_column(self.position())
    }
}

/// How a call comes to be in a stack trace.
#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    Running,
    /// It is suspended, and waits for the call before it in the trace.
    Awaiting,
    /// It is the method of `Promise` with this name, and the call before it makes its element with this index.
    Combining(&'static str, u32),
}

/// A call in progress.
#[derive(Clone, Copy)]
pub struct Activation {
    pub callee: Object,
    /// The hole in a derived constructor before `super()`.
    pub this: Value,
    pub is_constructing: bool,
    /// `None` for a native function.
    pub site: Option<CodeSite>,
    pub standing: Standing,
}
trace_fields!(Activation { callee, this });

impl Activation {
    /// Whether anyone would know it in a trace. Generated code, and native functions without names, are only plumbing.
    pub fn is_shown(&self, vm: &Vm) -> bool {
        match self.site {
            Some(site) => !site.code.function.source.is_generated(),
            None => self.callee.as_native().is_none_or(|native| !native.name(vm).is_empty()),
        }
    }
}

impl Vm {
    /// Each frame, innermost first, with its running instruction unless it is a native function's.
    pub fn frames(&self) -> impl Iterator<Item = (Frame, Option<CodeSite>)> {
        let base = self.stack.base_frame();
        let mut frame = self.frame;
        let mut address = self.ip.address();
        std::iter::from_fn(move || {
            if frame == base {
                return None;
            }
            let current = (frame, CodeSite::in_frame(frame, address));
            if frame.is_entry() {
                // SAFETY: it is an entry frame, and the walk stops before the base frame.
                let (suspended_frame, ip) = unsafe { frame.suspended() };
                address = ip.address();
                frame = suspended_frame;
            } else {
                address = frame.resume().just_before().address();
                frame = frame.caller();
            }
            Some(current)
        })
    }

    /// The instruction of the running frame, unless that is a native function's.
    pub fn running_site(&self) -> Option<CodeSite> {
        CodeSite::in_frame(self.frame, self.ip.address())
    }

    /// The calls in progress, innermost first, native functions included.
    pub fn activations(&self) -> impl Iterator<Item = Activation> {
        self.frames().map(|(frame, site)| Activation {
            callee: frame.callee(),
            this: frame.this(),
            is_constructing: frame.is_constructing(),
            site,
            standing: Standing::Running,
        })
    }

    /// The innermost instruction of script.
    pub fn current_site(&self) -> Option<CodeSite> {
        self.activations().find_map(|activation| activation.site)
    }

    /// The innermost instruction of script that is not the library's. An error is reported as thrown there.
    pub fn users_site(&self) -> Option<CodeSite> {
        let is_users = |site: &CodeSite| !site.is_in_library() && !site.code.function.source.is_generated();
        self.activations().filter_map(|activation| activation.site).find(is_users)
    }

    /// The source of the innermost function of script, as GetActiveScriptOrModule finds it.
    pub fn running_source(&self) -> Option<Arc<Source>> {
        self.current_site().map(|site| Arc::clone(&site.code.function.source))
    }

    /// The expression that the running instruction calls or iterates over, as the source has it; or else `value`.
    pub fn describe_subject(&self, value: Value) -> String {
        self.running_site().and_then(CodeSite::subject_text).unwrap_or_else(|| value.describe(self))
    }
}
