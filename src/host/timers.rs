//! `setTimeout` and its relatives.
//!
//! Timers fire one at a time, in order of deadline and then of creation, so the caller can run jobs between them.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use super::Host;
use crate::runtime::prelude::*;
use crate::vm::Root;

pub(super) static GLOBALS: &[(&str, &Builtin)] = &[
    ("setTimeout", &SET_TIMEOUT),
    ("setInterval", &SET_INTERVAL),
    ("setImmediate", &SET_IMMEDIATE),
    ("clearTimeout", &CLEAR),
    ("clearInterval", &CLEAR),
    ("clearImmediate", &CLEAR_IMMEDIATE),
    ("queueMicrotask", &QUEUE_MICROTASK),
];

/// `native/timers`
#[cfg(feature = "web")]
pub(super) static MODULE: Builtin = Builtin::object().with(&[
    Member::link("setTimeout", &SET_TIMEOUT),
    Member::link("setInterval", &SET_INTERVAL),
    Member::link("setImmediate", &SET_IMMEDIATE),
    Member::link("clearTimeout", &CLEAR),
    Member::link("clearInterval", &CLEAR),
    Member::link("clearImmediate", &CLEAR_IMMEDIATE),
    Member::link("queueMicrotask", &QUEUE_MICROTASK),
]);

static SET_TIMEOUT: Builtin = Builtin::function("setTimeout", 2, |vm, call| {
    let delay = delay(vm, call.arg(1))?;
    start(vm, call.arg(0), call.args_from(2), delay, None)
});

static SET_INTERVAL: Builtin = Builtin::function("setInterval", 2, |vm, call| {
    let delay = delay(vm, call.arg(1))?;
    start(vm, call.arg(0), call.args_from(2), delay, Some(delay))
});

static SET_IMMEDIATE: Builtin =
    Builtin::function("setImmediate", 1, |vm, call| start(vm, call.arg(0), call.args_from(1), Duration::ZERO, None));

static CLEAR: Builtin = Builtin::function("clearTimeout", 1, |vm, call| clear(vm, call.arg(0), TimerKind::Timeout));

static CLEAR_IMMEDIATE: Builtin =
    Builtin::function("clearImmediate", 1, |vm, call| clear(vm, call.arg(0), TimerKind::Immediate));

static QUEUE_MICROTASK: Builtin = Builtin::function("queueMicrotask", 1, |vm, call| {
    vm.reserve_job()?;
    vm.jobs.push_call(call.arg(0).require_callable(vm)?);
    Ok(Value::UNDEFINED)
});

static HANDLE: Builtin = Builtin::object().with(&[
    Member::method("ref", 0, |vm, call| set_hold(vm, call, Hold::KeepsRunning)),
    Member::method("unref", 0, |vm, call| set_hold(vm, call, Hold::LetsEnd)),
    Member::method("hasRef", 0, |vm, call| Ok((handle(vm, call)?.hold.get() == Hold::KeepsRunning).into())),
    Member::method("@@toPrimitive", 1, |vm, call| Ok(Value::number(handle(vm, call)?.id as f64))),
    Member::tag("Timeout"),
]);

/// What a pending timer means for the event loop.
#[derive(Clone, Copy, PartialEq)]
enum Hold {
    KeepsRunning,
    LetsEnd,
}

/// What made a timer. Each kind has its own function to clear it.
#[derive(Clone, Copy, PartialEq)]
enum TimerKind {
    /// `setTimeout` or `setInterval`.
    Timeout,
    Immediate,
}

/// What `setTimeout` gives. It converts to the timer's number.
struct Handle {
    id: u64,
    kind: TimerKind,
    callback: Object,
    arguments: List,
    hold: Cell<Hold>,
}

impl Trace for Handle {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.callback);
        tracer.visit(self.arguments);
        // A timer also has two entries in `Timers`. They count double, since the trees' nodes may be half empty.
        tracer.add_external(2 * size_of::<(u64, Timer, Instant, u64)>());
    }
}

impl Payload for Handle {}

struct Timer {
    handle: Root,
    deadline: Instant,
    period: Option<Duration>,
}

#[derive(Default)]
pub struct Timers {
    last_id: u64,
    /// The timers that have yet to fire, by their numbers.
    pending: BTreeMap<u64, Timer>,
    /// The deadline and the number of each pending timer, in the order of firing.
    queue: BTreeSet<(Instant, u64)>,
}

impl Timers {
    fn of(vm: &Vm) -> Option<&RefCell<Timers>> {
        Host::of(vm)?.timers.as_ref()
    }

