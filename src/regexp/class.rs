//! Evaluates character classes and class escapes to sets.
//!
//! Every set that comes out is closed under the case folding in force, and its strings are in canonical form. Closing
//! each operand before any set operation gives the results that the standard gets by folding them.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use oxc_regular_expression::ast::{self, CharacterClassContents, CharacterClassContentsKind, CharacterClassEscapeKind};

use super::case::Folding;
use super::char_set::CharSet;
use super::{Flags, Reason, property};

const DIGITS: [(u32, u32); 1] = [(0x30, 0x39)];
const WORD_CHARACTERS: [(u32, u32); 4] = [(0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)];
const LINE_TERMINATORS: [(u32, u32); 3] = [(0x0A, 0x0A), (0x0D, 0x0D), (0x2028, 0x2029)];
const SPACES: [(u32, u32); 10] = [
    (0x09, 0x0D),
    (0x20, 0x20),
    (0xA0, 0xA0),
    (0x1680, 0x1680),
    (0x2000, 0x200A),
    (0x2028, 0x2029),
    (0x202F, 0x202F),
    (0x205F, 0x205F),
    (0x3000, 0x3000),
    (0xFEFF, 0xFEFF),
];

/// The members of a class. Only the `v` flag allows strings, none of which has length one.
#[derive(Default)]
pub(super) struct ClassSet {
    pub chars: CharSet,
    pub strings: BTreeSet<Vec<u32>>,
}

impl From<CharSet> for ClassSet {
    fn from(chars: CharSet) -> Self {
        Self { chars, strings: BTreeSet::new() }
    }
}

impl ClassSet {
    fn folded(self, folding: Folding) -> Self {
        let fold = |string: Vec<u32>| string.into_iter().map(|member| folding.canonicalize(member)).collect();
        Self { chars: folding.close(self.chars), strings: self.strings.into_iter().map(fold).collect() }
    }
}

pub(super) fn line_terminators() -> CharSet {
    CharSet::new(LINE_TERMINATORS)
}

pub(super) fn word_characters() -> CharSet {
    CharSet::new(WORD_CHARACTERS)
}

pub(super) fn escape(kind: CharacterClassEscapeKind, flags: Flags) -> CharSet {
    use CharacterClassEscapeKind::{D, NegativeD, NegativeS, NegativeW, S, W};
    let set = match kind {
        D | NegativeD => CharSet::new(DIGITS),
        S | NegativeS => CharSet::new(SPACES),
        W | NegativeW => Folding::of(flags).close(word_characters()),
    };
    if matches!(kind, D | S | W) { set } else { set.complement() }
}

/// A property's name and value, whether it is negated, and the flags that affect its members.
type PropertyKey = (String, Option<String>, bool, Flags);

/// The sets of the properties that were last worked out, which takes far longer than the rest of a pattern does.
static PROPERTIES: Mutex<Vec<(PropertyKey, CharSet)>> = Mutex::new(Vec::new());
const MAX_KNOWN_PROPERTIES: usize = 16;

pub(super) fn property(escape: &ast::UnicodePropertyEscape, flags: Flags) -> Result<ClassSet, Reason> {
    const MODES: Flags = Flags::IGNORE_CASE.union(Flags::UNICODE_SETS);
    const UNKNOWN: Reason = "Invalid property name";
    let folding = Folding::of(flags);
    if escape.strings {
        return Ok(property::strings(&escape.name).ok_or(UNKNOWN)?.folded(folding));
    }
    let key = (escape.name.to_string(), escape.value.as_deref().map(str::to_owned), escape.negative, flags & MODES);
    let mut known = PROPERTIES.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, set)) = known.iter().find(|entry| entry.0 == key) {
        return Ok(set.clone().into());
    }
    let set = property::code_points(&escape.name, escape.value.as_deref()).ok_or(UNKNOWN)?;
    let set = match escape.negative {
        false => folding.close(set),
        // Here alone the two Unicode modes differ: `v` folds before it complements, and `u` after.
        true if flags.contains(Flags::UNICODE_SETS) => folding.close(set).complement(),
        true => folding.close(set.complement()),
    };
    known.truncate(MAX_KNOWN_PROPERTIES - 1);
    known.insert(0, (key, set.clone()));
    Ok(set.into())
}

pub(super) fn class(class: &ast::CharacterClass, flags: Flags) -> Result<ClassSet, Reason> {
    /// Merging this rarely keeps a long union linear in time, and this often keeps it small.
    const MAX_PENDING_RANGES: usize = 1 << 14;
    let mut operands = class.body.iter().map(|contents| operand(contents, flags));
    let mut set = operands.next().transpose()?.unwrap_or_default();
    let mut pending = Vec::new();
    for operand in operands {
        let ClassSet { chars, strings } = operand?;
        match class.kind {
            CharacterClassContentsKind::Union => {
                pending.extend(chars.iter());
                if pending.len() > MAX_PENDING_RANGES {
                    set.chars = CharSet::new(set.chars.iter().chain(pending.drain(..)));
                }
                set.strings.extend(strings);
            }
            CharacterClassContentsKind::Intersection => {
                set.chars = set.chars.intersection(&chars);
                set.strings.retain(|string| strings.contains(string));
            }
            CharacterClassContentsKind::Subtraction => {
                set.chars = set.chars.difference(&chars);
                set.strings.retain(|string| !strings.contains(string));
            }
        }
    }
    set.chars = CharSet::new(set.chars.iter().chain(pending));
    Ok(if class.negative { set.chars.complement().into() } else { set })
}

fn operand(contents: &CharacterClassContents, flags: Flags) -> Result<ClassSet, Reason> {
    let range = |first, last| Folding::of(flags).close(CharSet::new([(first, last)])).into();
    Ok(match contents {
        CharacterClassContents::Character(character) => range(character.value, character.value),
        CharacterClassContents::CharacterClassRange(bounds) => range(bounds.min.value, bounds.max.value),
        CharacterClassContents::CharacterClassEscape(class) => escape(class.kind, flags).into(),
        CharacterClassContents::UnicodePropertyEscape(escape) => property(escape, flags)?,
        CharacterClassContents::NestedCharacterClass(nested) => class(nested, flags)?,
        CharacterClassContents::ClassStringDisjunction(disjunction) => {
            let members = disjunction.body.iter().map(|string| string.body.iter().map(|member| member.value).collect());
            let (singles, strings) = members.partition::<BTreeSet<_>, _>(|string: &Vec<u32>| string.len() == 1);
            let chars = singles.into_iter().flatten().map(|member| member..=member).collect();
            ClassSet { chars, strings }.folded(Folding::of(flags))
        }
    })
}
