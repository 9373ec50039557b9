//! The VM stack: its memory, and the checks that keep frames inside it.

use std::cell::RefCell;

use super::frame::{Frame, HEADER_SLOTS, Link, SUSPENDED_SLOTS};
use crate::platform::pages::{self, Pages};
use crate::runtime::prelude::*;
use crate::vm::Options;

/// Frames may start in this many bytes of the stack: about 10,000 frames of 100 registers.
const USABLE: usize = 8 << 20;
/// Above this many bytes, about 200 small frames, a tail call reuses its caller's frame.
const SHALLOW: usize = 24 << 10;
/// The same, where frames are counted.
const SHALLOW_FRAMES: usize = 200;
/// The room past the last place where a frame may start: for that frame, and for a window at its top.
const OVERHANG: usize = 2 * 8 * (u16::MAX as usize + 1);
/// The bytes that are reserved for each frame, where frames are counted.
const ROOM_PER_FRAME: usize = 64 << 10;

/// Reserved once, committed as it is touched, and never moved. There is room for a whole frame past the end, so a
/// call checks only where its frame starts.
pub struct Stack {
    /// What fast paths compare a new frame with: `end`; or zero where frames are counted, which no fast path does.
    pub limit: usize,
    end: usize,
    pages: Pages,
    depth: Option<Depth>,
}

/// Counts frames, with no work on return: the frames above the running one are forgotten at the next call.
struct Depth {
    most: usize,
    frames: RefCell<Vec<usize>>,
}

impl Depth {
    /// Counts the `new` frame, which the `running` one is about to call, and tells whether it is within the limit.
    fn admits(&self, running: Frame, new: Frame) -> bool {
        let mut frames = self.frames.borrow_mut();
        while frames.pop_if(|&mut frame| frame > running.address()).is_some() {}
        frames.push(new.address());
        frames.len() <= self.most
    }
}

impl Stack {
    /// `None` if the system refuses even a stack of the default size.
    pub fn new(options: &Options) -> Option<Stack> {
        let pages = Pages::new(usable_bytes(options) + OVERHANG, 1)?;
        let end = pages.addresses().end - OVERHANG;
        let depth = options.stack_size.filter(|&most| most != 0).map(|most| Depth { most, frames: RefCell::default() });
        let stack = Stack { limit: if depth.is_some() { 0 } else { end }, end, pages, depth };
        // SAFETY: the pages are far longer than a header. One of zeros has no caller and no arguments.
        unsafe { stack.base_frame().slot(0).write_bytes(0, HEADER_SLOTS) };
        Some(stack)
    }

    /// The frame below all others. Its callee gives the realm when no function is running.
    pub fn base_frame(&self) -> Frame {
        // SAFETY: it is the start of the stack.
        unsafe { Frame::at(self.pages.addresses().start) }
    }

    /// A tail call whose frame would start at this address or above takes over its caller's frame.
    pub fn tail_call_limit(&self) -> usize {
        self.limit.min(self.pages.addresses().start + SHALLOW)
    }

    /// Whether a tail call, whose frame has just been checked, should take over its caller's.
    pub fn is_deep(&self, frame: Frame) -> bool {
        match &self.depth {
            Some(depth) => depth.frames.borrow().len() > SHALLOW_FRAMES.min(depth.most / 2),
            None => frame.address() >= self.tail_call_limit(),
        }
    }
}

/// A stack above the default size takes at most half of the address space that is left, so that the heap has the rest.
fn usable_bytes(options: &Options) -> usize {
    let wanted = match options.stack_size {
        None => return USABLE,
        Some(0) => usize::MAX,
        Some(frames) => frames.saturating_mul(ROOM_PER_FRAME),
    };
    let mut bytes = wanted.min(options.max_memory.unwrap_or(usize::MAX)).min(pages::physical_bytes());
    while bytes > USABLE && Pages::new(2 * bytes, 1).is_none() {
        bytes /= 2;
    }
    bytes.max(USABLE)
}

impl Vm {
    /// The first slot that the running frame does not use.
    #[inline(always)]
    pub(in crate::vm) fn stack_top(&self) -> Frame {
        let registers = self.frame.callee().as_closure().map_or(0, |closure| closure.code().frame_size().into());
        let arguments = HEADER_SLOTS + self.frame.link().argument_count();
        // SAFETY: that is where the running frame ends.
        unsafe { self.frame.above(registers.max(arguments)) }
    }

    /// Where an entry frame would start.
    #[inline(always)]
    pub(super) fn next_entry_frame(&self) -> Frame {
        // SAFETY: the stack has room for these slots and a frame at the top of any frame.
        unsafe { self.stack_top().above(SUSPENDED_SLOTS) }
    }

    /// Throws unless a frame with this many arguments can start at `frame`.
    #[inline(always)]
    pub(super) fn check_frame(&self, frame: Frame, argument_count: usize) -> JsResult<()> {
        if argument_count > Link::MAX_ARGUMENTS {
            return Err(self.range_error("Too many arguments in function call"));
        }
        let top = frame.address() + 8 * argument_count;
        if top < self.stack.limit { Ok(()) } else { self.count_frame(frame, top) }
    }

    /// A frame fails the quick check when the stack is full, and always where frames are counted.
    #[cold]
    fn count_frame(&self, frame: Frame, top: usize) -> JsResult<()> {
        let fits =
            top < self.stack.end && self.stack.depth.as_ref().is_some_and(|depth| depth.admits(self.frame, frame));
        if fits { Ok(()) } else { Err(self.stack_overflow()) }
    }

    #[cold]
    pub(in crate::vm) fn stack_overflow(&self) -> Thrown {
        self.range_error("Maximum call stack size exceeded")
    }
}
