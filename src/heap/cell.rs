//! What every cell starts with, and the pointers and fields that refer to cells.

use std::any::TypeId;
use std::cell::Cell;
use std::ops::Deref;
use std::ptr::NonNull;

use super::{Tracer, barrier};

/// What a cell is. The order matters: the tests below are ranges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u8)]
pub enum Kind {
    String,
    BigInt,
    Symbol,
    /// Any Rust value, behind a [`Gc`].
    Boxed,
    /// A run of values.
    Vector,

    /// A native function that `typeof`, `==` and ToBoolean take for `undefined` (`[[IsHTMLDDA]]`).
    Undetectable,
    Native,
    Closure,
    ClassConstructor,
    Bound,
    CallableProxy,

    Proxy,
    /// An object with a payload that overrides internal methods.
    Exotic,
    Int8Array,
    Uint8Array,
    Uint8ClampedArray,
    Int16Array,
    Uint16Array,
    Int32Array,
    Uint32Array,
    Float16Array,
    Float32Array,
    Float64Array,
    BigInt64Array,
    BigUint64Array,
    /// An ordinary object with a payload: a `Map`, a `Date`, a promise.
    Payload,
    Generator,

    Ordinary,
    Error,
    MappedArguments,
    Arguments,
    Array,
}

impl Kind {
    #[inline(always)]
    pub fn is_object(self) -> bool {
        self >= Kind::Undetectable
    }

    #[inline(always)]
    pub fn is_callable(self) -> bool {
        (Kind::Undetectable..=Kind::CallableProxy).contains(&self)
    }

    #[inline(always)]
    pub fn is_typed_array(self) -> bool {
        (Kind::Int8Array..=Kind::BigUint64Array).contains(&self)
    }

    #[inline(always)]
    pub fn has_payload(self) -> bool {
        (Kind::Bound..=Kind::Generator).contains(&self)
    }

    /// Whether the cell itself has the fields of an array.
    #[inline(always)]
    pub fn has_elements(self) -> bool {
        self >= Kind::MappedArguments
    }
}

/// The collector's byte of a header.
pub(super) mod flags {
    /// Neither colour means young. An old cell has the colour of the last collection that marked it.
    pub const COLOURS: u8 = 0b11;
    /// A store of a young cell into this one must be recorded.
    pub const BARRIER: u8 = 4;
    pub const LARGE: u8 = 8;
    /// A large cell that is in the remembered set already.
    pub const REMEMBERED: u8 = 16;
}

/// The first word of a cell: the collector's byte, the kind, and 48 bits that belong to the kind.
#[repr(transparent)]
pub struct Header(Cell<u64>);

impl Header {
    /// The word for a new cell.
    #[inline(always)]
    pub const fn word(kind: Kind, rest: u64) -> u64 {
        rest << 16 | (kind as u64) << 8
    }

    /// The header of a cell in a `static`. It has both colours, so the collector never writes or traces it.
    pub const fn immortal(kind: Kind, rest: u64) -> Header {
        Header(Cell::new(Header::word(kind, rest) | flags::COLOURS as u64))
    }

    #[inline(always)]
    pub fn bits(&self) -> u64 {
        self.0.get()
    }

    #[inline(always)]
    pub fn kind(&self) -> Kind {
        // SAFETY: the second byte (targets are little-endian) is only ever written from a `Kind`.
        unsafe { self.0.as_ptr().cast::<Kind>().add(1).read() }
    }

    #[inline(always)]
    pub fn rest(&self) -> u64 {
        self.0.get() >> 16
    }

    /// Replaces all but the collector's byte with a [`Header::word`].
    #[inline(always)]
    pub fn replace(&self, word: u64) {
        self.0.set(word | u64::from(self.flags()));
    }

    #[inline(always)]
    pub(super) fn flags(&self) -> u8 {
        // SAFETY: it is the word's first byte.
        unsafe { self.0.as_ptr().cast::<u8>().read() }
    }

    #[inline(always)]
    pub(super) fn set_flags(&self, flags: u8) {
        self.0.set(self.0.get() & !0xff | u64::from(flags));
    }
}

