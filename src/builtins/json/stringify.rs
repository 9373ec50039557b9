//! `JSON.stringify`. Each realm keeps, for the shapes that it has seen lately, their keys already quoted.

use std::collections::HashSet;

use super::{RawJson, cache_index, cycle, holder_of, plain_prefix};
use crate::builtins::array;
use crate::builtins::object::properties::enumerable_keys;
use crate::runtime::prelude::*;
use crate::runtime::realm::RealmLocal;
use crate::runtime::shape::Shape;
use crate::runtime::value::Unpacked;
use crate::text::{CodeUnit, number};

/// What is written for an object of a shared shape.
struct Layout {
    /// It keeps the keys alive.
    shape: Gc<Shape>,
    /// Each key, quoted and with its colon.
    labels: StringBuilder,
    members: Vec<LaidOut>,
}
trace_fields!(Layout { shape });

struct LaidOut {
    key: Key,
    /// `None` unless the slot simply holds the value.
    slot: Option<u32>,
    label: std::ops::Range<usize>,
}

struct Layouts([Field<Option<Gc<Layout>>>; 64]);

impl Default for Layouts {
    fn default() -> Layouts {
        Layouts([const { Field::new(None) }; _])
    }
}

impl Trace for Layouts {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.iter().for_each(|layout| layout.trace(tracer));
    }
}

static LAYOUTS: RealmLocal<Layouts> = RealmLocal::new();

impl Gc<Layouts> {
    #[inline]
    fn of(self, vm: &Vm, shape: Gc<Shape>) -> Gc<Layout> {
        let cached = &self.0[cache_index(Value::from(shape).bits(), self.0.len())];
        cached.get().filter(|layout| layout.shape == shape).unwrap_or_else(|| {
            let layout = Layout::new(vm, shape);
            cached.set(self, Some(layout));
            layout
        })
    }
}

impl Layout {
    #[cold]
    fn new(vm: &Vm, shape: Gc<Shape>) -> Gc<Layout> {
        let mut labels = StringBuilder::with_capacity(16 * shape.count() as usize);
        let mut members = Vec::with_capacity(shape.count() as usize);
        for (slot, key, attributes) in shape.properties().filter(|(.., attributes)| attributes.is_enumerable()) {
            let Some(name) = key.as_atom() else { continue };
            let start = labels.len();
            quote(&mut labels, name.chars(vm));
            labels.push(b':'.into());
            members.push(LaidOut { key, slot: attributes.is_plain().then_some(slot), label: start..labels.len() });
        }
        vm.heap.note_allocated(labels.len() + size_of_val(members.as_slice()));
        vm.heap.alloc(Layout { shape, labels, members })
    }
}

/// A JSON Serialization Record.
struct Serializer {
    out: StringBuilder,
    replacer: Option<Object>,
    allowed: Option<List<Key>>,
    gap: JsStr,
    /// The objects being written. The native stack keeps them alive.
    open: smallvec::SmallVec<[Object; 16]>,
    layouts: Gc<Layouts>,
}

