//! Linked code: one function's instructions as one engine runs them, and their rewriting.

use std::cell::{Cell, UnsafeCell};

use super::site::Ip;
use crate::bytecode::Opcode;
use crate::runtime::prelude::*;
use crate::vm::Mechanism;
use crate::vm::exec::dispatch::{self, HandlerId, Layout};
use crate::vm::tooling::FunctionTools;

/// Handlers rewrite it in place, through raw pointers. A cache starts as zeros, which must mean empty.
pub struct Linked {
    pub(super) words: Box<[UnsafeCell<u64>]>,
    /// For each word that starts an instruction, the handler that it would have alone, with no fusion.
    pub(super) handlers: Box<[Cell<HandlerId>]>,
    /// For each stored instruction, its first word, or that of the first probe before it.
    pub(super) starts: Box<[u32]>,
    /// The first words of the instructions that have a cache.
    pub(super) cached: Box<[u32]>,
    /// What the operands refer to: one for each constant, then one for each nested function; the hole where unused.
    pub(super) referents: Box<[Value]>,
    /// The index of the instruction at which a call may start if its `this` is an object, unless it is the first.
    pub(super) after_coercion: Option<u32>,
    /// Whether it has superinstructions. Code that may run only once or twice would not repay the search for them.
    pub(super) is_fused: Cell<bool>,
    pub(super) tools: Option<Box<dyn FunctionTools>>,
}

impl Linked {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.words)
            + size_of_val(&*self.handlers)
            + size_of_val(&*self.starts)
            + size_of_val(&*self.referents)
    }

    pub(super) fn ip_at(&self, word: usize) -> Ip {
        // SAFETY: callers pass the start of an instruction.
        unsafe { Ip::at(self.words[word].get() as usize) }
    }

    #[inline]
    fn word_at(&self, address: usize) -> usize {
        address.wrapping_sub(self.words.as_ptr() as usize) / size_of::<u64>()
    }

    /// Where a jump to the stored instruction `index` goes: to its first probe, if it has any.
    pub fn ip_of(&self, index: u32) -> Ip {
        self.ip_at(self.starts[index as usize] as usize)
    }

    /// The stored instruction `index` itself, past its probes. For a `Cover`, which takes no room, it is some other.
    pub fn ip_past_probes(&self, index: usize) -> Ip {
        let end = self.starts.get(index + 1).map_or(self.words.len(), |&next| next as usize);
        self.ip_at((0..end).rfind(|&word| self.starts_instruction(word)).unwrap_or(0))
    }

    #[inline]
    fn starts_instruction(&self, word: usize) -> bool {
        self.handlers[word].get() != HandlerId::NONE
    }

    #[inline]
    pub fn holds(&self, address: usize) -> bool {
        self.word_at(address) < self.words.len()
    }

    /// The index of the stored instruction that holds `address`.
    pub fn index_at(&self, address: usize) -> Option<u32> {
        let word = self.holds(address).then(|| self.word_at(address))?;
        (self.starts.partition_point(|&start| start as usize <= word) as u32).checked_sub(1)
    }

    /// Where a call starts.
    pub fn start(&self) -> Ip {
        self.ip_at(0)
    }

    /// Where a call may start if its `this` is an object.
    pub fn start_with_object(&self) -> Ip {
        self.after_coercion.map_or(self.start(), |index| self.ip_of(index))
    }

    pub fn tools(&self) -> Option<&dyn FunctionTools> {
        self.tools.as_deref()
    }

    /// Whether `address` is the start of a probe that comes before its block is counted, or counts it.
    pub fn is_at_probe(&self, address: usize) -> bool {
        if !self.holds(address) || !self.starts_instruction(self.word_at(address)) {
            return false;
        }
        let opcode = self.handlers[self.word_at(address)].get().form().info().opcode;
        matches!(opcode, Opcode::Begin | Opcode::Resumed | Opcode::Charge | Opcode::Count)
    }

    /// The handler that an instruction would have alone.
    #[inline]
    pub fn own_handler(&self, ip: Ip) -> HandlerId {
        self.handlers[self.word_at(ip.address())].get()
    }

    /// The handler that runs an instruction: its own, or a superinstruction that starts with that.
    #[inline]
    pub fn effective_handler(&self, vm: &Vm, ip: Ip) -> HandlerId {
        if self.is_fused.get() && vm.uses(Mechanism::Fusion) { self.fused_handler(ip) } else { self.own_handler(ip) }
    }

    /// Gives code that was linked without superinstructions all that it can have.
    pub fn fuse(&self, vm: &Vm) {
        if !self.is_fused.replace(true) {
            self.starts.iter().for_each(|&word| self.install_effective_handler(vm, self.ip_at(word as usize)));
        }
    }

    fn fused_handler(&self, ip: Ip) -> HandlerId {
        let own = self.own_handler(ip);
        let later_words = &self.handlers[self.word_at(ip.address()) + 1..];
        own.fused_with(later_words.iter().map(Cell::get).filter(|&handler| handler != HandlerId::NONE))
    }

    pub(super) fn install_effective_handler(&self, vm: &Vm, ip: Ip) {
        ip.install(self.effective_handler(vm, ip));
    }

    /// Gives an instruction another of its form's handlers, and chooses again the superinstructions that may cover it.
    pub fn rewrite(&self, vm: &Vm, ip: Ip, handler: HandlerId) {
        match self.tools() {
            None => self.replace_handler(vm, ip, handler, if self.is_fused.get() { dispatch::MAX_PARTS } else { 1 }),
            Some(tools) => self.rewrite_watched(vm, ip, handler, tools),
        }
    }

    #[cold]
    #[inline(never)]
    fn rewrite_watched(&self, vm: &Vm, ip: Ip, handler: HandlerId, tools: &dyn FunctionTools) {
        let affected = if tools.patches_handlers() { 1 } else { dispatch::MAX_PARTS };
        tools.around_rewrite(vm, self, ip, &|| self.replace_handler(vm, ip, handler, affected));
    }

    /// `affected` is how many instructions, from this one back, get their handlers chosen again.
    #[inline(always)]
    fn replace_handler(&self, vm: &Vm, ip: Ip, handler: HandlerId, affected: usize) {
        let word = self.word_at(ip.address());
        self.handlers[word].set(handler);
        for start in (0..word + 1).rev().filter(|&word| self.starts_instruction(word)).take(affected) {
            self.install_effective_handler(vm, self.ip_at(start));
        }
    }
}

impl Trace for Linked {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.add_external(self.bytes());
        for &value in &self.referents {
            tracer.visit(value);
        }
        for &word in &self.cached {
            let form = self.handlers[word as usize].get().form();
            let ip = self.ip_at(word as usize);
            // SAFETY: the form is this instruction's.
            unsafe { dispatch::trace_cache(form.info().opcode, ip, Layout::of(form).cache.into(), tracer) };
        }
    }
}
