//! The table that leads from instructions back to the source.
//!
//! It is read only to report an error, so it is built for size: each entry is a few variable-length numbers, relative
//! to the entry before.

use std::ops::Range;

use super::encoding::{unzigzag, zigzag};

/// Where an instruction came from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Origin {
    pub position: u32,
    /// The expression that an error message should quote.
    pub subject: Option<Range<u32>>,
}

#[derive(Debug, Default)]
pub(super) struct Positions(pub Box<[u8]>);

impl Positions {
    /// A table of these instruction indices, which must ascend, and their origins.
    pub fn new<'a>(entries: impl Iterator<Item = (u32, &'a Origin)>) -> Positions {
        let mut bytes = Vec::new();
        let (mut last_index, mut last_position) = (0, None);
        for (index, &Origin { position, ref subject }) in entries {
            if subject.is_none() && last_position == Some(position) {
                continue;
            }
            write(&mut bytes, (index - last_index) << 1 | u32::from(subject.is_some()));
            write(&mut bytes, zigzag(position.wrapping_sub(last_position.unwrap_or(0)) as i32));
            if let Some(subject) = subject {
                write(&mut bytes, zigzag(subject.start.wrapping_sub(position) as i32));
                write(&mut bytes, subject.end - subject.start);
            }
            (last_index, last_position) = (index, Some(position));
        }
        Positions(bytes.into())
    }

    pub fn entries(&self) -> impl Iterator<Item = (u32, Origin)> {
        let mut bytes = self.0.iter();
        let (mut index, mut position) = (0, 0u32);
        std::iter::from_fn(move || {
            let head = read(&mut bytes)?;
            index += head >> 1;
            position = position.wrapping_add_signed(unzigzag(read(&mut bytes)?));
            let mut subject = None;
            if head & 1 != 0 {
                let start = position.wrapping_add_signed(unzigzag(read(&mut bytes)?));
                subject = Some(start..start + read(&mut bytes)?);
            }
            Some((index, Origin { position, subject }))
        })
    }
}

/// Seven bits to a byte, low bits first; the top bit says that more follow.
fn write(bytes: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn read(bytes: &mut std::slice::Iter<u8>) -> Option<u32> {
    let mut number = 0;
    for (shift, byte) in (0..u32::BITS).step_by(7).zip(bytes) {
        number |= u32::from(byte & 0x7F) << shift;
        if byte & 0x80 == 0 {
            return Some(number);
        }
    }
    None
}
