//! `ArrayBuffer` and `SharedArrayBuffer` (ECMA-262, sec-arraybuffer-objects, sec-sharedarraybuffer-objects), and what
//! a host can do with them.

mod buffer;

use self::Sharing::{Private, Shared};
pub use self::buffer::Buffer;
use super::data_view::DataView;
use super::typed_array::TypedArray;
use crate::runtime::bytes::{self, Memory, SharedMemory};
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;

pub static CONSTRUCTOR: Builtin =
    Builtin::constructor("ArrayBuffer", 1, |vm, call| construct(vm, call, Private), &PROTOTYPE)
        .with(&[Member::method("isView", 1, is_view), Member::species()]);

pub static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::getter("byteLength", |vm, call| Ok(Private.receiver(vm, call, "byteLength")?.length().into())),
    Member::getter("detached", |vm, call| Ok(Private.receiver(vm, call, "detached")?.is_detached().into())),
    Member::getter("immutable", |vm, call| Ok(Private.receiver(vm, call, "immutable")?.is_immutable().into())),
    Member::getter("maxByteLength", |vm, call| max_byte_length(vm, call, Private)),
    Member::getter("resizable", |vm, call| Ok(Private.receiver(vm, call, "resizable")?.max_length().is_some().into())),
    Member::method("resize", 1, resize),
    Member::method("slice", 2, |vm, call| slice(vm, call, Private)),
    Member::method("sliceToImmutable", 2, slice_to_immutable),
    Member::method("transfer", 0, |vm, call| transfer(vm, call, "transfer", Resizability::Preserved)),
    Member::method("transferToFixedLength", 0, |vm, call| {
        transfer(vm, call, "transferToFixedLength", Resizability::Lost)
    }),
    Member::method("transferToImmutable", 0, |vm, call| {
        transfer(vm, call, "transferToImmutable", Resizability::Immutable)
    }),
    Member::tag("ArrayBuffer"),
]);

pub static SHARED_CONSTRUCTOR: Builtin =
    Builtin::constructor("SharedArrayBuffer", 1, |vm, call| construct(vm, call, Shared), &SHARED_PROTOTYPE)
        .with(&[Member::species()]);

static SHARED_PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &SHARED_CONSTRUCTOR),
    Member::getter("byteLength", |vm, call| Ok(Shared.receiver(vm, call, "byteLength")?.length().into())),
    Member::method("grow", 1, grow),
    Member::getter("growable", |vm, call| Ok(Shared.receiver(vm, call, "growable")?.max_length().is_some().into())),
    Member::getter("maxByteLength", |vm, call| max_byte_length(vm, call, Shared)),
    Member::method("slice", 2, |vm, call| slice(vm, call, Shared)),
    Member::tag("SharedArrayBuffer"),
]);

/// Detaches an `ArrayBuffer`, or throws a `TypeError` for any other value.
pub fn detach(vm: &Vm, value: Value) -> JsResult<()> {
    let buffer = Private.buffer(value);
    let buffer = buffer.ok_or_else(|| vm.type_error(format!("{} is not an ArrayBuffer", value.describe(vm))))?;
    buffer.require_mutable(vm, "a detach")?;
    buffer.detach();
    Ok(())
}

/// A `Uint8Array` of `realm` over an immutable buffer that has these bytes.
pub fn immutable_bytes(vm: &mut Vm, realm: Gc<Realm>, bytes: Vec<u8>) -> JsResult<Value> {
    let length = bytes.len();
    let memory = Memory::adopt(vm, bytes)?;
    // SAFETY: the memory has this length.
    let buffer = unsafe { Buffer::new(vm, realm.intrinsic(vm, &PROTOTYPE), memory, length, None) };
    TypedArray::bytes_in(vm, realm, buffer.into_immutable()).map(Value::from)
}

/// The memory of a `SharedArrayBuffer`, to be sent to another agent.
pub fn shared_memory(value: Value) -> Option<SharedMemory> {
    Buffer::of(value)?.shared().map(SharedMemory::publish)
}

/// A `SharedArrayBuffer` of the current realm, over memory from any engine.
pub fn wrap_shared(vm: &Vm, memory: SharedMemory) -> Object {
    Buffer::sharing(vm, vm.intrinsic(&SHARED_PROTOTYPE), memory).object()
}

#[cold]
pub fn detached(vm: &Vm, operation: &str) -> Thrown {
    vm.type_error(format!("Cannot perform {operation} on a detached ArrayBuffer"))
}

