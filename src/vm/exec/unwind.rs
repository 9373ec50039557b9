//! Finding where an exception is caught.

use super::dispatch::Halt;
use crate::runtime::prelude::*;
use crate::vm::link::site::{Flow, Transfer};

impl Vm {
    /// Drops frames up to the innermost `try`, or else up to the entry frame, whose run loop then ends.
    pub(super) fn find_handler(&mut self, _: Thrown) -> Transfer {
        if self.options.observed {
            self.observe_throw();
        }
        let handler = self.innermost_handler();
        if self.census.is_some() {
            self.count_skipped(handler);
        }
        if self.options.observed {
            self.observe_unwinding(handler);
        }
        handler
    }

    fn innermost_handler(&self) -> Transfer {
        let (mut frame, mut ip) = (self.frame, self.ip);
        let catchable = self.termination.get().is_none();
        loop {
            let closure = frame.callee().as_closure().filter(|_| catchable);
            if let Some(handler) = closure.and_then(|closure| closure.code().handler_for(ip)) {
                return Transfer::to(handler, frame);
            }
            if frame.is_entry() {
                return Transfer::new(self.exit, frame, Halt::THROWN);
            }
            (frame, ip) = (frame.caller(), frame.resume().just_before());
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
        (self.frame, self.ip) = match self.frame.is_entry() {
            true => (self.frame, self.exit),
            false => (self.frame.caller(), self.frame.resume().just_before()),
        };
    }
}
