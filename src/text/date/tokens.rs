//! Splits the text of a date into numbers, words and symbols. Every text has a reading.

use std::ops::RangeInclusive;

use super::format::MONTHS;
use crate::text::{Chars, digit_value, is_space, is_whitespace};

/// The zones that a date may name, and their offsets in hours.
const ZONES: [(&str, i64); 11] = [
    ("ut", 0),
    ("utc", 0),
    ("gmt", 0),
    ("edt", -4),
    ("est", -5),
    ("cdt", -5),
    ("cst", -6),
    ("mdt", -6),
    ("mst", -7),
    ("pdt", -7),
    ("pst", -8),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token {
    Number(Number),
    Word(Word),
    Symbol(u8),
    Space,
    /// Anything in parentheses, which may nest.
    Comment,
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Number {
    /// The value of the first nine significant digits.
    pub value: i64,
    pub length: usize,
    /// The milliseconds that the digits make after a decimal point.
    pub thousandths: i64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Word {
    /// January is 1.
    Month(i64),
    /// `AM` or `PM`, as the hours that it adds.
    HalfOfDay(i64),
    /// An offset in hours.
    Zone(i64),
    T,
    Z,
    Other,
}

pub(super) struct Tokens<'a> {
    rest: Chars<'a>,
    pub peeked: Token,
}

impl<'a> Tokens<'a> {
    pub fn new(text: Chars<'a>) -> Self {
        let mut tokens = Self { rest: text, peeked: Token::End };
        tokens.advance();
        tokens
    }

    pub fn advance(&mut self) -> Token {
        let next = self.scan();
        std::mem::replace(&mut self.peeked, next)
    }

    pub fn eat(&mut self, token: Token) -> bool {
        let found = self.peeked == token;
        if found {
            self.advance();
        }
        found
    }

    pub fn symbol(&mut self, symbol: u8) -> bool {
        self.eat(Token::Symbol(symbol))
    }

    /// Takes `+` as 1 or `-` as -1.
    pub fn sign(&mut self) -> Option<i64> {
        if self.symbol(b'+') { Some(1) } else { self.symbol(b'-').then_some(-1) }
    }

    pub fn number(&mut self) -> Option<Number> {
        let Token::Number(number) = self.peeked else { return None };
        self.advance();
        Some(number)
    }

    /// Takes a number if it has just this many digits and lies in `range`.
    pub fn field(&mut self, length: usize, range: RangeInclusive<i64>) -> Option<i64> {
        match self.peeked {
            Token::Number(number) if number.length == length && range.contains(&number.value) => {
                Some(self.number()?.value)
            }
            _ => None,
        }
    }

    fn take_while(&mut self, mut belongs: impl FnMut(u16) -> bool) -> Chars<'a> {
        let taken = self.rest.slice(0..self.rest.iter().take_while(|&unit| belongs(unit)).count());
        self.rest = self.rest.skip(taken.len());
        taken
    }

    fn scan(&mut self) -> Token {
        let is_digit = |unit| digit_value(unit, 10).is_some();
        let is_letter = |unit| unit >= u16::from(b'A') && !is_whitespace(unit);
        match self.rest.get(0) {
            None | Some(0) => Token::End,
            Some(unit) if is_digit(unit) => Token::Number(number(self.take_while(is_digit))),
            Some(unit) if is_letter(unit) => Token::Word(word(self.take_while(is_letter))),
            Some(unit) if unit == u16::from(b'(') => {
                let mut depth = 0;
                self.take_while(|unit| {
                    depth += i64::from(unit == u16::from(b'(')) - i64::from(unit == u16::from(b')'));
                    depth > 0
                });
                self.rest = self.rest.skip(1);
                Token::Comment
            }
            Some(unit) => {
                self.rest = self.rest.skip(1);
                if is_space(unit) { Token::Space } else { Token::Symbol(unit as u8) }
            }
        }
    }
}

fn number(text: Chars) -> Number {
    let digits = || text.iter().map(|unit| i64::from(unit) - i64::from(b'0'));
    let append = |value, digit| value * 10 + digit;
    Number {
        value: digits().skip_while(|&digit| digit == 0).take(9).fold(0, append),
        length: text.len(),
        thousandths: digits().chain([0, 0]).take(3).fold(0, append),
    }
}

/// A month is known by its first three letters, and any other word by all of them.
fn word(text: Chars) -> Word {
    let lower = |unit: u16| u8::try_from(unit).ok().map(|byte| byte.to_ascii_lowercase());
    let spells = |text: Chars, name: &str| text.iter().map(lower).eq(name.encode_utf16().map(lower));
    let stem = text.slice(0..text.len().min(3));
    let month = (1..).zip(MONTHS).find(|(_, name)| spells(stem, name)).map(|(month, _)| Word::Month(month));
    let zones = ZONES.iter().map(|&(name, hours)| (name, Word::Zone(hours)));
    let others = [("t", Word::T), ("z", Word::Z), ("am", Word::HalfOfDay(0)), ("pm", Word::HalfOfDay(12))];
    let exact = || others.into_iter().chain(zones).find(|(name, _)| spells(text, name)).map(|(_, word)| word);
    month.or_else(exact).unwrap_or(Word::Other)
}
