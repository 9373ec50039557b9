//! `localeCompare`: the root order of the Unicode Collation Algorithm, exact for ordinary Latin text.
//!
//! Strings differ first by their letters, then by their accents, and last by case. Other scripts follow Latin, with
//! their letters in code point order.

use std::cmp::Ordering;
use std::iter::once;

use icu_normalizer::DecomposingNormalizer;
use icu_properties::CodePointMapData;
use icu_properties::props::GeneralCategory;
use smallvec::SmallVec;

use super::this_string;
use crate::runtime::prelude::*;

/// White space, punctuation and symbols, in order. All come before the digits.
const SIGNS: &str = "\t\n\x0b\x0c\r\u{85} _-‐‒–—,;:!¡?¿.·'‘’‚‹›\"“”„«»()[]{}§¶@*/\\&#%‰†‡•`´^¯¨¸°©®+±÷×<=>¬|¦~¤¢$£¥€";

/// The common accents, in order. The stroke stands for what sets letters such as ø apart.
const ACCENTS: [char; 14] = [
    '\u{301}', '\u{300}', '\u{306}', '\u{302}', '\u{30c}', '\u{30a}', '\u{308}', '\u{30b}', '\u{303}', '\u{307}',
    '\u{338}', '\u{327}', '\u{328}', '\u{304}',
];

/// Where the primary weights of unlisted symbols, and then of digits and letters, start.
const SYMBOLS: u32 = 0x100;
const ALPHANUMERICS: u32 = 0x20_0000;

/// The weights of a character at each level. Zero means that the level ignores it.
type Weights = [u32; 3];

/// Tertiary weights, which add up.
const PLAIN: u32 = 1;
const VARIANT: u32 = 1;
const CAPITAL: u32 = 2;

/// What a letter with no decomposition sorts as.
fn spelling(letter: char) -> Option<&'static str> {
    Some(match letter {
        'ß' => "s\u{36f}s",
        'æ' => "a\u{36f}e",
        'œ' => "o\u{36f}e",
        'ð' => "d\u{36f}",
        'đ' => "d\u{338}",
        'ħ' => "h\u{338}",
        'ł' => "l\u{338}",
        'ø' => "o\u{338}",
        'ς' => "σ",
        _ => return None,
    })
}

/// The weights of a character that is not a capital, and does not decompose.
fn weigh(character: char, tertiary: u32) -> Weights {
    if character.is_ascii_alphanumeric() {
        return [ALPHANUMERICS + 2 * u32::from(character), 1, tertiary];
    }
    if let Some(rank) = SIGNS.find(character) {
        return [1 + rank as u32, 1, tertiary];
    }
    match CodePointMapData::<GeneralCategory>::new().get(character) {
        GeneralCategory::Control | GeneralCategory::Format => [0; 3],
        GeneralCategory::NonspacingMark => {
            let rank = ACCENTS.iter().position(|&accent| accent == character);
            [0, 2 + rank.map_or(character.into(), |rank| rank as u32), PLAIN]
        }
        _ if character == 'ı' => [ALPHANUMERICS + 2 * u32::from('i') + 1, 1, tertiary],
        _ if character.is_alphanumeric() => [ALPHANUMERICS + 2 * u32::from(character), 1, tertiary],
        _ => [SYMBOLS + u32::from(character), 1, tertiary],
    }
}

fn weigh_all(chars: Chars) -> SmallVec<[Weights; 32]> {
    let case = |letter: char| if letter.is_uppercase() { PLAIN + CAPITAL } else { PLAIN };
    if let Chars::Latin1(bytes) = chars
        && bytes.is_ascii()
    {
        return bytes.iter().map(|&byte| weigh(byte.to_ascii_lowercase().into(), case(byte.into()))).collect();
    }
    let mut weights = SmallVec::new();
    for whole in DecomposingNormalizer::new_nfd().normalize(&chars.to_string_lossy()).chars() {
        if SIGNS.contains(whole) {
            weights.push(weigh(whole, PLAIN));
            continue;
        }
        for part in DecomposingNormalizer::new_nfkd().normalize_iter(once(whole)) {
            let tertiary = case(part) + if part == whole { 0 } else { VARIANT };
            for small in part.to_lowercase() {
                match spelling(small) {
                    Some(letters) => weights.extend(letters.chars().map(|letter| weigh(letter, tertiary + VARIANT))),
                    None => weights.push(weigh(small, tertiary)),
                }
            }
        }
    }
    weights
}

fn compare(a: Chars, b: Chars) -> Ordering {
    fn at_level(weights: &[Weights], level: usize) -> impl Iterator<Item = u32> {
        weights.iter().map(move |weights| weights[level]).filter(|&weight| weight != 0)
    }
    let (a, b) = (weigh_all(a), weigh_all(b));
    (0..3)
        .map(|level| at_level(&a, level).cmp(at_level(&b, level)))
        .find(|order| order.is_ne())
        .unwrap_or(Ordering::Equal)
}

/// `String.prototype.localeCompare` (ECMA-262, sec-string.prototype.localecompare)
pub fn locale_compare(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let string = this_string(vm, call, "localeCompare")?;
    let other = call.arg(0).to_string(vm)?;
    vm.reserve(size_of::<Weights>() * (string.len() + other.len()))?;
    Ok(Value::int(compare(string.chars(vm), other.chars(vm)) as i32))
}
