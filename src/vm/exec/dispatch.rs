//! The generated handlers, and the few functions through which they pass control in each dispatch mode.
//!
//! In tail mode a handler ends with a call that has its own signature, which LLVM turns into a jump. That holds only
//! while no local's address escapes and no destructor is pending, so what a state's body calls is `#[inline(always)]`
//! or takes and returns nothing but registers.

use std::hint::cold_path;
use std::mem::MaybeUninit;

use super::frame::{Frame, Window};
use crate::bytecode::meta::{FormId, MAX_OPERANDS};
use crate::bytecode::{Constant, Opcode};
use crate::heap::Stored;
use crate::platform::hint::{keep_branch, short_loop};
use crate::platform::processor;
use crate::runtime::prelude::*;
use crate::vm::link::code::Code;
use crate::vm::link::site::{Flow, Ip, Resume, Site, Transfer};
use crate::vm::ops::arithmetic::doubles::Numeric;
use crate::vm::owner::INTERRUPTS_BEFORE_VM;

#[allow(
    non_snake_case,
    unused_imports,
    unused_variables,
    unused_assignments,
    unused_unsafe,
    unreachable_code,
    unused_parens,
    clippy::all
)]
#[allow(
    clippy::undocumented_unsafe_blocks,
    reason = "the generator works on tokens, which have no comments; `Ip` and `Machine` state what its blocks rest on"
)]
mod generated {
    use super::*;
    include!(concat!(env!("OUT_DIR"), "/dispatch.rs"));
}
#[cfg(dispatch = "switch")]
pub use generated::execute;
use generated::{FUSION_STARTS, FUSIONS, HANDLER_FORMS};
pub use generated::{
    HANDLER_COUNT, LAYOUTS, MAX_PARTS, STATE_HANDLERS, SlowPaths, TEMPLATE_COUNT, handler_name, handler_word, states,
    trace_cache,
};

/// The mode that was compiled.
pub const MODE: &str = if cfg!(dispatch = "tail") {
    "tail"
} else if cfg!(dispatch = "switch") {
    "switch"
} else {
    "call"
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct HandlerId(pub u16);

impl HandlerId {
    pub const NONE: HandlerId = HandlerId(u16::MAX);

    /// The handlers of the instructions that this one runs: itself, or the parts of a superinstruction.
    pub fn parts(self) -> impl Iterator<Item = HandlerId> {
        let mut parts = [HandlerId::NONE; MAX_PARTS];
        match usize::from(self.0).checked_sub(HANDLER_FORMS.len()) {
            Some(fusion) => parts = FUSIONS.get(fusion).copied().unwrap_or(parts),
            None => parts[0] = self,
        }
        parts.into_iter().take_while(|&part| part != HandlerId::NONE)
    }

    /// For a handler that is not a superinstruction.
    #[inline]
    pub fn form(self) -> FormId {
        FormId(HANDLER_FORMS[usize::from(self.0)])
    }

    /// This handler; or, for a proved one, its twin that makes the tests.
    #[inline]
    pub fn guarded(self) -> HandlerId {
        let layout = Layout::of(self.form());
        if self == layout.proved { layout.initial } else { self }
    }

    /// The longest superinstruction that starts with this handler and goes on with `following`; or else this handler.
    /// A dispatch costs more than a test, so guarded parts may stand for proved ones.
    #[inline]
    pub fn fused_with(self, following: impl Iterator<Item = HandlerId> + Clone) -> HandlerId {
        let guarded = self.guarded();
        let proved = if guarded == self { None } else { self.longest_fusion(following.clone()) };
        proved.or_else(|| guarded.longest_fusion(following.map(HandlerId::guarded))).unwrap_or(self)
    }

    /// `FUSIONS` is sorted by its rows' parts. So the rows that agree on their first parts lie together, and one that has
    /// no more parts comes first among them.
    #[inline]
    fn longest_fusion(self, mut following: impl Iterator<Item = HandlerId>) -> Option<HandlerId> {
        // The rows `start..end` agree with the code so far.
        let mut start = usize::from(FUSION_STARTS[usize::from(self.0)]);
        let mut end = usize::from(FUSION_STARTS[usize::from(self.0) + 1]);
        let mut found = None;
        for place in 1..MAX_PARTS {
            if start >= end {
                break;
            }
            let Some(next) = following.next() else { break };
            let rows = &FUSIONS[start..end];
            end = start + rows.partition_point(|row| row[place].0 <= next.0);
            start += rows.partition_point(|row| row[place].0 < next.0);
            if start < end && FUSIONS[start].get(place + 1).is_none_or(|&part| part == HandlerId::NONE) {
                found = Some(HandlerId((HANDLER_FORMS.len() + start) as u16));
                start += 1;
            }
        }
        found
    }
}

/// Where the fields of a form's linked instructions lie, and which handlers it has.
pub struct Layout {
    pub size: u8,
    pub operands: [u8; MAX_OPERANDS],
    pub result: u8,
    pub cache: u8,
    /// The form's handlers are numbered from this one on.
    pub generic: HandlerId,
    pub initial: HandlerId,
    /// Where an instruction starts if its operands are proved to be int32s.
    pub proved: HandlerId,
    pub handler_count: u8,
    pub states: u16,
}

impl Layout {
    #[inline]
    pub fn of(form: FormId) -> &'static Layout {
        &LAYOUTS[usize::from(form.0)]
    }

    /// The layout of each form of `opcode`.
    pub fn all_of(opcode: Opcode) -> impl Iterator<Item = &'static Layout> {
        let info = opcode.info();
        (info.first_form..).take(info.form_count.into()).map(|form| Layout::of(FormId(form)))
    }

    #[inline]
    pub fn has_cache(&self) -> bool {
        self.cache < self.size
    }
}

