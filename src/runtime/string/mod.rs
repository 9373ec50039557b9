//! Strings: Latin-1 or UTF-16, and flat, sliced or joined in a rope.
//!
//! A string's characters never change or move, though its cell may change how it reaches them. So a [`Chars`] borrows
//! from the [`JsStr`] handle and not from the engine, and stays valid while script runs or the collector does.

mod atoms;
mod builder;
mod rope;

use std::cell::Cell;

pub use atoms::Atoms;
pub use builder::StringBuilder;

use super::prelude::*;
use crate::heap::{CellPtr, Header, Heap, cell_handle};
use crate::text::{CodeUnit, MAX_SHORT, copy_bytes};

/// The header's 48 bits are these flags, then at bit 16 the length.
mod bits {
    pub const WIDE: u64 = 1;
    /// The one string with these characters in the engine's table. An atom is flat, and wide only if it must be.
    pub const ATOM: u64 = 2;
    /// `data` and `other` are the two halves.
    pub const ROPE: u64 = 4;
    /// `data` points into `other`.
    pub const SLICE: u64 = 8;
    /// `data` points at the characters of the equal atom.
    pub const FORWARDED: u64 = 16;
    /// Not a value, but the owner of slices. `data` is its capacity, and its length is how much is in use.
    pub const BUFFER: u64 = 32;
    /// A slice from the start of a buffer, to which text is likely to be appended.
    pub const GROWING: u64 = 64;
    /// In a rope, how many ropes lie down its left side, itself included. The count carries into `RIPE`.
    pub const APPENDS: u64 = 0xFF * ONE_APPEND;
    pub const ONE_APPEND: u64 = 128;
    pub const RIPE: u64 = APPENDS + ONE_APPEND;
}

/// A flat string's characters start where `other` would be.
#[repr(C)]
struct StringCell {
    header: Header,
    data: Cell<*const u8>,
    other: Cell<*const u8>,
}

const FLAT_HEADER: usize = 16;
/// A shorter substring or concatenation is copied.
const MIN_SHARED: usize = MAX_SHORT + 1;

/// `==` compares addresses; [`JsStr::equals`] compares characters.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct JsStr(CellPtr);
cell_handle!(JsStr);

/// An atom in a `static`, which every engine shares.
#[repr(C, align(16))]
pub struct StaticAtom<const N: usize> {
    header: Header,
    data: *const u8,
    bytes: [u8; N],
}

// SAFETY: nothing writes to an atom's cell, and the collector does not write to an immortal one.
unsafe impl<const N: usize> Sync for StaticAtom<N> {}

impl<const N: usize> StaticAtom<N> {
    /// `place` is the static being initialised.
    pub const fn new(place: *const StaticAtom<N>, text: &[u8]) -> StaticAtom<N> {
        let mut bytes = [0; N];
        bytes.copy_from_slice(text);
        let header = Header::immortal(Kind::String, (N as u64) << 16 | bits::ATOM);
        StaticAtom { header, data: place.cast::<u8>().wrapping_add(FLAT_HEADER), bytes }
    }

    pub const fn string(&'static self) -> JsStr {
        // SAFETY: the layout is that of a flat string.
        JsStr(unsafe { CellPtr::new(self) })
    }
}

/// The strings of one Latin-1 character.
static CHARACTERS: [StaticAtom<1>; 256] = {
    let mut table = [const { StaticAtom::new(std::ptr::null(), &[0]) }; 256];
    let mut unit = 0;
    while unit < 256 {
        table[unit] =
            StaticAtom::new((&raw const CHARACTERS).cast::<StaticAtom<1>>().wrapping_add(unit), &[unit as u8]);
        unit += 1;
    }
    table
};

impl JsStr {
    pub const MAX_LENGTH: usize = (1 << 29) - 24;
    pub const EMPTY: JsStr = {
        static EMPTY: StaticAtom<0> = StaticAtom::new(&raw const EMPTY, b"");
        EMPTY.string()
    };

    /// # Safety
    /// `cell` must be a string.
    #[inline(always)]
    pub const unsafe fn from_cell(cell: CellPtr) -> JsStr {
        JsStr(cell)
    }

    pub const fn as_cell(self) -> CellPtr {
        self.0
    }

    #[inline(always)]
    pub fn character(unit: u8) -> JsStr {
        CHARACTERS[usize::from(unit)].string()
    }

    /// The string of one code unit.
    #[inline]
    pub fn of_unit(heap: &Heap, unit: u16) -> JsStr {
        if let Ok(byte) = u8::try_from(unit) {
            return JsStr::character(byte);
        }
        let (string, data) = JsStr::uninitialised::<u16>(heap, 1);
        // SAFETY: the string is new, and has room for the unit.
        unsafe { data.write(unit) };
        string
    }

    /// A flat string whose characters the caller must write, through the pointer.
    #[inline]
    fn uninitialised<U: CodeUnit>(heap: &Heap, length: usize) -> (JsStr, *mut U) {
        JsStr::flat_in(heap.allocate(FLAT_HEADER + length * size_of::<U>(), JsStr::flat_header::<U>(length)))
    }

