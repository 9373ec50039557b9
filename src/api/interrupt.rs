//! Reaching an engine from other threads: to stop it, and to wake it when it waits.
//!
//! One thread keeps time for every engine in the process. It starts when the first alarm is set.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::task::{Wake, Waker};
use std::time::Instant;
use std::{fmt, thread};

use crate::vm::Interrupter;
use crate::vm::exec::interrupts::Request;

/// Stops an engine's script from any thread. It can outlive the engine.
///
/// ```
/// use stampede::{Engine, Error, Limit};
///
/// let mut engine = Engine::new();
/// let handle = engine.interrupt_handle();
/// engine.add_function("started", move || {
///     let handle = handle.clone();
///     std::thread::spawn(move || handle.interrupt());
/// })?;
/// assert!(matches!(engine.eval::<()>("started(); for (;;);"), Err(Error::Limit(Limit::Interrupted))));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct InterruptHandle(pub(super) Arc<Signal>);

impl InterruptHandle {
    /// Ends the run in progress with [`Limit::Interrupted`](super::Limit). Between runs it does nothing.
    pub fn interrupt(&self) {
        self.0.interrupt();
    }

    /// [`Debugger::pause_at_next_statement`](super::Debugger::pause_at_next_statement), from any thread. In an engine
    /// without a debugger it does nothing.
    pub fn pause(&self) {
        self.0.interrupter.request(Request::PAUSE);
    }
}

impl fmt::Debug for InterruptHandle {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("InterruptHandle").finish_non_exhaustive()
    }
}

/// Nothing here is left half changed by a panic, so poison means nothing.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) struct Signal {
    pub interrupter: Interrupter,
    /// These two stay set until the next run begins.
    is_raised: AtomicBool,
    has_timed_out: AtomicBool,
    waiter: Mutex<Option<Waker>>,
}

impl Signal {
    pub fn new(interrupter: Interrupter) -> Signal {
        Signal { interrupter, is_raised: false.into(), has_timed_out: false.into(), waiter: Mutex::default() }
    }

    pub fn interrupt(&self) {
        self.is_raised.store(true, SeqCst);
        self.interrupter.request(Request::TERMINATE);
        self.wake_waiter();
    }

    pub fn is_raised(&self) -> bool {
        self.is_raised.load(SeqCst)
    }

    pub fn has_timed_out(&self) -> bool {
        self.has_timed_out.load(SeqCst)
    }

    pub fn reset(&self) {
        self.is_raised.store(false, SeqCst);
        self.has_timed_out.store(false, SeqCst);
        // A request that came when nothing was running is forgotten.
        self.interrupter.withdraw(Request::TERMINATE);
    }

    /// Call this before looking for work, so that no wake is lost.
    pub fn set_waiter(&self, waker: &Waker) {
        *lock(&self.waiter) = Some(waker.clone());
    }

    pub fn wake_waiter(&self) {
        let waiter = lock(&self.waiter).take();
        waiter.into_iter().for_each(Waker::wake);
    }
}

/// To wake a signal is to tell it that its time is up.
impl Wake for Signal {
    fn wake(self: Arc<Self>) {
        self.has_timed_out.store(true, SeqCst);
        self.interrupt();
    }
}

struct Clock {
    alarms: BTreeMap<(Instant, u64), Waker>,
    /// When the thread will next look at the alarms unasked.
    next_look: Option<Instant>,
    is_started: bool,
}

static CLOCK: Mutex<Clock> = Mutex::new(Clock { alarms: BTreeMap::new(), next_look: None, is_started: false });
static EARLIER_ALARM: Condvar = Condvar::new();

/// Wakes something at a set time. Once this is dropped, it will not.
pub(super) struct Alarm((Instant, u64));

impl Alarm {
    pub fn set(time: Instant, waker: Waker) -> Alarm {
        static SERIAL: AtomicU64 = AtomicU64::new(0);
        let (key, mut clock) = ((time, SERIAL.fetch_add(1, SeqCst)), lock(&CLOCK));
        clock.is_started = clock.is_started || thread::Builder::new().name("stampede clock".into()).spawn(tick).is_ok();
        if clock.is_started {
            clock.alarms.insert(key, waker);
        } else {
            // Too early is safer than never.
            drop(clock);
            waker.wake();
            return Alarm(key);
        }
        if clock.next_look.is_none_or(|look| time < look) {
            EARLIER_ALARM.notify_one();
        }
        Alarm(key)
    }
}

impl Drop for Alarm {
    fn drop(&mut self) {
        let _dropped_unlocked = lock(&CLOCK).alarms.remove(&self.0);
    }
}

fn tick() {
    let mut clock = lock(&CLOCK);
    loop {
        let now = Instant::now();
        // The lock is held meanwhile, so that an alarm of one run cannot stop the next.
        clock.alarms.extract_if(..=(now, u64::MAX), |_, _| true).for_each(|(_, waker)| waker.wake());
        clock.next_look = clock.alarms.first_key_value().map(|(&(time, _), _)| time);
        clock = match clock.next_look {
            Some(time) => EARLIER_ALARM.wait_timeout(clock, time - now).unwrap_or_else(PoisonError::into_inner).0,
            None => EARLIER_ALARM.wait(clock).unwrap_or_else(PoisonError::into_inner),
        };
    }
}
