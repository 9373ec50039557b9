//! A source text, and the way from its byte offsets back to lines, columns and code units.
//!
//! The parser reads UTF-8, which cannot hold a lone surrogate. In text that comes from a JS string each is replaced
//! by a *stand-in*: a private-use character, from a block that the text does not otherwise use.

use std::ops::Range;
use std::sync::OnceLock;

use super::Text;
use super::annotations::Annotations;
use crate::text::{Chars, push_code_point};

const SURROGATES: Range<u32> = 0xD800..0xE000;
const BLOCK_SIZE: u32 = SURROGATES.end - SURROGATES.start;
/// Planes 15 and 16 hold 64 blocks of private-use characters.
const FIRST_BLOCK: u32 = 0xF_0000;
/// Columns are counted from the nearest multiple of this many bytes, since a minified source is one long line.
const STRIDE: usize = 512;

/// A source that starts with this is the host's plumbing, and tools and stack traces pass over it. Other generators end
/// the line after such a comment.
pub const GENERATED: &str = "/* @generated */ ";

/// A source text and the name that stack traces show for it.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// How many bytes at the start are those of a wrapper.
    pub preamble: u32,
    /// Whether it is part of the host's own JavaScript, which sees the built-ins as they were made.
    pub is_library: bool,
    /// For TypeScript under strict types, what is to be checked.
    pub annotations: Option<Box<Annotations>>,
    /// For code from a string, the referrer of the code that made it.
    referrer: Option<String>,
    /// The character that stands for U+D800, if the text has lone surrogates.
    first_stand_in: Option<u32>,
    /// The value of its `sourceURL` comment.
    url: OnceLock<Option<String>>,
    line_starts: OnceLock<Box<[u32]>>,
    /// How many code units come before each multiple of `STRIDE` bytes.
    milestones: OnceLock<Box<[u32]>>,
    /// For text that was generated from what someone wrote, in order.
    origins: Box<[Origin]>,
}

