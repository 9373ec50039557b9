//! Samples the stack at the interrupt poll, so that the code itself runs as it would unwatched.
//!
//! A poll comes after a call or a return, so the time before it was spent in another function than the one that is
//! running. [`Arrival`] says which.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;
use std::sync::Arc;
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use super::function_profile::Profiler;
use super::functions::{Functions, KnownFunction};
use super::linked_function::LinkedFunction;
use crate::bytecode::meta::Effects;
use crate::bytecode::{Dst, Instr, Operand, Reg};
use crate::runtime::prelude::*;
use crate::vm::Interrupter;
use crate::vm::exec::backtrace::CodeSite;
use crate::vm::exec::frame::Frame;
use crate::vm::exec::interrupts::Request;
use crate::vm::link::probes::{self, Decoded};
use crate::vm::tooling::Event;

/// Of a deeper stack, a sample has only the innermost frames.
const MAX_FRAMES: usize = 255;

/// Where control has come from, if a poll finds it about to run an instruction.
#[derive(Clone, Copy)]
pub enum Arrival {
    /// From the same function, or from nowhere certain.
    Within,
    /// From the function that has just called or resumed this one.
    FromCaller,
    /// From a call with its window at this register.
    FromWindow(Reg),
    /// Perhaps from an accessor or a generator, whose frame was above this one.
    FromAbove,
}

impl Arrival {
    /// One for each instruction, and one for the end.
    pub fn at_each(code: &Decoded) -> Box<[Arrival]> {
        let mut arrivals = vec![Arrival::FromCaller];
        arrivals.extend(code.iter().map(|(_, previous)| Arrival::after(previous)));
        if probes::coerces_this(code) {
            arrivals[1] = Arrival::FromCaller;
        }
        for (index, (_, instruction)) in code.iter().enumerate() {
            let Some(target) = instruction.target().map(|target| target.0 as usize) else { continue };
            let jump_polls = target <= index || probes::suspends(instruction);
            if jump_polls {
                arrivals[target] = Arrival::Within;
            }
        }
        arrivals.into()
    }

    fn after(previous: &Instr) -> Arrival {
        let window = previous.operands().iter().find_map(|operand| match operand {
            Operand::Args(arguments) => Some(arguments.base),
            _ => None,
        });
        match window {
            // The result has overwritten the slot that told who the callee was.
            Some(base) if previous.dst == Dst::Reg(base.plus(Reg::CALLEE.0)) => Arrival::Within,
            Some(base) => Arrival::FromWindow(base),
            None if probes::suspends(previous) => Arrival::FromCaller,
            None if previous.opcode.info().effects.contains(Effects::MAY_CALL) => Arrival::FromAbove,
            None => Arrival::Within,
        }
    }

    fn at(site: &CodeSite) -> Option<Arrival> {
        LinkedFunction::at(site)?.arrivals.get(site.instruction()? as usize).copied()
    }
}

pub struct Sampler {
    interval: Duration,
    profiler: Rc<Profiler>,
    /// The time before this has been recorded, or was not spent in the engine.
    recorded_until: Cell<Instant>,
    collection_start: Cell<Instant>,
    collector: Rc<KnownFunction>,
    clock: OnceCell<Thread>,
    /// The clock's thread runs for as long as this exists.
    lifeline: Arc<()>,
}

impl Sampler {
    pub fn new(interval: Duration, profiler: Rc<Profiler>, functions: &Functions) -> Sampler {
        Sampler {
            interval,
            profiler,
            recorded_until: Cell::new(Instant::now()),
            collection_start: Cell::new(Instant::now()),
            collector: functions.pseudo_function("<garbage collector>"),
            clock: OnceCell::new(),
            lifeline: Arc::default(),
        }
    }

