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
    #[inline]
    pub fn find(self, needle: Chars, from: usize) -> Option<usize> {
        match (self, needle) {
            (Chars::Latin1(haystack), Chars::Latin1(&[byte])) => Some(from + find_byte(haystack.get(from..)?, byte)?),
            _ => self.find_any(needle, from),
        }
    }

    #[inline(never)]
    fn find_any(self, needle: Chars, from: usize) -> Option<usize> {
        if from > self.len() || needle.len() > self.len() - from {
            return None;
        }
        let offset = match (self.skip(from), needle) {
            (Chars::Latin1(haystack), Chars::Latin1(needle)) => find_bytes(haystack, needle),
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

/// A separator is most often near, where two words find it before `memchr` would have started.
#[inline(always)]
fn find_byte(haystack: &[u8], byte: u8) -> Option<usize> {
    const ONES: u64 = u64::MAX / 0xff;
    for (index, word) in haystack.as_chunks().0.iter().take(2).enumerate() {
        let differences = u64::from_le_bytes(*word) ^ (ONES * u64::from(byte));
        // The lowest bit that this leaves is in the first byte that is zero.
        let zeros = differences.wrapping_sub(ONES) & !differences & ONES << 7;
        if zeros != 0 {
            return Some(8 * index + zeros.trailing_zeros() as usize / 8);
        }
    }
    memchr::memchr(byte, haystack)
}

/// `memmem` takes long to start, so the first few places that have the needle's first byte are tried without it.
#[inline(always)]
fn find_bytes(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    let mut start = 0;
    if let [first, rest @ ..] = needle {
        for _ in 0..4 {
            start += find_byte(&haystack[start..], *first)? + 1;
            if haystack[start..].starts_with(rest) {
                return Some(start - 1);
            }
        }
    }
    Some(start + memmem::find(&haystack[start..], needle)?)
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
    fn a_byte_is_found_at_any_distance() {
        let haystack: Vec<u8> = (0..=255).rev().chain(0..=255).collect();
        for (byte, from) in (0..=255).flat_map(|byte| (0..=haystack.len()).map(move |from| (byte, from))) {
            assert_eq!(find_byte(&haystack[from..], byte), haystack[from..].iter().position(|&other| other == byte));
        }
    }

    #[test]
    fn a_needle_is_found_after_any_number_of_false_starts() {
        for count in 0..8 {
            let haystack = format!("{}aab", "ac".repeat(count));
            assert_eq!(find_bytes(haystack.as_bytes(), b"ab"), Some(2 * count + 1));
            assert_eq!(find_bytes(haystack.as_bytes(), b"abc"), None);
        }
    }

    #[test]
    fn the_empty_needle_is_found_up_to_the_end() {
        let (haystack, empty) = (Chars::Latin1(b"ab"), Chars::Utf16(&[]));
        assert_eq!((haystack.find(empty, 2), haystack.find(empty, 3)), (Some(2), None));
        assert_eq!(haystack.rfind(empty, 9), Some(2));
    }
}