/// The last result. Where nothing will read it, it is left undefined, which frees its register.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Accumulator(MaybeUninit<Value>);

impl Accumulator {
    pub const DEAD: Accumulator = Accumulator(MaybeUninit::uninit());

    /// # Safety
    /// The instruction before must have had a result, as the verifier checks.
    #[inline(always)]
    pub unsafe fn get(self) -> Value {
        // SAFETY: as the caller says.
        unsafe { self.0.assume_init() }
    }
}

impl From<Value> for Accumulator {
    #[inline(always)]
    fn from(value: Value) -> Accumulator {
        Accumulator(MaybeUninit::new(value))
    }
}

/// What the handlers return to the run loop with: an entry frame's result, or one of two words that no value has.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Halt(pub Accumulator);

impl Halt {
    // SAFETY: the bits are not those of a pointer, and the run loop takes them before anything else sees them.
    pub const THROWN: Value = unsafe { Value::from_bits(0x12) };
    // SAFETY: the bits are not those of a pointer, and the run loop takes them before anything else sees them.
    pub const INTERRUPTED: Value = unsafe { Value::from_bits(0x1a) };
}

/// The engine, as handlers carry it.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Machine(*mut Vm);

/// # Safety
/// For every method, the engine must be running, and no other reference to it may be in use.
#[allow(clippy::missing_safety_doc)]
#[allow(clippy::undocumented_unsafe_blocks, reason = "each block rests on the one contract above, and on nothing else")]
impl Machine {
    #[inline(always)]
    pub fn new(vm: &mut Vm) -> Machine {
        Machine(vm)
    }

    #[inline(always)]
    unsafe fn vm<'a>(self) -> &'a mut Vm {
        unsafe { &mut *self.0 }
    }

    #[inline(always)]
    unsafe fn frame(self) -> Frame {
        unsafe { (*self.0).frame }
    }

    #[inline(always)]
    unsafe fn save(self, ip: Ip, frame: Frame) {
        unsafe {
            (*self.0).ip = ip;
            (*self.0).frame = frame;
        }
    }

    #[inline(always)]
    unsafe fn is_interrupted(self) -> bool {
        // SAFETY: the limit is the first of the interrupt words, which lie at that distance before the engine.
        unsafe { processor::is_stack_below::<INTERRUPTS_BEFORE_VM>(self.0.cast()) }
    }

    /// Returns to the run loop, which will service the interrupt and go on from `ip`.
    #[inline(always)]
    unsafe fn suspend(self, ip: Ip, frame: Frame, accumulator: Accumulator) -> Halt {
        unsafe {
            self.save(ip, frame);
            (*self.0).polling.accumulator = accumulator;
        }
        Halt(Halt::INTERRUPTED.into())
    }
}

/// # Safety
/// The optimiser must have proved that `value` is stored as an int32. A build with assertions checks it.
#[cfg(not(dispatch = "switch"))]
#[inline(always)]
unsafe fn assume_int(value: Value) {
    // SAFETY: as the caller says.
    unsafe { std::hint::assert_unchecked(value.as_int().is_some()) };
}

#[inline(always)]
fn unlikely<T>(value: T) -> T {
    cold_path();
    value
}

#[cfg(dispatch = "tail")]
pub use tail::execute;
#[cfg(dispatch = "tail")]
use tail::*;

/// # Safety
/// For every function, `ip` must be a linked instruction, and `frame` the frame that it expects.
#[cfg(dispatch = "tail")]
#[allow(clippy::missing_safety_doc)]
#[allow(clippy::undocumented_unsafe_blocks, reason = "each block rests on the one contract above, and on nothing else")]
mod tail {
    use super::*;
    use crate::heap::{CellPtr, barrier};

    pub type Handler = unsafe extern "sysv64" fn(Ip, Frame, Accumulator, Spare, Machine) -> Halt;

    /// Takes up `rcx`, which shifts need, so that no argument has to move out of it.
    #[derive(Clone, Copy)]
    #[repr(transparent)]
    pub struct Spare(MaybeUninit<usize>);

    impl Spare {
        pub const NONE: Spare = Spare(MaybeUninit::uninit());
    }

