//! The classes of code units that a program cannot tell apart.

use rustc_hash::FxHashMap;

use crate::regexp::char_set::CharSet;
use crate::regexp::class;
use crate::regexp::program::{Instruction, Program};
use crate::text::CodeUnit;

const UNIT_COUNT: u32 = 1 << 16;
/// The most sets times intervals that are worth classifying.
const MAX_WORK: usize = 1 << 20;

pub(super) struct Alphabet {
    /// The first unit of each interval that no set divides, in order, and the interval's class.
    intervals: Vec<(u32, u8)>,
    /// One unit of each class.
    members: Vec<u16>,
    /// The class of each Latin-1 unit; and of every unit, once a wide subject has come.
    classes: Vec<u8>,
}

impl Alphabet {
    /// `None` if there are more classes than a byte can number.
    pub fn new(program: &Program) -> Option<Alphabet> {
        let mut units = program.literals.clone();
        for instruction in &program.code {
            if let Instruction::Unit(unit) = *instruction {
                units.push(unit);
            }
        }
        units.sort_unstable();
        units.dedup();
        let mut others = vec![class::word_characters(), class::line_terminators(), CharSet::new([(0xD800, 0xDFFF)])];
        others.extend(units.iter().map(|&unit| CharSet::single(unit.into())));
        let sets: Vec<&CharSet> = program.classes.iter().map(|class| &class.members).chain(&others).collect();

        let mut starts = vec![0];
        starts.extend(sets.iter().flat_map(|set| set.iter()).flat_map(|(first, last)| [first, last + 1]));
        starts.retain(|&start| start < UNIT_COUNT);
        starts.sort_unstable();
        starts.dedup();
        if sets.len() * starts.len() > MAX_WORK {
            return None;
        }

        let mut by_signature = FxHashMap::<Vec<bool>, u8>::default();
        let mut alphabet = Alphabet { intervals: Vec::new(), members: Vec::new(), classes: Vec::new() };
        for start in starts {
            let fresh = u8::try_from(alphabet.members.len()).ok()?;
            let class = *by_signature.entry(sets.iter().map(|set| set.contains(start)).collect()).or_insert(fresh);
            if class == fresh {
                alphabet.members.push(start as u16);
            }
            alphabet.intervals.push((start, class));
        }
        alphabet.cover(0x100);
        Some(alphabet)
    }

    /// Makes the table for the first `count` units.
    fn cover(&mut self, count: u32) {
        self.classes = Vec::with_capacity(count as usize);
        let ends = self.intervals.iter().skip(1).map(|next| next.0).chain([UNIT_COUNT]);
        for (&(_, class), end) in self.intervals.iter().zip(ends) {
            self.classes.resize(end.min(count) as usize, class);
        }
    }

    /// Extends the table to every unit, and tells how many bytes that took.
    pub fn cover_wide_units(&mut self) -> usize {
        let missing = UNIT_COUNT as usize - self.classes.len();
        if missing > 0 {
            self.cover(UNIT_COUNT);
        }
        missing
    }

    /// The class of each unit of this width, which must have been covered.
    #[inline(always)]
    pub fn classes<C: CodeUnit>(&self) -> &[u8] {
        &self.classes[..1 << (8 * size_of::<C>())]
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// A unit of the class, or `None` for the number after the last class, which stands for the end.
    pub fn member_of(&self, class: usize) -> Option<u16> {
        self.members.get(class).copied()
    }

    pub fn heap_bytes(&self) -> usize {
        size_of_val(self.intervals.as_slice()) + size_of_val(self.members.as_slice()) + self.classes.len()
    }
}
