//! Linked instructions: their addresses and fields, their rewriting, and the ways that a body leaves one.

use std::ptr::NonNull;
use std::sync::OnceLock;

use super::code::Code;
use crate::bytecode::Opcode;
use crate::bytecode::meta::{FormId, ResultKind};
use crate::heap::barrier;
use crate::runtime::context::Variable;
use crate::runtime::function::Closure;
use crate::runtime::prelude::*;
use crate::vm::Mechanism;
use crate::vm::exec::dispatch::{self, Accumulator, HandlerId, LAYOUTS, Layout, STATE_HANDLERS};
use crate::vm::exec::frame::{Frame, HEADER_SLOTS, Link, Window};

/// The address of a linked instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Ip(NonNull<u8>);

/// The instruction that entry frames return to.
pub fn exit_ip() -> Ip {
    static EXIT: OnceLock<u64> = OnceLock::new();
    let word = EXIT.get_or_init(|| dispatch::handler_word(Layout::of(FormId(Opcode::Exit.info().first_form)).generic));
    Ip(NonNull::from(word).cast())
}

/// Operand access. It is unchecked: the generator passes the offsets that it gave the linker, and the verifier has
/// checked every register, slot and target that the linker wrote there.
///
/// # Safety
/// For every method, `self` must be an instruction that has a field of the right sort at `offset`, and `frame` must be
/// the frame that is running it. A reference that a method gives must not outlast the instruction's handler.
#[allow(clippy::missing_safety_doc)]
#[allow(clippy::undocumented_unsafe_blocks, reason = "each block rests on the one contract above, and on nothing else")]
impl Ip {
    #[inline(always)]
    pub unsafe fn at(address: usize) -> Ip {
        Ip(unsafe { NonNull::new_unchecked(address as *mut u8) })
    }

    #[inline(always)]
    pub fn address(self) -> usize {
        self.0.as_ptr() as usize
    }

    #[inline(always)]
    pub unsafe fn advance(self, bytes: usize) -> Ip {
        Ip(unsafe { self.0.add(bytes) })
    }

    #[inline(always)]
    pub unsafe fn field<T: Copy>(self, offset: usize) -> T {
        unsafe { self.0.add(offset).cast().read() }
    }

    #[inline(always)]
    pub unsafe fn write<T: Copy>(self, offset: usize, value: T) {
        unsafe { self.0.add(offset).cast().write(value) }
    }

    #[inline(always)]
    pub unsafe fn cache<'a, T>(self, offset: usize) -> &'a T {
        unsafe { self.0.add(offset).cast().as_ref() }
    }

    #[inline(always)]
    pub unsafe fn register(self, offset: usize, frame: Frame) -> Value {
        unsafe { frame.get(self.field::<u16>(offset).into()) }
    }

    #[inline(always)]
    pub unsafe fn set_register(self, offset: usize, frame: Frame, value: Value) {
        unsafe { frame.set(self.field::<u16>(offset).into(), value) };
    }

    #[inline(always)]
    pub unsafe fn registers<'a>(self, offset: usize, frame: Frame) -> &'a mut [Value] {
        unsafe {
            let first = self.field::<u16>(offset);
            let count = self.field::<u16>(offset + 2);
            std::slice::from_raw_parts_mut(frame.slot(first.into()), count.into())
        }
    }

    #[inline(always)]
    pub unsafe fn context_slot(self, offset: usize, frame: Frame) -> Value {
        unsafe { Variable::at(self.register(offset, frame), 0, self.field::<u16>(offset + 2).into()).get() }
    }

    #[inline(always)]
    pub unsafe fn target(self, offset: usize) -> Ip {
        Ip(unsafe { self.0.offset(self.field::<i32>(offset) as isize) })
    }

    #[inline(always)]
    unsafe fn window(self, offset: usize, frame: Frame) -> Frame {
        unsafe { frame.above(self.field::<u16>(offset).into()) }
    }

    /// Opens a window that has its arguments already.
    #[inline(always)]
    pub unsafe fn open_window(self, offset: usize, frame: Frame, next: Ip) -> Window {
        let frame = unsafe { self.window(offset, frame) };
        let link = unsafe { self.field::<Link>(offset) };
        frame.open(next, link);
        // A site's link has no flags, so its upper half is the count.
        unsafe { Window::new(frame, (link.0 >> 32) as usize) }
    }

    #[inline(always)]
    pub unsafe fn fill_window<const N: usize>(
        self,
        offset: usize,
        frame: Frame,
        next: Ip,
        values: [Value; N],
    ) -> Window {
        unsafe {
            let frame = self.open_window(offset, frame, next).frame();
            frame.place_array(values);
            Window::new(frame, N)
        }
    }

    /// The first arguments in a window. The site must have that many.
    #[inline(always)]
    pub unsafe fn placed_arguments<const N: usize>(self, offset: usize, frame: Frame) -> [Value; N] {
        unsafe { self.window(offset, frame).slot(HEADER_SLOTS).cast::<[Value; N]>().read() }
    }
}

impl Ip {
    /// Has the instruction run by `handler`, which must be of its form, or start with a part that is.
    #[inline]
    pub fn install(self, handler: HandlerId) {
        // SAFETY: linked code is private to its engine, and every instruction starts with its handler's word.
        unsafe { self.write(0, dispatch::handler_word(handler)) };
    }

    /// The target of one of the `Jump`s that start here.
    ///
    /// # Safety
    /// More than `case` jumps must start here.
    #[inline(always)]
    pub unsafe fn jump_table(self, case: u32) -> Ip {
        // SAFETY: the caller says that the jump is there. Each is a word and a target.
        unsafe { self.advance(16 * case as usize).target(8) }
    }