    /// Starts the thread that asks for samples. It sleeps while the engine is idle, and ends with it.
    pub fn start_clock(&self, interrupter: Interrupter) {
        let interval = self.interval;
        let lifeline = Arc::downgrade(&self.lifeline);
        let ask_for_samples = move || {
            while lifeline.strong_count() > 0 {
                if interrupter.is_pending(Request::SAMPLE) {
                    thread::park_timeout(Duration::from_secs(1));
                } else {
                    interrupter.request(Request::SAMPLE);
                    thread::sleep(interval);
                }
            }
        };
        if let Ok(clock) = thread::Builder::new().name("stampede sampler".into()).spawn(ask_for_samples) {
            self.clock.get_or_init(|| clock.thread().clone());
        }
    }

    pub fn notify(&self, vm: &Vm, functions: &Functions, event: Event) {
        match event {
            Event::Entered => _ = self.take_elapsed(vm),
            Event::SampleInNativeCode => self.record(vm, functions, None, 0, self.take_elapsed(vm)),
            Event::SampleInHandler => self.sample_in_handler(vm, functions),
            Event::CollectionStarts => self.collection_start.set(Instant::now()),
            Event::CollectionEnds => {
                let time = self.collection_start.get().elapsed();
                self.recorded_until.set(self.recorded_until.get() + time);
                self.record(vm, functions, Some(Rc::clone(&self.collector)), 0, time);
                // A request that came meanwhile would fall on whichever function happened to fill the heap.
                self.withdraw_request(vm);
            }
            _ => {}
        }
    }

    fn sample_in_handler(&self, vm: &Vm, functions: &Functions) {
        let time = self.take_elapsed(vm);
        let Some(site) = vm.running_site() else { return self.record(vm, functions, None, 0, time) };
        // A frame that has only just returned is still whole, but for the register that took its result.
        let returned = match Arrival::at(&site).unwrap_or(Arrival::Within) {
            Arrival::Within => None,
            Arrival::FromCaller => return self.record(vm, functions, None, 1, time),
            // SAFETY: a call's window starts among the registers of the running frame.
            Arrival::FromWindow(base) => Some(unsafe { vm.running_frame().above(base.0.into()) }),
            Arrival::FromAbove => frame_that_returned_from_above(vm, site),
        };
        let innermost = returned.and_then(|frame| functions.of_callee(vm, frame.callee()));
        self.record(vm, functions, innermost, 0, time);
    }

    /// Gives the profiler `time` for a stack: `innermost`, and then the frames but for the first `skipped`.
    fn record(
        &self,
        vm: &Vm,
        functions: &Functions,
        innermost: Option<Rc<KnownFunction>>,
        skipped: usize,
        time: Duration,
    ) {
        let callers = vm.frames().skip(skipped).filter_map(|(frame, _)| functions.of_callee(vm, frame.callee()));
        let stack: Vec<_> = innermost.into_iter().chain(callers).take(MAX_FRAMES).collect();
        self.profiler.add_sample(&stack, time);
    }

    /// The time since the last sample, which the next will not count again.
    fn take_elapsed(&self, vm: &Vm) -> Duration {
        self.withdraw_request(vm);
        let now = Instant::now();
        now - self.recorded_until.replace(now)
    }

    fn withdraw_request(&self, vm: &Vm) {
        vm.interrupts().withdraw(Request::SAMPLE);
        if let Some(clock) = self.clock.get() {
            clock.unpark();
        }
    }
}

/// The frame just above the running one, if its header says that it has returned to `site`.
fn frame_that_returned_from_above(vm: &Vm, site: CodeSite) -> Option<Frame> {
    let distance = usize::from(site.code.frame_size());
    // SAFETY: the distance is the running frame's size.
    let above = unsafe { vm.running_frame().above(distance) };
    // SAFETY: the slot is part of a header, and is only compared.
    let resumes_here = unsafe { above.get(0) }.bits() == vm.running_ip().address() as u64;
    (resumes_here && above.link().distance() == distance).then_some(above)
}
