//! What is fixed when an engine is made.

use std::num::NonZeroU32;

use super::Optimising;

/// One of the ways in which handlers are specialised, for [`EngineBuilder::without`].
///
/// [`EngineBuilder::without`]: crate::EngineBuilder::without
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mechanism {
    /// Operands in the accumulator, in the instruction or in a context. Without it, each is loaded into a register.
    Operands,
    /// Inline caches, for properties, elements, globals and calls.
    Caches,
    /// Operators that change their handler for the types that they see.
    Quickening,
    /// Superinstructions.
    Fusion,
}

impl Mechanism {
    /// Each mechanism, with its name in the command's flags.
    #[doc(hidden)]
    pub const NAMED: &[(Mechanism, &str)] = &[
        (Mechanism::Operands, "operands"),
        (Mechanism::Caches, "caches"),
        (Mechanism::Quickening, "quickening"),
        (Mechanism::Fusion, "fusion"),
    ];
}

/// A set of mechanisms.
#[derive(Clone, Copy, Debug)]
pub struct Mechanisms(u8);

impl Mechanisms {
    pub const ALL: Mechanisms = Mechanisms(u8::MAX);

    #[inline(always)]
    pub fn contains(self, mechanism: Mechanism) -> bool {
        self.0 & Mechanisms::bit(mechanism) != 0
    }

    pub fn without(self, mechanism: Mechanism) -> Mechanisms {
        Mechanisms(self.0 & !Mechanisms::bit(mechanism))
    }

    #[inline(always)]
    fn bit(mechanism: Mechanism) -> u8 {
        1 << mechanism as u8
    }
}

#[derive(Clone, Debug)]
pub struct Options {
    /// Whether handlers start in their first states, and slow paths and built-ins take their fast paths.
    pub has_fast_paths: bool,
    pub mechanisms: Mechanisms,
    pub optimising: Optimising,
    /// Collect at every so many polls, poison freed cells and verify the barrier.
    pub gc_stress: Option<NonZeroU32>,
    /// Seeds hashing and `Math.random`, so that a run repeats. `None` picks a seed at random.
    pub seed: Option<u64>,
    pub max_memory: Option<usize>,
    pub max_instructions: Option<u64>,
    /// The most frames, or zero for as many as memory holds. With `None` the stack is limited by its size in bytes.
    pub stack_size: Option<usize>,
    /// The tag of the default locale, which is parsed on first use. `None` is en-US.
    #[cfg(feature = "intl")]
    pub locale: Option<Box<str>>,
}

impl Options {
    /// The same options, but with only generic handlers. Those still take their operands in any form.
    pub fn unspecialised(self) -> Options {
        let mechanisms = Mechanisms(self.mechanisms.0 & Mechanisms::bit(Mechanism::Operands));
        Options { has_fast_paths: false, mechanisms, ..self }
    }
}

impl Default for Options {
    fn default() -> Options {
        Options {
            has_fast_paths: true,
            mechanisms: Mechanisms::ALL,
            optimising: Optimising::WHEN_HOT,
            gc_stress: None,
            seed: None,
            max_memory: None,
            max_instructions: None,
            stack_size: None,
            #[cfg(feature = "intl")]
            locale: None,
        }
    }
}
