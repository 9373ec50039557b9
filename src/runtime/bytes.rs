//! The bytes behind buffers and typed arrays. They start as zeros, are aligned for any element, and never move.
//!
//! A buffer that can grow has room for its greatest length from the start; the system commits only the pages that are
//! used. Other agents may write to shared bytes at any moment, so no index or length is ever derived from them.

use std::alloc::{self, Layout};
use std::cell::{Cell, UnsafeCell};
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use super::prelude::*;
use super::waits::WaiterList;

/// Part of a buffer. Any number of these may overlap. It borrows the engine, since script may detach or shrink
/// the buffer.
pub type Bytes = [Cell<u8>];

fn address(bytes: &Bytes) -> *mut u8 {
    bytes.as_ptr().cast_mut().cast()
}

/// The bits of the element that fills `place`, which is read in one access.
#[inline]
pub fn load(place: &Bytes) -> u64 {
    let at = address(place);
    // SAFETY: each arm reads exactly the bytes of `place`.
    unsafe {
        match place.len() {
            1 => at.read().into(),
            2 => at.cast::<u16>().read_unaligned().into(),
            4 => at.cast::<u32>().read_unaligned().into(),
            8 => at.cast::<u64>().read_unaligned(),
            _ => 0,
        }
    }
}

/// Fills `place` with the low bits of `bits`, in one access.
#[inline]
pub fn store(place: &Bytes, bits: u64) {
    let at = address(place);
    // SAFETY: each arm writes exactly the bytes of `place`, which are cells.
    unsafe {
        match place.len() {
            1 => at.write(bits as u8),
            2 => at.cast::<u16>().write_unaligned(bits as u16),
            4 => at.cast::<u32>().write_unaligned(bits as u32),
            8 => at.cast::<u64>().write_unaligned(bits),
            _ => {}
        }
    }
}

/// A type of number.
///
/// # Safety
/// Any bits must be a valid instance.
pub unsafe trait Plain: Copy + 'static {}

macro_rules! plain {
    ($($number:ty),*) => {$(
        // SAFETY: it is a primitive number.
        unsafe impl Plain for $number {}
    )*};
}
plain!(u8, i8, u16, i16, u32, i32, u64, f32, f64);

/// The place of one number in a buffer, at any alignment.
#[repr(C, packed)]
pub struct Lane<T>(UnsafeCell<T>);

impl<T: Plain> Lane<T> {
    #[inline(always)]
    pub fn get(&self) -> T {
        // SAFETY: the lane has the bytes of a `T`, and any bits are one.
        unsafe { UnsafeCell::raw_get(&raw const self.0).read_unaligned() }
    }

    #[inline(always)]
    pub fn set(&self, number: T) {
        // SAFETY: the lane has the bytes of a `T`, which are cells.
        unsafe { UnsafeCell::raw_get(&raw const self.0).write_unaligned(number) }
    }
}

/// The bytes, as so many whole numbers of one type.
#[inline(always)]
pub fn lanes<T: Plain>(bytes: &Bytes) -> &[Lane<T>] {
    // SAFETY: a lane needs no alignment and is made of cells, and the lanes lie within the bytes.
    unsafe { std::slice::from_raw_parts(bytes.as_ptr().cast(), bytes.len() / size_of::<T>()) }
}

/// Copies as many bytes as both have, as if through a temporary.
#[inline]
pub fn copy(from: &Bytes, to: &Bytes) {
    // SAFETY: the count is within both, and `to` is made of cells.
    unsafe { address(to).copy_from(address(from), from.len().min(to.len())) }
}

pub fn overlap(a: &Bytes, b: &Bytes) -> bool {
    a.as_ptr() < b.as_ptr_range().end && b.as_ptr() < a.as_ptr_range().end
}

/// An empty vector with room for `capacity` items, where script chose that number.
pub fn temporary<T>(vm: &mut Vm, capacity: usize) -> JsResult<Vec<T>> {
    let bytes = capacity.saturating_mul(size_of::<T>());
    vm.reserve_under_limit(bytes)?;
    // The contents are usually copied into the heap afterwards, which cannot fail.
    if !vm.system_would_grant(bytes) {
        vm.release_garbage();
        if !vm.system_would_grant(bytes) {
            return Err(allocation_failed(vm));
        }
    }
    let mut items = Vec::new();
    items.try_reserve_exact(capacity).map_err(|_| allocation_failed(vm))?;
    Ok(items)
}

fn allocation_failed(vm: &Vm) -> Thrown {
    vm.range_error("Array buffer allocation failed")
}

/// Bytes from the system's allocator.
struct Allocation(NonNull<u8>, Layout);

// SAFETY: it is plain memory that belongs to no thread. Races on it are script's, which the memory model allows.
unsafe impl Send for Allocation {}
// SAFETY: as above.
unsafe impl Sync for Allocation {}

