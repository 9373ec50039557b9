//! The flags of a regular expression, and their letters.

use std::fmt::{self, Write};

use crate::text::Chars;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Flags: u8 {
        const HAS_INDICES = 1 << 0;
        const GLOBAL = 1 << 1;
        const IGNORE_CASE = 1 << 2;
        const MULTILINE = 1 << 3;
        const DOT_ALL = 1 << 4;
        const UNICODE = 1 << 5;
        const UNICODE_SETS = 1 << 6;
        const STICKY = 1 << 7;
    }
}

/// One letter for each bit, from the lowest. This is also the order of `RegExp.prototype.flags`.
const LETTERS: &[u8; 8] = b"dgimsuvy";

impl Flags {
    /// Fails on an unknown or repeated letter, and on `u` together with `v`.
    pub fn parse(text: Chars) -> Option<Self> {
        let flags = text.iter().try_fold(Self::empty(), |flags, unit| {
            let flag = Self::from_bits_retain(1 << LETTERS.iter().position(|&letter| unit == u16::from(letter))?);
            (!flags.contains(flag)).then_some(flags | flag)
        })?;
        (!flags.contains(Self::UNICODE | Self::UNICODE_SETS)).then_some(flags)
    }

    /// Whether pattern and subject are read as code points, as they are under `u` and `v`.
    pub fn is_unicode(self) -> bool {
        self.intersects(Self::UNICODE | Self::UNICODE_SETS)
    }
}

impl fmt::Display for Flags {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.iter().try_for_each(|flag| out.write_char(LETTERS[flag.bits().trailing_zeros() as usize].into()))
    }
}
