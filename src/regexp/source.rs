//! Makes a pattern fit for the parser, and words the parser's complaints.
//!
//! The parser reads only UTF-8, has no recursion guard, compares group names as spelt, is too lenient about duplicate
//! names, and counts modifier groups as captures. So one pass over the text measures its depth, escapes lone
//! surrogates, and settles everything about group names and numbers.

use oxc_syntax::identifier::is_identifier_name;
use rustc_hash::FxHashMap;

use super::{Flags, GroupName, Reason, TOO_LARGE, property_alias};
use crate::text::{Chars, digit_value, push_code_point};

const MAX_DEPTH: usize = 4096;
const MAX_CAPTURES: u32 = 1 << 16;
const MAX_LENGTH: usize = 1 << 23;

#[derive(Default)]
pub(super) struct Source {
    /// An equivalent pattern, in which names have no escapes and only the first group of each name is named.
    pub text: String,
    /// How deeply groups and classes nest.
    pub depth: usize,
    /// Counts the whole match as one.
    pub capture_count: u32,
    pub names: Vec<GroupName>,
    name_indices: FxHashMap<String, usize>,
}

impl Source {
    pub fn prepare(pattern: Chars, flags: Flags) -> Result<Self, Reason> {
        if pattern.len() > MAX_LENGTH {
            return Err(TOO_LARGE);
        }
        // What `\1` and `\k` mean depends on groups that may come later, so they take a second pass.
        let first = Rewriter::run(pattern, flags, None)?;
        Ok(if first.saw_reference { Rewriter::run(pattern, flags, Some(&first.source))?.source } else { first.source })
    }

    pub fn groups_named(&self, name: &str) -> Option<&[u32]> {
        Some(&self.names[*self.name_indices.get(name)?].groups)
    }
}

/// A group that is still open, as the numbers of the first captures in it and in its current alternative.
#[derive(Clone, Copy)]
struct OpenGroup {
    start: u32,
    alternative: u32,
}

struct Rewriter<'a> {
    rest: Chars<'a>,
    flags: Flags,
    first_pass: Option<&'a Source>,
    source: Source,
    /// The pattern itself is the outermost.
    open_groups: Vec<OpenGroup>,
    open_classes: usize,
    saw_reference: bool,
}

impl<'a> Rewriter<'a> {
    fn run(pattern: Chars<'a>, flags: Flags, first_pass: Option<&'a Source>) -> Result<Self, Reason> {
        let mut rewriter = Self {
            rest: pattern,
            flags,
            first_pass,
            source: Source { text: String::with_capacity(pattern.len()), capture_count: 1, ..Source::default() },
            open_groups: vec![OpenGroup { start: 1, alternative: 1 }],
            open_classes: 0,
            saw_reference: false,
        };
        while let Some(code_point) = rewriter.next() {
            rewriter.step(code_point)?;
        }
        if rewriter.source.capture_count > MAX_CAPTURES {
            return Err("Too many captures");
        }
        Ok(rewriter)
    }

    fn next(&mut self) -> Option<u32> {
        let (code_point, length) = (!self.rest.is_empty()).then(|| self.rest.code_point_at(0))?;
        self.rest = self.rest.skip(length);
        Some(code_point)
    }

    fn looking_at(&self, text: &str) -> bool {
        self.rest.starts_with(Chars::Latin1(text.as_bytes()))
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.looking_at(text);
        if found {
            self.rest = self.rest.skip(text.len());
        }
        found
    }

    /// Reads as many digits as there are, up to `limit`, and gives their value and their number.
    fn digits(&mut self, radix: u32, limit: usize) -> (u32, usize) {
        let digits = self.rest.iter().take(limit).map_while(|unit| digit_value(unit, radix));
        let (value, count) = digits
            .fold((0u32, 0), |(value, count), digit| (value.saturating_mul(radix).saturating_add(digit), count + 1));
        self.rest = self.rest.skip(count);
        (value, count)
    }

    fn write_escaped(&mut self, code_point: u32) {
        // Braces keep two escaped surrogates from being read as a pair.
        let (open, close) = if self.flags.is_unicode() { ("{", "}") } else { ("", "") };
        self.source.text += &format!("\\u{open}{code_point:04X}{close}");
    }

    fn step(&mut self, code_point: u32) -> Result<(), Reason> {
        let Some(character) = char::from_u32(code_point) else {
            self.write_escaped(code_point);
            return Ok(());
        };
        if character == '\\' {
            return self.escape();
        }
        self.source.text.push(character);
        match character {
            '[' if self.open_classes == 0 || self.flags.contains(Flags::UNICODE_SETS) => self.open_classes += 1,
            ']' => self.open_classes = self.open_classes.saturating_sub(1),
            _ if self.open_classes > 0 => {}
            '(' => self.open_group()?,
            ')' if self.open_groups.len() == 1 => return Err("Unmatched ')'"),
            ')' => drop(self.open_groups.pop()),
            '|' => {
                if let Some(group) = self.open_groups.last_mut() {
                    group.alternative = self.source.capture_count;
                }
            }
            _ => {}
        }
        self.source.depth = self.source.depth.max(self.open_groups.len() + self.open_classes);
        if self.source.depth > MAX_DEPTH { Err(TOO_LARGE) } else { Ok(()) }
    }

    fn open_group(&mut self) -> Result<(), Reason> {
        let is_capturing = !self.looking_at("?");
        if !self.looking_at("?<=") && !self.looking_at("?<!") && self.eat("?<") {
            let name = self.name().ok_or("Invalid capture group name")?;
            self.declare(name)?;
            self.source.capture_count += 1;
        } else if is_capturing {
            self.source.capture_count += 1;
        }
        let start = self.source.capture_count;
        self.open_groups.push(OpenGroup { start, alternative: start });
        Ok(())
    }

