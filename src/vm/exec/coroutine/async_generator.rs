//! The request queue of an async generator (ECMA-262, sec-asyncgenerator-abstract-operations).

use super::{Coroutine, Resumption, State};
use crate::runtime::iterator;
use crate::runtime::prelude::*;
use crate::runtime::promise::{Outcome, Promise, Reaction};

/// An AsyncGeneratorRequest Record: one call of `next`, `throw` or `return` that has not been answered.
struct Request {
    resumption: Resumption,
    sent: Value,
    promise: Promise,
    next: Field<Option<Gc<Request>>>,
}
trace_fields!(Request { sent, promise, next });

/// The internal slots of an async generator object. Its requests form a linked queue.
pub struct AsyncGenerator {
    coroutine: Gc<Coroutine>,
    first: Field<Option<Gc<Request>>>,
    /// The newest request. It means nothing while `first` is `None`.
    last: Field<Option<Gc<Request>>>,
}
trace_fields!(AsyncGenerator { coroutine, first, last });
impl Payload for AsyncGenerator {}

impl AsyncGenerator {
    pub(super) fn new(coroutine: Gc<Coroutine>) -> AsyncGenerator {
        AsyncGenerator { coroutine, first: Field::new(None), last: Field::new(None) }
    }
}

fn first_request(coroutine: Gc<Coroutine>) -> Option<Gc<Request>> {
    let (_, generator) = coroutine.owner.get().with_payload::<AsyncGenerator>()?;
    generator.first.get()
}

/// The promise of the request that the generator is working on.
pub(super) fn current_promise(coroutine: Gc<Coroutine>) -> Option<Promise> {
    first_request(coroutine).map(|request| request.promise)
}

/// The shared steps of `next`, `throw` and `return`, after the receiver has been checked.
pub fn enqueue(
    vm: &mut Vm,
    object: Object,
    generator: &AsyncGenerator,
    resumption: Resumption,
    sent: Value,
) -> JsResult<Promise> {
    let coroutine = generator.coroutine;
    let promise = Promise::new(vm);
    let request = vm.heap.alloc(Request { resumption, sent, promise, next: Field::new(None) });
    match generator.first.get().and(generator.last.get()) {
        Some(last) => last.next.set(last, Some(request)),
        None => generator.first.set(object, Some(request)),
    }
    generator.last.set(object, Some(request));
    match (coroutine.state.get(), resumption) {
        (State::SuspendedYield, _) | (State::SuspendedStart, Resumption::Next) => {
            coroutine.run(vm, resumption, sent)?;
        }
        (State::SuspendedStart | State::Completed, _) => drain(vm, coroutine)?,
        (State::Executing | State::Draining, _) => {}
    }
    Ok(promise)
}

/// AsyncGeneratorCompleteStep: takes the first request off the queue, and settles its promise.
fn answer(vm: &mut Vm, coroutine: Gc<Coroutine>, outcome: Outcome, done: Value) -> JsResult<()> {
    let Some((object, generator)) = coroutine.owner.get().with_payload::<AsyncGenerator>() else { return Ok(()) };
    let Some(request) = generator.first.get() else { return Ok(()) };
    generator.first.set(object, request.next.get());
    let outcome = outcome.map(|value| iterator::RESULT.create(vm, &[value, done]).into());
    request.promise.complete(vm, outcome)
}

/// Answers the first request with a yielded value. If another is waiting, the generator goes straight on with it.
pub(super) fn yielded(vm: &mut Vm, coroutine: Gc<Coroutine>, value: Value) -> JsResult<Option<(Resumption, Value)>> {
    answer(vm, coroutine, Ok(value), Value::FALSE)?;
    Ok(first_request(coroutine).map(|request| (request.resumption, request.sent)))
}

/// Answers the first request with the outcome of the generator's body, and then answers all the others.
pub(super) fn finished(vm: &mut Vm, coroutine: Gc<Coroutine>, outcome: Outcome) -> JsResult<()> {
    coroutine.state.set(State::Draining);
    answer(vm, coroutine, outcome, Value::TRUE)?;
    drain(vm, coroutine)
}

/// AsyncGeneratorDrainQueue, with AsyncGeneratorAwaitReturn.
fn drain(vm: &mut Vm, coroutine: Gc<Coroutine>) -> JsResult<()> {
    coroutine.state.set(State::Draining);
    while let Some(request) = first_request(coroutine) {
        let outcome = match request.resumption {
            Resumption::Next => Ok(Value::UNDEFINED),
            Resumption::Throw => Err(request.sent),
            Resumption::Return => {
                let reaction = Reaction { run: finish_awaited_return, data: [coroutine.into(); 3] };
                let waiting = vm.when_settled(request.sent, reaction);
                let Err(exception) = vm.completion(waiting)? else { return Ok(()) };
                Err(exception)
            }
        };
        answer(vm, coroutine, outcome, Value::TRUE)?;
        vm.poll()?;
    }
    coroutine.state.set(State::Completed);
    Ok(())
}

/// The reaction to the value of a `return` request, once that has settled.
fn finish_awaited_return(vm: &mut Vm, [coroutine, ..]: [Value; 3], outcome: Outcome) -> JsResult<()> {
    // SAFETY: only `drain` makes a reaction that runs this function, and its data is the coroutine.
    let coroutine = unsafe { Coroutine::of(coroutine) };
    finished(vm, coroutine, outcome)
}
