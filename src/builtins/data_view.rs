//! `DataView` (ECMA-262, sec-dataview-objects).

use super::array_buffer::{self, Buffer};
use super::typed_array::Element;
use crate::runtime::bytes::{self, Bytes};
use crate::runtime::prelude::*;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("DataView", 1, construct, &PROTOTYPE);

macro_rules! members {
    ($($element:ident)*) => {
        &[
            Member::link("constructor", &CONSTRUCTOR),
            Member::getter("buffer", |vm, call| Ok(this_view(vm, call, "DataView.prototype.buffer")?.buffer.object().into())),
            Member::getter("byteLength", byte_length),
            Member::getter("byteOffset", byte_offset),
            $(
                Member::method(concat!("get", stringify!($element)), 1, |vm, call| {
                    get(vm, call, concat!("DataView.prototype.get", stringify!($element)), Element::$element)
                }),
                Member::method(concat!("set", stringify!($element)), 2, |vm, call| {
                    set(vm, call, concat!("DataView.prototype.set", stringify!($element)), Element::$element)
                }),
            )*
            Member::tag("DataView"),
        ]
    };
}

static PROTOTYPE: Builtin =
    Builtin::object().with(members!(Int8 Uint8 Int16 Uint16 Int32 Uint32 Float16 Float32 Float64 BigInt64 BigUint64));

pub struct DataView {
    buffer: Buffer,
    offset: usize,
    /// `None` for a view that ends where its buffer does.
    length: Option<usize>,
}
trace_fields!(DataView { buffer });
impl Payload for DataView {}

impl DataView {
    #[inline]
    fn bytes<'a>(&self, vm: &'a Vm, method: &str) -> JsResult<&'a Bytes> {
        self.buffer.window(vm, self.offset, self.length).ok_or_else(|| self.out_of_bounds(vm, method))
    }

    #[cold]
    fn out_of_bounds(&self, vm: &Vm, method: &str) -> Thrown {
        if self.buffer.is_detached() {
            return array_buffer::detached(vm, method);
        }
        vm.type_error(format!("Cannot perform {method} on an out of bounds DataView"))
    }

    #[inline]
    fn place<'a>(&self, vm: &'a Vm, method: &str, index: usize, element: Element) -> JsResult<&'a Bytes> {
        let place = self.bytes(vm, method)?.get(index..index + element.size());
        place.ok_or_else(|| vm.range_error("Offset is outside the bounds of the DataView"))
    }

    /// The constructor's checks, which it repeats whenever script may have changed the buffer.
    fn check_fits(&self, vm: &Vm) -> JsResult<()> {
        self.buffer.require_attached(vm, "DataView")?;
        if self.offset > self.buffer.length() {
            return Err(vm.range_error(format!("Start offset {} is outside the bounds of the buffer", self.offset)));
        }
        self.buffer
            .window(vm, self.offset, self.length)
            .map(drop)
            .ok_or_else(|| invalid_length(vm, self.length.unwrap_or(0)))
    }
}

fn invalid_length(vm: &Vm, length: usize) -> Thrown {
    vm.range_error(format!("Invalid DataView length {length}"))
}

#[inline]
fn to_offset(vm: &mut Vm, offset: Value) -> JsResult<usize> {
    match offset.as_int() {
        Some(offset @ 0..) => Ok(offset as usize),
        _ => Ok(offset.to_index(vm, "DataView offset")? as usize),
    }
}

/// `DataView` (ECMA-262, sec-dataview-buffer-byteoffset-bytelength)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let new_target = call.require_new(vm, "DataView")?;
    let buffer = Buffer::of(call.arg(0));
    let buffer =
        buffer.ok_or_else(|| vm.type_error("First argument to DataView constructor must be an ArrayBuffer"))?;
    let mut view = DataView { buffer, offset: to_offset(vm, call.arg(1))?, length: None };
    view.check_fits(vm)?;
    let room = buffer.length() - view.offset;
    if let Some(length) = call.arg(2).defined() {
        let length = length.to_index(vm, "DataView length")? as usize;
        if length > room {
            return Err(invalid_length(vm, length));
        }
        view.length = Some(length);
    }
    let prototype = new_target.prototype_for_instance(vm, &PROTOTYPE)?;
    view.check_fits(vm)?;
    Ok(Object::with_payload(vm, Some(prototype), view).into())
}

#[inline]
fn this_view(vm: &Vm, call: Call, method: &str) -> JsResult<Interior<DataView>> {
    call.receiver(vm, method).map(|(_, view)| view)
}

/// `get DataView.prototype.byteLength` (ECMA-262, sec-get-dataview.prototype.bytelength)
fn byte_length(vm: &mut Vm, call: Call) -> JsResult<Value> {
    const METHOD: &str = "DataView.prototype.byteLength";
    Ok(this_view(vm, call, METHOD)?.bytes(vm, METHOD)?.len().into())
}

/// `get DataView.prototype.byteOffset` (ECMA-262, sec-get-dataview.prototype.byteoffset)
fn byte_offset(vm: &mut Vm, call: Call) -> JsResult<Value> {
    const METHOD: &str = "DataView.prototype.byteOffset";
    let view = this_view(vm, call, METHOD)?;
    view.bytes(vm, METHOD).map(|_| view.offset.into())
}

/// Converts between the machine's byte order, which is little-endian, and the one that script asked for.
#[inline]
fn reorder(bits: u64, element: Element, little_endian: Value) -> u64 {
    if little_endian.to_boolean() { bits } else { bits.swap_bytes() >> (64 - 8 * element.size()) }
}

/// GetViewValue (ECMA-262, sec-getviewvalue)
fn get(vm: &mut Vm, call: Call, method: &str, element: Element) -> JsResult<Value> {
    let view = this_view(vm, call, method)?;
    let index = to_offset(vm, call.arg(0))?;
    element.decode(vm, reorder(bytes::load(view.place(vm, method, index, element)?), element, call.arg(1)))
}

/// SetViewValue (ECMA-262, sec-setviewvalue)
fn set(vm: &mut Vm, call: Call, method: &str, element: Element) -> JsResult<Value> {
    let view = this_view(vm, call, method)?;
    view.buffer.require_mutable(vm, method)?;
    let index = to_offset(vm, call.arg(0))?;
    let bits = element.encode(vm, call.arg(1))?;
    bytes::store(view.place(vm, method, index, element)?, reorder(bits, element, call.arg(2)));
    Ok(Value::UNDEFINED)
}

impl DataView {
    pub fn buffer(&self) -> Buffer {
        self.buffer
    }

    pub fn byte_offset(&self) -> usize {
        self.offset
    }

    /// The length, unless the view ends wherever its buffer does.
    #[cfg(feature = "web")]
    pub fn fixed_length(&self) -> Option<usize> {
        self.length
    }

    pub fn is_out_of_bounds(&self) -> bool {
        self.buffer.window_length(self.offset, self.length).is_none()
    }

    /// The bytes that it shows, which are none if it is out of bounds.
    pub fn window<'a>(&self, vm: &'a Vm) -> &'a Bytes {
        self.buffer.window(vm, self.offset, self.length).unwrap_or_default()
    }
}
