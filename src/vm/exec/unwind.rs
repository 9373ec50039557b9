//! Finding where an exception is caught.

use super::dispatch::Halt;
use crate::runtime::prelude::*;
use crate::vm::link::site::{Flow, Transfer};
use crate::vm::tooling::Event;

impl Vm {
    /// Drops frames up to the innermost `try`, or else up to the entry frame, whose run loop then ends.
    pub(super) fn find_handler(&mut self, _: Thrown) -> Transfer {
        self.notify_tools(Event::Thrown);
        let handler = self.innermost_handler();
        let is_caught = handler.ip != self.exit;
        // SAFETY: one slot up is still inside the handler's frame.
        let first_dropped = if is_caught { unsafe { handler.frame.above(1) } } else { handler.frame };
        self.notify_tools(Event::Unwinding { handler, first_dropped });
        handler
    }

    fn innermost_handler(&self) -> Transfer {
        let is_catchable = self.termination().is_none();
        let mut frame = self.frame;
        let mut ip = self.ip;
        loop {
            if is_catchable
                && let Some(closure) = frame.callee().as_closure()
                && let Some(handler) = closure.code().handler_for(ip)
            {
                return Transfer::to(handler, frame);
            }
            if frame.is_entry() {
                return Transfer::new(self.exit, frame, Halt::THROWN);
            }
            ip = frame.resume().just_before();
            frame = frame.caller();
        }
    }

    #[cold]
    #[inline(never)]
    pub(in crate::vm) fn unwind(&mut self, thrown: Thrown) -> Flow {
        let handler = self.find_handler(thrown);
        self.go(handler)
    }

    /// Leaves the running frame, so that what is thrown next is thrown from its call site.
    pub(super) fn abandon_frame(&mut self) {
        if self.frame.is_entry() {
            self.ip = self.exit;
        } else {
            self.ip = self.frame.resume().just_before();
            self.frame = self.frame.caller();
        }
    }
}