/// `JSON.stringify` (ECMA-262, sec-json.stringify)
pub fn stringify(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let replacer = call.arg(1).as_callable();
    let allowed = match call.arg(1).as_object() {
        Some(list) if replacer.is_none() && call.arg(1).is_array(vm)? => Some(property_list(vm, list)?),
        _ => None,
    };
    let gap = match unwrap_number_or_string(vm, call.arg(2))?.unpack() {
        Unpacked::Number(width) => vm.string(&" ".repeat((width as usize).min(10))),
        Unpacked::String(text) => text.substring(vm, 0, text.len().min(10)),
        _ => JsStr::EMPTY,
    };
    let (out, layouts) = (StringBuilder::with_capacity(128), LAYOUTS.get(vm));
    let mut serializer = Serializer { out, replacer, allowed, gap, open: smallvec::SmallVec::new(), layouts };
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
        if self.replacer.is_none() && value.as_cell().is_none_or(|cell| cell.kind() == Kind::String) {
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
    #[inline]
    fn write(&mut self, vm: &mut Vm, value: Value) -> JsResult<()> {
        if let Some(integer) = value.as_int() {
            self.push(itoa::Buffer::new().format(integer));
            return Ok(());
        }
        match value.unpack() {
            Unpacked::String(string) => quote(&mut self.out, string.chars(vm)),
            Unpacked::Object(object) => self.write_composite(vm, object)?,
            Unpacked::Number(x) if x.is_finite() => self.push(number::number_to_string(x, &mut ryu_js::Buffer::new())),
            Unpacked::Bool(true) => self.push("true"),
            Unpacked::Bool(false) => self.push("false"),
            Unpacked::BigInt(_) => return Err(vm.type_error("Do not know how to serialize a BigInt")),
            _ => self.push("null"),
        }
        Ok(())
    }

    #[inline(never)]
    fn write_composite(&mut self, vm: &mut Vm, object: Object) -> JsResult<()> {
        if let Some(raw) = object.payload::<RawJson>() {
            self.out.push_string(vm, raw.0);
            return Ok(());
        }
        let is_array = Value::from(object).is_array(vm)?;
        vm.check_stack()?;
        if self.open.contains(&object) {
            let start = self.open.iter().position(|&open| open == object).unwrap_or_default();
            return Err(cycle::error(vm, &self.open[start..]));
        }
        self.open.push(object);
        let (opener, closer) = if is_array { (b'[', b']') } else { (b'{', b'}') };
        self.out.push(opener.into());
        let start = self.out.len();
        if is_array {
            self.write_elements(vm, object)?
        } else {
            self.write_members(vm, object)?
        }
        self.open.pop();
        if self.out.len() > start {
            self.break_line(vm);
        }
        self.out.push(closer.into());
        Ok(())
    }

    #[inline(always)]
    fn break_line(&mut self, vm: &Vm) {
        if !self.gap.is_empty() {
            self.out.push(b'\n'.into());
            (0..self.open.len()).for_each(|_| self.out.push_string(vm, self.gap));
        }
    }

    /// Starts an element or a member of something whose first one starts at `start`.
    #[inline(always)]
    fn separate(&mut self, vm: &mut Vm, start: usize) -> JsResult<()> {
        if self.out.len() > start {
            self.out.push(b','.into());
        }
        self.break_line(vm);
        self.out.check(vm)
    }

    /// SerializeJSONArray (ECMA-262, sec-serializejsonarray)
    fn write_elements(&mut self, vm: &mut Vm, array: Object) -> JsResult<()> {
        let start = self.out.len();
        for index in 0..array.length_of_array_like(vm)? {
            let element = array::read(vm, array, index)?;
            let element = self.prepare(vm, array.into(), index.key(vm), element)?;
            self.separate(vm, start)?;
            self.write(vm, element.unwrap_or(Value::NULL))?;
        }
        Ok(())
    }

    /// SerializeJSONObject (ECMA-262, sec-serializejsonobject)
    fn write_members(&mut self, vm: &mut Vm, object: Object) -> JsResult<()> {
        let (start, shape) = (self.out.len(), object.shape());
        if self.allowed.is_none() && object.is_record(vm) && !shape.is_unique() {
            let layout = self.layouts.of(vm, shape);
            layout.labels.check(vm)?;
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
            vm.poll()?;
            let value = object.get(vm, key)?;
            self.write_member(vm, start, object, key, value, |vm, out| {
                quote(out, key.to_value(vm).as_string().unwrap_or(JsStr::EMPTY).chars(vm));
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

/// QuoteJSONString (ECMA-262, sec-quotejsonstring)
#[inline]
fn quote(out: &mut StringBuilder, text: Chars) {
    out.push(b'"'.into());
    match text {
        Chars::Latin1(units) => escape_runs(out, units, |out, run| out.push_chars(Chars::Latin1(run))),
        Chars::Utf16(units) => escape_runs(out, units, push_well_formed),
    }
    out.push(b'"'.into());
}

#[inline(always)]
fn escape_runs<U: CodeUnit>(out: &mut StringBuilder, mut units: &[U], push_run: impl Fn(&mut StringBuilder, &[U])) {
    loop {
        let (run, rest) = units.split_at(plain_prefix(units));
        push_run(out, run);
        let Some((&special, rest)) = rest.split_first() else { return };
        escape(out, special.into());
        units = rest;
    }
}

/// Writes `units` with each lone surrogate escaped.
fn push_well_formed(out: &mut StringBuilder, units: &[u16]) {
    let (mut written, mut position) = (0, 0);
    for decoded in char::decode_utf16(units.iter().copied()) {
        if let Err(lone) = &decoded {
            out.push_chars(Chars::Utf16(&units[written..position]));
            escape(out, lone.unpaired_surrogate());
            written = position + 1;
        }
        position += decoded.map_or(1, char::len_utf16);
    }
    out.push_chars(Chars::Utf16(&units[written..]));
}

fn escape(out: &mut StringBuilder, unit: u16) {
    out.push_str(match u8::try_from(unit) {
        Ok(b'"') => "\\\"",
        Ok(b'\\') => "\\\\",
        Ok(8) => "\\b",
        Ok(12) => "\\f",
        Ok(b'\n') => "\\n",
        Ok(b'\r') => "\\r",
        Ok(b'\t') => "\\t",
        _ => return out.push_str(&format!("\\u{unit:04x}")),
    });
}
