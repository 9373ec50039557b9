//! A JS string outside any heap.

use std::fmt;

use crate::text::Chars;

/// Code units, stored as Latin-1 whenever they all fit.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Text {
    Latin1(Box<[u8]>),
    Utf16(Box<[u16]>),
}

impl Text {
    pub fn from_units(units: &[u16]) -> Text {
        match units.iter().map(|&unit| u8::try_from(unit).ok()).collect() {
            Some(bytes) => Text::Latin1(bytes),
            None => Text::Utf16(units.into()),
        }
    }

    pub fn chars(&self) -> Chars<'_> {
        match self {
            Text::Latin1(bytes) => Chars::Latin1(bytes),
            Text::Utf16(units) => Chars::Utf16(units),
        }
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Text {
        if text.is_ascii() {
            Text::Latin1(text.as_bytes().into())
        } else {
            Text::from_units(&text.encode_utf16().collect::<Vec<_>>())
        }
    }
}

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.chars().to_string_lossy())
    }
}
