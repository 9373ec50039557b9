//! Sorting: a stable merge sort on natural runs, which ends with some permutation whatever the comparator answers.
//!
//! The sort works on plain copies of the values. That is sound because the list that they came from keeps every one
//! of them alive until it is over, and cells do not move.

use super::elements::{Direction, create_element, plain, read, this_object};
use super::present::{PresentElements, delete_elements};
use crate::runtime::prelude::*;
use crate::vm::exec::callback::Callback;

/// A shorter run is extended by insertion before it is merged.
const MIN_RUN: usize = 32;

/// The comparator of `sort` and `toSorted`, and then their receiver and its length.
fn arguments(vm: &mut Vm, call: Call) -> JsResult<(Option<Object>, Object, u64)> {
    let comparator = call.arg(0).as_callable();
    if comparator.is_none() && !call.arg(0).is_undefined() {
        return Err(vm.type_error("The comparison function must be either a function or undefined"));
    }
    let array = this_object(vm, call)?;
    Ok((comparator, array, array.length_of_array_like(vm)?))
}

/// `Array.prototype.sort` (ECMA-262, sec-array.prototype.sort)
pub(super) fn sort(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (comparator, array, length) = arguments(vm, call)?;
    let mut elements = PresentElements::ascending(array, 0..length);
    let sorted = sort_elements(vm, length, comparator, |vm| Ok(elements.next(vm)?.map(|(_, element)| element)))?;
    if let Some(array) = plain(vm, array, length) {
        array.overwrite(0, sorted.as_slice(vm));
        array.values_mut(vm)[sorted.len()..].fill(Value::HOLE);
        return Ok(array.into());
    }
    for (index, element) in sorted.iter().enumerate() {
        vm.poll()?;
        array.set(vm, index, element)?;
    }
    delete_elements(vm, array, sorted.len() as u64..length, Direction::Ascending)?;
    Ok(array.into())
}

/// `Array.prototype.toSorted` (ECMA-262, sec-array.prototype.tosorted)
pub(super) fn to_sorted(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (comparator, array, length) = arguments(vm, call)?;
    let target = vm.array_create(length, None)?.object();
    let mut indices = 0..length;
    let next_element = |vm: &mut Vm| indices.next().map(|index| read(vm, array, index)).transpose();
    let sorted = sort_elements(vm, length, comparator, next_element)?;
    (0..).zip(sorted.iter()).try_for_each(|(index, element)| create_element(vm, target, index, element))?;
    Ok(target.into())
}

/// SortIndexedProperties with CompareArrayElements (ECMA-262, sec-sortindexedproperties)
fn sort_elements(
    vm: &mut Vm,
    length: u64,
    comparator: Option<Object>,
    mut next_element: impl FnMut(&mut Vm) -> JsResult<Option<Value>>,
) -> JsResult<List> {
    let values = List::with_capacity(vm, length.min(1 << 16) as usize);
    let mut undefined_count = 0;
    while let Some(element) = next_element(vm)? {
        if element.is_undefined() {
            undefined_count += 1;
        } else {
            values.push(vm, element);
        }
        if values.len() + undefined_count > Dense::MAX_CAPACITY {
            return Err(vm.range_error("Invalid array length"));
        }
    }
    match comparator.map(|comparator| Callback::new(vm, comparator, Value::UNDEFINED)) {
        Some(comparator) => sort_by_key(
            vm,
            values,
            |_| (),
            |vm, (_, a), (_, b)| {
                let order = comparator.call(vm, [a, b])?;
                order.as_int().map_or_else(|| Ok(order.to_number(vm)? < 0.0), |order| Ok(order < 0))
            },
        )?,
        None => sort_as_strings(vm, values)?,
    }
    (0..undefined_count).for_each(|_| values.push(vm, Value::UNDEFINED));
    Ok(values)
}

/// The default order. Where script cannot tell, each value is converted once, or not at all.
fn sort_as_strings(vm: &mut Vm, values: List) -> JsResult<()> {
    let are_all = |test: fn(&Value) -> bool| vm.specialises() && values.as_slice(vm).iter().all(test);
    if are_all(|value| value.as_int().is_some()) {
        let rank = |index| values.get(index).and_then(Value::as_int).map(rank_as_text);
        return sort_by_key(vm, values, rank, |_, (a, _), (b, _)| Ok(a < b));
    }
    if are_all(|value| !value.is_object() && value.as_symbol().is_none()) {
        let strings = List::with_capacity(vm, values.len());
        for value in values.iter() {
            vm.poll()?;
            let string = value.to_string(vm)?;
            string.chars(vm);
            strings.push(vm, string);
        }
        // The strings are reached through their list, which thus stays alive. Each was flattened above.
        let string = |index| strings.get(index).unwrap_or(JsStr::EMPTY);
        // What all of them start with, as paths and names often do, tells nothing.
        let common = common_prefix_length(strings.as_slice(vm));
        let rank = |text: Chars| rank_of_start(text.skip(common));
        let key = |index| (string(index).flat_chars().map(rank).unwrap_or_default(), index);
        let precedes = |a: (u64, usize), b: (u64, usize)| {
            if a.0 == b.0 { string(a.1).flat_chars() < string(b.1).flat_chars() } else { a.0 < b.0 }
        };
        return sort_by_key(vm, values, key, |_, (a, _), (b, _)| Ok(precedes(a, b)));
    }
    sort_by_key(
        vm,
        values,
        |_| (),
        |vm, (_, a), (_, b)| {
            let (a, b) = (a.to_string(vm)?, b.to_string(vm)?);
            Ok(a.chars(vm) < b.chars(vm))
        },
    )
}