    fn declare(&mut self, name: String) -> Result<(), Reason> {
        let Source { text, names, name_indices, capture_count, .. } = &mut self.source;
        let Some(&index) = name_indices.get(&name) else {
            *text += &format!("?<{name}>");
            name_indices.insert(name.clone(), names.len());
            names.push(GroupName { name, groups: vec![*capture_count] });
            return Ok(());
        };
        // A namesake must lie in an earlier alternative of an open group. If the latest does, they all do.
        let groups = &mut names[index].groups;
        let is_excluded = |group| self.open_groups.iter().any(|open| (open.start..open.alternative).contains(group));
        if !groups.last().is_some_and(is_excluded) {
            return Err("Duplicate capture group name");
        }
        groups.push(*capture_count);
        Ok(())
    }

    /// Reads a group name and its closing `>`.
    fn name(&mut self) -> Option<String> {
        let mut units = Vec::new();
        while !self.eat(">") {
            let code_point = if self.eat("\\u{") {
                let (value, count) = self.digits(16, usize::MAX);
                (count > 0 && self.eat("}") && char::from_u32(value).is_some()).then_some(value)?
            } else if self.eat("\\u") {
                let (value, count) = self.digits(16, 4);
                (count == 4).then_some(value)?
            } else {
                self.next()?
            };
            push_code_point(&mut units, code_point);
        }
        String::from_utf16(&units).ok().filter(|name| is_identifier_name(name))
    }

    /// Rewrites what follows a backslash.
    fn escape(&mut self) -> Result<(), Reason> {
        let escape = self.rest;
        let code_point = self.next().ok_or("\\ at end of pattern")?;
        let Some(character) = char::from_u32(code_point) else {
            self.write_escaped(code_point);
            return if self.flags.is_unicode() { Err("Invalid escape") } else { Ok(()) };
        };
        // In a class the parser misses every control letter, and lets a lone `\c` pass in every mode.
        if character == 'c' {
            let is_lenient = self.open_classes > 0 && !self.flags.is_unicode();
            let is_control =
                |&byte: &u8| byte.is_ascii_alphabetic() || is_lenient && (byte.is_ascii_digit() || byte == b'_');
            if let Some(letter) = self.rest.get(0).and_then(|unit| u8::try_from(unit).ok()).filter(is_control) {
                self.rest = self.rest.skip(1);
                self.write_escaped(u32::from(letter) % 32);
                return Ok(());
            }
            if self.flags.is_unicode() {
                return Err("Invalid unicode escape");
            }
        }
        if matches!(character, 'p' | 'P') && self.flags.is_unicode() && self.eat(property_alias::UNKNOWN) {
            self.source.text += &format!("\\{character}{}", property_alias::KNOWN);
            return Ok(());
        }
        // The parser would take `\01` for a reference to the first group.
        if character == '0' && self.rest.get(0).and_then(|unit| digit_value(unit, 10)).is_some() {
            return self.decimal_escape(escape, 0);
        }
        let may_refer = self.open_classes == 0 && matches!(character, 'k' | '1'..='9');
        self.saw_reference |= may_refer;
        match self.first_pass {
            Some(whole) if may_refer && character != 'k' => return self.decimal_escape(escape, whole.capture_count),
            Some(whole) if may_refer && !whole.names.is_empty() => {
                let name = self.eat("<").then(|| self.name()).flatten().ok_or("Invalid named reference")?;
                self.source.text += &format!("\\k<{name}>");
            }
            _ => self.source.text.extend(['\\', character]),
        }
        Ok(())
    }

    /// Keeps a backreference, and spells out what Annex B reads when there is no such group.
    fn decimal_escape(&mut self, escape: Chars<'a>, capture_count: u32) -> Result<(), Reason> {
        self.rest = escape;
        let (group, _) = self.digits(10, usize::MAX);
        if group < capture_count {
            self.source.text += &format!("\\{group}");
            return Ok(());
        }
        if self.flags.is_unicode() {
            return Err("Invalid escape");
        }
        self.rest = escape;
        let value = match escape.get(0).and_then(|unit| digit_value(unit, 8)) {
            Some(..4) => self.digits(8, 3).0,
            Some(_) => self.digits(8, 2).0,
            None => self.digits(10, 1).0 + u32::from(b'0'),
        };
        self.write_escaped(value);
        Ok(())
    }
}

/// The familiar wording of a message from the parser.
pub(super) fn reason_for(message: &str) -> Reason {
    const REASONS: &[(&str, Reason)] = &[
        ("Unterminated character class", "Unterminated character class"),
        ("Unterminated nested class", "Unterminated character class"),
        ("Unterminated class", "Unterminated character class"),
        ("property", "Invalid property name"),
        ("Property name", "Invalid property name"),
        ("Unterminated", "Unterminated group"),
        ("Lone quantifier", "Nothing to repeat"),
        ("Invalid braced quantifier", "Nothing to repeat"),
        ("Numbers out of order", "numbers out of order in {} quantifier"),
        ("range out of order", "Range out of order in character class"),
        ("range with invalid atom", "Invalid character class"),
        ("class atom", "Invalid class escape"),
        ("class", "Invalid set operation in character class"),
        ("named reference", "Invalid named capture referenced"),
        ("Group specifier", "Invalid named reference"),
        ("Duplicated modifier", "Repeated flag in flag group"),
        ("modifiers", "Invalid group"),
        ("unicode escape", "Invalid Unicode escape"),
        ("escape", "Invalid escape"),
        ("too large", "Number too large"),
    ];
    REASONS.iter().find(|(clue, _)| message.contains(clue)).map_or("Unexpected character", |&(_, reason)| reason)
}
