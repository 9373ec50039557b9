//! The array methods that make a new array from the elements of others.

use super::PROTOTYPE;
use super::elements::{
    check_length, copy_without_holes, create_element, has_default_species, plain, read, receiver, set_length,
    species_create, this_object, with_holes,
};
use super::mutate::spliced_range;
use super::present::PresentElements;
use crate::builtins::object;
use crate::runtime::object::Found;
use crate::runtime::prelude::*;
use crate::runtime::protector::Condition::Absent;
use crate::runtime::protector::Protector;
use crate::vm::ops::call::arguments;

static NO_SPREAD_FLAG: Protector =
    Protector::new(&[Absent(&PROTOTYPE, "@@isConcatSpreadable"), Absent(&object::PROTOTYPE, "@@isConcatSpreadable")]);

/// `Array.prototype.concat` (ECMA-262, sec-array.prototype.concat)
pub fn concat(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let first = this_object(vm, call)?;
    if let Some(joined) = concat_plainly(vm, first, call.args())? {
        return Ok(joined.into());
    }
    let target = species_create(vm, first, 0)?;
    let mut length = 0;
    for &item in [first.into()].iter().chain(call.args()) {
        if let Some(source) = spreadable(vm, item)? {
            let count = source.length_of_array_like(vm)?;
            check_length(vm, length + count)?;
            copy_present(vm, source, 0, count, target, length)?;
            length += count;
        } else {
            check_length(vm, length + 1)?;
            create_element(vm, target, length, item)?;
            length += 1;
        }
    }
    set_length(vm, target, length)?;
    Ok(target.into())
}

/// `concat`, if it can run no script: each item is a plain array, or has nothing to say about being spread.
fn concat_plainly(vm: &mut Vm, first: Object, rest: &[Value]) -> JsResult<Option<Dense>> {
    let count = |item: &Value| {
        let Some(object) = item.as_object() else { return Some(1) };
        if object.kind() == Kind::Ordinary {
            return matches!(object.lookup(vm, keys::SYMBOL_IS_CONCAT_SPREADABLE), Found::Nowhere).then_some(1);
        }
        let array = object.as_plain_array(vm).filter(|_| object.has_array_prototype(vm))?;
        object.shape().find(keys::SYMBOL_IS_CONCAT_SPREADABLE).is_none().then_some(array.len())
    };
    let is_default = has_default_species(vm, first) && vm.holds(&NO_SPREAD_FLAG);
    let first = [Value::from(first)];
    let length: Option<usize> = if is_default { first.iter().chain(rest).map(count).sum() } else { None };
    let Some(length) = length.filter(|&length| length <= Dense::MAX_CAPACITY) else { return Ok(None) };
    vm.reserve(8 * length)?;
    let joined = with_holes(vm, length)?;
    let mut filled = 0;
    for item in first.iter().chain(rest) {
        let values = item.as_array().map_or(std::slice::from_ref(item), |array| array.values(vm));
        joined.overwrite(filled, values);
        filled += values.len();
    }
    Ok(Some(joined))
}

/// IsConcatSpreadable (ECMA-262, sec-isconcatspreadable)
fn spreadable(vm: &mut Vm, item: Value) -> JsResult<Option<Object>> {
    let Some(object) = item.as_object() else { return Ok(None) };
    let flag = object.get(vm, keys::SYMBOL_IS_CONCAT_SPREADABLE)?;
    Ok(if flag.is_undefined() { item.is_array(vm)? } else { flag.to_boolean() }.then_some(object))
}

/// Copies those of the `count` elements at `from` that are present to `target`, at `to`.
fn copy_present(vm: &mut Vm, source: Object, from: u64, count: u64, target: Object, to: u64) -> JsResult<()> {
    let mut elements = PresentElements::ascending(source, from..from + count);
    while let Some((index, element)) = elements.next(vm)? {
        create_element(vm, target, to + (index - from), element)?;
    }
    Ok(())
}

/// `Array.prototype.flat` (ECMA-262, sec-array.prototype.flat)
pub fn flat(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (source, length) = receiver(vm, call)?;
    let depth = call.arg(0).defined().map_or(Ok(1), |depth| depth.to_length(vm))?;
    let target = species_create(vm, source, 0)?;
    flatten_elements(vm, target, &mut 0, source, length, depth)?;
    Ok(target.into())
}

