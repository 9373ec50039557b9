//! Lower and upper case of UTF-16 text.
//!
//! Nearly every unit maps to one unit whatever surrounds it, through a table whose pages are made as they are needed.
//! A word with any other unit is mapped whole by the standard library.

use std::sync::OnceLock;

#[derive(Clone, Copy)]
pub enum Case {
    Lower,
    Upper,
}

/// What the 256 units with one high byte map to.
type Page = [u16; 256];

/// The entry of a surrogate, of a unit that maps to several, and of one whose mapping depends on its neighbours.
const IRREGULAR: u16 = 0xFFFF;
const SPACE: u16 = 0x20;

static PAGES: [[OnceLock<Box<Page>>; 256]; 2] = [const { [const { OnceLock::new() }; 256] }; 2];

impl Case {
    pub fn of_str(self, text: &str) -> String {
        match self {
            Case::Lower => text.to_lowercase(),
            Case::Upper => text.to_uppercase(),
        }
    }

    #[inline(always)]
    fn of_unit(self, unit: u16) -> u16 {
        let [high, low] = unit.to_be_bytes();
        PAGES[self as usize][usize::from(high)].get_or_init(|| self.page(high))[usize::from(low)]
    }

    #[cold]
    fn page(self, high: u8) -> Box<Page> {
        fn only(mut mapped: impl ExactSizeIterator<Item = char>) -> Option<u16> {
            if mapped.len() == 1 { mapped.next()?.try_into().ok() } else { None }
        }
        let map = |unit: u16| match (self, char::from_u32(unit.into())?) {
            (Case::Lower, 'Σ') => None,
            (Case::Lower, character) => only(character.to_lowercase()),
            (Case::Upper, character) => only(character.to_uppercase()),
        };
        Box::new(std::array::from_fn(|low| map(u16::from_be_bytes([high, low as u8])).unwrap_or(IRREGULAR)))
    }

    /// The text in this case. Lone surrogates stay as they are.
    pub fn of_units(self, units: &[u16]) -> Vec<u16> {
        let mut mapped: Vec<u16> = units.iter().map(|&unit| self.of_unit(unit)).collect();
        if !mapped.contains(&IRREGULAR) {
            return mapped;
        }
        mapped.clear();
        // A space is not cased and cannot be ignored, so nothing beyond one affects a mapping.
        for word in units.split_inclusive(|&unit| unit == SPACE) {
            let start = mapped.len();
            mapped.extend(word.iter().map(|&unit| self.of_unit(unit)));
            if mapped[start..].contains(&IRREGULAR) {
                mapped.truncate(start);
                map_well_formed(word, &mut mapped, |stretch, out| {
                    out.extend(self.of_str(&String::from_utf16_lossy(stretch)).encode_utf16());
                });
            }
        }
        mapped
    }
}

/// Has `map` write each stretch of `units` between lone surrogates, which are written as they are.
pub fn map_well_formed(mut units: &[u16], out: &mut Vec<u16>, map: impl Fn(&[u16], &mut Vec<u16>)) {
    loop {
        let (stretch, rest) = units.split_at(super::well_formed_prefix(units));
        map(stretch, out);
        let Some((&lone, rest)) = rest.split_first() else { return };
        out.push(lone);
        units = rest;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_map_as_the_standard_library_maps_text() {
        let every: String = ('\0'..='\u{1FFFF}').flat_map(|character| [character, ' ']).collect();
        for text in [&every, "ΟΔΟΣ ΟΔΟΣ. Σ ΑΣ'Α", "Straße İİ 😀 Я"] {
            for case in [Case::Lower, Case::Upper] {
                let mapped = case.of_units(&text.encode_utf16().collect::<Vec<_>>());
                assert!(mapped.into_iter().eq(case.of_str(text).encode_utf16()));
            }
        }
        assert_eq!(Case::Upper.of_units(&[0x61, 0xD800, 0x62]), [0x41, 0xD800, 0x42]);
    }
}
