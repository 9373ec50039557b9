//! Substring search for strings of either width.
//!
//! The needle is brought to the haystack's width and both are searched as bytes. In UTF-16 a hit at an odd byte offset
//! straddles two code units and is passed over.

use memchr::memmem;
use smallvec::SmallVec;

use super::Chars;

type Needle<Unit> = SmallVec<[Unit; 32]>;

impl Chars<'_> {
    /// The first occurrence of `needle` that starts at or after `from`.
    pub fn find(self, needle: Chars, from: usize) -> Option<usize> {
        if from > self.len() || needle.len() > self.len() - from {
            return None;
        }
        let offset = match (self.skip(from), needle) {
            (Chars::Latin1(haystack), Chars::Latin1(&[byte])) => memchr::memchr(byte, haystack),
            (Chars::Latin1(haystack), Chars::Latin1(needle)) => memmem::find(haystack, needle),
            (Chars::Latin1(haystack), Chars::Utf16(needle)) => memmem::find(haystack, &narrow(needle)?),
            (Chars::Utf16(haystack), Chars::Latin1(_)) => find_wide(haystack, &needle.iter().collect::<Needle<_>>()),
            (Chars::Utf16(haystack), Chars::Utf16(needle)) => find_wide(haystack, needle),
        };
        Some(from + offset?)
    }

    /// The last occurrence of `needle` that starts at or before `from`.
    pub fn rfind(self, needle: Chars, from: usize) -> Option<usize> {
        let end = from.saturating_add(needle.len()).min(self.len());
        match (self.slice(0..end), needle) {
            (Chars::Latin1(haystack), Chars::Latin1(&[byte])) => memchr::memrchr(byte, haystack),
            (Chars::Latin1(haystack), Chars::Latin1(needle)) => memmem::rfind(haystack, needle),
            (Chars::Latin1(haystack), Chars::Utf16(needle)) => memmem::rfind(haystack, &narrow(needle)?),
            (Chars::Utf16(haystack), Chars::Latin1(_)) => rfind_wide(haystack, &needle.iter().collect::<Needle<_>>()),
            (Chars::Utf16(haystack), Chars::Utf16(needle)) => rfind_wide(haystack, needle),
        }
    }
}

fn narrow(units: &[u16]) -> Option<Needle<u8>> {
    units.iter().map(|&unit| u8::try_from(unit).ok()).collect()
}

fn as_bytes(units: &[u16]) -> &[u8] {
    // SAFETY: the bytes are those of the borrowed slice, and `u8` needs no alignment and allows every bit pattern.
    unsafe { std::slice::from_raw_parts(units.as_ptr().cast(), size_of_val(units)) }
}

fn find_wide(haystack: &[u16], needle: &[u16]) -> Option<usize> {
    if let &[unit] = needle {
        // The larger byte is the rarer one in most text, where every other byte is zero.
        let [low, high] = unit.to_le_bytes();
        let hits = memchr::memchr_iter(low.max(high), as_bytes(haystack));
        return hits.map(|offset| offset / 2).find(|&index| haystack[index] == unit);
    }
    let mut start = 0;
    loop {
        let offset = memmem::find(as_bytes(haystack.get(start..)?), as_bytes(needle))?;
        start += offset.div_ceil(2);
        if offset.is_multiple_of(2) {
            return Some(start);
        }
    }
}

fn rfind_wide(mut haystack: &[u16], needle: &[u16]) -> Option<usize> {
    loop {
        let offset = memmem::rfind(as_bytes(haystack), as_bytes(needle))?;
        if offset.is_multiple_of(2) {
            return Some(offset / 2);
        }
        haystack = &haystack[..offset / 2 + needle.len()];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hit_never_straddles_code_units() {
        let haystack = Chars::Utf16(&[0x6100, 0x6200, 0, 0x61, 0x62, 0x6100, 0x6200, 0]);
        for needle in [Chars::Latin1(b"ab"), Chars::Latin1(b"a")] {
            assert_eq!(haystack.find(needle, 0), Some(3));
            assert_eq!(haystack.find(needle, 4), None);
            assert_eq!(haystack.rfind(needle, usize::MAX), Some(3));
            assert_eq!(haystack.rfind(needle, 2), None);
        }
    }

    #[test]
    fn the_empty_needle_is_found_up_to_the_end() {
        let (haystack, empty) = (Chars::Latin1(b"ab"), Chars::Utf16(&[]));
        assert_eq!((haystack.find(empty, 2), haystack.find(empty, 3)), (Some(2), None));
        assert_eq!(haystack.rfind(empty, 9), Some(2));
    }
}
