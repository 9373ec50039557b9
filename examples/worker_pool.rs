//! One compiled script, and an engine on each of several threads.

use std::sync::Mutex;
use std::thread;

use stampede::{Engine, Error, Goal, Script};

const SOURCE: &str = "const fibonacci = n => n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); fibonacci";

/// Takes jobs until there are none, and gives each with its answer.
fn work(script: &Script, next_job: impl Fn() -> Option<u32>) -> Result<Vec<(u32, u64)>, Error> {
    let mut engine = Engine::new();
    let function = engine.run(script)?;
    std::iter::from_fn(next_job).map(|job| Ok((job, engine.call(&function, (job,))?))).collect()
}

fn main() -> Result<(), Error> {
    let script = Script::compile("fibonacci.js", SOURCE, Goal::Script)?;
    let jobs = Mutex::new(15..23);
    let mut answers = thread::scope(|scope| {
        let workers: Vec<_> = (0..4).map(|_| scope.spawn(|| work(&script, || jobs.lock().ok()?.next()))).collect();
        workers.into_iter().map(|worker| worker.join().expect("a worker panicked")).collect::<Result<Vec<_>, _>>()
    })?
    .concat();
    answers.sort();
    println!("{answers:?}");
    Ok(())
}
