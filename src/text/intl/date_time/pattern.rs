//! Patterns such as `MMM d, y`, and the skeletons that say only which fields one has (UTS 35, Date Format Patterns).

use std::ops::{Index, IndexMut};

/// From the greatest to the least.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Field {
    Era,
    Year,
    Month,
    Weekday,
    Day,
    DayPeriod,
    Hour,
    Minute,
    Second,
    Fraction,
    Zone,
}

/// A run of one letter in a pattern.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Symbol {
    pub field: Field,
    pub letter: char,
    pub width: u8,
}

impl Symbol {
    pub fn new(letter: char, width: u8) -> Option<Symbol> {
        let field = match letter {
            'G' => Field::Era,
            'y' | 'Y' | 'u' | 'U' | 'r' => Field::Year,
            'M' | 'L' => Field::Month,
            'E' | 'c' | 'e' => Field::Weekday,
            'd' => Field::Day,
            'a' | 'b' | 'B' => Field::DayPeriod,
            'h' | 'H' | 'k' | 'K' => Field::Hour,
            'm' => Field::Minute,
            's' => Field::Second,
            'S' => Field::Fraction,
            'z' | 'Z' | 'v' | 'O' => Field::Zone,
            _ => return None,
        };
        Some(Symbol { field, letter, width })
    }

    pub fn is_numeric(self) -> bool {
        match self.field {
            Field::Era | Field::Weekday | Field::DayPeriod | Field::Zone => false,
            Field::Year => self.letter != 'U',
            Field::Month => self.width < 3,
            _ => true,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Literal(String),
    Symbol(Symbol),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pattern(pub Vec<Item>);

impl Pattern {
    pub fn parse(text: &str) -> Pattern {
        let mut pattern = Pattern::default();
        let mut chars = text.chars().peekable();
        let mut is_quoted = false;
        while let Some(letter) = chars.next() {
            if letter == '\'' && chars.next_if_eq(&'\'').is_none() {
                is_quoted = !is_quoted;
            } else if let Some(mut symbol) = Symbol::new(letter, 1).filter(|_| !is_quoted) {
                while chars.next_if_eq(&letter).is_some() {
                    symbol.width += 1;
                }
                pattern.0.push(Item::Symbol(symbol));
            } else {
                pattern.push_literal(letter.encode_utf8(&mut [0; 4]));
            }
        }
        pattern
    }

    pub fn literal(text: &str) -> Pattern {
        Pattern(vec![Item::Literal(text.to_owned())])
    }

    /// Puts patterns in the places of `{0}`, `{1}` and so on, in a template that is itself a pattern.
    pub fn fill(template: &str, arguments: &[&Pattern]) -> Pattern {
        let mut filled = Pattern::default();
        for piece in pieces(template) {
            match piece {
                Piece::Text(text) => filled.append(&Pattern::parse(text)),
                Piece::Argument(index) => arguments.get(index).into_iter().for_each(|pattern| filled.append(pattern)),
            }
        }
        filled
    }

    pub fn push_literal(&mut self, text: &str) {
        match self.0.last_mut() {
            Some(Item::Literal(last)) => last.push_str(text),
            _ => self.0.push(Item::Literal(text.to_owned())),
        }
    }

    fn append(&mut self, other: &Pattern) {
        self.0.extend_from_slice(&other.0);
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.0.iter().filter_map(|item| if let Item::Symbol(symbol) = item { Some(*symbol) } else { None })
    }

    pub fn symbols_mut(&mut self) -> impl Iterator<Item = &mut Symbol> {
        self.0.iter_mut().filter_map(|item| if let Item::Symbol(symbol) = item { Some(symbol) } else { None })
    }

    pub fn has(&self, field: Field) -> bool {
        self.symbols().any(|symbol| symbol.field == field)
    }

    pub fn skeleton(&self) -> Skeleton {
        self.symbols().collect()
    }
}

pub enum Piece<'a> {
    Text(&'a str),
    Argument(usize),
}

/// Splits a template such as `{1}, {0}`.
pub fn pieces(template: &str) -> impl Iterator<Item = Piece<'_>> {
    let piece = |(position, text): (usize, _)| match position % 2 {
        0 => Piece::Text(text),
        _ => Piece::Argument(text.parse().unwrap_or(0)),
    };
    template.split(['{', '}']).enumerate().map(piece)
}

/// A symbol, or none, for each field.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Skeleton([Option<Symbol>; Field::Zone as usize + 1]);

impl Skeleton {
    pub fn parse(text: &str) -> Skeleton {
        Pattern::parse(text).skeleton()
    }

    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = Symbol> {
        self.0.iter().flatten().copied()
    }

    pub fn is_empty(&self) -> bool {
        self.symbols().next().is_none()
    }

    /// The symbols of two skeletons, field by field.
    pub fn beside(&self, other: &Skeleton) -> impl Iterator<Item = (Option<Symbol>, Option<Symbol>)> + use<> {
        self.0.into_iter().zip(other.0)
    }

    pub fn only(&self, is_kept: impl Fn(Field) -> bool) -> Skeleton {
        self.symbols().filter(|symbol| is_kept(symbol.field)).collect()
    }

    pub fn date(&self) -> Skeleton {
        self.only(|field| field <= Field::Day)
    }

    pub fn time(&self) -> Skeleton {
        self.only(|field| field > Field::Day)
    }

    /// Adds the fields of these letters, where the skeleton lacks them.
    pub fn with(&self, letters: &str) -> Skeleton {
        self.symbols().chain(letters.chars().filter_map(|letter| Symbol::new(letter, 1))).collect()
    }
}

/// Of two symbols for one field, as in `r(U)`, the first is kept.
impl FromIterator<Symbol> for Skeleton {
    fn from_iter<I: IntoIterator<Item = Symbol>>(symbols: I) -> Skeleton {
        let mut skeleton = Skeleton::default();
        for symbol in symbols {
            skeleton[symbol.field].get_or_insert(symbol);
        }
        skeleton
    }
}

impl Index<Field> for Skeleton {
    type Output = Option<Symbol>;

    fn index(&self, field: Field) -> &Option<Symbol> {
        &self.0[field as usize]
    }
}

impl IndexMut<Field> for Skeleton {
    fn index_mut(&mut self, field: Field) -> &mut Option<Symbol> {
        &mut self.0[field as usize]
    }
}
