//! Waiting: for a promise, or until there is nothing left to do. One loop serves both the blocking methods and the
//! async ones, which differ only in who polls it.

use std::future::poll_fn;
use std::pin::pin;
use std::sync::Arc;
use std::task::{self, Poll, Wake, Waker};
use std::thread::{self, Thread};

use super::engine::{Progress, Turn};
use super::interrupt::Alarm;
use super::{Context, Engine, Error, FromJs, IntoArguments, Script, Value};
use crate::runtime::promise::Promise;

/// These run on any executor. Their futures are not `Send`, as the engine is not. To drop one is safe: the script's
/// pending work stays in the engine, and goes on at the next wait.
///
/// ```
/// use stampede::{Async, Engine};
///
/// # tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap().block_on(async {
/// let mut engine = Engine::new();
/// engine.add_function("sleep", |ms| Async(tokio::time::sleep(std::time::Duration::from_millis(ms))))?;
/// let answer: f64 = engine.eval_async("sleep(1).then(() => 42)").await?;
/// # assert_eq!(answer, 42.0);
/// # Ok::<(), stampede::Error>(()) }).unwrap();
/// ```
impl Engine {
    /// [`Engine::eval`], which awaits the completion value.
    pub async fn eval_async<T: FromJs>(&mut self, text: &str) -> Result<T, Error> {
        self.await_result(|cx| cx.eval(text)).await
    }

    /// [`Engine::call`], which awaits the result.
    pub async fn call_async<T: FromJs>(&mut self, function: &Value, arguments: impl IntoArguments) -> Result<T, Error> {
        self.await_result(|cx| cx.call(function, arguments)).await
    }

    /// [`Engine::wait`], without blocking.
    pub async fn wait_async<T: FromJs>(&mut self, value: &Value) -> Result<T, Error> {
        self.await_result(|_| Ok(value.clone())).await
    }

    /// [`Engine::run`], without blocking on a module's imports or its top-level `await`.
    pub async fn run_async(&mut self, script: &Script) -> Result<Value, Error> {
        let _run = self.begin_run();
        let finished = self.enter(|turn| turn.start(script))?;
        self.drive(|turn| turn.outcome_of_program(&finished)).await?.ok_or(Error::Unsettled)
    }

    /// [`Engine::run_until_idle`], without blocking.
    pub async fn run_until_idle_async(&mut self) -> Result<(), Error> {
        let _run = self.begin_run();
        self.drive(|_| Ok(None::<()>)).await.map(drop)
    }

    async fn await_result<T: FromJs>(
        &mut self,
        start: impl FnOnce(&mut Context) -> Result<Value, Error>,
    ) -> Result<T, Error> {
        let _run = self.begin_run();
        let promise = self.enter(|turn| {
            let cx = &mut turn.context();
            let value = start(cx).and_then(|value| cx.unwrap(&value))?;
            cx.produce(|vm| Promise::resolved(vm, value).inspect(|promise| promise.mark_handled()).map(Into::into))
        })?;
        self.drive(|turn| turn.outcome(&promise)).await?.ok_or(Error::Unsettled)
    }

    /// Does work as it comes, until `finished` gives something, or with `None` until no more can come.
    async fn drive<T>(&mut self, finished: impl Fn(&mut Turn) -> Result<Option<T>, Error>) -> Result<Option<T>, Error> {
        let mut alarm = None;
        let mut watcher = None;
        poll_fn(|context| {
            watcher = None;
            self.embedding.signal.set_waiter(context.waker());
            self.enter(|turn| {
                turn.run_jobs()?;
                if let Some(result) = finished(turn)? {
                    return Ok(Poll::Ready(Some(result)));
                }
                match turn.advance()? {
                    // The executor's other tasks get their turn first.
                    Progress::Made => context.waker().wake_by_ref(),
                    Progress::Waiting(until) => {
                        watcher = turn.watch(context.waker());
                        let until = if watcher.is_some() { until } else { turn.without_watching(until) };
                        alarm = until.map(|time| Alarm::set(time, context.waker().clone()));
                    }
                    Progress::Idle => return Ok(Poll::Ready(None)),
                }
                Ok(Poll::Pending)
            })
            .map_or_else(|error| Poll::Ready(Err(error)), |poll| poll.map(Ok))
        })
        .await
    }
}

struct Unpark(Thread);

impl Wake for Unpark {
    fn wake(self: Arc<Self>) {
        self.0.unpark();
    }
}

pub(super) fn block_on<T>(future: impl Future<Output = T>) -> T {
    let (mut future, waker) = (pin!(future), Waker::from(Arc::new(Unpark(thread::current()))));
    loop {
        match future.as_mut().poll(&mut task::Context::from_waker(&waker)) {
            Poll::Ready(output) => return output,
            Poll::Pending => thread::park(),
        }
    }
}
