//! The table that leads from instructions back to the source.
//!
//! It is read only to report an error, so it is built for size: each entry is a few variable-length numbers, relative
//! to the entry before. The entries are in groups that each start afresh, after a directory of all groups but the first.

use std::ops::Range;

use super::Body;
use super::encoding::{unzigzag, zigzag};

const GROUP: usize = 64;

/// Where an instruction came from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Origin {
    pub position: u32,
    /// The expression that an error message should quote.
    pub subject: Option<Range<u32>>,
}

#[derive(Debug, Default)]
pub(super) struct Positions(pub Box<[u8]>);

/// A table in the making.
#[derive(Default)]
pub(super) struct PositionWriter {
    directory: Vec<u8>,
    bytes: Vec<u8>,
    /// The number of entries in the current group, and the index and position of its last.
    count: usize,
    last: Option<(u32, u32)>,
}

impl PositionWriter {
    /// Notes the origin of an instruction. The indices must ascend.
    pub fn push(&mut self, index: u32, &Origin { position, ref subject }: &Origin) {
        let PositionWriter { directory, bytes, count, last } = self;
        if subject.is_none() && last.is_some_and(|last| last.1 == position) {
            return;
        }
        if *count == GROUP {
            directory.extend([index, bytes.len() as u32].map(u32::to_le_bytes).as_flattened());
            (*count, *last) = (0, None);
        }
        *count += 1;
        let (last_index, last_position) = last.replace((index, position)).unwrap_or_default();
        write(bytes, (index - last_index) << 1 | u32::from(subject.is_some()));
        write(bytes, zigzag(position.wrapping_sub(last_position) as i32));
        if let Some(subject) = subject {
            write(bytes, zigzag(subject.start.wrapping_sub(position) as i32));
            write(bytes, subject.end - subject.start);
        }
    }

    pub fn finish(mut self) -> Positions {
        let mut table = Vec::with_capacity(1 + self.directory.len() + self.bytes.len());
        write(&mut table, self.directory.len() as u32);
        table.append(&mut self.directory);
        table.append(&mut self.bytes);
        Positions(table.into())
    }
}

impl Positions {
    pub fn entries(&self) -> impl Iterator<Item = (u32, Origin)> {
        self.entries_near(0)
    }

    /// The entries from the start of the last group that starts no later than the instruction `wanted`.
    pub fn entries_near(&self, wanted: u32) -> impl Iterator<Item = (u32, Origin)> {
        let mut table = self.0.iter();
        let length = read(&mut table).unwrap_or_default();
        let (directory, entries) = table.as_slice().split_at_checked(length as usize).unwrap_or_default();
        let groups: &[[[u8; 4]; 2]] = directory.as_chunks().0.as_chunks().0;
        let earlier = &groups[..groups.partition_point(|&[first, _]| u32::from_le_bytes(first) <= wanted)];
        let start = earlier.last().map_or(0, |&[_, offset]| u32::from_le_bytes(offset));
        let mut bytes = entries.get(start as usize..).unwrap_or_default().iter();
        let (mut index, mut position) = (0, 0u32);
        (0..GROUP).cycle().map_while(move |place| {
            if place == 0 {
                (index, position) = (0, 0);
            }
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

impl Body {
    /// [`Body::position`] and [`Body::subject`] for each instruction in turn, and on without end.
    pub fn origins(&self) -> impl Iterator<Item = (Option<u32>, Option<Range<u32>>)> {
        let (mut entries, mut position) = (self.positions.entries().peekable(), None);
        (0..).map(move |index| {
            let origin = entries.next_if(|(at, _)| *at <= index).map(|(_, origin)| origin);
            position = origin.as_ref().map(|origin| origin.position).or(position);
            (position, origin.and_then(|origin| origin.subject))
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