#[cold]
pub fn immutable(vm: &Vm, operation: &str) -> Thrown {
    vm.type_error(format!("Cannot perform {operation} on an immutable ArrayBuffer"))
}

#[derive(Clone, Copy, PartialEq)]
enum Sharing {
    Private,
    Shared,
}

#[derive(Clone, Copy, PartialEq)]
enum Resizability {
    Preserved,
    Lost,
    Immutable,
}

impl Sharing {
    fn name(self) -> &'static str {
        if self == Shared { "SharedArrayBuffer" } else { "ArrayBuffer" }
    }

    fn method(self, method: &str) -> String {
        format!("{}.prototype.{method}", self.name())
    }

    fn buffer(self, value: Value) -> Option<Buffer> {
        Buffer::of(value).filter(|buffer| buffer.shared().is_some() == (self == Shared))
    }

    fn receiver(self, vm: &Vm, call: Call, method: &str) -> JsResult<Buffer> {
        self.buffer(call.this()).ok_or_else(|| call.incompatible(vm, &self.method(method)))
    }

    /// The receiver of `resize` or `grow`, and the new length.
    fn resizing(self, vm: &mut Vm, call: Call, method: &str) -> JsResult<(Buffer, usize)> {
        let buffer = self.buffer(call.this()).filter(|buffer| buffer.max_length().is_some());
        let buffer = buffer.ok_or_else(|| call.incompatible(vm, &self.method(method)))?;
        let length = to_length(vm, call.arg(0))?;
        buffer.require_attached(vm, "ArrayBuffer.prototype.resize")?;
        if Some(length) > buffer.max_length() {
            return Err(self.invalid_length(vm, method));
        }
        vm.reserve_under_limit(length.saturating_sub(buffer.length()))?;
        Ok((buffer, length))
    }

    fn invalid_length(self, vm: &Vm, method: &str) -> Thrown {
        vm.range_error(format!("{}: Invalid length parameter", self.method(method)))
    }
}

fn to_length(vm: &mut Vm, length: Value) -> JsResult<usize> {
    Ok(length.to_index(vm, "array buffer length")? as usize)
}

/// `ArrayBuffer` (ECMA-262, sec-arraybuffer-length) and `SharedArrayBuffer`
fn construct(vm: &mut Vm, call: Call, sharing: Sharing) -> JsResult<Value> {
    let new_target = call.require_new(vm, sharing.name())?;
    let length = to_length(vm, call.arg(0))?;
    let option = call.arg(1).as_object().map(|options| options.get(vm, "maxByteLength")).transpose()?;
    let max_length = option.and_then(Value::defined).map(|max_length| to_length(vm, max_length)).transpose()?;
    if max_length.is_some_and(|max_length| length > max_length) {
        return Err(vm.range_error("Invalid array buffer max length"));
    }
    let prototype =
        new_target.prototype_for_instance(vm, if sharing == Shared { &SHARED_PROTOTYPE } else { &PROTOTYPE })?;
    let buffer = match sharing {
        Private => Buffer::allocate(vm, prototype, length, max_length)?,
        Shared => SharedMemory::new(vm, length, max_length).map(|memory| Buffer::sharing(vm, prototype, memory))?,
    };
    Ok(buffer.object().into())
}

/// `ArrayBuffer.isView` (ECMA-262, sec-arraybuffer.isview)
fn is_view(_: &mut Vm, call: Call) -> JsResult<Value> {
    let is_view = |object: Object| object.kind().is_typed_array() || object.payload::<DataView>().is_some();
    Ok(call.arg(0).as_object().is_some_and(is_view).into())
}

/// `get ArrayBuffer.prototype.maxByteLength` (ECMA-262, sec-get-arraybuffer.prototype.maxbytelength)
fn max_byte_length(vm: &Vm, call: Call, sharing: Sharing) -> JsResult<Value> {
    let buffer = sharing.receiver(vm, call, "maxByteLength")?;
    Ok(buffer.max_length().filter(|_| !buffer.is_detached()).unwrap_or(buffer.length()).into())
}

/// `ArrayBuffer.prototype.resize` (ECMA-262, sec-arraybuffer.prototype.resize)
fn resize(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (buffer, length) = Private.resizing(vm, call, "resize")?;
    buffer.resize(vm, length);
    Ok(Value::UNDEFINED)
}

