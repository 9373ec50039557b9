//! `JSON.stringify`.

use std::collections::HashSet;

use super::cycle::Ancestors;
use super::layout::{LaidOut, Layout, Layouts};
use super::quote::quote;
use super::{RawJson, holder_of};
use crate::builtins::array;
use crate::builtins::object::properties::enumerable_keys;
use crate::runtime::prelude::*;
use crate::runtime::value::Unpacked;
use crate::text::number;

/// A JSON Serialization Record.
struct Serializer {
    out: StringBuilder,
    replacer: Option<Object>,
    allowed: Option<List<Key>>,
    gap: JsStr,
    /// A line break, and the gap as many times as any level so far has needed it.
    indent: StringBuilder,
    open: Ancestors,
    layouts: Layouts,
}

/// `JSON.stringify` (ECMA-262, sec-json.stringify)
pub fn stringify(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let replacer = call.arg(1).as_callable();
    let allowed = match call.arg(1).as_object() {
        Some(list) if replacer.is_none() && call.arg(1).is_array(vm)? => Some(property_list(vm, list)?),
        _ => None,
    };
    let gap = match unwrap_number_or_string(vm, call.arg(2))?.unpack() {
        Unpacked::Number(width) => vm.string(&"          "[..(width as usize).min(10)]),
        Unpacked::String(text) => text.substring(vm, 0, text.len().min(10)),
        _ => JsStr::EMPTY,
    };
    let mut serializer = Serializer {
        out: StringBuilder::with_capacity(256),
        replacer,
        allowed,
        gap,
        indent: StringBuilder::new(),
        open: Ancestors::default(),
        layouts: Layouts::of_realm(vm),
    };
    let holder = replacer.map_or(Value::UNDEFINED, |_| holder_of(vm, call.arg(0)).into());
    let Some(value) = serializer.prepare(vm, holder, "".key(vm), call.arg(0))? else { return Ok(Value::UNDEFINED) };
    serializer.write(vm, value)?;
    Ok(serializer.out.finish(vm)?.into())
}

/// The keys that an array given as the replacer names.
fn property_list(vm: &mut Vm, list: Object) -> JsResult<List<Key>> {
    let keys = List::new(vm);
    let mut seen = HashSet::with_hasher(foldhash::fast::FixedState::with_seed(vm.hash_seed()));
    for index in 0..list.length_of_array_like(vm)? {
        let item = array::read(vm, list, index)?;
        if item.unwrapped().is_string() || item.unwrapped().is_number() {
            let key = item.to_string(vm)?.key(vm);
            if seen.insert(key.bits()) {
                keys.push(vm, key);
            }
        }
    }
    Ok(keys)
}

/// Converts a `Number` or a `String` object as script would. Any other value stays as it is.
fn unwrap_number_or_string(vm: &mut Vm, value: Value) -> JsResult<Value> {
    match value.unwrapped() {
        inner if inner.is_number() => value.to_number(vm).map(Value::from),
        inner if inner.is_string() => value.to_string(vm).map(Value::from),
        _ => Ok(value),
    }
}

impl Serializer {
    /// The first half of SerializeJSONProperty (ECMA-262, sec-serializejsonproperty): what to write for the value of
    /// a property, if anything.
    #[inline(always)]
    fn prepare(&self, vm: &mut Vm, holder: Value, key: Key, value: Value) -> JsResult<Option<Value>> {
        let is_as_it_is = match value.as_cell().map(|cell| cell.kind()) {
            None | Some(Kind::String) => true,
            Some(Kind::Ordinary | Kind::Array) => vm.shared_cache.has(value, keys::TO_JSON) == Some(false),
            Some(_) => false,
        };
        if is_as_it_is && self.replacer.is_none() {
            return Ok(value.defined());
        }
        self.convert(vm, holder, key, value)
    }

    fn convert(&self, vm: &mut Vm, holder: Value, key: Key, mut value: Value) -> JsResult<Option<Value>> {
        if (value.is_object() || value.as_bigint().is_some())
            && let Some(to_json) = value.get(vm, keys::TO_JSON)?.as_callable()
        {
            value = to_json.call(vm, value, &[key.to_value(vm)])?;
        }
        if let Some(replacer) = self.replacer {
            value = replacer.call(vm, holder, &[key.to_value(vm), value])?;
        }
        let inner = value.unwrapped();
        if inner != value && inner.as_symbol().is_none() {
            return Ok(Some(unwrap_number_or_string(vm, value)?.unwrapped()));
        }
        Ok(value.defined().filter(|value| value.as_symbol().is_none() && value.as_callable().is_none()))
    }

    #[inline(always)]
    fn push(&mut self, ascii: &str) {
        self.out.push_chars(Chars::Latin1(ascii.as_bytes()));
    }

    /// The second half of SerializeJSONProperty.
    #[inline(always)]
    fn write(&mut self, vm: &mut Vm, value: Value) -> JsResult<()> {
        if let Some(string) = value.as_string() {
            quote(&mut self.out, string.chars(vm));
            return self.out.check(vm);
        }
        match value.as_object() {
            Some(object) => self.write_composite(vm, object),
            None => self.write_scalar(vm, value),
        }
    }

