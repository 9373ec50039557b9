//! Writes the numbers in a date: in digits, or in the numerals that some calendars use by tradition.

use super::pattern::{Field, Pattern, Symbol};
use crate::text::intl::locale::NumberingSystem;

#[derive(Clone, Copy)]
pub enum Numerals {
    Digits([char; 10]),
    Hebrew,
    /// The names of the days of a Chinese month.
    ChineseDays,
    /// Japanese years, of which the first of an era has a name.
    JapaneseYears,
}

/// The numerals of a date's fields, where they are not those of the numbering system.
#[derive(Clone, Copy, Default)]
pub struct Tradition {
    numerals: Option<Numerals>,
    /// `None` stands for all the fields of the date.
    field: Option<Field>,
}

impl Tradition {
    pub const JAPANESE_YEARS: Tradition =
        Tradition { numerals: Some(Numerals::JapaneseYears), field: Some(Field::Year) };

    /// Reads the `numbers` of one of CLDR's patterns, such as `hebr` or `d=hanidays`.
    pub fn parse(text: &str) -> Tradition {
        let (letter, name) = text.split_once('=').unwrap_or(("", text));
        let numerals = match name {
            "hebr" => Some(Numerals::Hebrew),
            "hanidays" => Some(Numerals::ChineseDays),
            "jpanyear" => Some(Numerals::JapaneseYears),
            _ => NumberingSystem::named(name).map(|system| Numerals::Digits(system.digits())),
        };
        Tradition { numerals, field: Pattern::parse(letter).symbols().next().map(|symbol| symbol.field) }
    }

    pub fn numerals_for(self, symbol: Symbol) -> Option<Numerals> {
        self.numerals.filter(|_| self.field.map_or(symbol.field <= Field::Day, |field| field == symbol.field))
    }
}

impl Numerals {
    /// Writes a number, with at least `width` digits if it is in digits.
    pub fn write(&self, out: &mut String, number: i32, width: u8) {
        match (self, number) {
            (Numerals::Digits(digits), _) => write_digits(out, digits, number, width),
            (Numerals::Hebrew, 1..=9999) => write_hebrew(out, number as usize),
            (Numerals::ChineseDays, 1..=30) => write_chinese_day(out, number as usize),
            (Numerals::JapaneseYears, 1) => out.push('元'),
            _ => out.push_str(itoa::Buffer::new().format(number)),
        }
    }
}

fn write_digits(out: &mut String, digits: &[char; 10], number: i32, width: u8) {
    if number < 0 {
        out.push('-');
    }
    let mut buffer = itoa::Buffer::new();
    let text = buffer.format(number.unsigned_abs());
    out.extend(std::iter::repeat_n(digits[0], usize::from(width).saturating_sub(text.len())));
    out.extend(text.bytes().map(|digit| digits[usize::from(digit - b'0')]));
}

/// Each letter has a value, and a number is their sum. A year of the present millennium leaves out its thousands.
fn write_hebrew(out: &mut String, number: usize) {
    const UNITS: [&str; 10] = ["", "א", "ב", "ג", "ד", "ה", "ו", "ז", "ח", "ט"];
    const TENS: [&str; 10] = ["", "י", "כ", "ל", "מ", "נ", "ס", "ע", "פ", "צ"];
    const HUNDREDS: [&str; 10] = ["", "ק", "ר", "ש", "ת", "תק", "תר", "תש", "תת", "תתק"];
    const GERESH: char = '\u{5f3}';
    const GERSHAYIM: char = '\u{5f4}';

    if number >= 1000 && !(5001..6000).contains(&number) {
        out.push_str(UNITS[number / 1000]);
        out.push(GERESH);
    }
    // Fifteen and sixteen are written as nine and six, and nine and seven.
    let rest = match number % 100 {
        rest @ (15 | 16) => [UNITS[9], UNITS[rest - 9]],
        rest => [TENS[rest / 10], UNITS[rest % 10]],
    };
    let mut letters: Vec<char> = [HUNDREDS[number / 100 % 10], rest[0], rest[1]].concat().chars().collect();
    match letters.len() {
        0 => {}
        1 => letters.push(GERESH),
        count => letters.insert(count - 1, GERSHAYIM),
    }
    out.extend(letters);
}

fn write_chinese_day(out: &mut String, day: usize) {
    const NUMBERS: [char; 10] = ['十', '一', '二', '三', '四', '五', '六', '七', '八', '九'];
    out.push(match day {
        ..=10 => '初',
        11..=19 => '十',
        21..=29 => '廿',
        _ => NUMBERS[day / 10],
    });
    out.push(NUMBERS[day % 10]);
}
