//! Concatenation, and the flattening of the ropes that it makes.
//!
//! A flattened rope becomes a slice of a buffer. When a rope's first leaf already ends a buffer, the rest is appended
//! in place, so that a loop which both appends to a string and reads it takes linear time. A rope that has had
//! many short pieces appended is flattened unasked, and later pieces go straight into its buffer, so that a string
//! which is being built does not keep two cells alive for each piece.

use smallvec::SmallVec;

use super::{FLAT_HEADER, JsStr, MIN_SHARED, StringCell, bits, copy_chars};
use crate::heap::{CellPtr, Heap, barrier};
use crate::runtime::prelude::*;
use crate::text::{CodeUnit, MAX_SHORT, copy_short};

/// The longest string that [`JsStr::concat_all`] makes flat.
const LONGEST_COPIED: usize = 240;
/// The longest piece that is copied when it is appended.
const LONGEST_PIECE: usize = 1 << 10;
/// The longest rope that is flattened for being `RIPE`, which bounds what that adds to the cost of each append.
const LONGEST_RIPE: usize = 1 << 14;

impl JsStr {
    #[inline]
    pub fn concat(self, vm: &Vm, right: JsStr) -> JsResult<JsStr> {
        let length = self.len() + right.len();
        if length > vm.heap.longest_rope.get() {
            vm.admit_rope(length)?;
        }
        Ok(self.concat_unchecked(&vm.heap, right))
    }

    /// [`JsStr::concat`], unless the result would be longer than a rope may be without asking.
    #[inline(always)]
    pub fn try_append(self, heap: &Heap, right: JsStr) -> Option<JsStr> {
        (self.len() + right.len() <= heap.longest_rope.get()).then(|| self.concat_unchecked(heap, right))
    }

    /// Whether the characters have yet to be copied into one place.
    pub fn is_rope(self) -> bool {
        self.flags() & bits::ROPE != 0
    }

    /// Whether [`JsStr::try_concat`] can append `right`, if the allocator has a cell at hand.
    pub fn joins_quickly(self, right: JsStr) -> bool {
        let is_narrow = (self.flags() | right.flags()) & bits::WIDE == 0;
        if self.len() + right.len() >= MIN_SHARED { !self.is_being_built() } else { is_narrow }
    }

    #[inline(always)]
    fn is_being_built(self) -> bool {
        self.flags() & (bits::GROWING | bits::RIPE) != 0
    }

    /// The parts, joined. A short result of flat Latin-1 parts is copied at once, which costs less than its ropes.
    pub fn concat_all(vm: &Vm, mut parts: impl Iterator<Item = JsStr> + Clone) -> JsResult<JsStr> {
        let (length, flags) = parts.clone().fold((0, 0), |(length, flags), it| (length + it.len(), flags | it.flags()));
        let is_plain = flags & (bits::ROPE | bits::WIDE | bits::GROWING) == 0;
        if !is_plain || !(2..=LONGEST_COPIED.min(vm.heap.longest_rope.get())).contains(&length) {
            return parts.try_fold(JsStr::EMPTY, |joined, part| joined.concat(vm, part));
        }
        let (joined, mut data) = JsStr::uninitialised::<u8>(&vm.heap, length);
        for part in parts {
            let Some(chars) = part.flat_chars() else { continue };
            // SAFETY: the string is new, and has room for all the parts, of which none is wide.
            unsafe {
                copy_chars(chars, data);
                data = data.add(chars.len());
            }
        }
        Ok(joined)
    }

    #[inline(never)]
    fn concat_unchecked(self, heap: &Heap, right: JsStr) -> JsStr {
        if self.flags() & bits::GROWING != 0 && self.has_room_for(right) {
            return self.extend(heap, right);
        }
        self.try_concat(heap, right).unwrap_or_else(|| self.concat_slowly(heap, right))
    }

    #[inline(never)]
    fn concat_slowly(self, heap: &Heap, right: JsStr) -> JsStr {
        if self.len() + right.len() >= MIN_SHARED {
            self.append(heap, right)
        } else if (self.flags() | right.flags()) & bits::WIDE == 0 {
            self.join::<u8>(heap, right)
        } else {
            self.join::<u16>(heap, right)
        }
    }

    /// A rope, which is flattened at once if this string is being built. The result takes over that role.
    fn append(self, heap: &Heap, right: JsStr) -> JsStr {
        let rope = self.make_rope(heap.allocate(size_of::<StringCell>(), self.rope_header(right)), right);
        let goes_on = match self.flags() & (bits::GROWING | bits::RIPE) {
            0 => return rope,
            bits::RIPE => rope.len() <= LONGEST_RIPE,
            _ => self.owner().len() == self.len(),
        };
        self.set_flags(self.flags() & (bits::WIDE | bits::ROPE | bits::SLICE));
        if goes_on && right.len() <= LONGEST_PIECE {
            // SAFETY: the characters are not used.
            unsafe { rope.flatten(heap) };
            rope.set_flags(rope.flags() & bits::WIDE | bits::SLICE | bits::GROWING);
        }
        rope
    }

