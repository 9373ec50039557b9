//! The array methods that make a string.

use std::cell::RefCell;

use super::elements::{Direction, read, receiver, this_object};
use crate::builtins::object;
use crate::runtime::prelude::*;
use crate::runtime::realm::RealmLocal;

/// `Array.prototype.toString`, which typed arrays share.
pub static TO_STRING: Builtin = Builtin::function("toString", 0, to_string);

/// The bits of the arrays that are being joined. The native stack keeps them alive.
#[derive(Default)]
struct Joining(RefCell<Vec<u64>>);
trace_fields!(Joining {});

static JOINING: RealmLocal<Joining> = RealmLocal::new();

/// `Array.prototype.join` (ECMA-262, sec-array.prototype.join)
pub fn join(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = receiver(vm, call)?;
    let separator = call.arg(0).defined().map_or(Ok(JsStr::character(b',')), |separator| separator.to_string(vm))?;
    join_with(vm, array, length, separator, |_, element| Ok(element))
}

/// `Array.prototype.toLocaleString` (ECMA-262, sec-array.prototype.tolocalestring)
pub fn to_locale_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = receiver(vm, call)?;
    join_with(vm, array, length, JsStr::character(b','), |vm, element| element_to_locale_string(vm, call, element))
}

/// Calls an element's `toLocaleString`. ECMA-402 passes on the locales and the options, and ECMA-262 passes nothing.
pub fn element_to_locale_string(vm: &mut Vm, call: Call, element: Value) -> JsResult<Value> {
    let arguments: &[Value] = if cfg!(feature = "intl") { &[call.arg(0), call.arg(1)] } else { &[] };
    element.invoke(vm, "toLocaleString", arguments)
}

/// `Array.prototype.toString` (ECMA-262, sec-array.prototype.tostring)
fn to_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let array = this_object(vm, call)?;
    match array.get(vm, "join")?.as_callable() {
        Some(join) => join.call(vm, array.into(), &[]),
        None => object::builtin_to_string(vm, call),
    }
}

/// Joins what `convert` makes of the elements. An array inside itself gives the empty string, as in every browser.
fn join_with(
    vm: &mut Vm,
    array: Object,
    length: u64,
    separator: JsStr,
    convert: impl Fn(&mut Vm, Value) -> JsResult<Value>,
) -> JsResult<Value> {
    let (joining, identity) = (JOINING.get(vm), Value::from(array).bits());
    if joining.0.borrow().contains(&identity) {
        return Ok(JsStr::EMPTY.into());
    }
    vm.check_string_length((length.saturating_sub(1) as usize).saturating_mul(separator.len()))?;
    joining.0.borrow_mut().push(identity);
    let outcome = join_elements(vm, array, length, separator, convert);
    joining.0.borrow_mut().pop();
    // The list holds only the array's bits, which must not pass to another array while they are in it.
    std::hint::black_box(array);
    Ok(outcome?.into())
}

#[inline(always)]
fn join_elements(
    vm: &mut Vm,
    array: Object,
    length: u64,
    separator: JsStr,
    convert: impl Fn(&mut Vm, Value) -> JsResult<Value>,
) -> JsResult<JsStr> {
    let mut text = StringBuilder::with_capacity(4 * length.min(1024) as usize);
    let separator = separator.chars(vm);
    let mut remaining = 0..length;
    while let Some(index) = remaining.next() {
        if index > 0 && !separator.is_empty() {
            text.push_chars(separator);
        }
        let element = read(vm, array, index)?;
        if element.is_nullish() {
            let holes = array.leading_holes(vm, remaining.clone(), Direction::Ascending);
            push_separators(vm, &mut text, separator, holes)?;
            remaining.start += holes;
            continue;
        }
        let element = convert(vm, element)?;
        match element.as_int() {
            Some(integer) => text.push_chars(Chars::Latin1(itoa::Buffer::new().format(integer).as_bytes())),
            None => text.push_chars(element.to_string(vm)?.chars(vm)),
        }
        text.check(vm)?;
    }
    text.finish(vm)
}

#[inline(never)]
fn push_separators(vm: &mut Vm, text: &mut StringBuilder, separator: Chars, count: u64) -> JsResult<()> {
    if separator.is_empty() {
        return Ok(());
    }
    for _ in 0..count {
        text.push_chars(separator);
        text.check(vm)?;
    }
    Ok(())
}
