//! A body's constants. Equal primitives share an entry; a literal never does, since a site may depend on its identity.

use rustc_hash::FxHashMap;

use crate::bytecode::{ConstId, Constant, Text};

#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Undefined,
    Null,
    Hole,
    Bool(bool),
    Number(u64),
    String(Text),
}

#[derive(Default)]
pub(super) struct Pool {
    constants: Vec<Constant>,
    shared: FxHashMap<Identity, ConstId>,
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
        let next = ConstId(self.constants.len() as u32);
        let identity = match &constant {
            Constant::Undefined => Some(Identity::Undefined),
            Constant::Null => Some(Identity::Null),
            Constant::Hole => Some(Identity::Hole),
            Constant::Bool(value) => Some(Identity::Bool(*value)),
            Constant::Number(number) => Some(Identity::Number(number.to_bits())),
            Constant::String(text) => Some(Identity::String(text.clone())),
            _ => None,
        };
        let id = match identity {
            Some(identity) => *self.shared.entry(identity).or_insert(next),
            None => next,
        };
        if id == next {
            self.constants.push(constant);
        }
        id
    }

    pub fn into_constants(self) -> Box<[Constant]> {
        self.constants.into()
    }
}
