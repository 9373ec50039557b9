//! Iterator helper objects (ECMA-262, sec-iterator-helper-objects).
//!
//! The spec makes each from a closure that runs as a generator. Here the closure is a [`Producer`], which keeps its
//! variables in a struct, and this module is the generator's states.

use std::cell::Cell;

use crate::runtime::iterator::{close, close_after};
use crate::runtime::prelude::*;

static PROTOTYPE: Builtin = Builtin::object().inheriting(Some(&super::PROTOTYPE)).with(&[
    Member::link("next", &NEXT),
    Member::method("return", 0, finish),
    Member::tag("Iterator Helper"),
]);

static NEXT: Builtin = Builtin::function("next", 0, next);

pub trait Producer: Trace + Sized + 'static {
    /// Runs up to the next value. It is not called again after an error or the end.
    fn produce(this: Gc<Self>, vm: &mut Vm) -> JsResult<Option<Value>>;

    /// The iterators that are open now, outermost first.
    fn open_iterators(&self) -> impl Iterator<Item = Object>;

    fn into_helper(self, vm: &Vm) -> Value {
        let helper = Helper {
            state: Cell::new(State::NotStarted),
            producer: vm.heap.alloc(self).into(),
            produce: |vm, producer| producer.as_gc().map_or(Ok(None), |producer| Self::produce(producer, vm)),
            open_iterators: |vm, producer| {
                List::from_iter(vm, producer.as_gc::<Self>().iter().flat_map(|producer| producer.open_iterators()))
            },
        };
        Object::with_payload(vm, Some(vm.intrinsic(&PROTOTYPE)), helper).into()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    NotStarted,
    Suspended,
    Running,
    Completed,
}

struct Helper {
    state: Cell<State>,
    /// A `Gc` of the producer, and its methods.
    producer: Value,
    produce: fn(&mut Vm, Value) -> JsResult<Option<Value>>,
    open_iterators: fn(&Vm, Value) -> List<Object>,
}
trace_fields!(Helper { producer });

impl Payload for Helper {}

impl Helper {
    /// GeneratorValidate (ECMA-262, sec-generatorvalidate), and whether the helper has yet to complete.
    #[inline]
    fn is_resumable(&self, vm: &Vm) -> JsResult<bool> {
        match self.state.get() {
            State::Running => Err(vm.type_error("Generator is already running")),
            State::Completed => Ok(false),
            State::NotStarted | State::Suspended => Ok(true),
        }
    }

    fn step(&self, vm: &mut Vm) -> JsResult<Option<Value>> {
        if !self.is_resumable(vm)? {
            return Ok(None);
        }
        vm.check_stack()?;
        self.state.set(State::Running);
        let produced = (self.produce)(vm, self.producer);
        self.state.set(if matches!(produced, Ok(Some(_))) { State::Suspended } else { State::Completed });
        produced
    }
}

/// `%IteratorHelperPrototype%.next` (ECMA-262, sec-%iteratorhelperprototype%.next)
fn next(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, helper) = call.receiver::<Helper>(vm, "Iterator Helper.prototype.next")?;
    let value = helper.step(vm)?;
    Ok(vm.iterator_result(value))
}

/// One step without a result object, if this is a helper and `next` is the method that it came with.
#[inline]
pub fn step_builtin(vm: &mut Vm, iterator: Object, next: Object) -> Option<JsResult<Option<Value>>> {
    let helper = iterator.payload::<Helper>()?;
    (vm.realm().existing(&NEXT) == Some(next)).then(|| helper.step(vm))
}

/// `%IteratorHelperPrototype%.return` (ECMA-262, sec-%iteratorhelperprototype%.return)
fn finish(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, helper) = call.receiver::<Helper>(vm, "Iterator Helper.prototype.return")?;
    if helper.is_resumable(vm)? {
        helper.state.set(if helper.state.get() == State::NotStarted { State::Completed } else { State::Running });
        let closed = close_all(vm, (helper.open_iterators)(vm, helper.producer), Ok(()));
        helper.state.set(State::Completed);
        closed?;
    }
    Ok(vm.iterator_result(None))
}

/// IteratorCloseAll (ECMA-262, sec-iteratorcloseall). It empties the list.
pub fn close_all(vm: &mut Vm, iterators: List<Object>, mut completion: JsResult<()>) -> JsResult<()> {
    while let Some(iterator) = iterators.pop() {
        completion = match completion {
            Ok(()) => close(vm, iterator),
            Err(thrown) => Err(close_after(vm, iterator, thrown)),
        };
    }
    completion
}
