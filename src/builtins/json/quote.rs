//! The text of JSON's strings: finding what needs an escape, and writing a string in quotes.

use crate::runtime::prelude::*;
use crate::text::{CodeUnit, well_formed_prefix};

#[inline(always)]
fn is_special<U: CodeUnit>(unit: U) -> bool {
    let unit: u16 = unit.into();
    (unit < 0x20) | (unit == u16::from(b'"')) | (unit == u16::from(b'\\'))
}

/// The index of the first special unit among those that make up one word at the start of `units`.
#[inline(always)]
fn first_special<U: CodeUnit>(units: &[U]) -> Option<usize> {
    assert!(size_of_val(units) >= size_of::<u64>());
    let width = 8 * size_of::<U>();
    let ones = u64::MAX / ((1 << width) - 1);
    // SAFETY: the units have the bytes of a word, and targets are little-endian.
    let word = unsafe { units.as_ptr().cast::<u64>().read_unaligned() };
    // A subtraction borrows from each unit that is under the bound, and the lowest such unit is the first to show it.
    let under = |word: u64, bound: u64| word.wrapping_sub(ones * bound);
    let borrows = under(word, 0x20) | under(word ^ (ones * u64::from(b'"')), 1) | under(word ^ (ones * 0x5c), 1);
    let found = borrows & !word & ones << (width - 1);
    (found != 0).then(|| found.trailing_zeros() as usize / width)
}

/// How many of `units` a JSON string has as they are, up to a quote, a backslash or a control character.
#[inline(always)]
pub(super) fn plain_prefix<U: CodeUnit>(units: &[U]) -> usize {
    /// Most strings end within so many units. Beyond them, it pays to test a block at a time.
    const BLOCK: usize = 32;
    let word = size_of::<u64>() / size_of::<U>();
    let Some(last) = units.len().checked_sub(word) else {
        return units.iter().position(|&unit| is_special(unit)).unwrap_or(units.len());
    };
    let mut start = 0;
    while start < last {
        if let Some(index) = first_special(&units[start..]) {
            return start + index;
        }
        start += word;
        if start == BLOCK {
            start += plain_blocks::<U, BLOCK>(&units[start..]);
        }
    }
    first_special(&units[last..]).map_or(units.len(), |index| last + index)
}

/// How many units are in the blocks at the start that have no special unit.
#[inline(never)]
fn plain_blocks<U: CodeUnit, const BLOCK: usize>(units: &[U]) -> usize {
    // A block is tested with no early exit, which lets the compiler use vector instructions.
    let is_plain = |block: &&[U; BLOCK]| !block.iter().fold(false, |any, &unit| any | is_special(unit));
    BLOCK * units.as_chunks().0.iter().take_while(is_plain).count()
}

/// QuoteJSONString (ECMA-262, sec-quotejsonstring)
pub(super) fn quote(out: &mut StringBuilder, text: Chars) {
    out.push(b'"'.into());
    match text {
        Chars::Latin1(units) => escape_runs(out, units, |out, run| out.push_chars(Chars::Latin1(run))),
        Chars::Utf16(units) => escape_runs(out, units, push_well_formed),
    }
    out.push(b'"'.into());
}

#[inline(always)]
fn escape_runs<U: CodeUnit>(out: &mut StringBuilder, mut units: &[U], push_run: impl Fn(&mut StringBuilder, &[U])) {
    loop {
        let (run, rest) = units.split_at(plain_prefix(units));
        push_run(out, run);
        units = rest;
        while let [special, rest @ ..] = units
            && is_special(*special)
        {
            escape(out, (*special).into());
            units = rest;
        }
        if units.is_empty() {
            return;
        }
    }
}

/// Writes `units` with each lone surrogate escaped.
fn push_well_formed(out: &mut StringBuilder, mut units: &[u16]) {
    loop {
        let (run, rest) = units.split_at(well_formed_prefix(units));
        out.push_chars(Chars::Utf16(run));
        let Some((&lone, rest)) = rest.split_first() else { return };
        escape_by_number(out, lone);
        units = rest;
    }
}

#[inline(always)]
fn escape(out: &mut StringBuilder, unit: u16) {
    let letter = match u8::try_from(unit) {
        Ok(same @ (b'"' | b'\\')) => same,
        Ok(8) => b'b',
        Ok(12) => b'f',
        Ok(b'\n') => b'n',
        Ok(b'\r') => b'r',
        Ok(b'\t') => b't',
        _ => return escape_by_number(out, unit),
    };
    out.push_chars(Chars::Latin1(&[b'\\', letter]));
}

fn escape_by_number(out: &mut StringBuilder, unit: u16) {
    let [a, b, c, d] = [12, 8, 4, 0].map(|shift| b"0123456789abcdef"[usize::from(unit >> shift & 15)]);
    out.push_chars(Chars::Latin1(&[b'\\', b'u', a, b, c, d]));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_special_unit_is_found_at_any_distance() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let rarity = rng.u32(2..200);
            let unit =
                |_| if rng.u32(0..rarity) == 0 { rng.u16(0..0x60) } else { rng.u16(..) >> (8 * rng.u8(0..2)) | 0x80 };
            let wide: Vec<u16> = (0..fastrand::Rng::with_seed(rarity.into()).usize(0..150)).map(unit).collect();
            let narrow: Vec<u8> = wide.iter().map(|&unit| unit as u8).collect();
            assert_eq!(plain_prefix(&wide), wide.iter().take_while(|&&unit| !is_special(unit)).count());
            assert_eq!(plain_prefix(&narrow), narrow.iter().take_while(|&&unit| !is_special(unit)).count());
        }
    }
}
