//! Concatenation, and the flattening of the ropes that it makes.
//!
//! A flattened rope becomes a slice of a buffer. When a rope's first leaf already ends a buffer, the rest is appended
//! in place, so that a loop which both appends to a string and reads it takes linear time.

use smallvec::SmallVec;

use super::{FLAT_HEADER, JsStr, MIN_SHARED, StringCell, bits, copy_chars};
use crate::heap::{CellPtr, Header, Heap, barrier};
use crate::runtime::prelude::*;
use crate::text::{CodeUnit, MAX_SHORT, copy_short};

impl JsStr {
    pub fn concat(self, vm: &Vm, right: JsStr) -> JsResult<JsStr> {
        self.try_concat(&vm.heap, right).map_or_else(|| self.concat_slowly(vm, right), Ok)
    }

    #[inline(never)]
    fn concat_slowly(self, vm: &Vm, right: JsStr) -> JsResult<JsStr> {
        if right.is_empty() {
            return Ok(self);
        }
        if self.is_empty() {
            return Ok(right);
        }
        let length = self.len() + right.len();
        vm.check_string_length(length)?;
        Ok(if length >= MIN_SHARED {
            self.make_rope(vm.heap.allocate(size_of::<StringCell>(), self.rope_header(right)), right)
        } else if (self.flags() | right.flags()) & bits::WIDE == 0 {
            self.join::<u8>(vm, right)
        } else {
            self.join::<u16>(vm, right)
        })
    }

    /// [`JsStr::concat`], when that is a rope or a short Latin-1 string, and the allocator has a cell at hand.
    #[inline(always)]
    pub fn try_concat(self, heap: &Heap, right: JsStr) -> Option<JsStr> {
        let length = self.len() + right.len();
        if self.is_empty() || right.is_empty() || length > heap.longest_string {
            return None;
        }
        if length >= MIN_SHARED {
            return Some(self.make_rope(heap.try_allocate(size_of::<StringCell>(), self.rope_header(right))?, right));
        }
        let (Chars::Latin1(first), Chars::Latin1(second)) = (self.flat_chars()?, right.flat_chars()?) else {
            return None;
        };
        let (joined, data) =
            JsStr::flat_in::<u8>(heap.try_allocate(FLAT_HEADER + MAX_SHORT, JsStr::flat_header::<u8>(length))?);
        // SAFETY: the string is new, and has room for both, which are short.
        unsafe {
            copy_short(first, data);
            copy_short(second, data.add(first.len()));
        }
        Some(joined)
    }

    #[inline(always)]
    fn rope_header(self, right: JsStr) -> u64 {
        let wide = (self.flags() | right.flags()) & bits::WIDE;
        Header::word(Kind::String, ((self.len() + right.len()) as u64) << 16 | bits::ROPE | wide)
    }

    #[inline(always)]
    fn make_rope(self, cell: CellPtr, right: JsStr) -> JsStr {
        let rope = JsStr(cell);
        rope.data().set(self.0.cast());
        rope.other().set(right.0.cast());
        rope
    }

    fn join<U: CodeUnit>(self, vm: &Vm, right: JsStr) -> JsStr {
        let (joined, data) = JsStr::uninitialised::<U>(&vm.heap, self.len() + right.len());
        // SAFETY: the string is new, has room for both, and is wide if either is.
        unsafe {
            copy_chars(self.chars(vm), data);
            copy_chars(right.chars(vm), data.add(self.len()));
        }
        joined
    }

    #[inline(always)]
    pub(super) fn halves(self) -> (JsStr, JsStr) {
        (JsStr::at(self.data().get()), JsStr::at(self.other().get()))
    }

    #[inline(never)]
    pub(super) fn flatten<'a>(self, heap: &Heap) -> Chars<'a> {
        let wide = self.flags() & bits::WIDE;
        let (buffer, kept) = self.buffer_to_fill(heap, wide);
        // SAFETY: the buffer has room for the whole rope, at the rope's width.
        unsafe {
            match wide {
                0 => self.copy_leaves(buffer.own_bytes(), kept),
                _ => self.copy_leaves(buffer.own_bytes().cast::<u16>(), kept),
            }
        }
        buffer.0.header().replace(Header::word(Kind::String, (self.len() as u64) << 16 | bits::BUFFER | wide));
        self.set_flags(bits::SLICE | wide);
        self.data().set(buffer.own_bytes());
        self.other().set(buffer.0.cast());
        barrier::touch(self);
        self.flat_chars().unwrap_or(Chars::Latin1(&[]))
    }

    /// A buffer with room for this rope, and how many of the rope's first characters it holds already.
    fn buffer_to_fill(self, heap: &Heap, wide: u64) -> (JsStr, usize) {
        let mut first = self;
        while first.flags() & bits::ROPE != 0 {
            first = first.halves().0;
        }
        let owner = first.owner();
        let ends_buffer =
            owner.flags() & (bits::BUFFER | bits::WIDE) == bits::BUFFER | wide && owner.len() == first.len();
        if ends_buffer && owner.data().get() as usize >= self.len() {
            return (owner, first.len());
        }
        let spare = if ends_buffer { first.len() / 2 } else { 0 };
        let size = Heap::usable_size(FLAT_HEADER + ((self.len() + spare) << wide));
        let buffer = JsStr(heap.allocate(size, Header::word(Kind::String, bits::BUFFER | wide)));
        buffer.data().set(((size - FLAT_HEADER) >> wide) as *const u8);
        (buffer, 0)
    }

    /// Copies the leaves from the right, so that a rope built by appending needs no stack.
    ///
    /// # Safety
    /// `out` must have room for the rope, and be as wide.
    unsafe fn copy_leaves<U: CodeUnit>(self, out: *mut U, kept: usize) {
        let mut pending = SmallVec::<[JsStr; 16]>::new();
        let (mut node, mut end) = (self, self.len());
        while end > kept {
            let Some(chars) = node.flat_chars() else {
                let (left, right) = node.halves();
                pending.push(left);
                node = right;
                continue;
            };
            end -= chars.len();
            // SAFETY: as the caller says. A leaf that lies in the same buffer lies in the part that is kept.
            unsafe { copy_chars(chars, out.add(end)) };
            node = pending.pop().unwrap_or(JsStr::EMPTY);
        }
    }
}
