//! The internal slots of a buffer, shared or not, and the upkeep of the typed arrays that view it.

use std::cell::{Cell, RefCell};
use std::ops::Deref;

use smallvec::SmallVec;

use crate::builtins::typed_array::TypedArray;
use crate::heap::barrier;
use crate::runtime::bytes::{Bytes, Memory, SharedMemory};
use crate::runtime::prelude::*;

pub struct BufferData {
    /// The cell that owns the bytes, unless they are shared or detached.
    owner: Field<Value>,
    shared: Option<SharedMemory>,
    data: *mut u8,
    /// The length of bytes that are not shared.
    length: Cell<usize>,
    max_length: Option<usize>,
    is_immutable: Cell<bool>,
    /// The typed arrays that must hear of a change of length, held weakly.
    views: RefCell<SmallVec<[TypedArray; 2]>>,
    /// How many of them have survived a collection, and so need no look in a minor one.
    old_views: Cell<usize>,
}

impl Trace for BufferData {
    fn trace(&self, tracer: &mut Tracer) {
        self.owner.trace(tracer);
        tracer.add_external(self.shared.as_ref().map_or(0, SharedMemory::length));
    }
}

impl Payload for BufferData {
    const WEAK: bool = true;

    fn clear_dead(&self, tracer: &Tracer) -> Option<Object> {
        let mut views = self.views.borrow_mut();
        let mut kept = if tracer.is_full() { 0 } else { self.old_views.get() };
        let first_judged = kept;
        for index in first_judged..views.len() {
            views[kept] = views[index];
            kept += usize::from(tracer.is_live(views[index].object()));
        }
        views.truncate(kept);
        self.old_views.set(kept);
        None
    }
}

impl BufferData {
    fn new(owner: Value, data: *mut u8, length: usize, max_length: Option<usize>) -> BufferData {
        BufferData {
            owner: Field::new(owner),
            shared: None,
            data,
            length: length.into(),
            max_length,
            is_immutable: Cell::new(false),
            views: RefCell::default(),
            old_views: Cell::new(0),
        }
    }

    #[inline]
    pub fn is_immutable(&self) -> bool {
        self.is_immutable.get()
    }

    #[inline]
    pub fn length(&self) -> usize {
        self.shared.as_ref().map_or(self.length.get(), SharedMemory::length)
    }

    /// `None` for a buffer of fixed length.
    #[inline]
    pub fn max_length(&self) -> Option<usize> {
        self.max_length
    }

    #[inline]
    pub fn shared(&self) -> Option<&SharedMemory> {
        self.shared.as_ref()
    }

    #[inline]
    pub fn is_detached(&self) -> bool {
        self.owner.get().is_undefined() && self.shared.is_none()
    }

    #[inline]
    pub fn bytes<'a>(&self, _: &'a Vm) -> &'a Bytes {
        // SAFETY: the memory has at least this length, which is zero once the buffer no longer owns it. While the
        // engine is borrowed, no script can detach the buffer, and nothing is collected.
        unsafe { std::slice::from_raw_parts(self.data.cast(), self.length()) }
    }

    /// What a view from `offset` sees, to the end or for `length` bytes; `None` if it is out of bounds.
    #[inline]
    pub fn window<'a>(&self, vm: &'a Vm, offset: usize, length: Option<usize>) -> Option<&'a Bytes> {
        let rest = self.bytes(vm).get(offset..).filter(|_| !self.is_detached())?;
        length.map_or(Some(rest), |length| rest.get(..length))
    }

    /// The length of [`BufferData::window`].
    #[inline]
    pub fn window_length(&self, offset: usize, length: Option<usize>) -> Option<usize> {
        let rest = self.length().checked_sub(offset).filter(|_| !self.is_detached())?;
        length.map_or(Some(rest), |length| (length <= rest).then_some(length))
    }

    pub(super) fn memory(&self) -> Memory {
        Memory { owner: self.owner.get(), data: self.data }
    }

    pub(super) fn update_views(&self) {
        self.views.borrow().iter().for_each(|view| view.update());
    }

    /// Changes the length of bytes that are not shared, if the buffer is resizable and has room.
    pub(super) fn resize(&self, vm: &Vm, length: usize) {
        if Some(length) <= self.max_length {
            self.bytes(vm).iter().skip(length).for_each(|byte| byte.set(0));
            self.length.set(length);
            self.memory().report_use(vm, length);
            self.update_views();
        }
    }
}

/// An `ArrayBuffer` or a `SharedArrayBuffer`.
#[derive(Clone, Copy)]
pub struct Buffer(Object);
crate::heap::cell_handle!(Buffer);

impl Buffer {
    #[inline]
    pub fn of(value: Value) -> Option<Buffer> {
        value.with_payload::<BufferData>().map(|(object, _)| Buffer(object))
    }

    /// # Safety
    /// `memory` must have room for `length` and for `max_length` bytes, and be zero past `length`.
    pub unsafe fn new(vm: &Vm, prototype: Object, memory: Memory, length: usize, max_length: Option<usize>) -> Buffer {
        Buffer(Object::with_payload(
            vm,
            Some(prototype),
            BufferData::new(memory.owner, memory.data, length, max_length),
        ))
    }

    /// AllocateArrayBuffer (ECMA-262, sec-allocatearraybuffer)
    pub fn allocate(vm: &mut Vm, prototype: Object, length: usize, max_length: Option<usize>) -> JsResult<Buffer> {
        let memory = Memory::new(vm, length, length.max(max_length.unwrap_or(0)))?;
        // SAFETY: the memory is new, and has room for both lengths.
        Ok(unsafe { Buffer::new(vm, prototype, memory, length, max_length) })
    }

    pub fn sharing(vm: &Vm, prototype: Object, memory: SharedMemory) -> Buffer {
        vm.heap.note_allocated(memory.length());
        let mut data = BufferData::new(Value::UNDEFINED, memory.data(), 0, memory.max_length());
        data.shared = Some(memory);
        Buffer(Object::with_payload(vm, Some(prototype), data))
    }

    pub fn object(self) -> Object {
        self.0
    }

    /// Makes a new buffer of fixed length immutable. It must have no views yet.
    pub fn into_immutable(self) -> Buffer {
        self.is_immutable.set(true);
        self
    }

    /// Has `view` updated whenever the buffer's length changes.
    pub fn add_view(self, view: TypedArray) {
        if (self.shared.is_none() && !self.is_immutable()) || self.max_length.is_some() {
            self.views.borrow_mut().push(view);
            barrier::touch(self.0);
        }
    }

    /// DetachArrayBuffer (ECMA-262, sec-detacharraybuffer). A shared buffer stays as it is.
    pub fn detach(self) {
        self.owner.set(self.0, Value::UNDEFINED);
        self.length.set(0);
        self.update_views();
    }

    pub fn require_attached(self, vm: &Vm, operation: &str) -> JsResult<()> {
        if self.is_detached() { Err(super::detached(vm, operation)) } else { Ok(()) }
    }

    #[inline]
    pub fn require_mutable(self, vm: &Vm, operation: &str) -> JsResult<()> {
        if self.is_immutable() { Err(super::immutable(vm, operation)) } else { Ok(()) }
    }
}

impl Deref for Buffer {
    type Target = BufferData;

    #[inline(always)]
    fn deref(&self) -> &BufferData {
        // SAFETY: a `Buffer` is only made for an object with this payload.
        unsafe { self.0.payload_unchecked() }
    }
}
