//! `matchAll`, and its iterator (ECMA-262, sec-regexp-string-iterator-objects).

use std::cell::Cell;

use super::CONSTRUCTOR;
use super::protocol::{Step, exec, get_flags, has_flag, this_and_subject};
use crate::builtins::iterator;
use crate::runtime::prelude::*;

static PROTOTYPE: Builtin = Builtin::object()
    .inheriting(Some(&iterator::PROTOTYPE))
    .with(&[Member::method("next", 0, next), Member::tag("RegExp String Iterator")]);

struct MatchIterator {
    regexp: Object,
    subject: JsStr,
    /// `None` unless the search is global.
    step: Option<Step>,
    done: Cell<bool>,
}
trace_fields!(MatchIterator { regexp, subject });
impl Payload for MatchIterator {}

/// `RegExp.prototype[Symbol.matchAll]` (ECMA-262, sec-regexp-prototype-%symbol.matchall%)
pub fn match_all(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (original, subject) = this_and_subject(vm, call, "RegExp.prototype.@@matchAll")?;
    let constructor = original.species_constructor(vm, &CONSTRUCTOR)?;
    let flags = get_flags(vm, original)?;
    let regexp = constructor.construct(vm, &[original.into(), flags.into()], constructor)?;
    let last_index = original.get(vm, keys::LAST_INDEX)?.to_length(vm)?;
    regexp.set(vm, keys::LAST_INDEX, last_index.into())?;
    let step = has_flag(flags.chars(vm), b'g').then(|| Step::for_flags(flags.chars(vm)));
    let iterator = MatchIterator { regexp, subject, step, done: Cell::new(false) };
    Ok(Object::with_payload(vm, Some(vm.intrinsic(&PROTOTYPE)), iterator).into())
}

/// `%RegExpStringIteratorPrototype%.next` (ECMA-262, sec-%regexpstringiteratorprototype%.next)
fn next(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, iterator) = call.receiver::<MatchIterator>(vm, "%RegExpStringIterator%.prototype.next")?;
    let result = if iterator.done.get() { None } else { exec(vm, iterator.regexp, iterator.subject)? };
    match result.zip(iterator.step) {
        Some((result, step)) => step.pass(vm, iterator.regexp, iterator.subject, result).map(drop)?,
        None => iterator.done.set(true),
    }
    Ok(vm.iterator_result(result.map(Value::from)))
}
