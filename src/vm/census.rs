//! Counts the handlers that run, at no cost when it is off.
//!
//! Under a census every instruction is linked to `Watch`. That counts the real handler, lends the instruction its word
//! and dispatches again; the next `Watch` takes the word back.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::code::Code;
use super::dispatch::{HANDLER_COUNT, HandlerId};
use super::frame::Frame;
use super::site::Ip;
use crate::runtime::prelude::*;

pub struct Census {
    /// How often each handler was dispatched to. A generic handler that a miss jumps to is not counted.
    pub handlers: Box<[Cell<u64>]>,
    /// How often one handler ran into the next in the code.
    pub pairs: RefCell<FxHashMap<(HandlerId, HandlerId), u64>>,
    lent: Cell<Option<(Gc<Code>, Ip, HandlerId)>>,
}

impl Trace for Census {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.lent.get().map(|(code, ..)| code));
    }
}

impl Census {
    pub fn new() -> Census {
        Census { handlers: vec![Cell::new(0); HANDLER_COUNT].into(), pairs: RefCell::default(), lent: Cell::new(None) }
    }
}

#[inline(never)]
pub fn count(vm: &Vm, frame: Frame, ip: Ip) {
    let (Some(census), Some(code)) = (&vm.census, frame.callee().as_closure().map(|closure| closure.code())) else {
        return;
    };
    let Some(linked) = code.linked() else { return };
    let handler = linked.effective_handler(vm, ip);
    census.handlers[usize::from(handler.0)].update(|count| count + 1);
    if let Some((_, previous_ip, previous)) = census.lent.replace(Some((code, ip, handler))) {
        previous_ip.install(HandlerId::watch());
        if previous_ip.address() + previous.size() == ip.address() {
            *census.pairs.borrow_mut().entry((previous, handler)).or_default() += 1;
        }
    }
    ip.install(handler);
}