    #[inline(always)]
    fn header(length: usize, flags: u64) -> u64 {
        Header::word(Kind::String, (length as u64) << 16 | flags)
    }

    #[inline(always)]
    fn flat_header<U: CodeUnit>(length: usize) -> u64 {
        JsStr::header(length, U::WIDE.into())
    }

    /// [`JsStr::uninitialised`], in a new cell that has a [`JsStr::flat_header`].
    #[inline(always)]
    fn flat_in<U>(cell: CellPtr) -> (JsStr, *mut U) {
        let string = JsStr(cell);
        string.data().set(string.own_bytes());
        (string, string.own_bytes().cast())
    }

    /// A copy of `chars` at the width of `U`, which they must fit.
    #[inline(always)]
    fn copied<U: CodeUnit>(heap: &Heap, chars: Chars) -> JsStr {
        let (string, data) = JsStr::uninitialised::<U>(heap, chars.len());
        // SAFETY: the string is new, and has room for the units.
        unsafe { copy_chars(chars, data) };
        string
    }

    /// A copy of `chars`, as Latin-1 if they fit. There must be at most [`JsStr::MAX_LENGTH`] of them.
    #[inline(always)]
    pub fn new(heap: &Heap, chars: Chars) -> JsStr {
        match chars {
            Chars::Latin1(bytes) => JsStr::from_latin1(heap, bytes),
            Chars::Utf16(units) => JsStr::from_utf16(heap, units),
        }
    }

    fn from_latin1(heap: &Heap, bytes: &[u8]) -> JsStr {
        match bytes {
            [] => JsStr::EMPTY,
            &[unit] => JsStr::character(unit),
            _ => JsStr::copied::<u8>(heap, Chars::Latin1(bytes)),
        }
    }

    fn from_utf16(heap: &Heap, units: &[u16]) -> JsStr {
        match units {
            [] => JsStr::EMPTY,
            &[unit] => JsStr::of_unit(heap, unit),
            _ if needs_width(units) => JsStr::copied::<u16>(heap, Chars::Utf16(units)),
            _ => JsStr::copied::<u8>(heap, Chars::Utf16(units)),
        }
    }

    #[inline(always)]
    fn flags(self) -> u64 {
        self.0.header().rest()
    }

    fn set_flags(self, flags: u64) {
        self.0.header().replace(JsStr::header(self.len(), flags));
    }

    #[inline(always)]
    fn data(&self) -> &Cell<*const u8> {
        // SAFETY: every string has this field.
        unsafe { &(*self.0.cast::<StringCell>()).data }
    }

    /// For a rope or a slice.
    #[inline(always)]
    fn other(&self) -> &Cell<*const u8> {
        // SAFETY: callers have checked the flags.
        unsafe { &(*self.0.cast::<StringCell>()).other }
    }

    #[inline(always)]
    fn own_bytes(self) -> *mut u8 {
        self.0.cast::<u8>().wrapping_add(FLAT_HEADER)
    }

    /// The string at an address that a string's field holds.
    #[inline(always)]
    fn at(address: *const u8) -> JsStr {
        // SAFETY: callers have checked the flags that say the field holds a string.
        JsStr(unsafe { CellPtr::new(address) })
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        (self.0.header().bits() >> 32) as usize
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub fn is_atom(self) -> bool {
        self.flags() & bits::ATOM != 0
    }

    /// The equal atom, if this string is it or has been looked up before.
    #[inline(always)]
    pub fn known_atom(self) -> Option<JsStr> {
        if self.is_atom() {
            return Some(self);
        }
        (self.flags() & bits::FORWARDED != 0).then(|| JsStr::at(self.data().get().wrapping_sub(FLAT_HEADER)))
    }

    /// The characters, unless the string is a rope.
    #[inline(always)]
    pub fn flat_chars(&self) -> Option<Chars<'_>> {
        // SAFETY: the characters are borrowed for no longer than the handle.
        unsafe { self.flat_chars_unbound() }
    }

    /// [`JsStr::flat_chars`], for any lifetime.
    ///
    /// # Safety
    /// The collector must be able to see the string, or the result, for as long as the result is in use.
    #[inline(always)]
    unsafe fn flat_chars_unbound<'a>(self) -> Option<Chars<'a>> {
        let data = self.data().get();
        let length = self.len();
        // SAFETY: in all but a rope, `data` points at `length` characters of the flagged width.
        unsafe {
            match self.flags() & (bits::ROPE | bits::WIDE) {
                0 => Some(Chars::Latin1(std::slice::from_raw_parts(data, length))),
                bits::WIDE => Some(Chars::Utf16(std::slice::from_raw_parts(data.cast(), length))),
                _ => None,
            }
        }
    }

