//! The tables that all the realms of one engine share.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::convert::IntegerStrings;
use super::key::LiteralKeys;
use super::prelude::*;
use super::shape::Transitions;
use super::string::Atoms;

pub struct Tables {
    pub(super) atoms: Atoms,
    pub(super) literal_keys: LiteralKeys,
    pub(super) integer_strings: IntegerStrings,
    pub(super) transitions: Transitions,
    /// What `Symbol.for` has made, by the atom of its description.
    pub(super) symbol_registry: RefCell<FxHashMap<JsStr, Symbol>>,
}

impl Tables {
    pub fn new(hash_seed: u64) -> Tables {
        Tables {
            atoms: Atoms::new(hash_seed, &keys::static_atoms()),
            literal_keys: LiteralKeys::new(),
            integer_strings: IntegerStrings::new(),
            transitions: Transitions::default(),
            symbol_registry: RefCell::default(),
        }
    }

    /// The memory that the tables which grow take outside the heap, roughly.
    pub fn bytes(&self) -> usize {
        let registry = self.symbol_registry.borrow().capacity() * size_of::<(JsStr, Symbol)>();
        self.atoms.bytes() + self.transitions.bytes() + registry
    }

    /// Empties the cache that the collector does not trace.
    pub fn before_collection(&mut self) {
        self.integer_strings = IntegerStrings::new();
    }

    /// Forgets the atoms and transitions that nothing else has kept alive.
    pub fn clear_dead(&self, tracer: &Tracer) {
        self.atoms.clear_dead(tracer);
        self.transitions.clear_dead(tracer);
    }
}

impl Trace for Tables {
    fn trace(&self, tracer: &mut Tracer) {
        self.literal_keys.trace(tracer);
        self.transitions.trace_young(tracer);
        for &symbol in self.symbol_registry.borrow().values() {
            tracer.visit(symbol);
        }
    }
}
