//! `Date.parse`: the standard's ISO format, and the looser forms that scripts written for V8 rely on.
//!
//! The text is read as ISO for as long as it fits. After a `T` it must fit to the end. Otherwise the rest is read
//! loosely: each number goes to the time, the offset or the date by what surrounds it, and the order of the date's
//! numbers is guessed last.

use smallvec::SmallVec;

use super::calendar::{make_date, make_day, make_time, time_clip};
use super::tokens::{Token, Tokens, Word};
use super::zone::LocalZone;
use crate::text::Chars;

/// The time value that `text` denotes, or NaN.
pub fn parse(text: Chars, zone: &mut LocalZone) -> f64 {
    let mut parts = Parts::default();
    parts.read(&mut Tokens::new(text)).and_then(|()| parts.time_value(zone)).map_or(f64::NAN, time_clip)
}

#[derive(Clone, Copy)]
struct Offset {
    sign: i64,
    hours: i64,
    /// Missing while they are still to come, after `+hh:`.
    minutes: Option<i64>,
}

impl Offset {
    fn of_hours(hours: i64) -> Self {
        Self { sign: 1, hours, minutes: Some(0) }
    }
}

#[derive(Default)]
struct Parts {
    /// Up to three numbers, in the order of the text.
    date: SmallVec<[i64; 3]>,
    named_month: Option<i64>,
    /// Hours, minutes, seconds and milliseconds, as far as they have been read.
    time: SmallVec<[i64; 4]>,
    half_of_day: Option<i64>,
    offset: Option<Offset>,
    is_iso: bool,
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

impl Parts {
    fn read(&mut self, tokens: &mut Tokens) -> Option<()> {
        if self.iso_date(tokens).is_none() || !matches!(tokens.peeked, Token::End | Token::Word(Word::T)) {
            return self.loose(tokens);
        }
        self.is_iso = true;
        if tokens.eat(Token::Word(Word::T)) {
            return self.iso_time(tokens);
        }
        self.offset = Some(Offset::of_hours(0));
        Some(())
    }

    fn iso_date(&mut self, tokens: &mut Tokens) -> Option<()> {
        self.date.push(match tokens.sign() {
            Some(sign) => tokens.field(6, 0..=999_999).filter(|&year| year != 0 || sign > 0)? * sign,
            None => tokens.field(4, 0..=9999)?,
        });
        for last in [12, 31] {
            if tokens.symbol(b'-') {
                self.date.push(tokens.field(2, 1..=last)?);
            }
        }
        Some(())
    }

    fn iso_time(&mut self, tokens: &mut Tokens) -> Option<()> {
        self.time.push(tokens.field(2, 0..=24)?);
        require(tokens.symbol(b':'))?;
        self.time.push(tokens.field(2, 0..=59)?);
        if tokens.symbol(b':') {
            self.time.push(tokens.field(2, 0..=59)?);
            if tokens.symbol(b'.') {
                self.time.push(tokens.number()?.thousandths);
            }
        }
        if tokens.eat(Token::Word(Word::Z)) {
            self.offset = Some(Offset::of_hours(0));
        } else if let Some(sign) = tokens.sign() {
            let (hours, minutes) = match tokens.field(4, 0..=2359) {
                Some(both) => (both / 100, both % 100),
                None => (tokens.field(2, 0..=23).filter(|_| tokens.symbol(b':'))?, tokens.field(2, 0..=59)?),
            };
            require(minutes < 60)?;
            self.offset = Some(Offset { sign, hours, minutes: Some(minutes) });
        }
        require(tokens.peeked == Token::End)
    }

