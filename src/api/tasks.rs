//! The embedder's futures, each with the promise or the import that waits for it.
//!
//! The engine polls them itself, whenever it waits for anything. That needs no executor of its own, and works on any.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::io;
use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{self, Poll, Wake, Waker};

use super::embedding::Embedding;
use super::interrupt::{Signal, lock};
use super::{Context, Error, IntoJs, Value};
use crate::runtime::prelude::{JsResult, Vm};
use crate::runtime::promise::Promise;
use crate::vm::Root;
use crate::vm::modules::{Content, Fetch};

/// A future, which script sees as a promise. A host function that returns one is an async function.
///
/// It is polled while the engine waits, as in [`Engine::eval_async`](super::Engine::eval_async), on the engine's own
/// thread. An `Err` that it gives rejects the promise.
///
/// ```
/// use stampede::{Async, Engine, Value};
///
/// let mut engine = Engine::new();
/// engine.add_function("double", |n: f64| Async(async move { 2.0 * n }))?;
/// let promise: Value = engine.eval("double(20).then(n => n + 2)")?;
/// assert_eq!(engine.wait::<f64>(&promise)?, 42.0);
/// # Ok::<(), stampede::Error>(())
/// ```
#[derive(Debug)]
pub struct Async<F>(pub F);

impl<F: Future<Output: IntoJs> + 'static> IntoJs for Async<F> {
    fn into_js(self, cx: &mut Context) -> Result<Value, Error> {
        let promise = cx.wrap(Promise::new(cx.vm).into());
        let future = async move {
            let output = self.0.await;
            Box::new(move |cx: &mut Context| output.into_js(cx)) as Conversion
        };
        spawn(cx.vm, Task::Promise(promise.0.clone(), Box::pin(future)));
        Ok(promise)
    }
}

type Conversion = Box<dyn FnOnce(&mut Context) -> Result<Value, Error>>;
type Pending<T> = Pin<Box<dyn Future<Output = T>>>;

pub(super) enum Task {
    Promise(Root, Pending<Conversion>),
    Import(Fetch, Pending<io::Result<Content>>),
}

#[derive(Default)]
pub(super) struct Tasks {
    waiting: RefCell<BTreeMap<u64, (Task, Waker)>>,
    serial: Cell<u64>,
    woken: Arc<Mutex<Vec<u64>>>,
}

struct TaskWaker {
    id: u64,
    woken: Arc<Mutex<Vec<u64>>>,
    signal: Arc<Signal>,
}

impl Wake for TaskWaker {
    fn wake(self: Arc<Self>) {
        lock(&self.woken).push(self.id);
        self.signal.wake_waiter();
    }
}

impl Tasks {
    pub fn is_empty(&self) -> bool {
        self.waiting.borrow().is_empty()
    }
}

pub(super) fn spawn(vm: &Vm, task: Task) {
    let tasks = &Embedding::of(vm).tasks;
    let signal = Arc::clone(&Embedding::of(vm).signal);
    let id = tasks.serial.replace(tasks.serial.get() + 1);
    let waker = Waker::from(Arc::new(TaskWaker { id, woken: Arc::clone(&tasks.woken), signal }));
    waker.wake_by_ref();
    tasks.waiting.borrow_mut().insert(id, (task, waker));
}

/// Polls each task that has been woken, and says whether any has finished.
pub(super) fn poll_woken(vm: &mut Vm) -> JsResult<bool> {
    let woken = std::mem::take(&mut *lock(&Embedding::of(vm).tasks.woken));
    let mut any_finished = false;
    for id in woken {
        let Some((task, waker)) = Embedding::of(vm).tasks.waiting.borrow_mut().remove(&id) else { continue };
        match task.poll(vm, &waker)? {
            Some(task) => _ = Embedding::of(vm).tasks.waiting.borrow_mut().insert(id, (task, waker)),
            None => any_finished = true,
        }
    }
    Ok(any_finished)
}

/// Drops every future. An import fails, so that it can be tried again.
pub(super) fn cancel_all(vm: &mut Vm) {
    for (task, _) in Embedding::of(vm).tasks.waiting.take().into_values() {
        if let Task::Import(fetch, _) = task {
            // The termination that it reports is known already.
            _ = fetch.answer(vm, Err(io::ErrorKind::Interrupted.into()));
        }
    }
}

impl Task {
    /// Gives the task back, unless it has finished.
    fn poll(self, vm: &mut Vm, waker: &Waker) -> JsResult<Option<Task>> {
        let context = &mut task::Context::from_waker(waker);
        match self {
            Task::Promise(promise, mut future) => {
                let Poll::Ready(convert) = future.as_mut().poll(context) else {
                    return Ok(Some(Task::Promise(promise, future)));
                };
                let result = Context::lend(vm, convert);
                let outcome = vm.completion(result)?;
                let promise = promise.get(vm).and_then(|promise| promise.as_promise());
                promise.map_or(Ok(()), |promise| promise.complete(vm, outcome))?;
            }
            Task::Import(fetch, mut future) => {
                let content = match vm.call_out(|| future.as_mut().poll(context)) {
                    Ok(Poll::Ready(content)) => content,
                    // After a panic it is kept to be cancelled, and is not polled again.
                    Ok(Poll::Pending) | Err(_) => return Ok(Some(Task::Import(fetch, future))),
                };
                fetch.answer(vm, content)?;
            }
        }
        Ok(None)
    }
}