    /// An address inside the instruction before this one. It serves to find a position or a `try`, and is never run.
    pub fn just_before(self) -> Ip {
        // SAFETY: an instruction is never at address one.
        unsafe { Ip::at(self.address() - 1) }
    }
}

/// The instruction that a generic handler is running, which it may rewrite.
#[derive(Clone, Copy)]
pub struct Site {
    ip: Ip,
    form: FormId,
}

impl Site {
    #[inline(always)]
    pub fn new(ip: Ip, form: u16) -> Site {
        Site { ip, form: FormId(form) }
    }

    pub fn form(self) -> FormId {
        self.form
    }

    #[inline]
    fn handler(self, state: impl Into<u8>) -> Option<HandlerId> {
        let id = STATE_HANDLERS[usize::from(LAYOUTS[usize::from(self.form.0)].states) + usize::from(state.into())];
        (id != u16::MAX).then_some(HandlerId(id))
    }

    /// Whether the site's form has this state.
    pub fn has(self, state: impl Into<u8>) -> bool {
        self.handler(state).is_some()
    }

    #[inline]
    pub fn is_in(self, vm: &Vm, state: impl Into<u8>) -> bool {
        self.handler(state) == self.own_handler(vm)
    }

    /// Whether the site is in no state.
    pub fn is_generic(self, vm: &Vm) -> bool {
        self.own_handler(vm) == Some(Layout::of(self.form).generic)
    }

    #[inline(always)]
    fn own_handler(self, vm: &Vm) -> Option<HandlerId> {
        vm.running_code().linked_at(self.ip.address()).map(|linked| linked.own_handler(self.ip))
    }

    /// Moves the site to `state`, if its form has it, and runs the barrier for what the site's cache now holds. No
    /// script may run between filling the cache and this.
    #[inline]
    pub fn quicken(self, vm: &Vm, state: impl Into<u8>) {
        if vm.specialises()
            && let Some(handler) = self.handler(state)
            && let Some(linked) = vm.running_code().linked_at(self.ip.address())
            && linked.own_handler(self.ip) != handler
            && vm.uses(if Layout::of(self.form).has_cache() { Mechanism::Caches } else { Mechanism::Quickening })
        {
            linked.rewrite(vm, self.ip, handler);
        }
        if Layout::of(self.form).has_cache() {
            vm.touch_code();
        }
    }

    /// Where a frame that this site pushes returns to.
    pub fn resume(self) -> Resume {
        let layout = Layout::of(self.form);
        // SAFETY: the layout is this instruction's.
        unsafe {
            let result =
                if self.form.info().result == ResultKind::Reg { self.ip.field(layout.result.into()) } else { 0 };
            Resume::new(self.ip.advance(layout.size.into()), result)
        }
    }
}

impl Vm {
    /// For the slow path of an instruction.
    #[inline(always)]
    fn running_code(&self) -> Gc<Code> {
        // SAFETY: the instruction's handler has saved its frame, and a frame that runs instructions has a closure.
        unsafe { Closure::from_value(self.frame.candidate()) }.code()
    }

    /// The barrier for a cache of the running function.
    #[inline]
    pub(in crate::vm) fn touch_code(&self) {
        barrier::touch(self.running_code());
    }
}

/// The instruction after a site, and the register for the site's result, or zero if it has none.
#[derive(Clone, Copy)]
pub struct Resume {
    pub ip: Ip,
    pub result: u16,
}

impl Resume {
    #[inline(always)]
    pub fn new(ip: Ip, result: u16) -> Resume {
        Resume { ip, result }
    }
}

/// Where to go on, in which frame.
#[derive(Clone, Copy)]
pub struct Transfer {
    pub ip: Ip,
    pub frame: Frame,
    pub accumulator: Accumulator,
}

impl Transfer {
    #[inline(always)]
    pub fn new(ip: Ip, frame: Frame, accumulator: impl Into<Accumulator>) -> Transfer {
        Transfer { ip, frame, accumulator: accumulator.into() }
    }

    /// To an instruction that does not read the accumulator.
    #[inline(always)]
    pub fn to(ip: Ip, frame: Frame) -> Transfer {
        Transfer::new(ip, frame, Accumulator::DEAD)
    }
}

/// How a generic body ends, in two registers: with its result, or by going to `target` in the engine's frame.
#[derive(Clone, Copy)]
pub struct Flow {
    pub target: Option<Ip>,
    pub value: Accumulator,
}

impl From<Value> for Flow {
    #[inline(always)]
    fn from(value: Value) -> Flow {
        Flow { target: None, value: value.into() }
    }
}

impl From<bool> for Flow {
    #[inline(always)]
    fn from(truth: bool) -> Flow {
        Value::bool(truth).into()
    }
}

impl From<()> for Flow {
    #[inline(always)]
    fn from((): ()) -> Flow {
        Value::UNDEFINED.into()
    }
}

impl Vm {
    #[inline(always)]
    pub(in crate::vm) fn go(&mut self, transfer: Transfer) -> Flow {
        self.frame = transfer.frame;
        Flow { target: Some(transfer.ip), value: transfer.accumulator }
    }

    /// A body's outcome; or, for an exception, the way to its handler.
    #[inline(always)]
    pub(in crate::vm) fn settle(&mut self, outcome: JsResult<impl Into<Flow>>) -> Flow {
        outcome.map_or_else(|thrown| self.unwind(thrown), Into::into)
    }
}
