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

/// Makes each run of digits sort by its value: as a zero, then its length without leading zeros, then its digits.
fn weigh_numbers(weights: &[Weights]) -> SmallVec<[Weights; 32]> {
    let (zero, nine) = (weigh('0', PLAIN), weigh('9', PLAIN));
    let is_digit = |weights: &Weights| (zero[0]..=nine[0]).contains(&weights[0]);
    let mut result = SmallVec::new();
    for run in weights.chunk_by(|a, b| is_digit(a) == is_digit(b)) {
        if run.iter().all(is_digit) {
            let digits = run.iter().skip_while(|digit| digit[0] == zero[0]).map(|digit| [digit[0], 0, 0]);
            result.extend([zero, [1 + digits.clone().count() as u32, 0, 0]].into_iter().chain(digits));
        } else {
            result.extend_from_slice(run);
        }
    }
    result
}

/// The options of ECMA-402's collator that have a meaning in every locale.
struct Options {
    numeric: bool,
    /// The levels that `sensitivity` asks for.
    levels: &'static [usize],
}

impl Options {
    fn read(vm: &mut Vm, options: Value) -> JsResult<Options> {
        let mut read = Options { numeric: false, levels: &[0, 1, 2] };
        let Some(options) = options.as_object() else { return Ok(read) };
        read.numeric = options.get(vm, "numeric")?.to_boolean();
        if let Some(sensitivity) = options.get(vm, "sensitivity")?.defined() {
            read.levels = match sensitivity.to_string(vm)?.to_rust(vm).as_str() {
                "base" => &[0],
                "accent" => &[0, 1],
                "case" => &[0, 2],
                "variant" => &[0, 1, 2],
                other => return Err(vm.range_error(format!("Value {other} is out of range for sensitivity"))),
            };
        }
        Ok(read)
    }
}

/// The order of two texts that have only ASCII until their first letters or digits that differ by more than case. What
/// comes after those cannot change it, unless digits are read as numbers.
fn compare_quickly(a: Chars, b: Chars) -> Option<Ordering> {
    let folded = |unit: u16| u8::try_from(unit).ok().filter(u8::is_ascii).map(|byte| byte.to_ascii_lowercase());
    for (a, b) in a.iter().zip(b.iter()) {
        let (a, b) = (folded(a)?, folded(b)?);
        if a != b {
            return (a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric()).then(|| a.cmp(&b));
        }
    }
    None
}

fn compare(a: Chars, b: Chars, options: &Options) -> Ordering {
    fn at_level(weights: &[Weights], level: usize) -> impl Iterator<Item = u32> {
        weights.iter().map(move |weights| weights[level]).filter(|&weight| weight != 0)
    }
    let weights = |chars| {
        let mut weights = weigh_all(chars);
        if !options.levels.contains(&1) {
            // Accents that do not count must not count for their case either.
            weights.retain(|weights| weights[0] != 0);
        }
        if options.numeric { weigh_numbers(&weights) } else { weights }
    };
    let (a, b) = (weights(a), weights(b));
    options
        .levels
        .iter()
        .map(|&level| at_level(&a, level).cmp(at_level(&b, level)))
        .find(|order| order.is_ne())
        .unwrap_or(Ordering::Equal)
}

/// `String.prototype.localeCompare` (ECMA-262, sec-string.prototype.localecompare)
pub fn locale_compare(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let string = this_string(vm, call, "localeCompare")?;
    let other = call.arg(0).to_string(vm)?;
    let options = Options::read(vm, call.arg(2))?;
    vm.reserve(size_of::<Weights>() * (string.len() + other.len()))?;
    let (a, b) = (string.chars(vm), other.chars(vm));
    let quick = if vm.specialises() && !options.numeric { compare_quickly(a, b) } else { None };
    Ok(Value::int(quick.unwrap_or_else(|| compare(a, b, &options)) as i32))
}