    /// The characters. A rope is flattened, once.
    #[inline]
    pub fn chars(&self, vm: &Vm) -> Chars<'_> {
        // SAFETY: the characters are borrowed for no longer than the handle.
        self.flat_chars().unwrap_or_else(|| unsafe { self.flatten(&vm.heap) })
    }

    /// UTF-8, with U+FFFD for a lone surrogate.
    pub fn to_rust(self, vm: &Vm) -> String {
        self.chars(vm).to_string_lossy()
    }

    #[inline]
    pub fn equals(self, vm: &Vm, other: JsStr) -> bool {
        self.equals_quickly(other).unwrap_or_else(|| self.chars(vm) == other.chars(vm))
    }

    /// Whether the strings are equal, if that shows without reading their characters.
    #[inline(always)]
    pub fn equals_quickly(self, other: JsStr) -> Option<bool> {
        if self == other {
            return Some(true);
        }
        (self.flags() & other.flags() & bits::ATOM != 0 || self.len() != other.len()).then_some(false)
    }

    /// The characters `start..end`, which must be in bounds. A long substring shares them.
    #[inline]
    pub fn substring(self, vm: &Vm, start: usize, end: usize) -> JsStr {
        match self.flat_chars() {
            Some(Chars::Latin1(bytes)) if end - start < MIN_SHARED.min(bytes.len()) => {
                JsStr::from_latin1(&vm.heap, &bytes[start..end])
            }
            _ => self.any_substring(vm, start, end),
        }
    }

    #[inline(never)]
    fn any_substring(self, vm: &Vm, start: usize, end: usize) -> JsStr {
        let chars = self.chars(vm).slice(start..end);
        if chars.len() == self.len() {
            return self;
        }
        if chars.len() < MIN_SHARED {
            return JsStr::new(&vm.heap, chars);
        }
        let wide = self.flags() & bits::WIDE;
        let header = JsStr::header(chars.len(), bits::SLICE | wide);
        let slice = JsStr(vm.heap.allocate(size_of::<StringCell>(), header));
        slice.data().set(self.data().get().wrapping_add(start << wide));
        slice.other().set(self.owner().0.cast());
        slice
    }

    /// The cell that holds the characters of a string that is not a rope.
    fn owner(self) -> JsStr {
        if self.flags() & bits::SLICE != 0 { JsStr::at(self.other().get()) } else { self.known_atom().unwrap_or(self) }
    }

    #[inline(always)]
    pub fn trace_parts(self, tracer: &mut Tracer) {
        if self.flags() & bits::ROPE != 0 {
            let (left, right) = self.halves();
            tracer.visit_later(left);
            tracer.visit_later(right);
        } else if self.flags() & (bits::SLICE | bits::FORWARDED) != 0 {
            tracer.visit(self.owner());
        }
    }
}

fn needs_width(units: &[u16]) -> bool {
    units.chunks(64).any(|chunk| chunk.iter().fold(0, |all, unit| all | unit) > 0xff)
}

/// # Safety
/// `out` must have room for `chars`, must not overlap them, and must be wide enough for each.
#[inline(always)]
unsafe fn copy_chars<U: CodeUnit>(chars: Chars, out: *mut U) {
    // SAFETY: as the caller says.
    unsafe {
        match (chars, U::WIDE) {
            (Chars::Latin1(bytes), false) => copy_bytes(bytes, out.cast()),
            (Chars::Utf16(units), true) => out.cast::<u16>().copy_from_nonoverlapping(units.as_ptr(), units.len()),
            (Chars::Latin1(bytes), true) => {
                bytes.iter().enumerate().for_each(|(index, &byte)| out.cast::<u16>().add(index).write(byte.into()));
            }
            (Chars::Utf16(units), false) => {
                units.iter().enumerate().for_each(|(index, &unit)| out.cast::<u8>().add(index).write(unit as u8));
            }
        }
    }
}

impl Vm {
    /// A string from Rust text that is not longer than [`JsStr::MAX_LENGTH`].
    pub fn string(&self, text: &str) -> JsStr {
        if text.is_ascii() {
            JsStr::new(&self.heap, Chars::Latin1(text.as_bytes()))
        } else {
            JsStr::new(&self.heap, Chars::Utf16(&text.encode_utf16().collect::<Vec<_>>()))
        }
    }

    /// A copy of `chars`, which must not be longer than [`JsStr::MAX_LENGTH`].
    pub fn string_from(&self, chars: Chars) -> JsStr {
        JsStr::new(&self.heap, chars)
    }

    /// No string of this engine is longer than this.
    #[inline]
    pub fn longest_string(&self) -> usize {
        JsStr::MAX_LENGTH.min(self.memory_limit().unwrap_or(usize::MAX))
    }

    /// Throws a `RangeError` if no string can have this length, and stops the script if it is past the memory limit.
    #[inline]
    pub fn check_string_length(&self, length: usize) -> JsResult<()> {
        match length {
            _ if length <= self.longest_string() => Ok(()),
            ..=JsStr::MAX_LENGTH => Err(self.out_of_memory()),
            _ => Err(self.string_too_long()),
        }
    }

    #[cold]
    fn string_too_long(&self) -> Thrown {
        self.range_error("Invalid string length")
    }
}
