//! A body's constants. Equal primitives share an entry; a literal never does, since a site may depend on its identity.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::bytecode::{ConstId, Constant, Text};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Identity<'a> {
    Undefined,
    Null,
    Hole,
    Bool(bool),
    Number(u64),
    Latin1(&'a [u8]),
    Utf16(&'a [u16]),
}

impl Identity<'_> {
    #[inline]
    fn of(constant: &Constant) -> Option<Identity<'_>> {
        Some(match constant {
            Constant::Undefined => Identity::Undefined,
            Constant::Null => Identity::Null,
            Constant::Hole => Identity::Hole,
            Constant::Bool(value) => Identity::Bool(*value),
            Constant::Number(number) => Identity::Number(number.to_bits()),
            Constant::String(Text::Latin1(bytes)) => Identity::Latin1(bytes),
            Constant::String(Text::Utf16(units)) => Identity::Utf16(units),
            _ => return None,
        })
    }
}

#[derive(Default)]
pub(super) struct Pool {
    constants: Vec<Constant>,
    /// The constants that have an identity, each with the hash of that.
    shared: HashTable<(u64, ConstId)>,
}

impl Pool {
    /// The pool that made `constants`. No two of them share an identity, so each keeps its number.
    pub fn of(constants: &[Constant]) -> Pool {
        let mut pool = Pool::default();
        for constant in constants {
            pool.add(constant.clone());
        }
        pool
    }

    pub fn constants(&self) -> &[Constant] {
        &self.constants
    }

    pub fn add(&mut self, constant: Constant) -> ConstId {
        let Some(identity) = Identity::of(&constant) else { return self.push(constant) };
        self.find(identity).unwrap_or_else(|hash| self.share(hash, constant))
    }

    /// Adds a string, which is copied only if it is new.
    pub fn add_string(&mut self, text: &str) -> ConstId {
        if !text.is_ascii() {
            return self.add(Constant::String(text.into()));
        }
        let found = self.find(Identity::Latin1(text.as_bytes()));
        found.unwrap_or_else(|hash| self.share(hash, Constant::String(Text::Latin1(text.as_bytes().into()))))
    }

    /// The constant with this identity, or else the identity's hash.
    #[inline]
    fn find(&self, identity: Identity) -> Result<ConstId, u64> {
        let hash = FxBuildHasher.hash_one(identity);
        let is_same = |&(_, id): &(u64, ConstId)| Identity::of(&self.constants[id.0 as usize]) == Some(identity);
        self.shared.find(hash, is_same).map(|&(_, id)| id).ok_or(hash)
    }

    fn share(&mut self, hash: u64, constant: Constant) -> ConstId {
        /// Few functions have more, so that few pools grow twice.
        const FIRST_ROOM: usize = 14;
        if self.shared.is_empty() {
            self.shared = HashTable::with_capacity(FIRST_ROOM);
            self.constants.reserve(FIRST_ROOM);
        }
        let id = self.push(constant);
        self.shared.insert_unique(hash, (hash, id), |&(hash, _)| hash);
        id
    }

    fn push(&mut self, constant: Constant) -> ConstId {
        self.constants.push(constant);
        ConstId(self.constants.len() as u32 - 1)
    }

    pub fn into_constants(self) -> Box<[Constant]> {
        self.constants.into()
    }
}