/// From the line and column `here` on, the text stands for what was `written` at another.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub here: (u32, u32),
    pub written: (u32, u32),
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        let (name, text) = (name.into(), text.into());
        Source {
            name,
            text,
            preamble: 0,
            is_library: false,
            annotations: None,
            referrer: None,
            first_stand_in: None,
            url: OnceLock::new(),
            line_starts: OnceLock::new(),
            milestones: OnceLock::new(),
            origins: Box::default(),
        }
    }

    #[cfg(feature = "typescript")]
    pub fn with_origins(self, origins: Box<[Origin]>) -> Source {
        Source { origins, ..self }
    }

    /// The text between two more lines, with its positions as they were. A hashbang becomes a comment.
    #[cfg(feature = "web")]
    pub fn wrapped(self, first_line: &str, last_line: &str) -> Source {
        let (comment, rest) = self.text.strip_prefix("#!").map_or(("", self.text.as_str()), |rest| ("//", rest));
        let lowered = |origin: &Origin| Origin { here: (origin.here.0 + 1, origin.here.1), ..*origin };
        let origins = [Origin { here: (1, 1), written: (1, 1) }].iter().chain(&self.origins).map(lowered).collect();
        let preamble = first_line.len() as u32 + 1;
        let text = format!("{first_line}\n{comment}{rest}\n{last_line}");
        Source {
            origins,
            preamble,
            first_stand_in: self.first_stand_in,
            annotations: self.annotations,
            ..Source::new(&self.name, text)
        }
    }

    /// The text as if it started that much further into its file. No position comes before the first line or column.
    #[cfg(feature = "node")]
    pub fn moved_by(self, lines: i32, columns: i32) -> Source {
        let first_shown = 1 + lines.min(0).unsigned_abs();
        let written = (1 + lines.max(0).unsigned_abs(), 1 + columns.max(0).unsigned_abs());
        Source { origins: Box::new([Origin { here: (first_shown, 1), written }]), ..self }
    }

    pub fn is_generated(&self) -> bool {
        self.text.starts_with(GENERATED)
    }

    /// Whether running code has made it.
    #[cfg(feature = "node")]
    pub fn is_from_string(&self) -> bool {
        self.referrer.is_some()
    }

    /// The extension of its name, in lower case. That of a `file:` URL comes before any query.
    pub fn extension(&self) -> Option<String> {
        let path = if self.name.starts_with("file:") { self.name.split(['?', '#']).next()? } else { &self.name };
        path.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase())
    }

    pub fn is_typescript(&self) -> bool {
        !self.origins.is_empty() && self.has_typescript_name()
    }

    pub fn has_typescript_name(&self) -> bool {
        matches!(self.extension().as_deref(), Some("ts" | "mts" | "cts" | "tsx"))
    }

    /// What a stack trace calls it: its `sourceURL`, or else its name.
    pub fn shown_name(&self) -> &str {
        self.url.get_or_init(|| source_url(&self.text).map(str::to_owned)).as_deref().unwrap_or(&self.name)
    }

    #[cfg(feature = "web")]
    pub fn into_library(self) -> Source {
        Source { is_library: true, ..self }
    }

    /// A source from the code units of a JS string.
    pub fn from_chars(name: impl Into<String>, chars: Chars) -> Source {
        let well_formed = match chars {
            Chars::Utf16(units) if units.iter().any(|&unit| SURROGATES.contains(&unit.into())) => {
                String::from_utf16(units).ok()
            }
            _ => Some(chars.to_string_lossy()),
        };
        if let Some(text) = well_formed {
            return Source::new(name, text);
        }
        let first = unused_block(chars);
        let encode = |point| if SURROGATES.contains(&point) { first + (point - SURROGATES.start) } else { point };
        let text: String = chars.code_points().map(encode).filter_map(char::from_u32).collect();
        Source { first_stand_in: Some(first), ..Source::new(name, text) }
    }

    /// Marks the source as made by running code, whose imports it then shares.
    pub fn made_by(self, maker: Option<&Source>) -> Source {
        Source { referrer: maker.map(|maker| maker.referrer().to_owned()), ..self }
    }

    /// The name against which the code's imports are resolved.
    pub fn referrer(&self) -> &str {
        self.referrer.as_deref().unwrap_or(&self.name)
    }

    /// The code units of these bytes of the source.
    pub fn slice(&self, span: Range<u32>) -> Text {
        self.decode(self.text.get(span.start as usize..span.end as usize).unwrap_or_default())
    }

    /// The code units of `text`, which was taken from this source, with lone surrogates restored.
    pub fn decode(&self, text: &str) -> Text {
        if self.first_stand_in.is_none() {
            return Text::from(text);
        }
        let mut units = Vec::with_capacity(text.len());
        for character in text.chars() {
            push_code_point(&mut units, self.code_point(character));
        }
        Text::from_units(&units)
    }

    /// What a tool calls the function that starts at `offset`: its `name`, or else the `a.b.c` of an `a.b.c =` before it.
    pub fn function_label(&self, name: &Text, offset: u32) -> String {
        let before = self.text.get(..offset as usize).and_then(|text| text.trim_end().strip_suffix('='));
        let Some(target) = before.filter(|_| name.chars().is_empty()).map(str::trim_end) else {
            return name.to_string();
        };
        let others = target.trim_end_matches(|it: char| it.is_alphanumeric() || "_$#.".contains(it));
        target[others.len()..].trim_start_matches('.').to_owned()
    }

    /// The code point for which a character of this source stands.
    pub fn code_point(&self, character: char) -> u32 {
        let point = u32::from(character);
        match self.first_stand_in {
            Some(first) if (first..first + BLOCK_SIZE).contains(&point) => point - first + SURROGATES.start,
            _ => point,
        }
    }

    /// The line and the column, in UTF-16 code units, at which the code at a byte offset was written. Both count from 1.
    pub fn line_and_column(&self, offset: u32) -> (u32, u32) {
        let (line, column) = self.place_in_text(offset);
        match self.origins[..self.origins.partition_point(|origin| origin.here <= (line, column))].last() {
            Some(Origin { here, written }) if here.0 == line => (written.0, written.1 + (column - here.1)),
            Some(Origin { here, written }) => (written.0 + (line - here.0), column),
            None => (line, column),
        }
    }

    /// Where the token at a byte offset was written, unless a translation made it up.
    pub fn exact_origin(&self, offset: u32) -> Option<(u32, u32)> {
        let place = self.place_in_text(offset);
        let last = self.origins[..self.origins.partition_point(|origin| origin.here <= place)].last()?;
        (last.here == place).then_some(last.written)
    }

    pub fn line(&self, offset: u32) -> u32 {
        self.line_and_column(offset).0
    }

    fn place_in_text(&self, offset: u32) -> (u32, u32) {
        let starts = self.line_starts.get_or_init(|| line_starts(&self.text));
        let line = starts.partition_point(|&start| start <= offset);
        let (start, end) = (starts[line - 1] as usize, offset as usize);
        let units = match end - start {
            ..=STRIDE => self.units_in(start..end),
            _ => self.units_before(end) - self.units_before(start),
        };
        (line as u32, units + 1)
    }

    fn units_in(&self, bytes: Range<usize>) -> u32 {
        let text = &self.text[self.text.floor_char_boundary(bytes.start)..self.text.floor_char_boundary(bytes.end)];
        if text.is_ascii() {
            return text.len() as u32;
        }
        text.chars().map(|character| if self.code_point(character) > 0xFFFF { 2 } else { 1 }).sum()
    }

    fn units_before(&self, offset: usize) -> u32 {
        let milestones = self.milestones.get_or_init(|| {
            let strides = (0..=self.text.len()).step_by(STRIDE).map(|start| self.units_in(start..start + STRIDE));
            strides.scan(0, |total, units| Some(std::mem::replace(total, *total + units))).collect()
        });
        let passed = offset.min(self.text.len()) / STRIDE;
        milestones[passed] + self.units_in(passed * STRIDE..offset)
    }
}

