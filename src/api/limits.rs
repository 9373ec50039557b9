//! Limits: setting them, and the run, which is the span of work that a timeout and a budget apply to.

use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::embedding::Embedding;
use super::interrupt::Alarm;
use super::{Engine, EngineBuilder, InterruptHandle};

/// A limit that is reached stops the script, which can neither catch that nor run `finally` blocks. Its queued jobs
/// and pending futures are dropped, the call gives [`Error::Limit`](super::Error), and the engine can be used again.
///
/// ```
/// use stampede::{Engine, Error, Limit};
///
/// let mut engine = Engine::builder().max_instructions(10_000).max_memory(16 << 20).build();
/// assert!(matches!(engine.eval::<()>("for (;;);"), Err(Error::Limit(Limit::Instructions))));
/// assert!(matches!(engine.eval::<()>("new ArrayBuffer(1e9)"), Err(Error::Limit(Limit::Memory))));
/// assert_eq!(engine.eval::<f64>("6 * 7")?, 42.0);
/// # Ok::<(), Error>(())
/// ```
impl EngineBuilder {
    /// Limits the wall time of each run, waiting included. A run is one call of an [`Engine`] method.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// Limits the memory that scripts hold, in bytes. Garbage does not count.
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.options.max_memory = Some(bytes);
        self
    }

    /// Limits the work of each run, by a count that does not depend on the machine or its load.
    pub fn max_instructions(mut self, count: u64) -> Self {
        self.options.max_instructions = Some(count);
        self
    }

    /// Limits the depth of calls to this many frames, or with zero only by memory. Unlike the others, this limit is a
    /// `RangeError` that script can catch. Counting frames makes calls slower than the default, which is 8 MiB of them.
    pub fn stack_size(mut self, frames: usize) -> Self {
        self.options.stack_size = Some(frames);
        self
    }
}

impl Engine {
    /// A handle with which any thread can stop this engine's script.
    pub fn interrupt_handle(&self) -> InterruptHandle {
        InterruptHandle(Arc::clone(&self.embedding.signal))
    }

    /// Makes all the calls in `work` one run, so that they share one timeout and one budget of instructions.
    pub fn as_one_run<T>(&mut self, work: impl FnOnce(&mut Engine) -> T) -> T {
        let _run = self.begin_run();
        work(self)
    }

    /// What the latest run used of [`EngineBuilder::max_instructions`], or `None` if that was not set.
    pub fn instructions_used(&self) -> Option<u64> {
        self.vm.instructions_used()
    }

    /// The bytes that count towards [`EngineBuilder::max_memory`], and any garbage since the last collection.
    pub fn memory_used(&self) -> usize {
        self.vm.used_bytes()
    }

    /// Frees everything that is unreachable, drops the Rust values that it held, and gives the memory to the system.
    pub fn collect_garbage(&mut self) {
        self.vm.collect_when_idle();
        self.embedding.resume_panic();
    }

    /// It is `None` inside another run.
    pub(super) fn begin_run(&mut self) -> Option<Run> {
        let embedding = Rc::clone(&self.embedding);
        if embedding.is_running.replace(true) {
            return None;
        }
        embedding.signal.reset();
        self.vm.refill_meter();
        let deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let _alarm = deadline.map(|deadline| Alarm::set(deadline, Arc::clone(&embedding.signal).into()));
        Some(Run { embedding, _alarm })
    }
}

pub(super) struct Run {
    embedding: Rc<Embedding>,
    _alarm: Option<Alarm>,
}

impl Drop for Run {
    fn drop(&mut self) {
        self.embedding.is_running.set(false);
        self.embedding.thrown.take();
    }
}
