//! Copying and comparing text that is most often too short to be worth a call of `memcpy` or `memcmp`.

/// The most bytes that [`copy_short`] takes.
pub const MAX_SHORT: usize = 16;

/// Copies at most [`MAX_SHORT`] bytes, as two pieces that may overlap. It calls nothing, so a handler can use it.
///
/// # Safety
/// `out` must have room for `bytes`, and must not overlap them.
#[inline(always)]
pub unsafe fn copy_short(bytes: &[u8], out: *mut u8) {
    debug_assert!(bytes.len() <= MAX_SHORT);
    #[inline(always)]
    unsafe fn ends<const N: usize>(bytes: &[u8], out: *mut u8) {
        for at in [0, bytes.len() - N] {
            // SAFETY: callers have at least `N` bytes, so the piece lies within them and within `out`.
            unsafe { out.add(at).copy_from_nonoverlapping(bytes.as_ptr().add(at), N) };
        }
    }
    // SAFETY: as the caller says, and each arm has enough bytes.
    unsafe {
        if bytes.len() >= 8 {
            ends::<8>(bytes, out);
        } else if bytes.len() >= 4 {
            ends::<4>(bytes, out);
        } else if bytes.len() >= 2 {
            ends::<2>(bytes, out);
        } else if let &[byte] = bytes {
            out.write(byte);
        }
    }
}

/// Copies any number of bytes.
///
/// # Safety
/// As for [`copy_short`].
#[inline(always)]
pub unsafe fn copy_bytes(bytes: &[u8], out: *mut u8) {
    // SAFETY: as the caller says.
    unsafe {
        match bytes.len() {
            ..=MAX_SHORT => copy_short(bytes, out),
            length => out.copy_from_nonoverlapping(bytes.as_ptr(), length),
        }
    }
}

#[inline(always)]
pub fn equal_bytes(a: &[u8], b: &[u8]) -> bool {
    #[inline(always)]
    fn ends<const N: usize>(a: &[u8], b: &[u8]) -> bool {
        a.first_chunk::<N>() == b.first_chunk() && a.last_chunk::<N>() == b.last_chunk()
    }
    match a.len() {
        length if length != b.len() => false,
        8..=MAX_SHORT => ends::<8>(a, b),
        4..8 => ends::<4>(a, b),
        2..4 => ends::<2>(a, b),
        0..2 => a.first() == b.first(),
        _ => a == b,
    }
}