/// For flat strings.
fn common_prefix_length(strings: &[JsStr]) -> usize {
    let mut texts = strings.iter().filter_map(JsStr::flat_chars);
    let Some(first) = texts.next() else { return 0 };
    texts.fold(first.len(), |length, text| {
        first.iter().zip(text.iter()).take(length).take_while(|(a, b)| a == b).count()
    })
}

/// A number that, where it differs, is ordered as `text` is: a byte for each unit, up to the first that needs more.
fn rank_of_start(text: Chars) -> u64 {
    let mut bytes = [0; 8];
    for (byte, unit) in bytes.iter_mut().zip(text.iter()) {
        *byte = unit.min(0xff) as u8;
        if *byte == 0xff {
            break;
        }
    }
    u64::from_be_bytes(bytes)
}

/// A number that is ordered as the decimal text of `integer` is: by sign, by digits, and then by length.
fn rank_as_text(integer: i32) -> u64 {
    let magnitude = integer.unsigned_abs();
    let more_digits = magnitude.checked_ilog10().unwrap_or(0);
    u64::from(integer >= 0) << 63 | (u64::from(magnitude) * 10_u64.pow(9 - more_digits)) << 4 | u64::from(more_digits)
}

/// Sorts a list, with each value paired with what `key` makes of its first index.
fn sort_by_key<K: Copy>(
    vm: &mut Vm,
    values: List,
    key: impl Fn(usize) -> K,
    mut precedes: impl FnMut(&mut Vm, (K, Value), (K, Value)) -> JsResult<bool>,
) -> JsResult<()> {
    vm.reserve(2 * size_of::<(K, Value)>() * values.len())?;
    let mut items: Vec<_> = values.as_slice(vm).iter().enumerate().map(|(index, &value)| (key(index), value)).collect();
    merge_sort(&mut items, |a, b| vm.poll().and_then(|()| precedes(vm, a, b)))?;
    values.as_mut_slice(vm).iter_mut().zip(items).for_each(|(place, (_, value))| *place = value);
    Ok(())
}

/// Sorts stably. `precedes(a, b)` is asked only of an `a` that came after `b`. After an error the items are in no
/// particular state.
pub fn merge_sort<T: Copy>(items: &mut [T], mut precedes: impl FnMut(T, T) -> JsResult<bool>) -> JsResult<()> {
    let mut scratch = Vec::new();
    // The starts of the runs that wait to be merged, each run more than twice as long as the next.
    let mut starts = smallvec::SmallVec::<[usize; 8]>::new();
    let mut end = 0;
    while end < items.len() {
        let mut start = end;
        end += make_run(&mut items[start..], &mut precedes)?;
        while let Some(previous) = starts.last().copied()
            && (end == items.len() || start - previous <= 2 * (end - start))
        {
            merge(&mut items[previous..end], start - previous, &mut scratch, &mut precedes)?;
            starts.pop();
            start = previous;
        }
        starts.push(start);
    }
    Ok(())
}

/// Sorts a prefix of `items`, and gives its length.
fn make_run<T: Copy>(items: &mut [T], precedes: &mut impl FnMut(T, T) -> JsResult<bool>) -> JsResult<usize> {
    let [first, second, ..] = *items else { return Ok(items.len()) };
    let descends = precedes(second, first)?;
    let mut length = 2;
    while length < items.len() && precedes(items[length], items[length - 1])? == descends {
        length += 1;
    }
    if descends {
        items[..length].reverse();
    }
    while length < items.len().min(MIN_RUN) {
        let item = items[length];
        let (mut low, mut high) = (0, length);
        while low < high {
            let middle = low.midpoint(high);
            if precedes(item, items[middle])? { high = middle } else { low = middle + 1 }
        }
        items.copy_within(low..length, low + 1);
        items[low] = item;
        length += 1;
    }
    Ok(length)
}

/// Merges the sorted runs before and after `middle`.
fn merge<T: Copy>(
    items: &mut [T],
    middle: usize,
    scratch: &mut Vec<T>,
    precedes: &mut impl FnMut(T, T) -> JsResult<bool>,
) -> JsResult<()> {
    if !precedes(items[middle], items[middle - 1])? {
        return Ok(());
    }
    // What comes before all of the second run stays where it is.
    let settled = count_settled(items, middle, precedes)?;
    let items = &mut items[settled..];
    let middle = middle - settled;
    scratch.clear();
    scratch.extend_from_slice(&items[..middle]);
    let (mut left, mut right) = (0, middle);
    while left < middle && right < items.len() {
        let takes_right = precedes(items[right], scratch[left])?;
        items[left + right - middle] = if takes_right { items[right] } else { scratch[left] };
        right += usize::from(takes_right);
        left += usize::from(!takes_right);
    }
    items[left + right - middle..right].copy_from_slice(&scratch[left..]);
    Ok(())
}

/// How many items of the first run come before the whole of the second. It looks only if the first is much the longer,
/// where a search by halves is likely to spare many comparisons.
fn count_settled<T: Copy>(
    items: &[T],
    middle: usize,
    precedes: &mut impl FnMut(T, T) -> JsResult<bool>,
) -> JsResult<usize> {
    let mut low = 0;
    let mut high = if middle > 8 * (items.len() - middle) { middle - 1 } else { 0 };
    while low < high {
        let probe = low.midpoint(high);
        if precedes(items[middle], items[probe])? { high = probe } else { low = probe + 1 }
    }
    Ok(low)
}
