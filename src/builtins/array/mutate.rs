//! The array methods that change their receiver, but for `sort`.

use super::copy::copy_range;
use super::elements::Direction::{Ascending, Descending};
use super::elements::{check_length, plain, read, read_if_present, receiver, set_length, write_or_delete};
use super::present::{delete_elements, move_elements};
use crate::runtime::prelude::*;

/// `Array.prototype.copyWithin` (ECMA-262, sec-array.prototype.copywithin)
pub fn copy_within(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = receiver(vm, call)?;
    let to = call.arg(0).to_relative_bound(vm, length, 0)?;
    let from = call.arg(1).to_relative_bound(vm, length, 0)?;
    let count = call.arg(2).to_relative_bound(vm, length, length)?.saturating_sub(from).min(length - to);
    if let Some(array) = plain(vm, array, length) {
        array.values_mut(vm).copy_within(from as usize..(from + count) as usize, to as usize);
    } else {
        let direction = if from < to && to < from + count { Descending } else { Ascending };
        move_elements(vm, array, from, to, count, direction)?;
    }
    Ok(array.into())
}

/// `Array.prototype.fill` (ECMA-262, sec-array.prototype.fill)
pub fn fill(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = receiver(vm, call)?;
    let start = call.arg(1).to_relative_bound(vm, length, 0)?;
    let end = call.arg(2).to_relative_bound(vm, length, length)?.max(start);
    if let Some(array) = plain(vm, array, length) {
        array.values_mut(vm)[start as usize..end as usize].fill(call.arg(0));
        return Ok(array.into());
    }
    // An array that was only given its length gets its storage now, in one piece.
    if let Some(elements) = array.as_plain_array_of_any_length(vm)
        && start <= elements.capacity() as u64
        && end <= elements.len().min(Dense::MAX_CAPACITY) as u64
    {
        vm.reserve(8 * (end as usize).saturating_sub(elements.capacity()))?;
        elements.reserve(vm, end as usize);
        elements.values_mut(vm)[start as usize..end as usize].fill(call.arg(0));
        return Ok(array.into());
    }
    for index in start..end {
        vm.poll()?;
        array.set(vm, index, call.arg(0))?;
    }
    Ok(array.into())
}

/// `Array.prototype.pop` (ECMA-262, sec-array.prototype.pop)
pub fn pop(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = receiver(vm, call)?;
    let Some(last) = length.checked_sub(1) else { return set_length(vm, array, 0).map(|()| Value::UNDEFINED) };
    if let Some(element) = array.as_plain_array(vm).and_then(Dense::try_pop) {
        return Ok(element);
    }
    let element = read(vm, array, last)?;
    array.delete_property_or_throw(vm, last)?;
    set_length(vm, array, last)?;
    Ok(element)
}

/// `Array.prototype.push` (ECMA-262, sec-array.prototype.push)
pub fn push(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = receiver(vm, call)?;
    replace_range(vm, array, length, length, 0, call.args()).map(Value::from)
}

/// `Array.prototype.reverse` (ECMA-262, sec-array.prototype.reverse)
pub fn reverse(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = receiver(vm, call)?;
    if let Some(array) = array.as_plain_array(vm) {
        array.values_mut(vm).reverse();
        return Ok(array.into());
    }
    let mut lower_half = 0..length / 2;
    while let Some(lower) = lower_half.next() {
        let upper = length - 1 - lower;
        let (lower_value, upper_value) = (read_if_present(vm, array, lower)?, read_if_present(vm, array, upper)?);
        if lower_value.is_some() || upper_value.is_some() {
            write_or_delete(vm, array, lower, upper_value)?;
            write_or_delete(vm, array, upper, lower_value)?;
        } else {
            let lower_holes = array.leading_holes(vm, lower_half.clone(), Ascending);
            let upper_holes = array.leading_holes(vm, length - lower_half.end..upper, Descending);
            lower_half.start += lower_holes.min(upper_holes);
        }
    }
    Ok(array.into())
}

/// `Array.prototype.shift` (ECMA-262, sec-array.prototype.shift)
pub fn shift(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = receiver(vm, call)?;
    let first = if length == 0 { Value::UNDEFINED } else { read(vm, array, 0)? };
    replace_range(vm, array, length, 0, length.min(1), &[])?;
    Ok(first)
}

/// The start and the count of the elements that `splice` and `toSpliced` leave out.
pub fn spliced_range(vm: &mut Vm, call: Call, length: u64) -> JsResult<(u64, u64)> {
    let start = call.arg(0).to_relative_bound(vm, length, 0)?;
    let count = match call.args() {
        [] => 0,
        [_] => length - start,
        [_, count, ..] => count.to_clamped_index(vm, length - start)?,
    };
    Ok((start, count))
}

/// `Array.prototype.splice` (ECMA-262, sec-array.prototype.splice)
pub fn splice(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = receiver(vm, call)?;
    let (start, count) = spliced_range(vm, call, length)?;
    let items = call.args_from(2);
    check_length(vm, length - count + items.len() as u64)?;
    let removed = copy_range(vm, array, start, count)?;
    replace_range(vm, array, length, start, count, items)?;
    Ok(removed.into())
}

/// `Array.prototype.unshift` (ECMA-262, sec-array.prototype.unshift)
pub fn unshift(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = receiver(vm, call)?;
    replace_range(vm, array, length, 0, 0, call.args()).map(Value::from)
}

/// Puts `items` in place of the `count` elements at `start`, and sets and gives the new length. These are the last
/// steps of `splice`, and what `push`, `shift` and `unshift` do is a case of them.
#[inline]
fn replace_range(vm: &mut Vm, array: Object, length: u64, start: u64, count: u64, items: &[Value]) -> JsResult<u64> {
    let (old_end, new_end) = (start + count, start + items.len() as u64);
    let new_length = check_length(vm, length - old_end + new_end)?;
    if let Some(array) = plain(vm, array, length).filter(|_| new_length <= Dense::MAX_CAPACITY as u64) {
        if start == length {
            items.iter().for_each(|&item| array.push(vm, item));
        } else {
            array.splice(vm, start as usize, old_end as usize, items);
        }
        return Ok(new_length);
    }
    if new_end != old_end {
        let direction = if new_end < old_end { Ascending } else { Descending };
        move_elements(vm, array, old_end, new_end, length - old_end, direction)?;
    }
    delete_elements(vm, array, new_length..length, Descending)?;
    (start..).zip(items).try_for_each(|(index, &item)| array.set(vm, index, item))?;
    set_length(vm, array, new_length)?;
    Ok(new_length)
}
