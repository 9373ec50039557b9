//! Which characters are equal when case is ignored.
//!
//! Sets are closed under this equivalence when they are compiled, so only backreferences fold while matching.

use std::sync::LazyLock;

use icu_casemap::CaseMapper;
use icu_properties::CodePointSetData;
use icu_properties::props::ChangesWhenCasemapped;

use super::Flags;
use super::char_set::{CharSet, MAX_CODE_POINT};

/// The only characters beyond ASCII that fold into it, and only under `Folding::Unicode`.
pub(super) const LONG_S: u32 = 0x17F;
pub(super) const KELVIN_SIGN: u32 = 0x212A;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Folding {
    Exact,
    /// The `i` flag alone: by upper case, one code unit at a time.
    Legacy,
    /// `i` with `u` or `v`: by simple case folding.
    Unicode,
}

impl Folding {
    pub fn of(flags: Flags) -> Self {
        match (flags.contains(Flags::IGNORE_CASE), flags.is_unicode()) {
            (false, _) => Self::Exact,
            (true, false) => Self::Legacy,
            (true, true) => Self::Unicode,
        }
    }

    /// `Canonicalize` (ECMA-262, sec-runtime-semantics-canonicalize-ch)
    pub fn canonicalize(self, code_point: u32) -> u32 {
        let Some(character) = char::from_u32(code_point) else { return code_point };
        match self {
            Self::Exact => code_point,
            Self::Unicode => CaseMapper::new().simple_fold(character).into(),
            Self::Legacy if character.is_ascii() => character.to_ascii_uppercase().into(),
            Self::Legacy => {
                let upper = CaseMapper::new().simple_uppercase(character).into();
                // A character whose full upper case is longer than one stays as it is.
                if (0x80..=0xFFFF).contains(&upper) && character.to_uppercase().len() == 1 { upper } else { code_point }
            }
        }
    }

    /// Adds every character that is equal to a member of `set`.
    pub fn close(self, set: CharSet) -> CharSet {
        static LEGACY: LazyLock<Vec<(u32, u32)>> = LazyLock::new(|| Folding::Legacy.equal_pairs());
        static UNICODE: LazyLock<Vec<(u32, u32)>> = LazyLock::new(|| Folding::Unicode.equal_pairs());
        let pairs = match self {
            Self::Exact => return set,
            _ if !set.overlaps(0x80, MAX_CODE_POINT) => return self.close_ascii(&set),
            Self::Legacy => &*LEGACY,
            Self::Unicode => &*UNICODE,
        };
        let partners = set.iter().flat_map(|(first, last)| {
            let inside =
                &pairs[pairs.partition_point(|pair| pair.0 < first)..pairs.partition_point(|pair| pair.0 <= last)];
            inside.iter().map(|pair| (pair.1, pair.1)).filter(move |partner| !(first..=last).contains(&partner.0))
        });
        CharSet::new(set.iter().chain(partners))
    }

    /// Spares the usual pattern the cost of building a table.
    fn close_ascii(self, set: &CharSet) -> CharSet {
        let other_case = set.iter().flat_map(|(first, last)| {
            [(b'A', b'Z'), (b'a', b'z')].into_iter().filter_map(move |(a, z)| {
                let (first, last) = (first.max(a.into()), last.min(z.into()));
                (first <= last).then_some((first ^ 0x20, last ^ 0x20))
            })
        });
        let closed = CharSet::new(set.iter().chain(other_case));
        let beyond_ascii = [('s', LONG_S), ('k', KELVIN_SIGN)]
            .into_iter()
            .filter(|&(letter, _)| self == Self::Unicode && closed.contains(letter.into()));
        CharSet::new(closed.iter().chain(beyond_ascii.map(|(_, sign)| (sign, sign))))
    }

    /// Every ordered pair of distinct characters that are equal, sorted.
    fn equal_pairs(self) -> Vec<(u32, u32)> {
        let cased = CodePointSetData::new::<ChangesWhenCasemapped>().iter_ranges().flatten();
        let mut by_form: Vec<_> = cased.map(|code_point| (self.canonicalize(code_point), code_point)).collect();
        by_form.sort_unstable();
        let mut pairs = Vec::new();
        for equals in by_form.chunk_by(|a, b| a.0 == b.0) {
            pairs.extend(equals.iter().flat_map(|a| equals.iter().filter(move |&b| a != b).map(|b| (a.1, b.1))));
        }
        pairs.sort_unstable();
        pairs
    }
}
