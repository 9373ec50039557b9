//! What an object holds besides its properties: elements, entries, bytes, the outcome of a promise.

use super::Inspector;
use super::primitive::{Paint, count};
use crate::builtins::array::IterationKind;
use crate::builtins::array_buffer::Buffer;
use crate::builtins::collection::map::Map;
use crate::builtins::collection::set::Set;
use crate::builtins::collection::{self, Table};
use crate::builtins::data_view::DataView;
use crate::builtins::typed_array::TypedArray;
use crate::builtins::weak;
use crate::runtime::prelude::*;
use crate::runtime::promise::Promise;

#[derive(Clone, Copy)]
pub(super) enum Contents {
    Nothing,
    Elements {
        length: usize,
        /// How many of the first elements are known to be numbers.
        leading_numbers: usize,
    },
    Map(Table<Map>),
    Set(Table<Set>),
    /// An iterator over a map or a set, with its name.
    Iterator(&'static str, IterationKind),
    Bytes(Buffer),
    View,
    Promise(Promise),
    WeakCollection,
}

impl Contents {
    pub fn of(vm: &Vm, object: Object, max_items: usize) -> Contents {
        let value = Value::from(object);
        let elements = |array: Dense| {
            let is_number =
                |value: &&Value| value.present().is_some_and(|it| it.is_number() || it.as_bigint().is_some());
            let leading_numbers =
                array.values(vm).iter().take(max_items.saturating_add(1)).take_while(is_number).count();
            Contents::Elements { length: array.len(), leading_numbers }
        };
        let numbers = |length| Contents::Elements { length, leading_numbers: length };
        let iterator = |names: [&'static str; 2], kind| {
            Contents::Iterator(if matches!(kind, IterationKind::Entries) { names[0] } else { names[1] }, kind)
        };
        (value.as_array().map(elements))
            .or_else(|| TypedArray::of(value).map(|array| numbers(array.length())))
            .or_else(|| Table::of(value).map(Contents::Map))
            .or_else(|| Table::of(value).map(Contents::Set))
            .or_else(|| Some(iterator(["Map Entries", "Map Iterator"], collection::remaining::<Map>(object)?.0)))
            .or_else(|| Some(iterator(["Set Entries", "Set Iterator"], collection::remaining::<Set>(object)?.0)))
            .or_else(|| Buffer::of(value).map(Contents::Bytes))
            .or_else(|| object.payload::<DataView>().map(|_| Contents::View))
            .or_else(|| value.as_promise().map(Contents::Promise))
            .or_else(|| weak::collection::is_collection(object).then_some(Contents::WeakCollection))
            .unwrap_or(Contents::Nothing)
    }

    pub fn brackets(self) -> (char, char) {
        if matches!(self, Contents::Elements { .. }) { ('[', ']') } else { ('{', '}') }
    }

    pub fn is_empty(self) -> bool {
        match self {
            Contents::Nothing | Contents::Elements { length: 0, .. } => true,
            Contents::Map(table) => table.len() == 0,
            Contents::Set(table) => table.len() == 0,
            _ => false,
        }
    }
}

impl Inspector {
    pub(super) fn contents(&mut self, vm: &mut Vm, object: Object, contents: Contents) -> JsResult<Vec<String>> {
        match contents {
            Contents::Nothing => Ok(Vec::new()),
            Contents::Elements { length, .. } => self.elements(vm, object, length),
            Contents::Map(table) => self.entries(vm, table.cursor(vm), |this, vm, key, value| {
                Ok(format!("{} => {}", this.nested(vm, key)?, this.nested(vm, value)?))
            }),
            Contents::Set(table) => self.entries(vm, table.cursor(vm), |this, vm, key, _| this.nested(vm, key)),
            Contents::Iterator(_, kind) => {
                let of_map = collection::remaining::<Map>(object).into_iter().flat_map(|(_, entries)| entries);
                let of_set = collection::remaining::<Set>(object).into_iter().flat_map(|(_, entries)| entries);
                self.entries(vm, of_map.chain(of_set), |this, vm, key, value| match kind {
                    IterationKind::Keys => this.nested(vm, key),
                    IterationKind::Values => this.nested(vm, value),
                    IterationKind::Entries => this.nested(vm, vm.new_array(&[key, value]).into()),
                })
            }
            Contents::Bytes(buffer) => {
                let bytes = buffer.bytes(vm).iter().take(self.options.max_items);
                let mut hex: Vec<_> = bytes.map(|byte| format!("{:02x}", byte.get())).collect();
                if hex.len() < buffer.length() {
                    hex.push(format!("... {}", count(buffer.length() - hex.len(), "more byte")));
                }
                let bytes = match buffer.is_detached() {
                    true => self.special("(detached)"),
                    false => format!("{}: <{}>", self.special("[Uint8Contents]"), hex.join(" ")),
                };
                Ok(vec![bytes, format!("[byteLength]: {}", self.primitive(vm, buffer.length().into()))])
            }
            Contents::View => {
                let Some(view) = object.payload::<DataView>() else { return Ok(Vec::new()) };
                let if_in_bounds = |size: usize| if view.is_out_of_bounds() { Value::UNDEFINED } else { size.into() };
                Ok(vec![
                    format!("[byteLength]: {}", self.primitive(vm, if_in_bounds(view.window(vm).len()))),
                    format!("[byteOffset]: {}", self.primitive(vm, if_in_bounds(view.byte_offset()))),
                    format!("[buffer]: {}", self.nested(vm, view.buffer().object().into())?),
                ])
            }
            Contents::Promise(promise) => Ok(vec![match promise.outcome() {
                None => self.special("<pending>"),
                Some(Ok(value)) => self.nested(vm, value)?,
                Some(Err(reason)) => format!("{} {}", self.special("<rejected>"), self.nested(vm, reason)?),
            }]),
            Contents::WeakCollection => Ok(vec![self.special("<items unknown>")]),
        }
    }

    fn entries(
        &mut self,
        vm: &mut Vm,
        mut entries: impl Iterator<Item = (Value, Value)>,
        show: impl Fn(&mut Inspector, &mut Vm, Value, Value) -> JsResult<String>,
    ) -> JsResult<Vec<String>> {
        let first = entries.by_ref().take(self.options.max_items);
        let shown = first.map(|(key, value)| show(self, vm, key, value)).collect::<JsResult<_>>()?;
        Ok(with_remainder(shown, entries.count()))
    }

    /// A run of holes is one entry.
    fn elements(&mut self, vm: &mut Vm, list: Object, length: usize) -> JsResult<Vec<String>> {
        let (mut shown, mut index, mut indices) = (Vec::new(), 0, None);
        while index < length && shown.len() < self.options.max_items {
            if list.has_own_property(vm, index)? {
                shown.push(self.property_value(vm, list, index.key(vm))?);
                index += 1;
                continue;
            }
            let present: &Vec<u32> = match &mut indices {
                Some(present) => present,
                none => none.insert(list.own_keys(vm)?.iter().filter_map(Key::as_index).collect()),
            };
            let next = present.get(present.partition_point(|&present| present as usize <= index));
            let end = next.map_or(length, |&next| length.min(next as usize));
            shown.push(self.paint(Paint::Grey, &format!("<{}>", count(end - index, "empty item"))));
            index = end;
        }
        Ok(with_remainder(shown, length - index))
    }
}

fn with_remainder(mut shown: Vec<String>, remainder: usize) -> Vec<String> {
    shown.extend((remainder > 0).then(|| format!("... {}", count(remainder, "more item"))));
    shown
}