    fn write_scalar(&mut self, vm: &Vm, value: Value) -> JsResult<()> {
        if let Some(integer) = value.as_int() {
            self.push(itoa::Buffer::new().format(integer));
            return Ok(());
        }
        match value.unpack() {
            Unpacked::Number(x) if x.is_finite() => {
                self.push(number::number_to_string(x, &mut number::NumberBuffer::default()))
            }
            Unpacked::Bool(true) => self.push("true"),
            Unpacked::Bool(false) => self.push("false"),
            Unpacked::BigInt(_) => return Err(vm.type_error("Do not know how to serialize a BigInt")),
            _ => self.push("null"),
        }
        Ok(())
    }

    #[inline(never)]
    fn write_composite(&mut self, vm: &mut Vm, object: Object) -> JsResult<()> {
        let is_array = match object.kind() {
            Kind::Ordinary => false,
            Kind::Array => true,
            _ if let Some(raw) = object.payload::<RawJson>() => {
                self.out.push_string(vm, raw.0);
                return self.out.check(vm);
            }
            _ => Value::from(object).is_array(vm)?,
        };
        vm.check_stack()?;
        self.open.enter(vm, object)?;
        self.out.push(if is_array { b'[' } else { b'{' }.into());
        let start = self.out.len();
        if is_array {
            self.write_elements(vm, object)?
        } else {
            self.write_members(vm, object)?
        }
        self.open.leave();
        if self.out.len() > start && !self.gap.is_empty() {
            self.break_line(vm)?;
        }
        self.out.push(if is_array { b']' } else { b'}' }.into());
        self.out.check(vm)
    }

    fn break_line(&mut self, vm: &mut Vm) -> JsResult<()> {
        let length = 1 + self.open.depth() * self.gap.len();
        if self.indent.len() < length {
            self.indent.clear();
            self.indent.push(b'\n'.into());
            for _ in 0..2 * self.open.depth() {
                self.indent.push_string(vm, self.gap);
            }
            self.indent.check(vm)?;
        }
        self.out.push_chars(self.indent.chars().slice(0..length));
        Ok(())
    }

    /// Starts an element or a member of something whose first one starts at `start`.
    #[inline(always)]
    fn separate(&mut self, vm: &mut Vm, start: usize) -> JsResult<()> {
        if self.out.len() > start {
            self.out.push(b','.into());
        }
        if self.gap.is_empty() { Ok(()) } else { self.break_line(vm) }
    }

    /// SerializeJSONArray (ECMA-262, sec-serializejsonarray)
    fn write_elements(&mut self, vm: &mut Vm, array: Object) -> JsResult<()> {
        let start = self.out.len();
        for index in 0..array.length_of_array_like(vm)? {
            let element = array::read(vm, array, index)?;
            let element = self.prepare(vm, array.into(), index.key(vm), element)?;
            self.separate(vm, start)?;
            self.write(vm, element.unwrap_or(Value::NULL))?;
            if index % 64 == 63 {
                self.out.check(vm)?;
            }
        }
        Ok(())
    }

    /// SerializeJSONObject (ECMA-262, sec-serializejsonobject)
    fn write_members(&mut self, vm: &mut Vm, object: Object) -> JsResult<()> {
        let start = self.out.len();
        let shape = object.shape();
        if self.allowed.is_none() && object.is_record(vm) && !shape.is_unique() {
            let layout: Gc<Layout> = self.layouts.of(vm, shape)?;
            for &LaidOut { key, slot, ref label } in &layout.members {
                let slot = slot.filter(|_| object.shape() == shape);
                let value = slot.map_or_else(|| object.get(vm, key), |slot| Ok(object.slot_value(slot)))?;
                let write_label =
                    |_: &Vm, out: &mut StringBuilder| out.push_chars(layout.labels.chars().slice(label.clone()));
                self.write_member(vm, start, object, key, value, write_label)?;
            }
            // The members lie outside the heap, so pointing at them would not keep the layout alive.
            std::hint::black_box(layout);
            return Ok(());
        }
        for key in self.allowed.map_or_else(|| enumerable_keys(vm, object), Ok)?.iter() {
            self.out.check(vm)?;
            // A dictionary has too many keys to be worth a place in the shared cache for each.
            let value = object.get_with_receiver(vm, key, object.into())?;
            self.write_member(vm, start, object, key, value, |vm, out| {
                match key.as_index() {
                    Some(index) => quote(out, Chars::Latin1(itoa::Buffer::new().format(index).as_bytes())),
                    None => quote(out, key.as_atom().unwrap_or(JsStr::EMPTY).chars(vm)),
                }
                out.push(b':'.into());
            })?;
        }
        Ok(())
    }

    #[inline(always)]
    fn write_member(
        &mut self,
        vm: &mut Vm,
        start: usize,
        object: Object,
        key: Key,
        value: Value,
        write_label: impl FnOnce(&Vm, &mut StringBuilder),
    ) -> JsResult<()> {
        let Some(value) = self.prepare(vm, object.into(), key, value)? else { return Ok(()) };
        self.separate(vm, start)?;
        write_label(vm, &mut self.out);
        if !self.gap.is_empty() {
            self.out.push(b' '.into());
        }
        self.write(vm, value)
    }
}
