//! What an object holds besides its properties: elements, entries, bytes, the outcome of a promise.

use super::layout::Heading;
use super::primitive::{Paint, count};
use super::properties::Place;
use super::{Inspector, Order, order};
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
        if let Some(array) = value.as_array() {
            Contents::Elements { length: array.len(), leading_numbers: leading_numbers(vm, array, max_items) }
        } else if let Some(array) = TypedArray::of(value) {
            Contents::Elements { length: array.length(), leading_numbers: array.length() }
        } else if let Some(table) = Table::of(value) {
            Contents::Map(table)
        } else if let Some(table) = Table::of(value) {
            Contents::Set(table)
        } else if let Some((kind, _)) = collection::remaining::<Map>(object) {
            let name = if matches!(kind, IterationKind::Entries) { "Map Entries" } else { "Map Iterator" };
            Contents::Iterator(name, kind)
        } else if let Some((kind, _)) = collection::remaining::<Set>(object) {
            let name = if matches!(kind, IterationKind::Entries) { "Set Entries" } else { "Set Iterator" };
            Contents::Iterator(name, kind)
        } else if let Some(buffer) = Buffer::of(value) {
            Contents::Bytes(buffer)
        } else if object.payload::<DataView>().is_some() {
            Contents::View
        } else if let Some(promise) = value.as_promise() {
            Contents::Promise(promise)
        } else if weak::collection::class_of(object).is_some() {
            Contents::WeakCollection
        } else {
            Contents::Nothing
        }
    }

    pub fn is_list(self) -> bool {
        matches!(self, Contents::Elements { .. })
    }

    pub fn brackets(self) -> (char, char) {
        if self.is_list() { ('[', ']') } else { ('{', '}') }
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

/// How many of an array's first elements are numbers. The count stops just after those that are shown.
fn leading_numbers(vm: &Vm, array: Dense, max_items: usize) -> usize {
    let is_number = |value: Value| value.is_number() || value.as_bigint().is_some();
    let shown = array.values(vm).iter().take(max_items.saturating_add(1));
    shown.take_while(|value| value.present().is_some_and(is_number)).count()
}

/// What is shown of each entry of a collection.
#[derive(Clone, Copy)]
enum EntryForm {
    Key,
    Value,
    /// `key => value`
    Arrow,
    /// `[ key, value ]`
    Pair,
}

impl Inspector {
    pub(super) fn contents(&mut self, vm: &mut Vm, object: Object, contents: Contents) -> JsResult<Vec<String>> {
        match contents {
            Contents::Nothing => Ok(Vec::new()),
            Contents::Elements { length, .. } => self.elements(vm, object, length),
            Contents::Map(table) => self.entries(vm, table.cursor(vm), EntryForm::Arrow),
            Contents::Set(table) => self.entries(vm, table.cursor(vm), EntryForm::Key),
            Contents::Iterator(_, kind) => self.remaining_entries(vm, object, kind),
            Contents::Bytes(buffer) => {
                Ok(vec![self.bytes(vm, buffer), self.slot(vm, "byteLength", buffer.length().into())])
            }
            Contents::View => self.view(vm, object),
            Contents::Promise(promise) => Ok(vec![self.outcome(vm, promise)?]),
            Contents::WeakCollection => self.weak_entries(vm, object),
        }
    }

    /// The entry for a primitive that an object holds internally.
    fn slot(&self, vm: &Vm, name: &str, value: Value) -> String {
        format!("{}: {}", self.slot_name(name), self.primitive(vm, value))
    }

    fn slot_name(&self, name: &str) -> String {
        self.paint(Paint::Green, &format!("[{name}]"))
    }

    fn bytes(&self, vm: &Vm, buffer: Buffer) -> String {
        if buffer.is_detached() {
            return self.special("(detached)");
        }
        let bytes = buffer.bytes(vm).iter().take(self.options.max_items);
        let mut hex: Vec<_> = bytes.map(|byte| format!("{:02x}", byte.get())).collect();
        if hex.len() < buffer.length() {
            hex.push(format!("... {}", count(buffer.length() - hex.len(), "more byte")));
        }
        format!("{}: <{}>", self.special("[Uint8Contents]"), hex.join(" "))
    }

    fn view(&mut self, vm: &mut Vm, object: Object) -> JsResult<Vec<String>> {
        let Some(view) = object.payload::<DataView>() else { return Ok(Vec::new()) };
        let if_in_bounds = |size: usize| if view.is_out_of_bounds() { Value::UNDEFINED } else { size.into() };
        Ok(vec![
            self.slot(vm, "byteLength", if_in_bounds(view.window(vm).len())),
            self.slot(vm, "byteOffset", if_in_bounds(view.byte_offset())),
            format!("{}: {}", self.slot_name("buffer"), self.nested(vm, view.buffer().object().into())?),
        ])
    }

    fn outcome(&mut self, vm: &mut Vm, promise: Promise) -> JsResult<String> {
        match promise.outcome() {
            None => Ok(self.special("<pending>")),
            Some(Ok(value)) => self.nested(vm, value),
            Some(Err(reason)) => Ok(format!("{} {}", self.special("<rejected>"), self.nested(vm, reason)?)),
        }
    }

    /// What an iterator over a map or a set has yet to give.
    fn remaining_entries(&mut self, vm: &mut Vm, iterator: Object, kind: IterationKind) -> JsResult<Vec<String>> {
        let form = match kind {
            IterationKind::Keys => EntryForm::Key,
            IterationKind::Values => EntryForm::Value,
            IterationKind::Entries => EntryForm::Pair,
        };
        if let Some((_, entries)) = collection::remaining::<Map>(iterator) {
            self.entries(vm, entries, form)
        } else if let Some((_, entries)) = collection::remaining::<Set>(iterator) {
            self.entries(vm, entries, form)
        } else {
            Ok(Vec::new())
        }
    }

    /// A weak collection has no order of its own, so its entries are sorted.
    fn weak_entries(&mut self, vm: &mut Vm, collection: Object) -> JsResult<Vec<String>> {
        if !self.options.shows_hidden {
            return Ok(vec![self.special("<items unknown>")]);
        }
        let (keys, values) = weak::collection::contents(vm, collection);
        let mut entries = match values {
            Some(values) => self.entries(vm, keys.iter().zip(values.iter()), EntryForm::Arrow)?,
            None => self.entries(vm, keys.iter().zip(keys.iter()), EntryForm::Key)?,
        };
        let shown = keys.len().min(self.options.max_items);
        order::sort(vm, &mut entries[..shown], Order::ByText)?;
        Ok(entries)
    }

    fn entries(
        &mut self,
        vm: &mut Vm,
        mut entries: impl Iterator<Item = (Value, Value)>,
        form: EntryForm,
    ) -> JsResult<Vec<String>> {
        let mut shown = Vec::new();
        for (key, value) in entries.by_ref().take(self.options.max_items) {
            shown.push(self.entry(vm, key, value, form)?);
        }
        Ok(with_remainder(shown, entries.count()))
    }

    fn entry(&mut self, vm: &mut Vm, key: Value, value: Value, form: EntryForm) -> JsResult<String> {
        match form {
            EntryForm::Key => self.nested(vm, key),
            EntryForm::Value => self.nested(vm, value),
            EntryForm::Arrow => Ok(format!("{} => {}", self.nested(vm, key)?, self.nested(vm, value)?)),
            EntryForm::Pair => {
                let pair = vec![self.nested(vm, key)?, self.nested(vm, value)?];
                // A pair is indented, but is at the level of its iterator.
                self.indent += 2;
                let text = self.arrange(&Heading::of_pair(""), pair, self.level - 1);
                self.indent -= 2;
                Ok(text)
            }
        }
    }

    /// The elements of an array or a typed array. A run of holes is one entry.
    fn elements(&mut self, vm: &mut Vm, list: Object, length: usize) -> JsResult<Vec<String>> {
        let mut shown = Vec::new();
        let mut index = 0;
        // The indices that have elements are listed when the first hole is met.
        let mut indices: Option<Vec<u32>> = None;
        while index < length && shown.len() < self.options.max_items {
            if list.has_own_property(vm, index)? {
                shown.push(self.property_value(vm, Place::own(list, index.key(vm)))?);
                index += 1;
                continue;
            }
            if indices.is_none() {
                indices = Some(list.own_keys(vm)?.iter().filter_map(Key::as_index).collect());
            }
            let present = indices.as_deref().unwrap_or_default();
            let next = present.get(present.partition_point(|&present| present as usize <= index));
            let end = next.map_or(length, |&next| length.min(next as usize));
            shown.push(self.paint(Paint::Grey, &format!("<{}>", count(end - index, "empty item"))));
            index = end;
        }
        let mut shown = with_remainder(shown, length - index);
        if self.options.shows_hidden
            && let Some(array) = TypedArray::of(list.into())
        {
            shown.extend(self.typed_array_slots(vm, array)?);
        }
        Ok(shown)
    }

    fn typed_array_slots(&mut self, vm: &mut Vm, array: TypedArray) -> JsResult<Vec<String>> {
        let mut slots = Vec::new();
        for name in ["BYTES_PER_ELEMENT", "length", "byteLength", "byteOffset"] {
            let value = array.object().get(vm, name)?;
            slots.push(format!("{}: {}", self.slot_name(name), self.nested(vm, value)?));
        }
        // The buffer's bytes are left out, since they have just been shown as the elements.
        let buffer = array.buffer(vm);
        let class = if buffer.shared().is_some() { "SharedArrayBuffer" } else { "ArrayBuffer" };
        let length = self.primitive(vm, buffer.length().into());
        slots.push(format!("{}: {class} {{ [byteLength]: {length} }}", self.slot_name("buffer")));
        Ok(slots)
    }
}

fn with_remainder(mut shown: Vec<String>, remainder: usize) -> Vec<String> {
    if remainder > 0 {
        shown.push(format!("... {}", count(remainder, "more item")));
    }
    shown
}