    #[inline(always)]
    pub unsafe fn dispatch(ip: Ip, frame: Frame, acc: Accumulator, machine: Machine) -> Halt {
        unsafe {
            // With the new address in its register first, the handler is loaded through that, and no copy is needed.
            let ip = Ip::at(processor::in_first_argument_register(ip.address()));
            ip.field::<Handler>(0)(ip, frame, acc, Spare::NONE, machine)
        }
    }

    #[inline(always)]
    pub unsafe fn execute(ip: Ip, frame: Frame, acc: Accumulator, machine: Machine) -> Halt {
        unsafe { dispatch(ip, frame, acc, machine) }
    }

    #[inline(always)]
    pub unsafe fn poll_and_dispatch(ip: Ip, frame: Frame, acc: Accumulator, machine: Machine) -> Halt {
        unsafe {
            if machine.is_interrupted() {
                return suspend(ip, frame, acc, Spare::NONE, machine);
            }
            dispatch(ip, frame, acc, machine)
        }
    }

    #[cold]
    #[inline(never)]
    unsafe extern "sysv64" fn suspend(ip: Ip, frame: Frame, acc: Accumulator, _: Spare, machine: Machine) -> Halt {
        // Were the result known to be a constant, callers would return that, and call here where they should jump.
        std::hint::black_box(unsafe { machine.suspend(ip, frame, acc) })
    }

    /// The slow half of the write barrier. Handlers jump here, and so need no stack frame for it.
    #[cold]
    #[inline(never)]
    pub unsafe extern "sysv64" fn remember(
        ip: Ip,
        frame: Frame,
        owner: CellPtr,
        slot: usize,
        machine: Machine,
    ) -> Halt {
        barrier::remember(owner, slot, slot);
        unsafe { dispatch(ip, frame, Accumulator::DEAD, machine) }
    }
}

#[cfg(dispatch = "call")]
pub use step::execute;
#[cfg(not(dispatch = "tail"))]
use step::*;

/// # Safety
/// For every function, `ip` must be a linked instruction, and `frame` the frame that it expects.
#[cfg(not(dispatch = "tail"))]
#[allow(clippy::missing_safety_doc)]
#[allow(clippy::undocumented_unsafe_blocks, reason = "each block rests on the one contract above, and on nothing else")]
mod step {
    use super::*;
    #[cfg(dispatch = "switch")]
    use crate::platform::hint;

    pub type Handler = unsafe fn(Ip, Frame, Accumulator, Machine) -> Step;

    /// What a handler tells the loop that called it, in two registers. The frame goes through the engine.
    pub struct Step {
        /// `None` ends the loop, with the accumulator as its `Halt`.
        pub ip: Option<Ip>,
        pub accumulator: Accumulator,
    }

    impl Step {
        #[inline(always)]
        pub unsafe fn to(machine: Machine, ip: Ip, frame: Frame, accumulator: Accumulator) -> Step {
            unsafe { machine.vm().frame = frame };
            Step { ip: Some(ip), accumulator }
        }

        #[inline(always)]
        pub unsafe fn after_poll(machine: Machine, ip: Ip, frame: Frame, accumulator: Accumulator) -> Step {
            unsafe {
                if machine.is_interrupted() {
                    cold_path();
                    return Step::halt(machine.suspend(ip, frame, accumulator));
                }
                Step::to(machine, ip, frame, accumulator)
            }
        }

        #[inline(always)]
        pub fn halt(halt: Halt) -> Step {
            Step { ip: None, accumulator: halt.0 }
        }
    }

    // LLVM copies the switch's jump into an arm only if that takes at most four instructions. These two keep the loop's
    // values from overlapping their successors, which would add copies to it.

    #[cfg(dispatch = "switch")]
    impl Machine {
        /// Hands the loop's values to the code outside the arms through memory.
        #[inline(always)]
        pub(super) unsafe fn park(self, ip: Ip, frame: Frame, accumulator: Accumulator) {
            unsafe { self.suspend(ip, frame, accumulator) };
            hint::keep_stores();
        }
    }

    /// Makes the values for the next turn come into being at the very end of an arm.
    #[cfg(dispatch = "switch")]
    #[inline(always)]
    pub unsafe fn settled(ip: Ip, accumulator: Accumulator) -> (Ip, Accumulator) {
        // SAFETY: the address and the bits come back unchanged.
        unsafe {
            let bits = std::mem::transmute::<Accumulator, MaybeUninit<u64>>(accumulator);
            let (address, bits) = hint::redefine(ip.address(), bits);
            (Ip::at(address), std::mem::transmute::<MaybeUninit<u64>, Accumulator>(bits))
        }
    }

    #[cfg(dispatch = "call")]
    pub unsafe fn execute(mut ip: Ip, mut frame: Frame, mut acc: Accumulator, machine: Machine) -> Halt {
        loop {
            let step = unsafe { ip.field::<Handler>(0)(ip, frame, acc, machine) };
            let Some(next) = step.ip else { return Halt(step.accumulator) };
            ip = next;
            frame = unsafe { machine.frame() };
            acc = step.accumulator;
        }
    }
}
