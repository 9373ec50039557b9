//! The names of one source's variables, interned in a single buffer.
//!
//! A name that starts with `%` or `#` belongs to a hidden variable, which no identifier can reach.

use std::hash::Hasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NameId(pub(super) u32);

#[derive(Debug, Default)]
pub struct Names {
    buffer: String,
    /// Where each name ends in the buffer.
    ends: Vec<u32>,
    ids: HashTable<NameId>,
}

impl Names {
    #[inline]
    pub fn intern(&mut self, name: &str) -> NameId {
        self.get(name).unwrap_or_else(|| self.add(name))
    }

    #[inline(never)]
    fn add(&mut self, name: &str) -> NameId {
        let id = NameId(self.ends.len() as u32);
        self.buffer.push_str(name);
        self.ends.push(self.buffer.len() as u32);
        let rehash = |&id: &NameId| hash(&self.buffer.as_bytes()[place_of(&self.ends, id)]);
        self.ids.insert_unique(hash(name.as_bytes()), id, rehash);
        id
    }

    /// The length of all the names together.
    pub fn total_len(&self) -> usize {
        self.buffer.len()
    }

    pub fn get(&self, name: &str) -> Option<NameId> {
        // Names are short, so a loop beats a call of `memcmp`.
        let is_same = |&id: &NameId| {
            let known = &self.buffer.as_bytes()[place_of(&self.ends, id)];
            known.len() == name.len() && known.iter().zip(name.bytes()).all(|(&a, b)| a == b)
        };
        self.ids.find(hash(name.as_bytes()), is_same).copied()
    }

    pub fn text(&self, id: NameId) -> &str {
        &self.buffer[place_of(&self.ends, id)]
    }
}

#[inline(always)]
fn hash(name: &[u8]) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write(name);
    hasher.finish()
}

#[inline(always)]
fn place_of(ends: &[u32], NameId(index): NameId) -> Range<usize> {
    let start = index.checked_sub(1).map_or(0, |previous| ends[previous as usize]);
    start as usize..ends[index as usize] as usize
}
