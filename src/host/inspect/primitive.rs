//! Primitives as text, and the colours of everything.

use super::{Color, Inspector, Layout};
use crate::runtime::prelude::*;
use crate::runtime::value::Unpacked;
use crate::text::number::{NumberBuffer, number_to_string};

/// The numbers are those of the terminal's escape codes.
#[derive(Clone, Copy)]
pub(super) enum Paint {
    Bold = 1,
    Faint = 2,
    Underline = 4,
    Red = 31,
    Green = 32,
    Yellow = 33,
    Magenta = 35,
    Cyan = 36,
    Grey = 90,
}

impl Paint {
    pub fn apply(self, text: &str) -> String {
        let reset = match self {
            Paint::Bold | Paint::Faint => 22,
            Paint::Underline => 24,
            _ => 39,
        };
        format!("\x1b[{}m{text}\x1b[{reset}m", self as u8)
    }
}

impl Inspector {
    pub(super) fn paint(&self, paint: Paint, text: &str) -> String {
        match self.options.color {
            Color::Off => text.to_owned(),
            Color::On => paint.apply(text),
        }
    }

    /// Text that stands for a value, and is not one.
    pub(super) fn special(&self, text: &str) -> String {
        self.paint(Paint::Cyan, text)
    }

    pub(super) fn primitive(&self, vm: &Vm, value: Value) -> String {
        self.primitive_in(vm, value, self.options.color)
    }

    /// A primitive without colour, for use inside text that is painted as a whole.
    pub(super) fn unpainted(&self, vm: &Vm, value: Value) -> String {
        self.primitive_in(vm, value, Color::Off)
    }

    fn primitive_in(&self, vm: &Vm, value: Value, color: Color) -> String {
        let text = match value.unpack() {
            Unpacked::String(string) => return self.string(string.chars(vm), color),
            Unpacked::Number(value) => self.digits(number(value)),
            Unpacked::BigInt(_) => self.digits(value.describe(vm)) + "n",
            _ => value.describe(vm),
        };
        if color == Color::On { paint_of(value).apply(&text) } else { text }
    }

    fn digits(&self, number: String) -> String {
        if self.options.separates_digits { with_separators(number) } else { number }
    }

    /// A long string is broken after each newline, except in the packed layout.
    fn string(&self, whole: Chars, color: Color) -> String {
        let literal = |chars: Chars| if color == Color::On { Paint::Green.apply(&quote(chars)) } else { quote(chars) };
        let shown = whole.slice(0..whole.len().min(self.options.max_string_length));
        let is_long = shown.len() > 16 && (shown.len() + self.indent + 4) as f64 > self.options.line_width;
        let mut text = if is_long && self.options.layout != Layout::Packed {
            let units = shown.to_utf16();
            let lines = units.split_inclusive(|&unit| unit == u16::from(b'\n'));
            let lines: Vec<_> = lines.map(|line| literal(Chars::Utf16(line))).collect();
            lines.join(&self.indented(" +\n  "))
        } else {
            literal(shown)
        };
        if shown.len() < whole.len() {
            text += &format!("... {}", count(whole.len() - shown.len(), "more character"));
        }
        text
    }
}

/// Groups a number's digits in threes, outwards from its point. One that has an exponent or no digits stays as it is.
fn with_separators(number: String) -> String {
    if number.contains(char::is_alphabetic) {
        return number;
    }
    let point = number.find('.').unwrap_or(number.len());
    let mut grouped = String::new();
    for (index, character) in number.char_indices() {
        let distance = if index <= point { point - index } else { index - point - 1 };
        let follows_digit = grouped.ends_with(|last: char| last.is_ascii_digit());
        if follows_digit && character != '.' && distance.is_multiple_of(3) {
            grouped.push('_');
        }
        grouped.push(character);
    }
    grouped
}

pub(super) fn paint_of(primitive: Value) -> Paint {
    match primitive.unpack() {
        Unpacked::Undefined => Paint::Grey,
        Unpacked::Null => Paint::Bold,
        Unpacked::String(_) | Unpacked::Symbol(_) => Paint::Green,
        _ => Paint::Yellow,
    }
}

/// Unlike `String(value)`, this keeps the sign of zero.
pub fn number(value: f64) -> String {
    if value == 0.0 && value.is_sign_negative() {
        return "-0".to_owned();
    }
    number_to_string(value, &mut NumberBuffer::default()).to_owned()
}

/// `1 item`, `2 items`.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A string literal, in whichever quotes need no escape.
pub(super) fn quote(chars: Chars) -> String {
    let text = chars.to_string_lossy();
    let is_free = |&mark: &char| !(text.contains(mark) || (mark == '`' && text.contains("${")));
    let mark = ['\'', '"', '`'].into_iter().find(is_free).unwrap_or('\'');
    let mut literal = String::from(mark);
    for point in chars.code_points() {
        match char::from_u32(point) {
            None => literal += &format!("\\u{point:04x}"),
            Some('\n') => literal += "\\n",
            Some('\r') => literal += "\\r",
            Some('\t') => literal += "\\t",
            Some('\x08') => literal += "\\b",
            Some('\x0C') => literal += "\\f",
            Some(character) if character.is_control() => literal += &format!("\\x{point:02X}"),
            Some(character) if character == mark || character == '\\' => literal.extend(['\\', character]),
            Some(character) => literal.push(character),
        }
    }
    literal.push(mark);
    literal
}