    /// Whether this `GROWING` string ends its buffer, and `right` fits after it.
    #[inline(always)]
    fn has_room_for(self, right: JsStr) -> bool {
        let buffer = JsStr::at(self.other().get());
        buffer.len() == self.len()
            && right.len() <= LONGEST_PIECE.min(buffer.capacity() - self.len())
            && right.flags() & !self.flags() & bits::WIDE == 0
    }

    /// Appends in place, to a string that [has room](JsStr::has_room_for).
    #[inline(always)]
    fn extend(self, heap: &Heap, right: JsStr) -> JsStr {
        let (buffer, wide) = (JsStr::at(self.other().get()), self.flags() & bits::WIDE);
        let (length, end) = (self.len() + right.len(), buffer.own_bytes().wrapping_add(self.len() << wide));
        // SAFETY: the buffer has the room and the width, and no string has a character in the part that was not in use.
        unsafe {
            match (right.flat_chars(), wide) {
                (Some(chars), 0) => copy_chars(chars, end),
                (Some(chars), _) => copy_chars(chars, end.cast::<u16>()),
                (None, 0) => right.copy_leaves(end, 0),
                (None, _) => right.copy_leaves(end.cast::<u16>(), 0),
            }
        }
        buffer.0.header().replace(JsStr::header(length, bits::BUFFER | wide));
        let header = JsStr::header(length, bits::SLICE | bits::GROWING | wide);
        let joined = JsStr(heap.allocate(size_of::<StringCell>(), header));
        joined.data().set(buffer.own_bytes());
        joined.other().set(buffer.0.cast());
        joined
    }

    /// For a buffer.
    #[inline(always)]
    fn capacity(self) -> usize {
        self.data().get() as usize
    }

    /// [`JsStr::concat`], when that is a plain rope or a short Latin-1 string, and the allocator has a cell at hand.
    #[inline(always)]
    pub fn try_concat(self, heap: &Heap, right: JsStr) -> Option<JsStr> {
        let length = self.len() + right.len();
        if self.is_empty() || right.is_empty() {
            return Some(if self.is_empty() { right } else { self });
        }
        if length > heap.longest_rope.get() {
            return None;
        }
        if length >= MIN_SHARED {
            if self.is_being_built() {
                return None;
            }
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
        let appends = (self.flags() & bits::APPENDS) + bits::ONE_APPEND;
        JsStr::header(self.len() + right.len(), bits::ROPE | wide | appends)
    }

    #[inline(always)]
    fn make_rope(self, cell: CellPtr, right: JsStr) -> JsStr {
        let rope = JsStr(cell);
        rope.data().set(self.0.cast());
        rope.other().set(right.0.cast());
        rope
    }

    /// For two strings that are too short to be ropes.
    fn join<U: CodeUnit>(self, heap: &Heap, right: JsStr) -> JsStr {
        let (joined, data) = JsStr::uninitialised::<U>(heap, self.len() + right.len());
        // SAFETY: the string is new, has room for both, and is wide if either is.
        unsafe {
            self.flat_chars().inspect(|&chars| copy_chars(chars, data));
            right.flat_chars().inspect(|&chars| copy_chars(chars, data.add(self.len())));
        }
        joined
    }

    #[inline(always)]
    pub(super) fn halves(self) -> (JsStr, JsStr) {
        (JsStr::at(self.data().get()), JsStr::at(self.other().get()))
    }

    /// Makes a rope flat, and gives its characters. It takes the handle by value, so that callers keep it in a register.
    ///
    /// # Safety
    /// The collector must be able to see the string, or the result, for as long as the result is in use.
    #[inline(never)]
    pub(super) unsafe fn flatten<'a>(self, heap: &Heap) -> Chars<'a> {
        let wide = self.flags() & bits::WIDE;
        let (buffer, kept) = self.buffer_to_fill(heap, wide);
        // SAFETY: the buffer has room for the whole rope, at the rope's width.
        unsafe {
            match wide {
                0 => self.copy_leaves(buffer.own_bytes(), kept),
                _ => self.copy_leaves(buffer.own_bytes().cast::<u16>(), kept),
            }
        }
        buffer.0.header().replace(JsStr::header(self.len(), bits::BUFFER | wide));
        self.set_flags(bits::SLICE | wide | if kept > 0 { bits::GROWING } else { 0 });
        self.data().set(buffer.own_bytes());
        self.other().set(buffer.0.cast());
        barrier::touch(self);
        // SAFETY: the caller bounds the lifetime.
        unsafe { self.flat_chars_unbound() }.unwrap_or(Chars::Latin1(&[]))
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
        if ends_buffer && owner.capacity() >= self.len() {
            return (owner, first.len());
        }
        let spare = if ends_buffer { first.len() / 2 } else { 0 };
        let size = Heap::usable_size(FLAT_HEADER + ((self.len() + spare) << wide));
        let buffer = JsStr(heap.allocate(size, JsStr::header(0, bits::BUFFER | wide)));
        buffer.data().set(((size - FLAT_HEADER) >> wide) as *const u8);
        (buffer, 0)
    }

    /// Copies the leaves from the right, so that a rope built by appending needs no stack.
    ///
    /// # Safety
    /// `out` must have room for the rope, and be as wide.
    #[inline(never)]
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
