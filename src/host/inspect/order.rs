//! The sorting of an object's entries, once they are text.

use std::mem;

use super::Order;
use crate::runtime::prelude::*;

pub(super) fn sort(vm: &mut Vm, entries: &mut [String], order: Order) -> JsResult<()> {
    match order {
        Order::AsStored => {}
        Order::ByText => entries.sort_by(|first, second| first.encode_utf16().cmp(second.encode_utf16())),
        Order::By(compare) => merge_sort(vm, entries, compare)?,
    }
    Ok(())
}

/// Rust's own sort cannot be used, since a script's function may throw or contradict itself.
fn merge_sort(vm: &mut Vm, entries: &mut [String], compare: Object) -> JsResult<()> {
    if entries.len() < 2 {
        return Ok(());
    }
    let middle = entries.len() / 2;
    merge_sort(vm, &mut entries[..middle], compare)?;
    merge_sort(vm, &mut entries[middle..], compare)?;
    let mut unmerged: Vec<_> = entries.iter_mut().map(mem::take).collect();
    let mut left = 0;
    let mut right = middle;
    for place in entries {
        let takes_right =
            left == middle || (right < unmerged.len() && precedes(vm, &unmerged[right], &unmerged[left], compare)?);
        let next = if takes_right { &mut right } else { &mut left };
        *place = mem::take(&mut unmerged[*next]);
        *next += 1;
    }
    Ok(())
}

fn precedes(vm: &mut Vm, first: &str, second: &str, compare: Object) -> JsResult<bool> {
    vm.poll()?;
    let arguments = [vm.string(first).into(), vm.string(second).into()];
    let answer = compare.call(vm, Value::UNDEFINED, &arguments)?;
    Ok(answer.to_number(vm)? < 0.0)
}