    fn insert(&mut self, id: u64, timer: Timer) {
        self.queue.insert((timer.deadline, id));
        self.pending.insert(id, timer);
    }

    fn remove(&mut self, id: u64) -> Option<Timer> {
        let timer = self.pending.remove(&id)?;
        self.queue.remove(&(timer.deadline, id));
        Some(timer)
    }

    /// The handle of the first timer, if it is due. An interval is set again.
    fn take_due(&mut self, vm: &Vm) -> Option<Value> {
        let now = Instant::now();
        let &(deadline, id) = self.queue.first()?;
        if deadline > now {
            return None;
        }
        let timer = self.remove(id)?;
        let handle = timer.handle.get(vm);
        if let Some(period) = timer.period {
            self.insert(id, Timer { deadline: now + period, ..timer });
        }
        handle
    }

    /// Whether any pending timer keeps the event loop running.
    fn keep_running(&self, vm: &Vm) -> bool {
        let mut handles = self.pending.values().filter_map(|timer| timer.handle.get(vm)?.with_payload::<Handle>());
        handles.any(|(_, handle)| handle.hold.get() == Hold::KeepsRunning)
    }
}

fn handle(vm: &Vm, call: Call) -> JsResult<Interior<Handle>> {
    call.receiver(vm, "A method of Timeout").map(|(_, handle)| handle)
}

fn set_hold(vm: &Vm, call: Call, hold: Hold) -> JsResult<Value> {
    handle(vm, call)?.hold.set(hold);
    Ok(call.this())
}

/// A delay that is out of range is one millisecond.
fn delay(vm: &mut Vm, milliseconds: Value) -> JsResult<Duration> {
    let milliseconds = milliseconds.to_number(vm)?;
    Ok(Duration::from_millis(if (1.0..=i32::MAX.into()).contains(&milliseconds) { milliseconds as u64 } else { 1 }))
}

fn start(vm: &Vm, callback: Value, arguments: &[Value], delay: Duration, period: Option<Duration>) -> JsResult<Value> {
    let callback = callback.require_callable(vm)?;
    let arguments = List::from_iter(vm, arguments.iter().copied());
    let Some(mut timers) = Timers::of(vm).map(RefCell::borrow_mut) else { return Ok(Value::UNDEFINED) };
    timers.last_id += 1;
    // Only an immediate has no delay, since any other timer waits for a millisecond at least.
    let kind = if delay.is_zero() { TimerKind::Immediate } else { TimerKind::Timeout };
    let id = timers.last_id;
    let handle = Handle { id, kind, callback, arguments, hold: Cell::new(Hold::KeepsRunning) };
    let handle = Object::with_payload(vm, Some(vm.intrinsic(&HANDLE)), handle);
    timers.insert(id, Timer { handle: vm.root(handle.into()), deadline: Instant::now() + delay, period });
    Ok(handle.into())
}

/// Stops the timer that `timer` is the handle or the number of. The number may be given as a string.
fn clear(vm: &mut Vm, timer: Value, kind: TimerKind) -> JsResult<Value> {
    let id = match timer.with_payload::<Handle>() {
        Some((_, handle)) => Some(handle.id),
        None if timer.is_number() || timer.is_string() => super::text(vm, timer)?.parse().ok(),
        None => None,
    };
    if let Some(id) = id
        && let Some(mut timers) = Timers::of(vm).map(RefCell::borrow_mut)
    {
        let pending = timers.pending.get(&id).and_then(|timer| timer.handle.get(vm)?.with_payload::<Handle>());
        if pending.is_some_and(|(_, handle)| handle.kind == kind) {
            timers.remove(id);
        }
    }
    Ok(Value::UNDEFINED)
}

/// When the next timer is due, unless no timer is left that keeps the loop running.
pub fn next_deadline(vm: &Vm) -> Option<Instant> {
    let timers = Timers::of(vm)?.borrow();
    let &(deadline, _) = timers.queue.first()?;
    timers.keep_running(vm).then_some(deadline)
}

/// Calls the first timer if it is due, and says whether it was.
pub fn fire(vm: &mut Vm) -> JsResult<bool> {
    let due = Timers::of(vm).and_then(|timers| timers.borrow_mut().take_due(vm));
    let Some((object, handle)) = due.and_then(Value::with_payload::<Handle>) else { return Ok(false) };
    handle.callback.call_with(vm, object.into(), handle.arguments)?;
    Ok(true)
}

/// Forgets every timer, so that a script that has been stopped does not go on later.
pub fn clear_all(vm: &Vm) {
    if let Some(mut timers) = Timers::of(vm).map(RefCell::borrow_mut) {
        timers.pending.clear();
        timers.queue.clear();
    }
}
