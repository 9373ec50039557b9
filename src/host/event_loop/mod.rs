//! Which callback comes next. Each round has node's phases: the timers that are due, the input and output that is
//! ready, and the immediates. What a phase queues for itself waits for the next round.
//!
//! Callbacks run one at a time, so the caller can run jobs between them. It also does the sleeping.

#[cfg(not(feature = "node"))]
#[path = "without_node.rs"]
mod outside;
#[cfg(feature = "node")]
pub(super) mod outside;

use std::cell::RefMut;
use std::time::Instant;

use self::outside::Outside;
pub use self::outside::{Watcher, next_look, offer_rejection, offer_thrown_value, watch};
use super::Host;
use super::timers::Timers;
use crate::runtime::prelude::*;

/// A call that the event loop is about to make.
pub(super) struct Callback {
    pub function: Object,
    pub this: Value,
    pub arguments: List,
    /// The async context in which it was asked for.
    pub context: Option<Object>,
}

#[derive(Clone, Copy, Default)]
enum Phase {
    #[default]
    BetweenRounds,
    /// With the time at which the round began.
    Timers(Instant),
    Outside,
    /// With the number of the last immediate that belongs to this round.
    Immediates(u64),
}

#[derive(Default)]
pub struct EventLoop {
    phase: Phase,
    pub(super) timers: Timers,
    outside: Outside,
}

impl EventLoop {
    /// The result must be dropped before any script runs.
    pub(super) fn of(vm: &Vm) -> Option<RefMut<'_, EventLoop>> {
        Some(Host::of(vm)?.event_loop.as_ref()?.borrow_mut())
    }

    /// The next callback of this round, or else the first of a new one.
    fn take_next(&mut self, vm: &Vm) -> Option<Callback> {
        self.take_from_round(vm).or_else(|| {
            self.phase = Phase::Timers(Instant::now());
            self.take_from_round(vm)
        })
    }

    fn take_from_round(&mut self, vm: &Vm) -> Option<Callback> {
        loop {
            let callback = match self.phase {
                Phase::BetweenRounds => return None,
                Phase::Timers(start) => self.timers.take_due(vm, start),
                Phase::Outside => self.outside.take_ready(vm),
                Phase::Immediates(last_id) => self.timers.take_immediate(vm, last_id),
            };
            if callback.is_some() {
                return callback;
            }
            self.phase = match self.phase {
                Phase::Timers(_) => {
                    self.outside.find_ready();
                    Phase::Outside
                }
                Phase::Outside => Phase::Immediates(self.timers.last_id()),
                Phase::Immediates(_) | Phase::BetweenRounds => Phase::BetweenRounds,
            };
        }
    }
}

/// Whether any callback is pending that the program must not end without.
pub fn keeps_running(vm: &Vm) -> bool {
    EventLoop::of(vm).is_some_and(|event_loop| event_loop.outside.keeps_running() || event_loop.timers.keep_running(vm))
}

/// When the next timer is due.
pub fn next_deadline(vm: &Vm) -> Option<Instant> {
    EventLoop::of(vm)?.timers.next_deadline()
}

/// Runs the next callback that is ready, and says whether there was one.
pub fn run_next(vm: &mut Vm) -> JsResult<bool> {
    let next = EventLoop::of(vm).and_then(|mut event_loop| event_loop.take_next(vm));
    let Some(callback) = next else { return Ok(false) };
    vm.jobs.context.set(callback.context);
    callback.function.call_with(vm, callback.this, callback.arguments)?;
    vm.jobs.context.set(None);
    Ok(true)
}

/// Offers the pending exception, which no script has caught, to the listeners on `process`. It is thrown on unless they
/// take it.
pub fn offer_exception(vm: &mut Vm, thrown: Thrown) -> JsResult<()> {
    let saved = vm.save_exception();
    let exception = vm.catch(thrown)?;
    if offer_thrown_value(vm, exception)? {
        return Ok(());
    }
    vm.restore_exception(saved);
    Err(Thrown::pending())
}

/// Forgets every callback, so that a script that has been stopped does not go on later.
pub fn clear(vm: &Vm) {
    if let Some(mut event_loop) = EventLoop::of(vm) {
        event_loop.phase = Phase::BetweenRounds;
        event_loop.timers.clear();
        event_loop.outside = Outside::default();
    }
}
