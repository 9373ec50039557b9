//! Entering the engine, and the native stack that it then runs on: how deep it may go, and what the collector scans.
//!
//! An entry's *span* is the stack from that entry down. Usually there is one, and a host function that calls back in
//! merely extends it. But the embedder may switch stacks in between, so a call from any other stack starts a span of
//! its own. Where the system does not know the bounds of a stack, the engine moves to one that it has made.

use std::cell::Cell;
use std::ops::Range;

use crate::platform::processor::{stack_pointer, with_registers_saved};
use crate::platform::side_stack::SideStack;
use crate::platform::thread_stack;
use crate::runtime::prelude::*;
use crate::vm::tooling::Event;

/// What is left below the limit: for the poll's margin, the deepest built-in, and the making of the `RangeError`.
const MARGIN: usize = if cfg!(debug_assertions) { 384 << 10 } else { 160 << 10 };
/// Recursion through native code stops here even on a bigger stack, so that runaway recursion ends soon.
const MOST_BYTES: usize = 16 << 20;
/// Recursion that switches stacks stops at this many.
const MOST_SPANS: usize = 256;
const OWN_STACK_SIZE: usize = 2 << 20;

thread_local! {
    /// The last stack that an engine on this thread made, so that the next entry costs no system call.
    static SPARE_STACK: Cell<Option<SideStack>> = const { Cell::new(None) };
}

#[derive(Default)]
pub struct NativeStack {
    /// The innermost span. It is all zeros while the engine is idle.
    current: Span,
    /// The parts of the outer spans that hold the engine's frames.
    outer: Vec<Range<usize>>,
}

#[derive(Clone, Copy, Default)]
struct Span {
    /// Native code must not recurse below this address.
    limit: usize,
    /// The lowest address of the stack.
    bottom: usize,
    /// The stack pointer at the entry.
    top: usize,
    /// Where the engine's frames end, while it has called the embedder.
    exit: usize,
}

impl NativeStack {
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        stack_pointer() >= self.current.limit
    }

    /// What a collection must scan, if its own callers' frames start at `innermost`.
    pub fn spans(&self, innermost: usize) -> impl Iterator<Item = Range<usize>> {
        let current = (self.current.top != 0).then_some(innermost..self.current.top);
        current.into_iter().chain(self.outer.iter().cloned())
    }
}

impl Vm {
    /// Call this in every Rust recursion that script can drive. Too deep is a `RangeError`.
    #[inline(always)]
    pub fn check_stack(&self) -> JsResult<()> {
        if self.native_stack.has_room() { Ok(()) } else { Err(self.stack_overflow()) }
    }

    /// Enters an idle engine. Everything that may run script or collect happens inside this, and a value that is kept
    /// outside `work` needs a [`Root`](crate::vm::Root). When it returns, a termination is over, and the engine can be used
    /// again. It gives `None`, and runs nothing, if the system has too little memory left.
    pub fn enter<T>(&mut self, work: impl FnOnce(&mut Vm) -> T) -> Option<T> {
        if !self.has_memory_to_start() {
            return None;
        }
        self.notify_tools(Event::Entered);
        let result = self.in_new_span(work);
        self.end_termination();
        result
    }

    /// Notes where the engine's frames end, for as long as `work` runs the embedder's code.
    #[inline]
    pub(in crate::vm) fn suspend_span<T>(&mut self, work: impl FnOnce(&mut Vm) -> T) -> T {
        with_registers_saved(|exit| {
            let outer_exit = std::mem::replace(&mut self.native_stack.current.exit, exit);
            let result = work(self);
            self.native_stack.current.exit = outer_exit;
            result
        })
    }

    /// Comes back from the embedder's code, on whatever stack that is on now. As with [`Vm::enter`], a value that is
    /// kept outside `work` needs a root. It gives `None`, and stops the script, if there is no stack to be had.
    #[inline]
    pub fn reenter<T>(&mut self, work: impl FnOnce(&mut Vm) -> T) -> Option<T> {
        let span = self.native_stack.current;
        if (span.bottom..=span.top).contains(&stack_pointer()) {
            return Some(work(self));
        }
        self.native_stack.outer.push(span.exit..span.top);
        let result = self.in_new_span(work);
        self.native_stack.outer.pop();
        if result.is_none() {
            self.out_of_memory();
        }
        result
    }

    fn in_new_span<T>(&mut self, work: impl FnOnce(&mut Vm) -> T) -> Option<T> {
        let mut work = Some(work);
        let mut result = None;
        self.run_on_known_stack(&mut |vm| result = work.take().map(|work| work(vm)));
        result
    }

    /// Does not call `work` if it needs a stack of the engine's own, and the system refuses one.
    #[inline(never)]
    fn run_on_known_stack(&mut self, work: &mut dyn FnMut(&mut Vm)) {
        if let Some(bounds) = thread_stack::containing(stack_pointer()) {
            return self.run_in_span(bounds.start, work);
        }
        let spare = SPARE_STACK.try_with(Cell::take).ok().flatten();
        let Some(mut stack) = spare.or_else(|| SideStack::new(OWN_STACK_SIZE)) else { return };
        let bottom = stack.addresses().start;
        corosensei::on_stack(&mut stack, || self.run_in_span(bottom, work));
        // A thread that is exiting keeps nothing.
        _ = SPARE_STACK.try_with(|spare| spare.set(Some(stack)));
    }

    /// The work is opaque to the compiler, so all of its frames lie below this one.
    #[inline(never)]
    fn run_in_span(&mut self, bottom: usize, work: &mut dyn FnMut(&mut Vm)) {
        let top = stack_pointer();
        let room = top - bottom;
        let usable = match self.native_stack.outer.len() {
            MOST_SPANS.. => 0,
            _ => room.saturating_sub(MARGIN).max(room / 4).min(MOST_BYTES),
        };
        let span = Span { limit: top - usable, bottom, top, exit: top };
        let outer_span = std::mem::replace(&mut self.native_stack.current, span);
        let outer_poll_limit = self.lower_poll_limit();
        std::hint::black_box(work)(self);
        if outer_span.top != 0 {
            self.restore_poll_limit(outer_poll_limit);
        }
        self.native_stack.current = outer_span;
    }
}
