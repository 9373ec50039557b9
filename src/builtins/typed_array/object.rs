//! The internal slots of a typed array, and access to its elements.
//!
//! An array that is made from a length owns its bytes directly. It gets an `ArrayBuffer` around the same bytes only if
//! something asks for one.

use std::cell::Cell;
use std::slice::ChunksExact;

use super::Element;
use super::exotic::NumericKeys;
use crate::builtins::array_buffer::{self, Buffer};
use crate::runtime::bytes::{self, Bytes, Memory};
use crate::runtime::object::Exotic;
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;
use crate::runtime::typed_array::{self, View};

#[derive(Clone, Copy, PartialEq)]
enum Extent {
    Fixed,
    /// The array ends where its buffer does.
    Tracking,
    /// The same, for a buffer that another agent may grow at any time.
    TrackingShared,
}

#[repr(C)]
struct Slots {
    view: View,
    /// The buffer; or, until there is one, the owner of the bytes.
    backing: Field<Value>,
    /// The realm for a buffer that is made late.
    realm: Gc<Realm>,
    byte_offset: usize,
    /// For a fixed extent.
    byte_length: usize,
    element: Element,
    extent: Extent,
    is_out_of_bounds: Cell<bool>,
}
trace_fields!(Slots { backing, realm });

impl Payload for Slots {
    const EXOTIC: Option<&'static dyn Exotic> = Some(&NumericKeys);

    fn kind(&self) -> Kind {
        self.element.class().kind
    }
}

impl Slots {
    #[inline]
    fn new(vm: &Vm, element: Element, backing: Value, data: *mut u8, length: usize) -> Slots {
        Slots {
            view: View { data: Cell::new(data), length: Cell::new(length), writable_length: Cell::new(length) },
            backing: Field::new(backing),
            realm: vm.realm(),
            byte_offset: 0,
            byte_length: length * element.size(),
            element,
            extent: Extent::Fixed,
            is_out_of_bounds: Cell::new(false),
        }
    }
}

#[derive(Clone, Copy)]
pub struct TypedArray(Object);

impl From<TypedArray> for Value {
    fn from(array: TypedArray) -> Value {
        array.0.into()
    }
}

impl TypedArray {
    #[inline]
    pub fn of(value: Value) -> Option<TypedArray> {
        value.as_object().filter(|object| object.kind().is_typed_array()).map(TypedArray)
    }

    #[inline]
    pub fn require(vm: &Vm, value: Value) -> JsResult<TypedArray> {
        TypedArray::of(value).ok_or_else(|| vm.type_error(format!("{} is not a typed array", value.describe(vm))))
    }

    #[inline]
    pub(super) fn receiver(vm: &Vm, call: Call, method: &str) -> JsResult<TypedArray> {
        TypedArray::of(call.this()).ok_or_else(|| call.incompatible(vm, &format!("%TypedArray%.prototype.{method}")))
    }

    /// ValidateTypedArray (ECMA-262, sec-validatetypedarray) of the receiver, and its length.
    #[inline]
    pub(super) fn validated_receiver(vm: &Vm, call: Call, method: &str) -> JsResult<(TypedArray, usize)> {
        let array = TypedArray::receiver(vm, call, method)?;
        Ok((array, array.validate(vm, method)?))
    }

    /// The same, for a method that writes to the receiver.
    #[inline]
    pub(super) fn mutable_receiver(vm: &Vm, call: Call, method: &str) -> JsResult<(TypedArray, usize)> {
        let array = TypedArray::receiver(vm, call, method)?;
        array.require_mutable(vm, method)?;
        Ok((array, array.validate(vm, method)?))
    }

    /// AllocateTypedArray (ECMA-262, sec-allocatetypedarray), full of zeros.
    pub fn allocate(vm: &mut Vm, element: Element, prototype: Object, length: usize) -> JsResult<TypedArray> {
        let byte_length = length.saturating_mul(element.size());
        let Memory { owner, data } = Memory::new(vm, byte_length, byte_length)?;
        Ok(TypedArray(Object::with_payload(vm, Some(prototype), Slots::new(vm, element, owner, data, length))))
    }

    /// An array with the prototype that its type has in the current realm.
    pub fn create(vm: &mut Vm, element: Element, length: usize) -> JsResult<TypedArray> {
        TypedArray::allocate(vm, element, vm.intrinsic(element.class().prototype), length)
    }

