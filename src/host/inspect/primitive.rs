//! Primitives as text, and the colours of everything.

use super::{Color, Inspector};
use crate::runtime::prelude::*;
use crate::runtime::value::Unpacked;
use crate::text::number::number_to_string;

/// How many code units of a string are shown.
const MAX_STRING: usize = 10_000;

/// The numbers are those of the terminal's escape codes.
#[derive(Clone, Copy)]
pub(super) enum Paint {
    Bold = 1,
    Red = 31,
    Green = 32,
    Yellow = 33,
    Magenta = 35,
    Cyan = 36,
    Grey = 90,
}

impl Inspector {
    pub(super) fn paint(&self, paint: Paint, text: &str) -> String {
        match (self.options.color, paint) {
            (Color::Off, _) => text.to_owned(),
            (Color::On, Paint::Bold) => format!("\x1b[1m{text}\x1b[22m"),
            (Color::On, _) => format!("\x1b[{}m{text}\x1b[39m", paint as u8),
        }
    }

    /// Text that stands for a value, and is not one.
    pub(super) fn special(&self, text: &str) -> String {
        self.paint(Paint::Cyan, text)
    }

    pub(super) fn primitive(&self, vm: &Vm, value: Value) -> String {
        match value.unpack() {
            Unpacked::String(string) => self.string(string.chars(vm)),
            _ => self.paint(paint_of(value), &plain(vm, value)),
        }
    }

    /// A long string is broken after each newline.
    fn string(&self, whole: Chars) -> String {
        let shown = whole.slice(0..whole.len().min(MAX_STRING));
        let mut text = if shown.len() > 16 && (shown.len() + self.indent + 4) as f64 > self.options.line_width {
            let units = shown.to_utf16();
            let lines = units.split_inclusive(|&unit| unit == u16::from(b'\n'));
            let lines: Vec<_> = lines.map(|line| self.paint(Paint::Green, &quote(Chars::Utf16(line)))).collect();
            lines.join(&self.indented(" +\n  "))
        } else {
            self.paint(Paint::Green, &quote(shown))
        };
        if shown.len() < whole.len() {
            text += &format!("... {}", count(whole.len() - shown.len(), "more character"));
        }
        text
    }
}

pub(super) fn paint_of(primitive: Value) -> Paint {
    match primitive.unpack() {
        Unpacked::Undefined => Paint::Grey,
        Unpacked::Null => Paint::Bold,
        Unpacked::String(_) | Unpacked::Symbol(_) => Paint::Green,
        _ => Paint::Yellow,
    }
}

/// A primitive on one line, without colour.
pub(super) fn plain(vm: &Vm, primitive: Value) -> String {
    match primitive.unpack() {
        Unpacked::String(string) => quote(string.chars(vm)),
        Unpacked::Number(value) => number(value),
        Unpacked::BigInt(_) => primitive.describe(vm) + "n",
        _ => primitive.describe(vm),
    }
}

/// Unlike `String(value)`, this keeps the sign of zero.
pub fn number(value: f64) -> String {
    if value == 0.0 && value.is_sign_negative() {
        return "-0".to_owned();
    }
    number_to_string(value, &mut ryu_js::Buffer::new()).to_owned()
}

/// `1 item`, `2 items`.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A string literal, in whichever quotes need no escape.
pub(super) fn quote(chars: Chars) -> String {
    let text = chars.to_string_lossy();
    let is_free = |&mark: &char| !(text.contains(mark) || mark == '`' && text.contains("${"));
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
