//! A frame on the VM stack.
//!
//! | slot | holds |
//! |---|---|
//! | 0 | the address at which the caller resumes |
//! | 1 | the [`Link`] |
//! | 2 | the closure's context; for a native constructor, `new.target` |
//! | 3, 4 | the callee and `this` |
//! | 5.. | the arguments, then the locals and temporaries |
//!
//! Frames overlap: a callee's starts at the window in which its caller put the arguments. A frame that native code
//! pushes is an *entry* frame; the two slots below it hold the frame and instruction that it suspends.

use std::ptr::NonNull;

use crate::bytecode::Reg;
use crate::heap::CellPtr;
use crate::platform::hint::short_loop;
use crate::runtime::prelude::*;
use crate::vm::link::site::Ip;

pub const HEADER_SLOTS: usize = Reg::FIRST_ARGUMENT.0 as usize;
/// The slots below an entry frame.
pub const SUSPENDED_SLOTS: usize = 2;

/// From the low bits up: the distance to the caller's frame (16), the caller's register for the result (16), the
/// argument count (24) and flags. It holds no address, and a call site has it ready made.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Link(pub u64);

impl Link {
    pub const MAX_ARGUMENTS: usize = (1 << 24) - 1;
    /// Called with `new`.
    pub const CONSTRUCTING: u64 = 1 << 56;
    /// A generator resumed by `for-of`, which wants a bare value, and the hole at the end.
    pub const BARE: u64 = 2 << 56;

    #[inline(always)]
    pub const fn new(distance: u16, result: u16, argument_count: usize) -> Link {
        Link(distance as u64 | (result as u64) << 16 | (argument_count as u64) << 32)
    }

    #[inline(always)]
    pub fn distance(self) -> usize {
        usize::from(self.0 as u16)
    }

    #[inline(always)]
    pub fn argument_count(self) -> usize {
        (self.0 >> 32) as usize & Link::MAX_ARGUMENTS
    }
}

/// A frame's address. It is only made for a place in the stack with room for a frame, so its slots can be reached.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Frame(NonNull<Value>);

impl Frame {
    /// # Safety
    /// `address` must be in a VM stack, with room for a frame above it.
    pub(super) unsafe fn at(address: usize) -> Frame {
        // SAFETY: a stack is never at address zero.
        Frame(unsafe { NonNull::new_unchecked(address as *mut Value) })
    }

    #[inline(always)]
    pub fn address(self) -> usize {
        self.0.as_ptr() as usize
    }

