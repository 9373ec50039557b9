//! The reviver of `JSON.parse`, which is shown the source text of each primitive that is still as it was parsed.

use std::collections::HashMap;

use super::holder_of;
use super::parse::{Snapshot, parse_recording};
use crate::builtins::object::properties::enumerable_keys;
use crate::runtime::prelude::*;

struct Reviver {
    function: Object,
    text: JsStr,
    snapshot: Snapshot,
}

pub fn parse_and_revive(vm: &mut Vm, text: JsStr, function: Object) -> JsResult<Value> {
    let mut snapshot = Snapshot { values: List::new(vm), keys: List::new(vm), extents: Vec::new() };
    let value = parse_recording(vm, text, Some(&mut snapshot))?;
    Reviver { function, text, snapshot }.revive(vm, holder_of(vm, value), "".key(vm), Some(0))
}

impl Reviver {
    /// The records directly inside `record`.
    fn children(&self, record: Option<usize>) -> impl Iterator<Item = usize> {
        let extents = &self.snapshot.extents;
        let end = record.map_or(0, |record| extents[record].after);
        let is_inside = move |child: &usize| *child < end;
        let first = record.map(|record| record + 1).filter(is_inside);
        std::iter::successors(first, move |&child| Some(extents[child].after).filter(is_inside))
    }

    /// InternalizeJSONProperty (ECMA-262, sec-internalizejsonproperty)
    fn revive(&self, vm: &mut Vm, holder: Object, key: Key, record: Option<usize>) -> JsResult<Value> {
        vm.check_stack()?;
        let value = holder.get(vm, key)?;
        let record =
            record.filter(|&record| self.snapshot.values.get(record).is_some_and(|old| old.same_value(vm, value)));
        let context = vm.new_object();
        match value.as_object() {
            Some(array) if value.is_array(vm)? => {
                let mut records = self.children(record);
                for index in 0..array.length_of_array_like(vm)? {
                    self.replace(vm, array, index.key(vm), records.next())?;
                }
            }
            Some(object) => {
                // Of two members with one key, the later counts. The snapshot keeps the keys alive.
                let mut records = HashMap::with_hasher(foldhash::fast::FixedState::with_seed(vm.hash_seed()));
                records.extend(self.children(record).map(|child| (self.snapshot.keys.get(child), child)));
                for key in enumerable_keys(vm, object)?.iter() {
                    self.replace(vm, object, key, records.get(&Some(key)).copied())?;
                }
            }
            None => {
                if let Some(source) = record.map(|record| &self.snapshot.extents[record].text) {
                    context.put(
                        vm,
                        "source",
                        self.text.substring(vm, source.start, source.end).into(),
                        Attributes::ALL,
                    );
                }
            }
        }
        self.function.call(vm, holder.into(), &[key.to_value(vm), value, context.into()])
    }

    fn replace(&self, vm: &mut Vm, holder: Object, key: Key, record: Option<usize>) -> JsResult<()> {
        vm.poll()?;
        match self.revive(vm, holder, key, record)?.defined() {
            Some(revived) => holder.create_data_property(vm, key, revived).map(drop),
            None => holder.delete(vm, key).map(drop),
        }
    }
}
