//! Operations on iterator objects (ECMA-262, sec-operations-on-iterator-objects).

use super::intrinsics;
use super::prelude::*;
use super::protector::Condition::{Absent, NoElements, Pristine};
use super::protector::Protector;
use super::realm::Template;

/// Iterating over an array does what it did when the realm was new.
pub static ARRAY_ITERATION: Protector = Protector::new(&[
    Pristine(&intrinsics::ARRAY_PROTOTYPE, "@@iterator"),
    Pristine(&intrinsics::ARRAY_ITERATOR_PROTOTYPE, "next"),
    Absent(&intrinsics::ARRAY_ITERATOR_PROTOTYPE, "return"),
    Absent(&intrinsics::ITERATOR_PROTOTYPE, "return"),
    Absent(&intrinsics::OBJECT_PROTOTYPE, "return"),
    NoElements(&intrinsics::ARRAY_PROTOTYPE),
    NoElements(&intrinsics::OBJECT_PROTOTYPE),
]);

pub static RESULT: Template = Template::record(&[("value", Attributes::ALL), ("done", Attributes::ALL)]);

impl Vm {
    /// CreateIteratorResultObject: `Some(value)`, or `None` for `{ value: undefined, done: true }`.
    #[inline]
    pub fn iterator_result(&self, value: Option<Value>) -> Value {
        RESULT.create(self, &[value.unwrap_or(Value::UNDEFINED), value.is_none().into()]).into()
    }
}

pub fn require_result(vm: &Vm, result: Value) -> JsResult<Object> {
    result.as_object().ok_or_else(|| vm.type_error(format!("Iterator result {} is not an object", result.describe(vm))))
}

/// An Iterator Record. An error from one of its steps means that it is done, and must not be closed.
#[derive(Clone, Copy)]
pub struct IteratorRecord {
    pub iterator: Object,
    pub next: Value,
}
trace_fields!(IteratorRecord { iterator, next });

impl IteratorRecord {
    /// GetIterator, for a synchronous one.
    pub fn open(vm: &mut Vm, iterable: Value) -> JsResult<IteratorRecord> {
        let method = if iterable.is_nullish() { None } else { iterable.get(vm, keys::SYMBOL_ITERATOR)?.as_callable() };
        let method =
            method.ok_or_else(|| vm.type_error(format!("{} is not iterable", vm.describe_subject(iterable))))?;
        IteratorRecord::from_method(vm, iterable, method)
    }

    /// GetIteratorFromMethod.
    pub fn from_method(vm: &mut Vm, iterable: Value, method: Object) -> JsResult<IteratorRecord> {
        match method.call(vm, iterable, &[])?.as_object() {
            Some(iterator) => IteratorRecord::direct(vm, iterator),
            None => Err(vm.type_error("Result of the Symbol.iterator method is not an object")),
        }
    }

    /// GetIteratorDirect.
    pub fn direct(vm: &mut Vm, iterator: Object) -> JsResult<IteratorRecord> {
        Ok(IteratorRecord { iterator, next: iterator.get(vm, keys::NEXT)? })
    }

    /// IteratorStep: the result object, or `None` at the end.
    #[inline]
    pub fn step(self, vm: &mut Vm) -> JsResult<Option<Object>> {
        vm.poll()?;
        let result = self.next.call(vm, self.iterator.into(), &[])?;
        let result = require_result(vm, result)?;
        Ok((!result.get(vm, keys::DONE)?.to_boolean()).then_some(result))
    }

    /// IteratorStepValue.
    #[inline]
    pub fn step_value(self, vm: &mut Vm) -> JsResult<Option<Value>> {
        if let Some(stepped) = intrinsics::step_builtin_iterator(vm, self.iterator, self.next) {
            return stepped.and_then(|value| vm.poll().map(|()| value));
        }
        self.step(vm)?.map(|result| result.get(vm, keys::VALUE)).transpose()
    }

    /// Calls `visit` with each remaining value, and closes the iterator if it throws.
    pub fn for_each(self, vm: &mut Vm, mut visit: impl FnMut(&mut Vm, Value) -> JsResult<()>) -> JsResult<()> {
        while let Some(value) = self.step_value(vm)? {
            visit(vm, value).map_err(|thrown| close_after(vm, self.iterator, thrown))?;
        }
        Ok(())
    }

    /// Appends each remaining value to an array that script has not seen yet.
    pub fn append_all(self, vm: &mut Vm, array: Dense) -> JsResult<()> {
        intrinsics::drain_builtin_iterator(vm, self, array)?;
        self.for_each(vm, |vm, value| array.append(vm, value))
    }
}

/// IteratorClose after a normal completion.
pub fn close(vm: &mut Vm, iterator: Object) -> JsResult<()> {
    let Some(method) = Value::from(iterator).get_method(vm, keys::RETURN)? else { return Ok(()) };
    let result = method.call(vm, iterator.into(), &[])?;
    require_result(vm, result).map(drop)
}

/// IteratorClose after an exception, which stays the pending one.
#[cold]
pub fn close_after(vm: &mut Vm, iterator: Object, thrown: Thrown) -> Thrown {
    let site = vm.throw_site();
    let closed = vm.catch(thrown).and_then(|exception| {
        let outcome = close(vm, iterator);
        vm.completion(outcome).map(|_| exception)
    });
    vm.set_throw_site(site);
    closed.map_or_else(|termination| termination, |exception| vm.rethrow(exception))
}

impl Value {
    /// The array, if iterating over it would do nothing that script can see but read its length and elements.
    #[inline]
    pub fn as_iterable_array(self, vm: &Vm) -> Option<Dense> {
        let array = self.as_array()?;
        let shape = array.object().shape();
        let inherits = shape.prototype == vm.realm().existing(&intrinsics::ARRAY_PROTOTYPE)
            && shape.find(keys::SYMBOL_ITERATOR).is_none();
        (inherits && vm.holds(&ARRAY_ITERATION)).then_some(array)
    }

    /// GetIterator, then `visit` for each value; the iterator is closed if `visit` throws. For an array, no iterator
    /// is made unless script comes to need one.
    pub fn iterate(self, vm: &mut Vm, mut visit: impl FnMut(&mut Vm, Value) -> JsResult<()>) -> JsResult<()> {
        let Some(elements) = self.as_iterable_array(vm) else {
            return IteratorRecord::open(vm, self)?.for_each(vm, visit);
        };
        let mut index = 0;
        while index < elements.len() {
            vm.poll()?;
            let value = elements.object().get(vm, index)?;
            index += 1;
            if let Err(thrown) = visit(vm, value) {
                return Err(close_after(
                    vm,
                    intrinsics::array_values_from(vm, elements.object(), index as u64),
                    thrown,
                ));
            }
        }
        Ok(())
    }

    /// IteratorToList of GetIterator.
    pub fn collect(self, vm: &mut Vm) -> JsResult<List> {
        let list = List::new(vm);
        self.iterate(vm, |vm, value| {
            if list.len() >= Dense::MAX_CAPACITY {
                return Err(vm.range_error("Invalid array length"));
            }
            list.push(vm, value);
            Ok(())
        })?;
        Ok(list)
    }
}