/// The value of a `//# sourceURL=` comment, which only comments and the end of a wrapper may follow.
fn source_url(text: &str) -> Option<&str> {
    for line in text.lines().rev().map(str::trim) {
        let comment = line.rsplit_once("//# sourceURL=").or_else(|| line.rsplit_once("//@ sourceURL="));
        if let Some((_, url)) = comment {
            let is_valid = !url.is_empty() && url.len() <= 1024 && !url.contains([' ', '\t', '"', '\'', '`']);
            return is_valid.then_some(url);
        }
        if !line.starts_with("//") && !line.trim_matches(['}', ')', ';', ' ']).is_empty() {
            break;
        }
    }
    None
}

/// The first character of a private-use block of which `chars` has none; the last block, if it has some of each.
fn unused_block(chars: Chars) -> u32 {
    let private = chars.code_points().filter_map(|point| point.checked_sub(FIRST_BLOCK));
    let used = private.fold(0u64, |used, offset| used | 1 << (offset / BLOCK_SIZE));
    FIRST_BLOCK + used.trailing_ones().min(63) * BLOCK_SIZE
}

fn line_starts(text: &str) -> Box<[u32]> {
    let bytes = text.as_bytes();
    // U+2028 and U+2029 start with the byte E2.
    let ends = memchr::memchr3_iter(b'\n', b'\r', 0xE2, bytes).filter_map(|at| match bytes[at..] {
        [b'\r', b'\n', ..] => None,
        [b'\n' | b'\r', ..] => Some(at + 1),
        [_, 0x80, 0xA8 | 0xA9, ..] => Some(at + 3),
        _ => None,
    });
    std::iter::once(0).chain(ends).map(|start| start as u32).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_terminator_starts_a_line() {
        let source = Source::new("", "a\r\nb\rc\u{2028}\u{1F600}d");
        let place = |letter| source.line_and_column(source.text.find(letter).unwrap() as u32);
        assert_eq!(['a', 'b', 'c', 'd'].map(place), [(1, 1), (2, 1), (3, 1), (4, 3)]);
    }

    #[test]
    fn columns_are_counted_along_a_long_line() {
        let source = Source::new("", format!("é\n{}", "aé€\u{1F600}.".repeat(300)));
        for (offset, _) in source.text.char_indices().skip(2) {
            let column = source.text[3..offset].encode_utf16().count() as u32 + 1;
            assert_eq!(source.line_and_column(offset as u32), (2, column));
        }
    }

    #[test]
    fn lone_surrogates_survive_beside_private_use_characters() {
        let units = [0xDC00, 0xDB80, 0xDC00, 0xD800, 0x61];
        let source = Source::from_chars("", Chars::Utf16(&units));
        assert_eq!(source.slice(0..source.text.len() as u32), Text::from_units(&units));
        assert_eq!(source.line_and_column(source.text.len() as u32), (1, 6));
    }
}