    #[inline(always)]
    pub fn slot(self, index: usize) -> *mut Value {
        self.0.as_ptr().wrapping_add(index)
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> Value {
        // SAFETY: see the type's comment; the verifier and the stack checks bound the index.
        unsafe { self.slot(index).read() }
    }

    #[inline(always)]
    pub fn set(self, index: usize, value: Value) {
        // SAFETY: as in `get`.
        unsafe { self.slot(index).write(value) }
    }

    /// The frame that starts `slots` further up.
    #[inline(always)]
    pub fn above(self, slots: usize) -> Frame {
        // SAFETY: the stack has room for a frame above any frame.
        Frame(unsafe { self.0.add(slots) })
    }

    /// A field of the header, `offset` bytes in.
    #[inline(always)]
    fn field<T>(self, offset: usize) -> *mut T {
        self.0.as_ptr().cast::<u8>().wrapping_add(offset).cast()
    }

    /// Writes the header's first two words.
    #[inline(always)]
    pub fn open(self, resume: Ip, link: Link) {
        // SAFETY: both lie in the header.
        unsafe {
            self.field::<Ip>(0).write(resume);
            self.field::<Link>(8).write(link);
        }
    }

    #[inline(always)]
    pub fn fill(self, callee: Value, this: Value) {
        self.set(Reg::CALLEE.0.into(), callee);
        self.set_this(this);
    }

    #[inline(always)]
    pub fn resume(self) -> Ip {
        // SAFETY: `open` wrote it.
        unsafe { self.field::<Ip>(0).read() }
    }

    #[inline(always)]
    pub fn link(self) -> Link {
        // SAFETY: `open` wrote it.
        unsafe { self.field::<Link>(8).read() }
    }

    #[inline(always)]
    pub fn add_flag(self, flag: u64) {
        // SAFETY: the link is in the header. It is written whole, as it will be read.
        unsafe { self.field::<u64>(8).write_volatile(self.link().0 | flag) };
    }

    #[inline(always)]
    pub fn has_flag(self, flag: u64) -> bool {
        // SAFETY: the flags are the link's last byte.
        unsafe { self.field::<u8>(15).read() & (flag >> 56) as u8 != 0 }
    }

    #[inline(always)]
    pub fn set_argument_count(self, count: usize) {
        debug_assert!(count <= Link::MAX_ARGUMENTS);
        let others = self.link().0 & !((Link::MAX_ARGUMENTS as u64) << 32);
        self.open(self.resume(), Link(others | (count as u64) << 32));
    }

    #[inline(always)]
    pub fn is_constructing(self) -> bool {
        self.has_flag(Link::CONSTRUCTING)
    }

    #[inline(always)]
    pub fn is_entry(self) -> bool {
        self.link().distance() == 0
    }

    /// The caller's frame; or, for an entry frame, itself.
    #[inline(always)]
    pub fn caller(self) -> Frame {
        // SAFETY: the distance is the one by which this frame was placed above its caller's.
        Frame(unsafe { self.0.sub(self.field::<u16>(8).read().into()) })
    }

    /// The caller's register for the result.
    #[inline(always)]
    pub fn result_register(self) -> usize {
        // SAFETY: it is the second quarter of the link.
        unsafe { self.field::<u16>(10).read() }.into()
    }

    /// For an entry frame: the frame and instruction that were running when it was pushed.
    #[inline(always)]
    pub fn suspended(self) -> (Frame, Ip) {
        // SAFETY: `set_suspended` wrote them.
        unsafe { self.0.sub(SUSPENDED_SLOTS).cast().read() }
    }

    #[inline(always)]
    pub fn set_suspended(self, frame: Frame, ip: Ip) {
        // SAFETY: an entry frame has these slots below it.
        unsafe { self.0.sub(SUSPENDED_SLOTS).cast().write((frame, ip)) }
    }

    #[inline(always)]
    pub fn context(self) -> Value {
        self.get(Reg::CONTEXT.0.into())
    }

    #[inline(always)]
    pub fn set_context(self, context: Value) {
        self.set(Reg::CONTEXT.0.into(), context);
    }

    /// What is about to be called, which may be any value.
    #[inline(always)]
    pub fn candidate(self) -> Value {
        self.get(Reg::CALLEE.0.into())
    }

    /// The function of a frame that has been entered.
    #[inline(always)]
    pub fn callee(self) -> Object {
        // SAFETY: a frame is entered only for a closure or a native, and the slot is never written afterwards.
        unsafe { Object::from_cell(CellPtr::new(self.candidate().bits() as *const u8)) }
    }

    #[inline(always)]
    pub fn this(self) -> Value {
        self.get(Reg::THIS.0.into())
    }

    #[inline(always)]
    pub fn set_this(self, this: Value) {
        self.set(Reg::THIS.0.into(), this);
    }

    /// The arguments as they were passed, until the function writes to a register.
    #[inline(always)]
    pub fn arguments<'a>(self) -> &'a [Value] {
        // SAFETY: the caller wrote that many.
        unsafe { std::slice::from_raw_parts(self.slot(HEADER_SLOTS), self.link().argument_count()) }
    }

    /// Copies arguments into their slots.
    #[inline(always)]
    pub fn place(self, arguments: &[Value]) {
        short_loop(0..arguments.len(), |index| self.set(HEADER_SLOTS + index, arguments[index]));
    }

    /// [`Frame::place`], for a number of arguments that is known at compile time.
    #[inline(always)]
    pub fn place_array<const N: usize>(self, arguments: [Value; N]) {
        for (index, value) in arguments.into_iter().enumerate() {
            self.set(HEADER_SLOTS + index, value);
        }
    }

    /// Copies `count` arguments into their slots from those of `source`, which must not be further down.
    #[inline(always)]
    pub fn place_from(self, source: Frame, count: usize) {
        short_loop(HEADER_SLOTS..HEADER_SLOTS + count, |slot| self.set(slot, source.get(slot)));
    }
}

/// A frame that a call site has opened and put its arguments in.
#[derive(Clone, Copy)]
pub struct Window {
    pub frame: Frame,
    /// The link has it too, but here it is often a constant.
    pub count: usize,
}

impl Window {
    #[inline(always)]
    pub fn get(self, index: usize) -> Value {
        if index < self.count { self.frame.get(HEADER_SLOTS + index) } else { Value::UNDEFINED }
    }

    #[inline(always)]
    pub fn with(self, callee: Value, this: Value) -> Frame {
        self.frame.fill(callee, this);
        self.frame
    }
}
