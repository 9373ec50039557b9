//! String iterators (ECMA-262, sec-string-iterator-objects).

use std::cell::Cell;

use super::this_string;
use crate::builtins::iterator;
use crate::runtime::prelude::*;
use crate::text::is_lead_surrogate;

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

/// Moves the remaining characters to `target`, if this is an iterator over Latin-1 text and `next` is the method that
/// it came with.
pub fn drain_builtin(vm: &mut Vm, iterator: Object, next: Object, target: Dense) -> JsResult<()> {
    if let Some(state) = iterator.payload::<StringIterator>().filter(|_| vm.realm().existing(&NEXT) == Some(next))
        && let Chars::Latin1(bytes) = state.string.chars(vm).skip(state.position.get())
    {
        let added = target.append_holes(vm, bytes.len(), size_of::<Value>())?;
        for (&byte, place) in bytes.iter().zip(target.cells_in(vm, added)) {
            place.set(JsStr::character(byte).into());
        }
        state.position.set(state.string.len());
    }
    Ok(())
}

impl StringIterator {
    fn step(&self, vm: &Vm) -> Option<Value> {
        let start = self.position.get();
        let chars = self.string.chars(vm);
        let unit = chars.get(start)?;
        if !is_lead_surrogate(unit) {
            self.position.set(start + 1);
            return Some(JsStr::of_unit(&vm.heap, unit).into());
        }
        self.position.set(start + chars.code_point_at(start).1);
        Some(self.string.substring(vm, start, self.position.get()).into())
    }
}