/// A pointer to a live cell of any kind.
///
/// The collector finds such a pointer on the native stack, in a register, on the VM stack and in a traced cell, and
/// nowhere else: never keep one in a plain `Vec`, `Box` or closure across anything that takes `&mut Vm`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct CellPtr(NonNull<Header>);

impl CellPtr {
    /// # Safety
    /// `pointer` must point at a cell.
    #[inline(always)]
    pub const unsafe fn new<T>(pointer: *const T) -> CellPtr {
        // SAFETY: a cell is never at address zero.
        CellPtr(unsafe { NonNull::new_unchecked(pointer.cast_mut().cast()) })
    }

    #[inline(always)]
    pub fn header(&self) -> &Header {
        // SAFETY: the cell is live for as long as the collector can see this pointer.
        unsafe { self.0.as_ref() }
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        self.header().kind()
    }

    #[inline(always)]
    pub fn address(self) -> usize {
        self.0.as_ptr() as usize
    }

    #[inline(always)]
    pub const fn cast<T>(self) -> *mut T {
        self.0.as_ptr().cast()
    }
}

/// Reports the cells that a value refers to.
pub trait Trace {
    fn trace(&self, tracer: &mut Tracer);
}

/// One word that may refer to a cell: a `Value`, a key or a typed pointer.
pub trait Word: Copy {
    fn cell(self) -> Option<CellPtr>;

    /// The cell's address; or else zero, or a word with any bit of [`NOT_A_POINTER`].
    #[inline(always)]
    fn pointer_bits(self) -> u64 {
        self.cell().map_or(0, |cell| cell.address() as u64)
    }
}

pub const NOT_A_POINTER: u64 = 0xfffe << 48 | 2;

impl Word for CellPtr {
    #[inline(always)]
    fn cell(self) -> Option<CellPtr> {
        Some(self)
    }
}

impl<T: Word> Word for Option<T> {
    #[inline(always)]
    fn cell(self) -> Option<CellPtr> {
        self?.cell()
    }
}

/// A field of a cell that can change. Every store goes through the write barrier.
#[derive(Default)]
#[repr(transparent)]
pub struct Field<T: Word>(Cell<T>);

impl<T: Word> Field<T> {
    pub const fn new(value: T) -> Field<T> {
        Field(Cell::new(value))
    }

    #[inline(always)]
    pub fn get(&self) -> T {
        self.0.get()
    }

    /// Stores `value`. `owner` is the cell that this field is part of.
    #[inline(always)]
    pub fn set(&self, owner: impl Into<CellPtr>, value: T) {
        self.store(owner, value).finish();
    }

    /// Stores `value`, and leaves the barrier to the caller, so that a handler can jump to it.
    #[inline(always)]
    pub fn store(&self, owner: impl Into<CellPtr>, value: T) -> barrier::Stored {
        self.0.set(value);
        barrier::Stored::new(owner.into(), self.0.as_ptr() as usize, value.pointer_bits())
    }

    /// Stores without the barrier.
    ///
    /// # Safety
    /// The owner must be younger than the last poll, or `value` must be no cell, or the caller must run the barrier.
    #[inline(always)]
    pub unsafe fn set_unchecked(&self, value: T) {
        self.0.set(value);
    }
}

impl<T: Word> Trace for Field<T> {
    #[inline(always)]
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.get());
    }
}

/// How the collector treats a [`Gc`] of one type. The header holds its address.
pub(super) struct Vtable {
    pub type_id: TypeId,
    pub trace: unsafe fn(CellPtr, &mut Tracer),
    pub drop: unsafe fn(CellPtr),
}

#[repr(C)]
pub struct GcBox<T> {
    pub header: Header,
    pub value: T,
}

