//! The code units of literals.

use oxc_ast::ast::{RegExpLiteral, StringLiteral, TemplateElement};

use crate::bytecode::{Source, Text};
use crate::text::push_code_point;

pub fn string_text(literal: &StringLiteral, source: &Source) -> Text {
    if literal.lone_surrogates { unescape(&literal.value, source) } else { source.decode(&literal.value) }
}

/// `None` if the element has a malformed escape, as that of a tagged template may.
pub fn cooked_text(element: &TemplateElement, source: &Source) -> Option<Text> {
    let cooked = element.value.cooked.as_ref()?;
    Some(if element.lone_surrogates { unescape(cooked, source) } else { source.decode(cooked) })
}

/// The pattern and the flags.
pub fn regexp_parts(literal: &RegExpLiteral, source: &Source) -> (Text, Text) {
    let flags = literal.raw.as_ref().and_then(|raw| raw.as_str().rsplit('/').next()).unwrap_or_default();
    (source.decode(&literal.regex.pattern.text), Text::from(flags))
}

/// In a literal with escaped lone surrogates, the parser writes each, and U+FFFD too, as U+FFFD and four hex digits.
fn unescape(value: &str, source: &Source) -> Text {
    let mut units = Vec::with_capacity(value.len());
    let mut characters = value.chars();
    while let Some(character) = characters.next() {
        let point = match character {
            char::REPLACEMENT_CHARACTER => characters
                .by_ref()
                .take(4)
                .filter_map(|digit| digit.to_digit(16))
                .fold(0, |unit, digit| unit << 4 | digit),
            _ => source.code_point(character),
        };
        push_code_point(&mut units, point);
    }
    Text::from_units(&units)
}
