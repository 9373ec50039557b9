//! Waiting on shared memory, and waking those who do.
//!
//! An engine stays on one thread, so to notify a waiter is to set its flag and unpark that thread. The thread itself
//! acts on the flag: by returning from `Atomics.wait`, or by resolving the promise of an `Atomics.waitAsync`.

use std::cell::RefCell;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use super::bytes::SharedMemory;
use super::prelude::*;
use super::promise::Promise;

/// How long a sleeping thread may take to notice that its script is being stopped.
const POLL_INTERVAL: Duration = Duration::from_millis(10);

struct Waiter {
    byte_index: usize,
    thread: Thread,
    is_notified: AtomicBool,
    /// A waiter that has given up stays in its list until that is swept, so that giving up takes no search.
    is_withdrawn: AtomicBool,
}

/// Those who wait anywhere in one block of memory, oldest first.
#[derive(Default)]
pub struct WaiterList(Mutex<Vec<Arc<Waiter>>>);

/// The spec's critical section of a waiter list.
pub struct CriticalSection<'a>(MutexGuard<'a, Vec<Arc<Waiter>>>);

impl CriticalSection<'_> {
    /// The room that is added after a sweep pays for it.
    fn sweep_if_full(&mut self) {
        let waiters = &mut *self.0;
        if waiters.len() == waiters.capacity() {
            waiters.retain(|waiter| !waiter.is_withdrawn.load(SeqCst));
            waiters.reserve(waiters.len());
        }
    }
}

impl WaiterList {
    pub fn enter(&self) -> CriticalSection<'_> {
        CriticalSection(self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Wakes at most `count` of those who wait at `byte_index`, and gives how many there were.
    pub fn notify(&self, byte_index: usize, count: usize) -> usize {
        let mut notified = 0;
        let mut list = self.enter();
        let waiters = list.0.extract_if(.., |waiter| waiter.byte_index == byte_index);
        for waiter in waiters.filter(|waiter| !waiter.is_withdrawn.load(SeqCst)).take(count) {
            waiter.is_notified.store(true, SeqCst);
            waiter.thread.unpark();
            notified += 1;
        }
        notified
    }
}

/// A place in a waiter list, which is given up when this is dropped.
pub struct Wait {
    memory: SharedMemory,
    waiter: Arc<Waiter>,
    deadline: Option<Instant>,
}

impl Wait {
    /// Joins the waiter list of `memory`, and leaves its critical section.
    pub fn begin(
        memory: &SharedMemory,
        mut list: CriticalSection,
        byte_index: usize,
        deadline: Option<Instant>,
    ) -> Wait {
        let waiter = Arc::new(Waiter {
            byte_index,
            thread: thread::current(),
            is_notified: false.into(),
            is_withdrawn: false.into(),
        });
        list.sweep_if_full();
        list.0.push(Arc::clone(&waiter));
        Wait { memory: memory.clone(), waiter, deadline }
    }

    /// Sleeps until the wait ends, and gives how it did.
    pub fn block(self, vm: &mut Vm) -> JsResult<&'static str> {
        loop {
            match self.outcome() {
                Some(outcome) => return Ok(outcome),
                None => sleep(vm, self.deadline)?,
            }
        }
    }

    fn withdraw(&self) {
        let _list = self.memory.waiters().enter();
        self.waiter.is_withdrawn.store(true, SeqCst);
    }

    /// How the wait ended, if it has.
    fn outcome(&self) -> Option<&'static str> {
        let is_late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if is_late {
            // A notifier that got here first has counted this waiter, so the flag is read afterwards.
            self.withdraw();
        }
        if self.waiter.is_notified.load(SeqCst) { Some("ok") } else { is_late.then_some("timed-out") }
    }
}

impl Drop for Wait {
    fn drop(&mut self) {
        if !self.waiter.is_notified.load(SeqCst) {
            self.withdraw();
        }
    }
}

fn sleep(vm: &mut Vm, deadline: Option<Instant>) -> JsResult<()> {
    let remaining = deadline.map_or(Duration::MAX, |deadline| deadline.saturating_duration_since(Instant::now()));
    thread::park_timeout(remaining.min(POLL_INTERVAL));
    vm.poll()
}

/// The `Atomics.waitAsync`s of one engine whose promises are pending.
#[derive(Default)]
pub struct AsyncWaits(RefCell<Vec<(Wait, Promise)>>);

impl Trace for AsyncWaits {
    fn trace(&self, tracer: &mut Tracer) {
        for &(_, promise) in self.0.borrow().iter() {
            tracer.visit(promise);
        }
    }
}

impl AsyncWaits {
    /// The memory that the waits take outside the heap, roughly.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.0.borrow().len() * (size_of::<(Wait, Promise)>() + 2 * size_of::<Waiter>())
    }

    pub fn add(&self, wait: Wait, promise: Promise) {
        self.0.borrow_mut().push((wait, promise));
    }

    /// Resolves the promise of each wait that has ended, and says whether there was one.
    #[inline]
    pub fn settle(&self, vm: &Vm) -> bool {
        let mut waits = self.0.borrow_mut();
        let before = waits.len();
        waits.retain(|(wait, promise)| {
            let Some(outcome) = wait.outcome() else { return true };
            promise.settle(vm, Ok(vm.string(outcome).into()));
            false
        });
        waits.len() < before
    }

    /// When to call [`AsyncWaits::settle`] again, if any wait can end by itself or through another agent.
    pub fn next_check(&self) -> Option<Instant> {
        let soon = |wait: &Wait| wait.memory.is_published().then(|| Instant::now() + POLL_INTERVAL);
        self.0.borrow().iter().flat_map(|(wait, _)| [wait.deadline, soon(wait)]).flatten().min()
    }
}

/// Sleeps until one of the engine's `Atomics.waitAsync`s ends, resolves its promise, and gives true. Gives false at
/// once if no wait can end.
pub fn settle_async_waits(vm: &mut Vm) -> JsResult<bool> {
    while !vm.jobs.async_waits.settle(vm) {
        let Some(next) = vm.jobs.async_waits.next_check() else { return Ok(false) };
        sleep(vm, Some(next))?;
    }
    Ok(true)
}
