//! The members of `\p{...}`. The parser has already held names to the standard's exact spellings.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use icu_properties::props::{BasicEmoji, GeneralCategory, GeneralCategoryGroup, Script};
use icu_properties::script::ScriptWithExtensions;
use icu_properties::{CodePointMapData, CodePointSetData, EmojiSetData, PropertyParser};

use super::char_set::{CharSet, MAX_CODE_POINT};
use super::class::ClassSet;

/// The properties of strings that ICU4X lacks: a `[name]` line, then sequences separated by white space.
const EMOJI_SEQUENCES: &str = include_str!("emoji_sequences.txt");

/// Every run of code points that have one general category. Listing them takes ICU4X millions of instructions.
static CATEGORIES: LazyLock<Vec<(RangeInclusive<u32>, GeneralCategory)>> =
    LazyLock::new(|| CodePointMapData::new().iter_ranges().map(|run| (run.range, run.value)).collect());

pub(super) fn code_points(name: &str, value: Option<&str>) -> Option<CharSet> {
    let script = |name| PropertyParser::<Script>::new().get_strict(name);
    Some(match (name, value) {
        ("General_Category" | "gc", Some(value)) => {
            let group = PropertyParser::<GeneralCategoryGroup>::new().get_strict(value)?;
            CATEGORIES.iter().filter(|run| group.contains(run.1)).map(|run| run.0.clone()).collect()
        }
        ("Script" | "sc", Some(value)) => CodePointMapData::new().iter_ranges_for_value(script(value)?).collect(),
        ("Script_Extensions" | "scx", Some(value)) => {
            ScriptWithExtensions::new().get_script_extensions_ranges(script(value)?).collect()
        }
        (_, Some(_)) => return None,
        ("Any", None) => CharSet::new([(0, MAX_CODE_POINT)]),
        ("ASCII", None) => CharSet::new([(0, 0x7F)]),
        ("Assigned", None) => code_points("gc", Some("Unassigned"))?.complement(),
        ("space", None) => code_points("White_Space", None)?,
        (_, None) => CodePointSetData::new_for_ecma262(name.as_bytes())?.iter_ranges().collect(),
    })
}

pub(super) fn strings(name: &str) -> Option<ClassSet> {
    let code_points_of = |text: &str| text.chars().map(u32::from).collect();
    let is_everything = name == "RGI_Emoji";
    let mut set = ClassSet::default();
    if is_everything || name == "Basic_Emoji" {
        let data = EmojiSetData::new::<BasicEmoji>().static_to_owned();
        let list = data.to_code_point_inversion_list_string_list();
        set.chars = list.code_points().iter_ranges().collect();
        set.strings.extend(list.strings().iter().map(code_points_of));
    }
    for (heading, sequences) in EMOJI_SEQUENCES.split('[').filter_map(|section| section.split_once(']')) {
        if is_everything || name == heading {
            set.strings.extend(sequences.split_ascii_whitespace().map(code_points_of));
        }
    }
    (!set.strings.is_empty()).then_some(set)
}
