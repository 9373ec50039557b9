//! The compiled form of a pattern: instructions, and the tables that they index.
//!
//! Registers `2n` and `2n + 1` hold the bounds of capture `n`. Those of loops and lookarounds come after. Every index
//! in an instruction is in range, and the code ends in `Match`.

use super::case::Folding;
use super::char_set::{CharSet, MAX_CODE_POINT};
use super::guard::{ByteSearch, Guard, SYMBOL_COUNT, symbol_of};
use super::tree::{Assertion, Direction};

/// The index of an instruction.
pub(super) type Label = u32;

#[derive(Clone, Copy)]
pub(super) struct Register(pub u32);

impl Register {
    pub fn start_of(group: u32) -> Self {
        Self(2 * group)
    }

    pub fn end_of(group: u32) -> Self {
        Self(2 * group + 1)
    }

    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// An instruction that cannot do what it says fails, and the matcher backtracks.
#[derive(Clone, Copy)]
pub(super) enum Instruction {
    /// Consumes this code unit.
    Unit(u16),
    /// Consumes the code units in a range of `literals`.
    Literal {
        start: u32,
        end: u32,
    },
    /// Consumes a member of a class.
    Class(u32),
    /// Consumes a member of a class leftwards.
    ClassBehind(u32),
    /// Tests the character on one side without consuming it.
    Peek {
        class: u32,
        direction: Direction,
        negated: bool,
    },
    /// Consumes as much of a run as it can, and never gives any back.
    Possessive(u32),
    /// Consumes as much of a run as it can, and gives it back bit by bit.
    Greedy(u32),
    /// Consumes as little of a run as it can, and takes more bit by bit.
    Lazy(u32),
    Assert(Assertion),
    Backreference {
        group: u32,
        folding: Folding,
        direction: Direction,
    },
    Jump(Label),
    /// Tries the next instruction and then `otherwise`, each only if its guard admits the next unit.
    Fork {
        guard: u32,
        otherwise: Label,
        otherwise_guard: u32,
    },
    /// Jumps by the next unit, through a table, to the first alternative that can match.
    Switch(u32),
    /// Stores the position.
    Save(Register),
    /// Unsets the registers from `start` up to `end`.
    Clear {
        start: Register,
        end: Register,
    },
    ResetCounter(Register),
    Increment(Register),
    JumpIfBelow {
        counter: Register,
        bound: u32,
        target: Label,
    },
    JumpIfReached {
        counter: Register,
        bound: u32,
        target: Label,
    },
    /// Fails if the position is still the saved one.
    RequireProgress(Register),
    /// Stores the position, and in the next register the height of the backtrack stack. The lookaround goes on
    /// up to `end`.
    EnterLook {
        state: Register,
        end: Label,
    },
    /// Goes back to the stored position and drops the choices made since, keeping the captures.
    AcceptLook(Register),
    /// Undoes everything since `EnterLook`, and fails.
    RejectLook(Register),
    Match,
}

pub(super) struct Class {
    /// Exact for Latin-1.
    pub guard: Guard,
    pub members: CharSet,
    /// Whether a surrogate pair must be read as one character to get the right answer.
    pub reads_pairs: bool,
}

impl Class {
    pub fn new(members: CharSet, is_unicode: bool) -> Self {
        let reads_pairs = is_unicode && (members.overlaps(0xD800, 0xDFFF) || members.overlaps(0x10000, MAX_CODE_POINT));
        Self { guard: Guard::of(&members), members, reads_pairs }
    }

    #[inline(always)]
    pub fn contains(&self, code_point: u32) -> bool {
        self.guard.admits(symbol_of(code_point)) && (code_point <= 0xFF || self.members.contains(code_point))
    }
}

/// A quantified class.
pub(super) struct Run {
    pub class: u32,
    pub min: u32,
    pub max: u32,
    /// Finds the end of the run in Latin-1.
    pub stop: ByteSearch,
    /// Finds the next place in Latin-1 at which a lazy run ends, or what follows it can begin.
    pub pause: ByteSearch,
    /// The guard of what comes after the run.
    pub follow: Guard,
}

#[derive(Default)]
pub(super) struct Program {
    pub code: Vec<Instruction>,
    pub literals: Vec<u16>,
    pub classes: Vec<Class>,
    pub runs: Vec<Run>,
    pub guards: Vec<Guard>,
    pub switches: Vec<[Label; SYMBOL_COUNT]>,
    pub capture_count: u32,
    pub register_count: u32,
}

impl Program {
    pub fn heap_bytes(&self) -> usize {
        fn bytes<T>(table: &Vec<T>) -> usize {
            table.capacity() * size_of::<T>()
        }
        let ranges: usize = self.classes.iter().map(|class| size_of_val(class.members.ranges())).sum();
        let tables = bytes(&self.classes) + bytes(&self.runs) + bytes(&self.guards) + bytes(&self.switches);
        bytes(&self.code) + bytes(&self.literals) + tables + ranges
    }
}