/// FlattenIntoArray (ECMA-262, sec-flattenintoarray)
fn flatten_elements(
    vm: &mut Vm,
    target: Object,
    count: &mut u64,
    source: Object,
    length: u64,
    depth: u64,
) -> JsResult<()> {
    vm.check_stack()?;
    let mut elements = PresentElements::ascending(source, 0..length);
    while let Some((_, element)) = elements.next(vm)? {
        flatten_into(vm, target, count, element, depth)?;
    }
    Ok(())
}

/// The steps of FlattenIntoArray for one element. `count` is how many the target has been given.
pub fn flatten_into(vm: &mut Vm, target: Object, count: &mut u64, element: Value, depth: u64) -> JsResult<()> {
    if let Some(source) = element.as_object()
        && depth > 0
        && element.is_array(vm)?
    {
        let length = source.length_of_array_like(vm)?;
        return flatten_elements(vm, target, count, source, length, depth - 1);
    }
    *count = check_length(vm, *count + 1)?;
    create_element(vm, target, *count - 1, element)
}

/// `Array.prototype.slice` (ECMA-262, sec-array.prototype.slice)
pub fn slice(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = receiver(vm, call)?;
    let start = call.arg(0).to_relative_bound(vm, length, 0)?;
    let end = call.arg(1).to_relative_bound(vm, length, length)?;
    Ok(copy_range(vm, array, start, end.saturating_sub(start))?.into())
}

/// An object of the array's species with its `count` elements from `start` on.
pub fn copy_range(vm: &mut Vm, array: Object, start: u64, count: u64) -> JsResult<Object> {
    let range = start as usize..(start + count) as usize;
    if let Some(source) = array.as_plain_array(vm).filter(|source| range.end <= source.len())
        && has_default_species(vm, array)
    {
        vm.reserve(8 * range.len())?;
        return Ok(vm.new_array(&source.values(vm)[range]).object());
    }
    if let Some(copy) = arguments::slice(vm, array, range) {
        return Ok(copy.object());
    }
    let target = species_create(vm, array, count)?;
    copy_present(vm, array, start, count, target, 0)?;
    set_length(vm, target, count)?;
    Ok(target)
}

/// A new array whose every element `element` gives, in order.
#[inline]
fn tabulate(vm: &mut Vm, length: u64, element: impl Fn(&mut Vm, u64) -> JsResult<Value>) -> JsResult<Value> {
    let target = vm.array_create(length, None)?.object();
    for index in 0..length {
        let value = element(vm, index)?;
        create_element(vm, target, index, value)?;
    }
    Ok(target.into())
}

/// `Array.prototype.toReversed` (ECMA-262, sec-array.prototype.toreversed)
pub fn to_reversed(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = receiver(vm, call)?;
    if let Some(source) = plain(vm, array, length) {
        let copy = copy_without_holes(vm, source)?;
        copy.values_mut(vm).reverse();
        return Ok(copy.into());
    }
    tabulate(vm, length, |vm, index| read(vm, array, length - 1 - index))
}

/// `Array.prototype.toSpliced` (ECMA-262, sec-array.prototype.tospliced)
pub fn to_spliced(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = receiver(vm, call)?;
    let (start, skipped) = spliced_range(vm, call, length)?;
    let items = call.args_from(2);
    let new_length = check_length(vm, length - skipped + items.len() as u64)?;
    if let Some(source) = plain(vm, array, length).filter(|_| new_length <= Dense::MAX_CAPACITY as u64) {
        let copy = copy_without_holes(vm, source)?;
        copy.splice(vm, start as usize, (start + skipped) as usize, items);
        return Ok(copy.into());
    }
    tabulate(vm, new_length, |vm, index| match index.checked_sub(start).map(|offset| items.get(offset as usize)) {
        None => read(vm, array, index),
        Some(Some(&item)) => Ok(item),
        Some(None) => read(vm, array, index + skipped - items.len() as u64),
    })
}

/// `Array.prototype.with` (ECMA-262, sec-array.prototype.with)
pub fn with(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = receiver(vm, call)?;
    let Some(replaced) = call.arg(0).to_relative_index(vm, length)? else {
        return Err(vm.range_error(format!("Invalid index : {}", call.arg(0).describe(vm))));
    };
    if let Some(source) = plain(vm, array, length) {
        let copy = copy_without_holes(vm, source)?;
        copy.set(vm, replaced as usize, call.arg(1));
        return Ok(copy.into());
    }
    tabulate(vm, length, |vm, index| if index == replaced { Ok(call.arg(1)) } else { read(vm, array, index) })
}
