//! The names of one source's variables, interned in a single buffer.
//!
//! A name that starts with `%` or `#` belongs to a hidden variable, which no identifier can reach.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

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
    pub fn intern(&mut self, name: &str) -> NameId {
        if let Some(id) = self.get(name) {
            return id;
        }
        let id = NameId(self.ends.len() as u32);
        self.buffer.push_str(name);
        self.ends.push(self.buffer.len() as u32);
        let rehash = |&id: &NameId| FxBuildHasher.hash_one(text_of(&self.buffer, &self.ends, id));
        self.ids.insert_unique(FxBuildHasher.hash_one(name), id, rehash);
        id
    }

    pub fn get(&self, name: &str) -> Option<NameId> {
        self.ids.find(FxBuildHasher.hash_one(name), |&id| self.text(id) == name).copied()
    }

    pub fn text(&self, id: NameId) -> &str {
        text_of(&self.buffer, &self.ends, id)
    }
}

fn text_of<'a>(buffer: &'a str, ends: &[u32], NameId(index): NameId) -> &'a str {
    let start = index.checked_sub(1).map_or(0, |previous| ends[previous as usize]);
    &buffer[start as usize..ends[index as usize] as usize]
}