/// `SharedArrayBuffer.prototype.grow` (ECMA-262, sec-sharedarraybuffer.prototype.grow)
fn grow(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (buffer, length) = Shared.resizing(vm, call, "grow")?;
    let added = length.saturating_sub(buffer.length());
    if !buffer.shared().is_some_and(|memory| memory.grow(length)) {
        return Err(Shared.invalid_length(vm, "grow"));
    }
    vm.heap.note_allocated(added);
    buffer.update_views();
    Ok(Value::UNDEFINED)
}

/// `ArrayBuffer.prototype.slice` (ECMA-262, sec-arraybuffer.prototype.slice) and that of `SharedArrayBuffer`
fn slice(vm: &mut Vm, call: Call, sharing: Sharing) -> JsResult<Value> {
    const METHOD: &str = "ArrayBuffer.prototype.slice";
    let buffer = sharing.receiver(vm, call, "slice")?;
    buffer.require_attached(vm, METHOD)?;
    let length = buffer.length() as u64;
    let start = call.arg(0).to_relative_bound(vm, length, 0)? as usize;
    let count = (call.arg(1).to_relative_bound(vm, length, length)? as usize).saturating_sub(start);
    let default = if sharing == Shared { &SHARED_CONSTRUCTOR } else { &CONSTRUCTOR };
    let constructor = buffer.object().species_constructor(vm, default)?;
    let result = Value::from(constructor.construct(vm, &[count.into()], constructor)?);
    let refusal = |what| vm.type_error(format!("{} subclass returned {what} from species constructor", sharing.name()));
    let new = sharing.buffer(result).ok_or_else(|| refusal("an incompatible object"))?;
    new.require_attached(vm, METHOD)?;
    new.require_mutable(vm, METHOD)?;
    if result == call.this() || bytes::overlap(new.bytes(vm), buffer.bytes(vm)) {
        return Err(refusal("this"));
    }
    let target = new.bytes(vm).get(..count).ok_or_else(|| refusal("too small a buffer"))?;
    buffer.require_attached(vm, METHOD)?;
    bytes::copy(buffer.bytes(vm).get(start..).unwrap_or_default(), target);
    Ok(result)
}

/// `ArrayBuffer.prototype.sliceToImmutable` (the proposal for immutable array buffers)
fn slice_to_immutable(vm: &mut Vm, call: Call) -> JsResult<Value> {
    const METHOD: &str = "ArrayBuffer.prototype.sliceToImmutable";
    let buffer = Private.receiver(vm, call, "sliceToImmutable")?;
    buffer.require_attached(vm, METHOD)?;
    let length = buffer.length() as u64;
    let start = call.arg(0).to_relative_bound(vm, length, 0)? as usize;
    let end = call.arg(1).to_relative_bound(vm, length, length)? as usize;
    buffer.require_attached(vm, METHOD)?;
    if buffer.length() < end {
        return Err(vm.range_error(format!("{METHOD}: the buffer has shrunk")));
    }
    let new = Buffer::allocate(vm, vm.intrinsic(&PROTOTYPE), end.saturating_sub(start), None)?;
    bytes::copy(buffer.bytes(vm).get(start..).unwrap_or_default(), new.bytes(vm));
    Ok(new.into_immutable().object().into())
}

/// ArrayBufferCopyAndDetach (ECMA-262, sec-arraybuffercopyanddetach)
fn transfer(vm: &mut Vm, call: Call, method: &str, resizability: Resizability) -> JsResult<Value> {
    let buffer = Private.receiver(vm, call, method)?;
    let length = call.arg(0).defined().map_or(Ok(buffer.length()), |length| to_length(vm, length))?;
    buffer.require_attached(vm, &Private.method(method))?;
    buffer.require_mutable(vm, &Private.method(method))?;
    let max_length = buffer.max_length().filter(|_| resizability == Resizability::Preserved);
    if max_length.is_some_and(|max_length| length > max_length) {
        return Err(Private.invalid_length(vm, method));
    }
    let prototype = vm.intrinsic(&PROTOTYPE);
    let new = if max_length == buffer.max_length() && length == buffer.length() {
        // SAFETY: the memory has served a buffer of the same lengths until now.
        unsafe { Buffer::new(vm, prototype, buffer.memory(), length, max_length) }
    } else {
        Buffer::allocate(vm, prototype, length, max_length)
            .inspect(|new| bytes::copy(buffer.bytes(vm), new.bytes(vm)))?
    };
    buffer.detach();
    let new = if resizability == Resizability::Immutable { new.into_immutable() } else { new };
    Ok(new.object().into())
}
