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

/// A frame's address. It is only made for a place in the stack with room for a frame, so its header can be
/// reached. What goes beyond the header is `unsafe`.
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

    /// # Safety
    /// `index` must be that of a slot of the header, an argument that has been placed, or a register of the function.
    #[inline(always)]
    pub unsafe fn get(self, index: usize) -> Value {
        // SAFETY: the caller says that the slot is part of the frame.
        unsafe { self.slot(index).read() }
    }

    /// # Safety
    /// The slot must lie in the stack, and be a register or a place for an argument of this frame.
    #[inline(always)]
    pub unsafe fn set(self, index: usize, value: Value) {
        // SAFETY: the caller says that the slot is part of the frame.
        unsafe { self.slot(index).write(value) }
    }

    #[inline(always)]
    fn header_value(self, register: Reg) -> Value {
        // SAFETY: this type's methods pass only registers of the header.
        unsafe { self.get(register.0.into()) }
    }

    #[inline(always)]
    fn set_header_value(self, register: Reg, value: Value) {
        // SAFETY: this type's methods pass only registers of the header.
        unsafe { self.set(register.0.into(), value) }
    }

    /// The frame that starts `slots` further up.
    ///
    /// # Safety
    /// `slots` must not reach past this frame's registers and arguments by more than [`SUSPENDED_SLOTS`].
    #[inline(always)]
    pub unsafe fn above(self, slots: usize) -> Frame {
        // SAFETY: the stack has room for a frame at the top of any frame.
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
        self.set_header_value(Reg::CALLEE, callee);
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

    /// The frame and instruction that were running when this one was pushed.
    ///
    /// # Safety
    /// This must be an entry frame, and not the base frame.
    #[inline(always)]
    pub unsafe fn suspended(self) -> (Frame, Ip) {
        // SAFETY: `set_suspended` wrote them.
        unsafe { self.0.sub(SUSPENDED_SLOTS).cast().read() }
    }

    /// # Safety
    /// The [`SUSPENDED_SLOTS`] below this frame must be free.
    #[inline(always)]
    pub unsafe fn set_suspended(self, frame: Frame, ip: Ip) {
        // SAFETY: the caller says that the slots are free.
        unsafe { self.0.sub(SUSPENDED_SLOTS).cast().write((frame, ip)) }
    }

    #[inline(always)]
    pub fn context(self) -> Value {
        self.header_value(Reg::CONTEXT)
    }

    #[inline(always)]
    pub fn set_context(self, context: Value) {
        self.set_header_value(Reg::CONTEXT, context);
    }

    /// What is about to be called, which may be any value.
    #[inline(always)]
    pub fn candidate(self) -> Value {
        self.header_value(Reg::CALLEE)
    }

    /// The function of a frame that has been entered.
    #[inline(always)]
    pub fn callee(self) -> Object {
        // SAFETY: a frame is entered only for a closure or a native, and the slot is never written afterwards.
        unsafe { Object::from_cell(CellPtr::new(self.candidate().bits() as *const u8)) }
    }

    #[inline(always)]
    pub fn this(self) -> Value {
        self.header_value(Reg::THIS)
    }

    #[inline(always)]
    pub fn set_this(self, this: Value) {
        self.set_header_value(Reg::THIS, this);
    }

    #[inline(always)]
    pub fn argument_count(self) -> usize {
        self.link().argument_count()
    }

    #[inline(always)]
    pub fn raw_arguments(self) -> *const [Value] {
        std::ptr::slice_from_raw_parts(self.slot(HEADER_SLOTS), self.argument_count())
    }

    /// The arguments as they were passed, until the function writes to a register.
    #[inline(always)]
    pub fn arguments(self, _: &Vm) -> &[Value] {
        // SAFETY: the frame's caller wrote that many, and no instruction runs while the engine is borrowed.
        unsafe { &*self.raw_arguments() }
    }

    /// Copies arguments into their slots.
    ///
    /// # Safety
    /// The stack must have room for them, and the frame's function must not have started.
    #[inline(always)]
    pub unsafe fn place(self, arguments: &[Value]) {
        // SAFETY: the caller says that there is room.
        short_loop(0..arguments.len(), |index| unsafe { self.set(HEADER_SLOTS + index, arguments[index]) });
    }

    /// [`Frame::place`], for a number of arguments that is known at compile time.
    ///
    /// # Safety
    /// The frame's function must not have started.
    #[inline(always)]
    pub unsafe fn place_array<const N: usize>(self, arguments: [Value; N]) {
        for (index, value) in arguments.into_iter().enumerate() {
            // SAFETY: every frame has room for a few arguments.
            unsafe { self.set(HEADER_SLOTS + index, value) };
        }
    }

    /// Copies `count` arguments into their slots from those of `source`.
    ///
    /// # Safety
    /// `source` must have that many, and must not be further down. Nothing may need what they replace.
    #[inline(always)]
    pub unsafe fn place_from(self, source: Frame, count: usize) {
        // SAFETY: each slot that is written is no higher than one that `source` has.
        short_loop(HEADER_SLOTS..HEADER_SLOTS + count, |slot| unsafe { self.set(slot, source.get(slot)) });
    }
}

/// A frame that a call site has opened and put its arguments in.
#[derive(Clone, Copy)]
pub struct Window {
    frame: Frame,
    /// The number of arguments. The link has it too, but here it is often a constant.
    count: usize,
}

impl Window {
    /// # Safety
    /// The frame must be open and hold `count` arguments, and its function must not have started.
    #[inline(always)]
    pub unsafe fn new(frame: Frame, count: usize) -> Window {
        Window { frame, count }
    }

    #[inline(always)]
    pub fn frame(self) -> Frame {
        self.frame
    }

    #[inline(always)]
    pub fn count(self) -> usize {
        self.count
    }

    /// The argument, or `undefined`.
    #[inline(always)]
    pub fn get(self, index: usize) -> Value {
        // SAFETY: the frame holds `count` arguments.
        if index < self.count { unsafe { self.frame.get(HEADER_SLOTS + index) } } else { Value::UNDEFINED }
    }

    #[inline(always)]
    pub fn with(self, callee: Value, this: Value) -> Frame {
        self.frame.fill(callee, this);
        self.frame
    }
}