    /// A `Uint8Array` of the current realm that views the whole of `buffer`.
    pub fn bytes_of(vm: &Vm, buffer: Buffer) -> JsResult<TypedArray> {
        TypedArray::bytes_in(vm, vm.realm(), buffer)
    }

    /// [`TypedArray::bytes_of`], in any realm.
    pub fn bytes_in(vm: &Vm, realm: Gc<Realm>, buffer: Buffer) -> JsResult<TypedArray> {
        TypedArray::over(vm, Element::Uint8, realm.intrinsic(vm, Element::Uint8.class().prototype), buffer, 0, None)
    }

    /// The end of InitializeTypedArrayFromArrayBuffer (ECMA-262, sec-initializetypedarrayfromarraybuffer).
    pub(super) fn over(
        vm: &Vm,
        element: Element,
        prototype: Object,
        buffer: Buffer,
        byte_offset: usize,
        length: Option<usize>,
    ) -> JsResult<TypedArray> {
        let (name, size) = (element.class().name, element.size());
        assert!(byte_offset.is_multiple_of(size));
        buffer.require_attached(vm, "Construct")?;
        let extent = match (length, buffer.max_length(), buffer.shared()) {
            (None, Some(_), None) => Extent::Tracking,
            (None, Some(_), Some(_)) => Extent::TrackingShared,
            (None, None, _) if !buffer.length().is_multiple_of(size) => {
                return Err(vm.range_error(format!("byte length of {name} should be a multiple of {size}")));
            }
            _ => Extent::Fixed,
        };
        let Some(bytes) = buffer.window(vm, byte_offset, length.map(|length| length.saturating_mul(size))) else {
            return Err(vm.range_error(match length {
                Some(length) => format!("Invalid typed array length: {length}"),
                None => format!("Start offset {byte_offset} is outside the bounds of the buffer"),
            }));
        };
        let slots =
            Slots::new(vm, element, buffer.object().into(), bytes.as_ptr().cast_mut().cast(), bytes.len() / size);
        if buffer.is_immutable() {
            slots.view.writable_length.set(0);
        }
        let array = TypedArray(Object::with_payload(vm, Some(prototype), Slots { byte_offset, extent, ..slots }));
        buffer.add_view(array);
        if !array.has_exact_view() {
            // A cache that reads the view's length goes by shape, and must never match this array.
            array.0.make_unique(vm);
        }
        Ok(array)
    }

    #[inline(always)]
    fn slots(&self) -> &Slots {
        // SAFETY: this is the only payload that has a typed array's kind.
        unsafe { self.0.payload_unchecked() }
    }

    #[inline(always)]
    pub fn object(self) -> Object {
        self.0
    }

    #[inline(always)]
    pub fn element(self) -> Element {
        self.slots().element
    }

    pub fn byte_offset(self) -> usize {
        self.slots().byte_offset
    }

    pub fn tracks_length(self) -> bool {
        self.slots().extent != Extent::Fixed
    }

    /// Whether the view's length is always the array's. It is not if another agent can grow the array.
    #[inline]
    fn has_exact_view(self) -> bool {
        self.slots().extent != Extent::TrackingShared
    }

    /// IsTypedArrayOutOfBounds (ECMA-262, sec-istypedarrayoutofbounds), which a detached array is too.
    #[inline]
    pub fn is_out_of_bounds(self) -> bool {
        self.slots().is_out_of_bounds.get()
    }

    /// The buffer, if one has been made. If not, the bytes are private and of fixed length.
    pub fn existing_buffer(self) -> Option<Buffer> {
        Buffer::of(self.slots().backing.get())
    }

    pub fn buffer(self, vm: &Vm) -> Buffer {
        self.existing_buffer().unwrap_or_else(|| {
            let Slots { view, backing, realm, byte_length, .. } = self.slots();
            let memory = Memory { owner: backing.get(), data: view.data.get() };
            // SAFETY: the memory was made for this length.
            let buffer =
                unsafe { Buffer::new(vm, realm.intrinsic(vm, &array_buffer::PROTOTYPE), memory, *byte_length, None) };
            backing.set(self.0, buffer.object().into());
            buffer.add_view(self);
            buffer
        })
    }

