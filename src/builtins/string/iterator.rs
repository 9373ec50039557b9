//! String iterators (ECMA-262, sec-string-iterator-objects).

use std::cell::Cell;

use super::this_string;
use crate::builtins::iterator;
use crate::runtime::prelude::*;

static PROTOTYPE: Builtin = Builtin::object()
    .inheriting(Some(&iterator::PROTOTYPE))
    .with(&[Member::link("next", &NEXT), Member::tag("String Iterator")]);

static NEXT: Builtin = Builtin::function("next", 0, next);

struct StringIterator {
    string: JsStr,
    position: Cell<usize>,
}
trace_fields!(StringIterator { string });
impl Payload for StringIterator {}

/// `String.prototype[Symbol.iterator]` (ECMA-262, sec-string.prototype-%symbol.iterator%)
pub fn create(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let iterator = StringIterator { string: this_string(vm, call, "[Symbol.iterator]")?, position: Cell::new(0) };
    Ok(Object::with_payload(vm, Some(vm.intrinsic(&PROTOTYPE)), iterator).into())
}

/// `%StringIteratorPrototype%.next` (ECMA-262, sec-%stringiteratorprototype%.next)
fn next(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, state) = call.receiver::<StringIterator>(vm, "String Iterator.prototype.next")?;
    Ok(vm.iterator_result(state.step(vm)))
}

/// One step without a result object, if this is a string iterator and `next` is the method that it came with.
#[inline]
pub fn step_builtin(vm: &Vm, iterator: Object, next: Object) -> Option<Option<Value>> {
    let state = iterator.payload::<StringIterator>()?;
    (vm.realm().existing(&NEXT) == Some(next)).then(|| state.step(vm))
}

impl StringIterator {
    fn step(&self, vm: &Vm) -> Option<Value> {
        let start = self.position.get();
        (start < self.string.len()).then(|| {
            self.position.set(start + self.string.chars(vm).code_point_at(start).1);
            self.string.substring(vm, start, self.position.get()).into()
        })
    }
}
