//! String iterators (ECMA-262, sec-string-iterator-objects).

use std::cell::Cell;

use super::this_string;
use crate::builtins::iterator;
use crate::runtime::prelude::*;

static PROTOTYPE: Builtin = Builtin::object()
    .inheriting(Some(&iterator::PROTOTYPE))
    .with(&[Member::method("next", 0, next), Member::tag("String Iterator")]);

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
    let (_, StringIterator { string, position }) = call.receiver(vm, "String Iterator.prototype.next")?;
    let start = position.get();
    let character = (start < string.len()).then(|| {
        position.set(start + string.chars(vm).code_point_at(start).1);
        string.substring(vm, start, position.get()).into()
    });
    Ok(vm.iterator_result(character))
}
