//! The interrupt poll: one comparison of the native stack pointer with a limit.
//!
//! To interrupt, a requester sets its bit and then raises the limit above every address. The same comparison catches
//! a build whose handlers call one another where they should jump: the stack reaches the limit, the handlers return
//! to the run loop, and it starts again from where they stopped.

use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicU32, AtomicUsize};

use super::dispatch::Accumulator;
use crate::platform::processor::stack_pointer;
use crate::runtime::error::JsResult;
use crate::vm::Vm;
use crate::vm::tooling::Event;

bitflags::bitflags! {
    #[derive(Clone, Copy)]
    pub struct Request: u32 {
        const COLLECT = 1;
        /// Stays set until the outermost entry returns.
        const TERMINATE = 2;
        /// Stays set under `--gc-stress`, so that every poll is serviced.
        const STRESS = 4;
        /// Stays set under an instruction limit, so that the polls of built-ins are charged. Handlers ignore it.
        const METER = 8;
        const SAMPLE = 16;
        /// For the debugger.
        const PAUSE = 32;
    }
}

/// Why the script is being stopped. It cannot catch this, nor run `finally` blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Termination {
    Interrupted,
    Memory,
    Instructions,
    /// The script has asked to end the process, and a tool has yet to report.
    #[cfg(feature = "node")]
    Exit,
}

/// How far the native stack may grow below a run loop before its handlers are sent back to it.
const POLL_MARGIN: usize = 64 << 10;

/// The words that other threads write. They lie outside the `Vm`.
#[derive(Default)]
#[repr(C)]
pub struct Interrupts {
    limit: AtomicUsize,
    pending: AtomicU32,
}

impl Interrupts {
    pub fn request(&self, request: Request) {
        self.pending.fetch_or(request.bits(), SeqCst);
        self.limit.store(usize::MAX, SeqCst);
    }

    #[inline(always)]
    fn pending(&self) -> Request {
        Request::from_bits_retain(self.pending.load(Relaxed))
    }

    pub fn is_pending(&self, request: Request) -> bool {
        self.pending().contains(request)
    }

    pub fn withdraw(&self, request: Request) {
        self.pending.fetch_and(!request.bits(), SeqCst);
    }

    /// Writes the limit, and then reads the bits again, so that no request is lost.
    fn rearm(&self, limit: usize) {
        self.limit.store(limit, SeqCst);
        if self.pending.load(SeqCst) & !Request::METER.bits() != 0 {
            self.limit.store(usize::MAX, SeqCst);
        }
    }
}

/// The engine's own side of the poll.
pub struct Polling {
    /// The accumulator, while the run loop services an interrupt.
    pub(in crate::vm) accumulator: Accumulator,
    /// What the poll compares with when no interrupt is pending.
    pub(super) limit: usize,
    interrupts: *const Interrupts,
}

impl Polling {
    /// # Safety
    /// `interrupts` must outlive the result.
    pub unsafe fn new(interrupts: *const Interrupts) -> Polling {
        Polling { accumulator: Accumulator::DEAD, limit: 0, interrupts }
    }
}

impl Vm {
    #[inline(always)]
    pub fn interrupts(&self) -> &Interrupts {
        // SAFETY: they outlive the engine.
        unsafe { &*self.polling.interrupts }
    }

    /// The poll for a loop in a built-in that script can make long. It may collect, and fails on a termination.
    #[inline(always)]
    pub fn poll(&mut self) -> JsResult<()> {
        if self.interrupts().pending().is_empty() { Ok(()) } else { self.poll_slowly() }
    }

    #[cold]
    fn poll_slowly(&mut self) -> JsResult<()> {
        self.charge(1)?;
        if self.interrupts().is_pending(Request::SAMPLE) {
            self.notify_tools(Event::SampleInNativeCode);
        }
        if self.interrupts().pending().difference(Request::METER).is_empty() { Ok(()) } else { self.service() }
    }

    /// For a loop that cannot poll, as it borrows the engine: whether it should stop, and then poll.
    pub fn is_terminating(&self) -> bool {
        self.interrupts().pending().contains(Request::TERMINATE)
    }

    /// Does what has been requested, but for sampling, and arms the poll again.
    #[cold]
    pub(super) fn service(&mut self) -> JsResult<()> {
        let pending = self.interrupts().pending();
        self.interrupts().withdraw(Request::COLLECT);
        if pending.contains(Request::COLLECT) {
            self.collect_as_due();
        } else if pending.contains(Request::STRESS) {
            self.collect_for_stress();
        }
        if pending.contains(Request::PAUSE) {
            self.interrupts().withdraw(Request::PAUSE);
            self.notify_tools(Event::PauseRequested);
        }
        self.interrupts().rearm(self.polling.limit);
        if self.is_terminating() { Err(self.terminate(Termination::Interrupted)) } else { Ok(()) }
    }

    /// Moves the limit to below the caller's frame, and gives the old one for [`Vm::restore_poll_limit`].
    pub(in crate::vm) fn lower_poll_limit(&mut self) -> usize {
        let old = self.polling.limit;
        self.restore_poll_limit(stack_pointer().saturating_sub(POLL_MARGIN));
        old
    }

    pub(in crate::vm) fn restore_poll_limit(&mut self, limit: usize) {
        self.polling.limit = limit;
        self.interrupts().rearm(limit);
    }
}
