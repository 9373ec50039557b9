//! The table of interned strings. It holds them weakly.

use std::cell::RefCell;
use std::hash::{BuildHasher, Hasher};

use foldhash::fast::FixedState;
use hashbrown::HashTable;
use smallvec::SmallVec;

use super::{JsStr, bits, needs_width};
use crate::heap::barrier;
use crate::runtime::prelude::*;

pub struct Atoms {
    table: RefCell<HashTable<(u64, JsStr)>>,
    /// The entries made since the last collection: the only ones that a minor collection can find dead.
    young: RefCell<Vec<(u64, JsStr)>>,
    state: FixedState,
}

impl Atoms {
    pub fn new(seed: u64, statics: &[JsStr]) -> Atoms {
        let table = RefCell::new(HashTable::with_capacity(400));
        let atoms = Atoms { table, young: RefCell::default(), state: FixedState::with_seed(seed) };
        for (&atom, chars) in statics.iter().filter_map(|atom| Some((atom, atom.flat_chars()?))) {
            let hash = atoms.hash(chars);
            atoms.table.borrow_mut().insert_unique(hash, (hash, atom), |entry| entry.0);
        }
        atoms
    }

    /// Equal text has one hash, whatever its width.
    fn hash(&self, chars: Chars) -> u64 {
        let mut hasher = self.state.build_hasher();
        match chars {
            Chars::Latin1(bytes) => hasher.write(bytes),
            Chars::Utf16(units) if needs_width(units) => std::hash::Hash::hash_slice(units, &mut hasher),
            Chars::Utf16(units) => hasher.write(&units.iter().map(|&unit| unit as u8).collect::<SmallVec<[u8; 64]>>()),
        }
        hasher.finish()
    }

    /// The atom for `chars`, or else their hash.
    fn find(&self, chars: Chars) -> Result<JsStr, u64> {
        match (chars.len(), chars.get(0)) {
            (0, _) => Ok(JsStr::EMPTY),
            (1, Some(unit @ ..=0xff)) => Ok(JsStr::character(unit as u8)),
            _ => {
                let hash = self.hash(chars);
                let table = self.table.borrow();
                let found = table.find(hash, |&(other, atom)| other == hash && atom.flat_chars() == Some(chars));
                found.map(|entry| entry.1).ok_or(hash)
            }
        }
    }

    fn insert(&self, hash: u64, string: JsStr) -> JsStr {
        string.set_flags(string.flags() & bits::WIDE | bits::ATOM);
        self.table.borrow_mut().insert_unique(hash, (hash, string), |entry| entry.0);
        self.young.borrow_mut().push((hash, string));
        string
    }

    /// The memory that the table takes outside the heap.
    pub fn bytes(&self) -> usize {
        self.table.borrow().allocation_size()
    }

    pub fn clear_dead(&self, tracer: &Tracer) {
        let (mut table, mut young) = (self.table.borrow_mut(), self.young.borrow_mut());
        if tracer.is_full() {
            young.clear();
            table.retain(|entry| tracer.is_live(entry.1));
            let room = table.len() * 2;
            table.shrink_to(room, |entry| entry.0);
        }
        for dead in young.drain(..).filter(|entry| !tracer.is_live(entry.1)) {
            if let Ok(entry) = table.find_entry(dead.0, |entry| *entry == dead) {
                entry.remove();
            }
        }
    }
}

impl JsStr {
    /// The one string in the engine with these characters that compares by address.
    #[inline]
    pub fn intern(self, vm: &Vm) -> JsStr {
        self.known_atom().unwrap_or_else(|| self.intern_slowly(vm))
    }

    fn intern_slowly(self, vm: &Vm) -> JsStr {
        let chars = self.chars(vm);
        let atom = vm.tables.atoms.find(chars).unwrap_or_else(|hash| {
            let canonical =
                self.flags() & bits::SLICE == 0 && !matches!(chars, Chars::Utf16(units) if !needs_width(units));
            vm.tables.atoms.insert(hash, if canonical { self } else { JsStr::new(&vm.heap, chars) })
        });
        self.forward_to(atom)
    }

    /// The equal atom if there is one. A string that has none is no key of any object.
    #[inline]
    pub fn find_atom(self, vm: &Vm) -> Option<JsStr> {
        self.known_atom().or_else(|| self.find_atom_slowly(vm))
    }

    fn find_atom_slowly(self, vm: &Vm) -> Option<JsStr> {
        /// A longer string is interned even if it is no key, so that it is never hashed again.
        const LONGEST_HASHED_AGAIN: usize = 256;
        if self.len() > LONGEST_HASHED_AGAIN {
            return Some(self.intern_slowly(vm));
        }
        Some(self.forward_to(vm.tables.atoms.find(self.chars(vm)).ok()?))
    }

    fn forward_to(self, atom: JsStr) -> JsStr {
        if atom != self {
            self.set_flags(atom.flags() & bits::WIDE | bits::FORWARDED);
            self.data().set(atom.own_bytes());
            barrier::touch(self);
        }
        atom
    }
}

impl Vm {
    /// The atom for `chars`. Nothing is allocated if it exists.
    pub fn atom(&self, chars: Chars) -> JsStr {
        self.tables
            .atoms
            .find(chars)
            .unwrap_or_else(|hash| self.tables.atoms.insert(hash, JsStr::new(&self.heap, chars)))
    }
}
