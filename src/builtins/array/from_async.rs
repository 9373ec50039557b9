//! `Array.fromAsync` (ECMA-262, sec-array.fromasync), an async function written as the steps between its Awaits.

use std::cell::Cell;

use super::{create_element, create_result, set_length};
use crate::builtins::async_iterator;
use crate::runtime::iterator::{IteratorRecord, require_result};
use crate::runtime::prelude::*;
use crate::runtime::promise::{Outcome, Promise, Reaction};

#[derive(Clone, Copy)]
enum Source {
    Iterator(IteratorRecord),
    ArrayLike(Object, u64),
}

impl Trace for Source {
    fn trace(&self, tracer: &mut Tracer) {
        match self {
            Source::Iterator(record) => record.trace(tracer),
            Source::ArrayLike(object, _) => object.trace(tracer),
        }
    }
}

/// What is being awaited.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Awaiting {
    IteratorResult,
    Element,
    MappedValue,
}

struct Collection {
    promise: Promise,
    source: Source,
    result: Object,
    mapper: Option<Object>,
    this: Value,
    index: Cell<u64>,
    awaiting: Cell<Awaiting>,
    /// Whether a value is in hand, so that an exception must close the iterator.
    must_close: Cell<bool>,
}
trace_fields!(Collection { promise, source, result, mapper, this });

pub fn from_async(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Promise::attempt(vm, |vm, promise| {
        let mapper = call.arg(1).defined().map(|mapper| mapper.require_callable(vm)).transpose()?;
        let (source, result) = open(vm, call)?;
        let (index, awaiting, must_close) = (Cell::new(0), Cell::new(Awaiting::Element), Cell::new(false));
        let collection = Collection { promise, source, result, mapper, this: call.arg(2), index, awaiting, must_close };
        vm.heap.alloc(collection).request(vm)
    })
}

/// Where the values come from, and the object that they go into.
fn open(vm: &mut Vm, call: Call) -> JsResult<(Source, Object)> {
    let items = call.arg(0);
    let record = if let Some(method) = items.get_method(vm, keys::SYMBOL_ASYNC_ITERATOR)? {
        IteratorRecord::from_method(vm, items, method)?
    } else if let Some(method) = items.get_method(vm, keys::SYMBOL_ITERATOR)? {
        IteratorRecord::from_method(vm, items, method).and_then(|record| async_iterator::from_sync(vm, record))?
    } else {
        let object = items.to_object(vm)?;
        let length = object.length_of_array_like(vm)?;
        return Ok((Source::ArrayLike(object, length), create_result(vm, call, Some(length))?));
    };
    Ok((Source::Iterator(record), create_result(vm, call, None)?))
}

impl Gc<Collection> {
    fn await_as(self, vm: &mut Vm, awaiting: Awaiting, value: Value) -> JsResult<()> {
        let run = |vm: &mut Vm, [collection, ..]: [Value; 3], outcome| {
            collection.as_gc::<Collection>().map_or(Ok(()), |collection| collection.resume(vm, outcome))
        };
        self.awaiting.set(awaiting);
        vm.when_settled(value, Reaction { run, data: [self.into(); 3] })
    }

    fn resume(self, vm: &mut Vm, outcome: Outcome) -> JsResult<()> {
        let step = outcome.map_err(|reason| vm.rethrow(reason)).and_then(|value| match self.awaiting.get() {
            Awaiting::IteratorResult => self.unwrap(vm, value),
            Awaiting::Element => self.map(vm, value),
            Awaiting::MappedValue => self.store(vm, value),
        });
        match (vm.completion(step)?, self.source) {
            (Ok(()), _) => Ok(()),
            (Err(reason), Source::Iterator(record)) if self.must_close.get() => {
                close_and_reject(vm, record.iterator, self.promise, reason)
            }
            (Err(reason), _) => self.promise.complete(vm, Err(reason)),
        }
    }

    /// Asks the source for its next value.
    fn request(self, vm: &mut Vm) -> JsResult<()> {
        self.must_close.set(false);
        match self.source {
            Source::Iterator(record) => {
                let result = record.next.call(vm, record.iterator.into(), &[])?;
                self.await_as(vm, Awaiting::IteratorResult, result)
            }
            Source::ArrayLike(_, length) if self.index.get() == length => self.finish(vm),
            Source::ArrayLike(object, _) => {
                let element = object.get(vm, self.index.get())?;
                self.await_as(vm, Awaiting::Element, element)
            }
        }
    }

    fn unwrap(self, vm: &mut Vm, result: Value) -> JsResult<()> {
        let result = require_result(vm, result)?;
        if result.get(vm, keys::DONE)?.to_boolean() {
            return self.finish(vm);
        }
        let value = result.get(vm, keys::VALUE)?;
        self.must_close.set(true);
        self.map(vm, value)
    }

    fn map(self, vm: &mut Vm, value: Value) -> JsResult<()> {
        let Some(mapper) = self.mapper else { return self.store(vm, value) };
        let mapped = mapper.call(vm, self.this, &[value, self.index.get().into()])?;
        self.await_as(vm, Awaiting::MappedValue, mapped)
    }

    fn store(self, vm: &mut Vm, value: Value) -> JsResult<()> {
        create_element(vm, self.result, self.index.get(), value)?;
        self.index.update(|index| index + 1);
        self.request(vm)
    }

    fn finish(self, vm: &mut Vm) -> JsResult<()> {
        set_length(vm, self.result, self.index.get())?;
        self.promise.resolve(vm, self.result.into())
    }
}

/// AsyncIteratorClose (ECMA-262, sec-asynciteratorclose) after an exception, which stands whatever `return` does.
fn close_and_reject(vm: &mut Vm, iterator: Object, promise: Promise, reason: Value) -> JsResult<()> {
    let run = |vm: &mut Vm, [promise, reason, _]: [Value; 3], _| {
        promise.as_promise().map_or(Ok(()), |promise| promise.complete(vm, Err(reason)))
    };
    let closing = Value::from(iterator).get_method(vm, keys::RETURN).and_then(|method| {
        let Some(method) = method else { return promise.complete(vm, Err(reason)) };
        let result = method.call(vm, iterator.into(), &[])?;
        vm.when_settled(result, Reaction { run, data: [promise.into(), reason, Value::UNDEFINED] })
    });
    vm.completion(closing)?.or_else(|_| promise.complete(vm, Err(reason)))
}
