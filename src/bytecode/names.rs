//! The names of one source's variables, interned in a single buffer.
//!
//! A name that starts with `%` or `#` belongs to a hidden variable, which no identifier can reach.

use std::hash::{BuildHasher, Hasher};

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHasher};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NameId(pub(super) u32);

#[derive(Debug, Default)]
pub struct Names {
    buffer: String,
    /// Where each name ends in the buffer.
    ends: Vec<u32>,
    ids: HashTable<(Digest, NameId)>,
}

/// A name of up to `LONGEST_PACKED` bytes, whole and with its length; or else a name's hash, with the top bit set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Digest(u64);

const LONGEST_PACKED: usize = 7;

impl Digest {
    #[inline(always)]
    fn of(name: &str) -> Digest {
        if name.len() <= LONGEST_PACKED {
            return Digest(name.bytes().fold(name.len() as u64, |packed, byte| packed << 8 | u64::from(byte)));
        }
        let mut hasher = FxHasher::default();
        hasher.write(name.as_bytes());
        Digest(hasher.finish() | 1 << 63)
    }

    #[inline(always)]
    fn hash(self) -> u64 {
        FxBuildHasher.hash_one(self.0)
    }
}

impl Names {
    pub fn with_capacity(count: usize) -> Names {
        Names { buffer: String::new(), ends: Vec::with_capacity(count), ids: HashTable::with_capacity(count) }
    }

    #[inline]
    pub fn intern(&mut self, name: &str) -> NameId {
        self.get(name).unwrap_or_else(|| self.add(name))
    }

    #[inline(never)]
    fn add(&mut self, name: &str) -> NameId {
        let id = NameId(self.ends.len() as u32);
        self.buffer.push_str(name);
        self.ends.push(self.buffer.len() as u32);
        let digest = Digest::of(name);
        self.ids.insert_unique(digest.hash(), (digest, id), |(digest, _)| digest.hash());
        id
    }

    /// The length of all the names together.
    pub fn total_len(&self) -> usize {
        self.buffer.len()
    }

    pub fn get(&self, name: &str) -> Option<NameId> {
        let digest = Digest::of(name);
        if name.len() > LONGEST_PACKED {
            return self.get_long(name, digest);
        }
        self.ids.find(digest.hash(), |&(known, _)| known == digest).map(|&(_, id)| id)
    }

    #[inline(never)]
    fn get_long(&self, name: &str, digest: Digest) -> Option<NameId> {
        self.ids.find(digest.hash(), |&(known, id)| known == digest && self.text(id) == name).map(|&(_, id)| id)
    }

    #[inline]
    pub fn text(&self, NameId(index): NameId) -> &str {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous as usize]);
        &self.buffer[start as usize..self.ends[index as usize] as usize]
    }
}