impl Allocation {
    /// Room for `capacity` bytes, of which `length` count towards the memory limit.
    fn new(vm: &mut Vm, length: usize, capacity: usize) -> JsResult<Allocation> {
        let layout = Layout::from_size_align(capacity.max(1), align_of::<u64>()).map_err(|_| allocation_failed(vm))?;
        vm.reserve_under_limit(length)?;
        // SAFETY: the size is not zero.
        let attempt = || NonNull::new(unsafe { alloc::alloc_zeroed(layout) });
        let data = attempt().or_else(|| {
            vm.release_garbage();
            attempt()
        });
        let allocation = Allocation(data.ok_or_else(|| allocation_failed(vm))?, layout);
        // What a buffer has yet to grow into brings no collection nearer, so nothing else would notice it.
        if capacity > length && !vm.system_has_room(0) {
            return Err(allocation_failed(vm));
        }
        Ok(allocation)
    }
}

impl Drop for Allocation {
    fn drop(&mut self) {
        // SAFETY: it was allocated with this layout.
        unsafe { alloc::dealloc(self.0.as_ptr(), self.1) }
    }
}

/// A cell whose tail is the bytes. It needs no destructor, which makes a small array cheap.
struct Inside;
trace_fields!(Inside {});

const MAX_INSIDE: usize = 4000;

/// A cell that owns bytes outside the heap.
struct Outside {
    allocation: Allocation,
    used: Cell<usize>,
}

impl Trace for Outside {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.add_external(self.used.get());
    }
}

/// A cell that owns bytes that the embedder allocated.
struct Adopted(Vec<u8>);

impl Trace for Adopted {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.add_external(self.0.capacity());
    }
}

/// Bytes that one engine has to itself. They live as long as the cell in `owner`.
#[derive(Clone, Copy)]
pub struct Memory {
    pub owner: Value,
    pub data: *mut u8,
}

impl Memory {
    #[inline]
    pub fn new(vm: &mut Vm, length: usize, capacity: usize) -> JsResult<Memory> {
        if capacity > MAX_INSIDE {
            return Memory::outside(vm, length, capacity);
        }
        let cell = vm.heap.alloc_with_tail(Inside, capacity);
        // SAFETY: the tail has this many bytes.
        unsafe { cell.tail().write_bytes(0, capacity) };
        Ok(Memory { owner: cell.into(), data: cell.tail() })
    }

    /// Takes `bytes` over where they are, unless they are not aligned for every element.
    pub fn adopt(vm: &mut Vm, mut bytes: Vec<u8>) -> JsResult<Memory> {
        let data = bytes.as_mut_ptr();
        if !data.cast::<u64>().is_aligned() {
            let memory = Memory::new(vm, bytes.len(), bytes.len())?;
            // SAFETY: the memory is new, and is as long as `bytes`.
            unsafe { memory.data.copy_from_nonoverlapping(data, bytes.len()) };
            return Ok(memory);
        }
        vm.reserve_under_limit(bytes.capacity())?;
        vm.heap.note_allocated(bytes.capacity());
        Ok(Memory { owner: vm.heap.alloc(Adopted(bytes)).into(), data })
    }

    fn outside(vm: &mut Vm, length: usize, capacity: usize) -> JsResult<Memory> {
        let cell = Outside { allocation: Allocation::new(vm, length, capacity)?, used: Cell::new(0) };
        let memory = Memory { data: cell.allocation.0.as_ptr(), owner: vm.heap.alloc(cell).into() };
        memory.report_use(vm, length);
        Ok(memory)
    }

    /// Tells the collector how many of the bytes are in use.
    pub fn report_use(self, vm: &Vm, length: usize) {
        if let Some(outside) = self.owner.as_gc::<Outside>() {
            vm.heap.note_allocated(length.saturating_sub(outside.used.replace(length)));
        }
    }
}

struct SharedBlock {
    allocation: Allocation,
    length: AtomicUsize,
    max_length: Option<usize>,
    waiters: WaiterList,
    is_published: AtomicBool,
}

/// The memory of a `SharedArrayBuffer`, which engines on any number of threads can wrap.
#[derive(Clone)]
pub struct SharedMemory(Arc<SharedBlock>);

impl SharedMemory {
    pub fn new(vm: &mut Vm, length: usize, max_length: Option<usize>) -> JsResult<SharedMemory> {
        let allocation = Allocation::new(vm, length, max_length.unwrap_or(length))?;
        let (waiters, is_published) = Default::default();
        Ok(SharedMemory(Arc::new(SharedBlock { allocation, length: length.into(), max_length, waiters, is_published })))
    }

    pub fn data(&self) -> *mut u8 {
        self.0.allocation.0.as_ptr()
    }

    pub fn length(&self) -> usize {
        self.0.length.load(SeqCst)
    }

    pub fn max_length(&self) -> Option<usize> {
        self.0.max_length
    }

    /// Whether the memory now has this length, which it cannot if it is longer already or has no room.
    pub fn grow(&self, length: usize) -> bool {
        Some(length) <= self.0.max_length && self.0.length.fetch_max(length, SeqCst) <= length
    }

    /// A handle for the host, which may give it to another agent.
    pub fn publish(&self) -> SharedMemory {
        self.0.is_published.store(true, SeqCst);
        self.clone()
    }

    /// Whether another agent may have this memory.
    pub fn is_published(&self) -> bool {
        self.0.is_published.load(SeqCst)
    }

    pub fn waiters(&self) -> &WaiterList {
        &self.0.waiters
    }
}