    /// Brings the view up to date with its buffer's length, which never changes for an immutable one.
    pub fn update(self) {
        let slots = self.slots();
        if let Some(buffer) = self.existing_buffer() {
            let window =
                buffer.window_length(slots.byte_offset, (slots.extent == Extent::Fixed).then_some(slots.byte_length));
            slots.is_out_of_bounds.set(window.is_none());
            slots.view.length.set(window.map_or(0, |bytes| bytes / slots.element.size()));
            slots.view.writable_length.set(slots.view.length.get());
        }
    }

    /// TypedArrayLength (ECMA-262, sec-typedarraylength), or zero for an array that is out of bounds.
    #[inline]
    pub fn length(self) -> usize {
        if !self.has_exact_view() {
            self.update();
        }
        self.slots().view.length.get()
    }

    /// The length, or a `TypeError` for an array that is out of bounds.
    #[inline]
    pub fn validate(self, vm: &Vm, operation: &str) -> JsResult<usize> {
        if self.is_out_of_bounds() { Err(self.refusal(vm, operation)) } else { Ok(self.length()) }
    }

    #[inline]
    pub fn is_immutable(self) -> bool {
        self.slots().view.writable_length.get() == 0 && self.existing_buffer().is_some_and(|it| it.is_immutable())
    }

    #[inline]
    pub fn require_mutable(self, vm: &Vm, operation: &str) -> JsResult<()> {
        if self.is_immutable() { Err(self.refusal(vm, operation)) } else { Ok(()) }
    }

    #[cold]
    fn refusal(self, vm: &Vm, operation: &str) -> Thrown {
        let prefix = if operation.starts_with(char::is_lowercase) { "%TypedArray%.prototype." } else { "" };
        if self.is_immutable() {
            return array_buffer::immutable(vm, &format!("{prefix}{operation}"));
        }
        if self.existing_buffer().is_some_and(|buffer| buffer.is_detached()) {
            return array_buffer::detached(vm, &format!("{prefix}{operation}"));
        }
        vm.type_error(format!("Cannot perform {prefix}{operation} on an out of bounds typed array"))
    }

    #[inline]
    pub fn bytes(self, _: &Vm) -> &Bytes {
        // SAFETY: the view is kept within its memory, which never moves. While the engine is borrowed, no script can
        // detach the buffer, and nothing is collected.
        unsafe {
            std::slice::from_raw_parts(self.slots().view.data.get().cast(), self.length() * self.element().size())
        }
    }

    /// The bytes of the elements `start..end`, or of as many of them as there are.
    #[inline]
    pub fn range(self, vm: &Vm, start: usize, end: usize) -> &Bytes {
        let (bytes, size) = (self.bytes(vm), self.element().size());
        bytes.get(start.saturating_mul(size)..end.saturating_mul(size).min(bytes.len())).unwrap_or_default()
    }

    /// The place of each of the elements `start..end` that there is.
    #[inline]
    pub fn places(self, vm: &Vm, start: usize, end: usize) -> ChunksExact<'_, Cell<u8>> {
        self.range(vm, start, end).chunks_exact(self.element().size())
    }

    #[inline]
    pub fn place(self, vm: &Vm, index: usize) -> Option<&Bytes> {
        (index < self.length()).then(|| self.range(vm, index, index + 1))
    }

    /// TypedArrayGetElement (ECMA-262, sec-typedarraygetelement)
    pub fn get(self, vm: &Vm, index: usize) -> JsResult<Value> {
        if let Some(number) = index.try_into().ok().and_then(|index| typed_array::read_any(self.0, index)) {
            return Ok(number);
        }
        self.place(vm, index).map_or(Ok(Value::UNDEFINED), |place| self.element().decode(vm, bytes::load(place)))
    }

    /// TypedArraySetElement (ECMA-262, sec-typedarraysetelement), for an array that is not immutable.
    pub fn set(self, vm: &mut Vm, index: usize, value: Value) -> JsResult<()> {
        if index.try_into().ok().and_then(|index| typed_array::write_any(self.0, index, value)).is_some() {
            return Ok(());
        }
        let bits = self.element().encode(vm, value)?;
        self.place(vm, index).inspect(|place| bytes::store(place, bits));
        Ok(())
    }
}

/// Whether `object` is a typed array whose [`View`] always has its true length.
pub fn has_exact_view(object: Object) -> bool {
    TypedArray::of(object.into()).is_some_and(TypedArray::has_exact_view)
}
