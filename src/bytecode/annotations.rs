//! What a TypeScript source's annotations ask for under strict types.
//!
//! The source is translated to JavaScript as it always is. This table goes beside the text, and the compiler finds its
//! entries by the line and column at which things were written.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::Text;
use super::meta::Types;

bitflags::bitflags! {
    /// The sorts of value that a type accepts whatever the value is.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Sorts: u16 {
        // `CheckType` has forms of its own for the first three.
        const NUMBER = 1;
        const STRING = 2;
        const BOOLEAN = Sorts::TRUE.bits() | Sorts::FALSE.bits();
        const TRUE = 4;
        const FALSE = 8;
        const UNDEFINED = 1 << 4;
        const NULL = 1 << 5;
        const SYMBOL = 1 << 6;
        const BIGINT = 1 << 7;
        const ARRAY = 1 << 8;
        const FUNCTION = 1 << 9;
        /// Any object, arrays and functions included.
        const OBJECT = 1 << 10;
        /// No sort of value: it says that the type also accepts some particular values.
        const PARTICULAR = 1 << 11;
    }
}

impl Sorts {
    /// The optimiser's types that are certain to pass.
    pub fn passing(self) -> Types {
        let pairs = [
            (Sorts::NUMBER, Types::NUMBER),
            (Sorts::STRING, Types::STRING),
            (Sorts::TRUE, Types::TRUE),
            (Sorts::FALSE, Types::FALSE),
            (Sorts::UNDEFINED, Types::UNDEFINED),
            (Sorts::NULL, Types::NULL),
            (Sorts::SYMBOL, Types::SYMBOL),
            (Sorts::BIGINT, Types::BIGINT),
            (Sorts::OBJECT, Types::OBJECT),
        ];
        pairs.into_iter().filter(|&(sort, _)| self.contains(sort)).map(|(_, types)| types).collect()
    }

    /// The optimiser's types that a value which has passed may have. There are some even for `never`, since the
    /// optimiser does not take a check to end its block.
    pub fn proved(self) -> Types {
        if self.contains(Sorts::PARTICULAR) || self.is_empty() {
            return Types::VALUE;
        }
        let objects = if self.intersects(Sorts::ARRAY | Sorts::FUNCTION) { Types::OBJECT } else { Types::empty() };
        self.passing() | objects
    }
}

/// A line and a column of the source as it was written.
pub type Written = (u32, u32);

/// A class whose instances a type accepts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    /// One of the source's own, by its index in [`Annotations::classes`].
    Declared(usize),
    #[cfg_attr(not(feature = "typescript"), expect(dead_code, reason = "only TypeScript has annotations"))]
    BuiltIn(&'static str),
}

/// The values that a type accepts. The lists are sorted, and have no repeats.
#[derive(Clone, Debug, Default)]
pub struct Accepted {
    pub sorts: Sorts,
    pub numbers: Vec<f64>,
    /// For an enum of flags, all their bits. It accepts any integer that has no others.
    pub flags: Option<i32>,
    pub strings: Vec<Text>,
    pub bigints: Vec<BigInt>,
    pub classes: Vec<Class>,
    /// Whether it accepts an object with a `then` method, as what an async function returns does.
    pub thenables: bool,
}

/// One annotation.
#[derive(Debug)]
pub struct Check {
    /// What has the annotation, such as `parameter 'n'`.
    pub subject: String,
    /// The type as it was written.
    pub written: String,
    pub accepted: Arc<Accepted>,
}

impl fmt::Display for Check {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "<{}: {}>", self.subject, self.written)
    }
}

/// What is checked at a place. More than one may start there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Checked {
    /// A variable, a private name or a pattern that is given a value.
    Target,
    /// A field's first value, and what the setter of an `accessor` is given.
    Field,
    /// A `return` statement; or a function's body, for its end.
    Result,
}

#[derive(Debug, Default)]
pub struct AnnotatedClass {
    /// From its start to that of its body.
    pub head: Range<Written>,
    /// The public fields of its instances. Any code may assign to them, so the engine checks those assignments itself.
    pub fields: FxHashMap<Text, Arc<Check>>,
    pub static_fields: FxHashMap<Text, Arc<Check>>,
}

#[derive(Debug, Default)]
pub struct Annotations {
    pub checks: FxHashMap<(Written, Checked), Arc<Check>>,
    /// In the order in which they start.
    pub classes: Vec<AnnotatedClass>,
}

impl Annotations {
    /// The index of the class whose constructor starts at `place`.
    pub fn class_at(&self, place: Written) -> Option<usize> {
        let index = self.classes.partition_point(|class| class.head.start <= place).checked_sub(1)?;
        self.classes[index].head.contains(&place).then_some(index)
    }
}
