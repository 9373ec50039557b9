//! Builds a string piece by piece.

use std::collections::TryReserveError;

use super::copy_chars;
use crate::runtime::prelude::*;
use crate::text::copy_bytes;

/// Stays Latin-1 for as long as it can. It holds no cells, so it may live across anything.
///
/// Past [`JsStr::MAX_LENGTH`], or when the system refuses it memory, it stops growing, and `finish` fails. A loop that
/// could go on for long after that should stop on `check`.
#[derive(Default)]
pub struct StringBuilder {
    /// It has no capacity once `wide` is in use.
    narrow: Vec<u8>,
    /// In use once it is not empty.
    wide: Vec<u16>,
    failure: Option<Failure>,
}

#[derive(Clone, Copy)]
enum Failure {
    TooLong,
    NoMemory,
}

impl Failure {
    #[cold]
    fn throw(self, vm: &Vm) -> Thrown {
        match self {
            Failure::TooLong => vm.string_too_long(),
            Failure::NoMemory => vm.out_of_memory(),
        }
    }
}

impl StringBuilder {
    pub fn new() -> StringBuilder {
        StringBuilder::default()
    }

    pub fn with_capacity(capacity: usize) -> StringBuilder {
        let mut builder = StringBuilder::default();
        // The capacity is only a hint. If it is refused and is really needed, a push will be refused too.
        _ = builder.narrow.try_reserve_exact(capacity.min(JsStr::MAX_LENGTH));
        builder
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.narrow.len() + self.wide.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub fn push(&mut self, unit: u16) {
        match u8::try_from(unit) {
            _ if (1..self.wide.capacity().min(JsStr::MAX_LENGTH)).contains(&self.wide.len()) => self.wide.push(unit),
            Ok(byte) => self.push_chars(Chars::Latin1(&[byte])),
            Err(_) => self.push_slowly(Chars::Utf16(&[unit])),
        }
    }

    #[inline]
    pub fn push_code_point(&mut self, code_point: u32) {
        match code_point.checked_sub(0x1_0000) {
            None => self.push(code_point as u16),
            Some(rest) => {
                self.push_chars(Chars::Utf16(&[0xd800 | (rest >> 10) as u16, 0xdc00 | (rest & 0x3ff) as u16]))
            }
        }
    }

    #[inline(always)]
    pub fn push_chars(&mut self, chars: Chars) {
        let length = self.narrow.len();
        match chars {
            // SAFETY: the bytes fit in the spare capacity, which nothing else can have borrowed.
            Chars::Latin1(bytes) if bytes.len() <= self.narrow.capacity() - length => unsafe {
                copy_bytes(bytes, self.narrow.as_mut_ptr().add(length));
                self.narrow.set_len(length + bytes.len());
            },
            _ => self.push_slowly(chars),
        }
    }

    /// Empties the builder, and keeps its memory.
    pub fn clear(&mut self) {
        self.narrow.clear();
        self.wide.clear();
    }

    #[inline(never)]
    fn push_slowly(&mut self, chars: Chars) {
        let length = self.wide.len();
        if length > 0 && length + chars.len() <= self.wide.capacity().min(JsStr::MAX_LENGTH) {
            // SAFETY: the units fit in the spare capacity, which nothing else can have borrowed.
            unsafe {
                copy_chars(chars, self.wide.as_mut_ptr().add(length));
                self.wide.set_len(length + chars.len());
            }
        } else if self.len() + chars.len() > JsStr::MAX_LENGTH {
            self.failure = Some(Failure::TooLong);
        } else if self.try_push(chars).is_err() {
            self.failure = Some(Failure::NoMemory);
        }
    }

    #[inline(always)]
    fn try_push(&mut self, chars: Chars) -> Result<(), TryReserveError> {
        match chars {
            Chars::Latin1(bytes) if self.wide.is_empty() => {
                self.narrow.try_reserve(bytes.len())?;
                self.narrow.extend_from_slice(bytes);
            }
            Chars::Latin1(bytes) => {
                self.wide.try_reserve(bytes.len())?;
                self.wide.extend(bytes.iter().map(|&byte| u16::from(byte)));
            }
            Chars::Utf16([]) => {}
            Chars::Utf16(units) => {
                self.wide.try_reserve(self.narrow.len() + units.len())?;
                if self.narrow.capacity() != 0 {
                    self.wide.extend(std::mem::take(&mut self.narrow).into_iter().map(u16::from));
                }
                self.wide.extend_from_slice(units);
            }
        }
        Ok(())
    }

    #[inline]
    pub fn push_str(&mut self, text: &str) {
        if text.is_ascii() {
            self.push_chars(Chars::Latin1(text.as_bytes()));
        } else {
            text.encode_utf16().for_each(|unit| self.push(unit));
        }
    }

    #[inline]
    pub fn push_string(&mut self, vm: &Vm, string: JsStr) {
        self.push_chars(string.chars(vm));
    }

    pub fn chars(&self) -> Chars<'_> {
        if self.wide.is_empty() { Chars::Latin1(&self.narrow) } else { Chars::Utf16(&self.wide) }
    }

    /// Throws if the string is too long already, or would not fit under the memory limit.
    #[inline(always)]
    pub fn check(&self, vm: &mut Vm) -> JsResult<()> {
        if let Some(failure) = self.failure {
            return Err(failure.throw(vm));
        }
        vm.reserve(self.narrow.len() + 2 * self.wide.len())
    }

    pub fn finish(self, vm: &mut Vm) -> JsResult<JsStr> {
        self.check(vm)?;
        Ok(vm.string_from(self.chars()))
    }
}