impl<T: Trace + 'static> GcBox<T> {
    pub(super) const VTABLE: &'static Vtable = &Vtable {
        type_id: TypeId::of::<T>(),
        // SAFETY: the collector passes only cells whose header holds this table.
        trace: |cell, tracer| unsafe { (*cell.cast::<GcBox<T>>()).value.trace(tracer) },
        // SAFETY: the collector passes only cells whose header holds this table, and drops each once.
        drop: |cell| unsafe { cell.cast::<GcBox<T>>().drop_in_place() },
    };
}

/// A Rust value in the heap. The rule on [`CellPtr`] applies.
#[repr(transparent)]
pub struct Gc<T>(NonNull<GcBox<T>>);

impl<T> Gc<T> {
    /// # Safety
    /// `cell` must hold a `T`.
    #[inline(always)]
    pub const unsafe fn from_cell(cell: CellPtr) -> Gc<T> {
        Gc(cell.0.cast())
    }

    /// The bytes that [`Heap::alloc_with_tail`](super::Heap::alloc_with_tail) left after the value.
    #[inline(always)]
    pub fn tail(self) -> *mut u8 {
        self.0.as_ptr().wrapping_add(1).cast()
    }

    /// The pointer to a value that is in the heap.
    ///
    /// # Safety
    /// `value` must have been reached through a `Gc<T>`.
    #[inline(always)]
    pub unsafe fn containing(value: &T) -> Gc<T> {
        let address = std::ptr::from_ref(value) as usize - std::mem::offset_of!(GcBox<T>, value);
        // SAFETY: the caller says that the value is the second field of a `GcBox`.
        unsafe { Gc::from_cell(CellPtr::new(address as *const Header)) }
    }
}

impl<T: 'static> Gc<T> {
    pub fn downcast(cell: CellPtr) -> Option<Gc<T>> {
        // SAFETY: a boxed cell's header holds its table, and the table names its type.
        unsafe {
            let matches = cell.kind() == Kind::Boxed && vtable(cell).type_id == TypeId::of::<T>();
            matches.then(|| Gc::from_cell(cell))
        }
    }
}

/// # Safety
/// `cell` must have been made by `Heap::alloc` or one of its kin.
pub(super) unsafe fn vtable(cell: CellPtr) -> &'static Vtable {
    // SAFETY: as the caller says.
    unsafe { &*(cell.header().rest() as *const Vtable) }
}

impl<T> Clone for Gc<T> {
    fn clone(&self) -> Gc<T> {
        *self
    }
}

impl<T> Copy for Gc<T> {}

impl<T> PartialEq for Gc<T> {
    fn eq(&self, other: &Gc<T>) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Gc<T> {}

impl<T> Deref for Gc<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: the cell is live for as long as the collector can see this pointer, or one into the cell.
        unsafe { &self.0.as_ref().value }
    }
}

impl<T> From<Gc<T>> for CellPtr {
    #[inline(always)]
    fn from(gc: Gc<T>) -> CellPtr {
        CellPtr(gc.0.cast())
    }
}

impl<T> Word for Gc<T> {
    #[inline(always)]
    fn cell(self) -> Option<CellPtr> {
        Some(self.into())
    }
}

/// Implements [`Trace`] for a struct from the list of its fields that are [`Word`]s or [`Field`]s.
macro_rules! trace_fields {
    ($name:ty { $($field:tt),* }) => {
        impl $crate::heap::Trace for $name {
            fn trace(&self, _tracer: &mut $crate::heap::Tracer) {
                $($crate::heap::Trace::trace(&self.$field, _tracer);)*
            }
        }
    };
}
pub(crate) use trace_fields;

impl<T: Word> Trace for T {
    #[inline(always)]
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(*self);
    }
}

/// Implements [`Word`], and the conversion to [`CellPtr`], for a newtype of a pointer.
macro_rules! cell_handle {
    ($($name:ty),*) => {$(
        impl From<$name> for $crate::heap::CellPtr {
            #[inline(always)]
            fn from(handle: $name) -> Self {
                handle.0.into()
            }
        }

        impl $crate::heap::Word for $name {
            #[inline(always)]
            fn cell(self) -> Option<$crate::heap::CellPtr> {
                Some(self.into())
            }
        }
    )*};
}
pub(crate) use cell_handle;