    fn loose(&mut self, tokens: &mut Tokens) -> Option<()> {
        // Before the first number, unknown words and stray signs are passed over.
        let mut saw_number = !self.date.is_empty();
        loop {
            let is_utc = matches!(self.offset, Some(Offset { hours: 0, minutes: Some(0), .. }));
            if (is_utc || !self.time.is_empty())
                && let Some(sign) = tokens.sign()
            {
                self.loose_offset(sign, tokens)?;
                continue;
            }
            match tokens.advance() {
                Token::End => return Some(()),
                Token::Number(number) => {
                    saw_number = true;
                    self.loose_number(number.value, tokens)?;
                }
                Token::Word(Word::HalfOfDay(hours)) if !self.time.is_empty() => self.half_of_day = Some(hours),
                Token::Word(Word::Month(month)) => {
                    self.named_month = Some(month);
                    tokens.symbol(b'-');
                }
                Token::Word(Word::Z) if saw_number => self.offset = Some(Offset::of_hours(0)),
                Token::Word(Word::Zone(hours)) if saw_number => self.offset = Some(Offset::of_hours(hours)),
                Token::Word(_) => require(!saw_number && !matches!(tokens.peeked, Token::Number(_)))?,
                Token::Symbol(b'+' | b'-' | b')') => require(!saw_number)?,
                Token::Symbol(_) | Token::Space | Token::Comment => {}
            }
        }
    }

    fn loose_offset(&mut self, sign: i64, tokens: &mut Tokens) -> Option<()> {
        let (value, length) = tokens.number().map_or((0, 0), |number| (number.value, number.length));
        let (hours, minutes) = match length {
            _ if tokens.peeked == Token::Symbol(b':') => (value, None),
            1 | 2 => (value, Some(0)),
            3 | 4 => (value / 100, Some(value % 100)),
            _ => return None,
        };
        self.offset = Some(Offset { sign, hours, minutes });
        Some(())
    }

    fn loose_number(&mut self, value: i64, tokens: &mut Tokens) -> Option<()> {
        let continues_time = matches!((self.time.len(), value), (1 | 2, ..60) | (3, ..1000));
        if tokens.symbol(b':') {
            require(self.time.len() < 4)?;
            self.time.push(value);
            if tokens.symbol(b':') {
                require(self.time.len() == 1)?;
                self.time.push(0);
            } else {
                tokens.symbol(b'.');
            }
        } else if tokens.symbol(b'.') && continues_time {
            self.time.extend([value, tokens.number()?.thousandths]);
            self.time.resize(4, 0);
        } else if let Some(Offset { minutes: minutes @ None, .. }) = &mut self.offset
            && value < 60
        {
            *minutes = Some(value);
        } else if continues_time {
            self.time.push(value);
            self.time.resize(4, 0);
            require(matches!(
                tokens.peeked,
                Token::End | Token::Space | Token::Word(Word::Z) | Token::Symbol(b'+' | b'-')
            ))?;
        } else {
            require(self.date.len() < 3)?;
            self.date.push(value);
            tokens.symbol(b'-');
        }
        Some(())
    }

    fn time_value(&self, zone: &mut LocalZone) -> Option<f64> {
        let local = make_date(self.day()?, self.time_of_day()?);
        let Some(Offset { sign, hours, minutes }) = self.offset else { return Some(zone.utc(local)) };
        Some(local - (sign * (hours * 60 + minutes.unwrap_or(0)) * 60_000) as f64)
    }

    fn day(&self) -> Option<f64> {
        let is_day = |number| (1..=31).contains(&number);
        let first = *self.date.first()?;
        let [second, third] = [1, 2].map(|index| self.date.get(index).copied().unwrap_or(1));
        let (year, month, day) = match (self.named_month, self.is_iso || !is_day(first)) {
            (None, true) => (first, second, third),
            (None, false) => (third, first, second),
            (Some(month), true) => (first, month, second),
            (Some(month), false) => (second, month, first),
        };
        let century = match year {
            0..50 if !self.is_iso => 2000,
            50..100 if !self.is_iso => 1900,
            _ => 0,
        };
        require((1..=12).contains(&month) && is_day(day))?;
        Some(make_day((century + year) as f64, (month - 1) as f64, day as f64))
    }

    fn time_of_day(&self) -> Option<f64> {
        let mut time = [0, 1, 2, 3].map(|index| self.time.get(index).copied().unwrap_or(0));
        if let Some(hours) = self.half_of_day {
            require(time[0] <= 12)?;
            time[0] = time[0] % 12 + hours;
        }
        require(matches!(time, [0..24, 0..60, 0..60, 0..1000] | [24, 0, 0, 0]))?;
        let [hour, minute, second, millisecond] = time.map(|field| field as f64);
        Some(make_time(hour, minute, second, millisecond))
    }
}
