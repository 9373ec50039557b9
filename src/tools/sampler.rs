//! Samples the stack at the interrupt poll, so that the code itself runs as it would unwatched.
//!
//! A poll comes after a call or a return, so the time before it was spent in another function than the one that is
//! running. [`Arrival`] says which.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use super::observers::Subject;
use crate::bytecode::meta::Effects;
use crate::bytecode::{Args, Dst, Instr, Operand, Reg};
use crate::runtime::prelude::*;
use crate::vm::Housing;
use crate::vm::exec::frame::Frame;
use crate::vm::exec::interrupts::Request;
use crate::vm::link::probes::{self, Decoded};

/// Of a deeper stack, a sample has only the innermost frames.
const MAX_FRAMES: usize = 255;

/// Takes a stack, innermost first, and the time that it stands for.
pub type Recorder = Box<dyn Fn(&[Rc<Subject>], Duration)>;

pub struct Sampler {
    record: Recorder,
    /// The time before this has been recorded, or was not spent in the engine.
    recorded_until: Cell<Instant>,
    collector: Rc<Subject>,
    clock: Option<Thread>,
}

impl Sampler {
    fn withdraw_request(&self, vm: &Vm) {
        vm.interrupts().withdraw(Request::SAMPLE);
        self.clock.iter().for_each(Thread::unpark);
    }
}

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
    pub fn at_each(code: &Decoded) -> Box<[Arrival]> {
        let after = |(_, previous): &(_, Instr)| {
            let window = previous.operands().iter().find_map(|operand| match *operand {
                Operand::Args(Args { base, .. }) => Some(base),
                _ => None,
            });
            match window {
                Some(base) if previous.dst == Dst::Reg(base.plus(Reg::CALLEE.0)) => Arrival::Within,
                Some(base) => Arrival::FromWindow(base),
                None if probes::suspends(previous) => Arrival::FromCaller,
                None if previous.opcode.info().effects.contains(Effects::MAY_CALL) => Arrival::FromAbove,
                None => Arrival::Within,
            }
        };
        let mut arrivals: Box<[_]> = [Arrival::FromCaller].into_iter().chain(code.iter().map(after)).collect();
        if probes::coerces_this(code) {
            arrivals[1] = Arrival::FromCaller;
        }
        for (index, (_, instruction)) in (0..).zip(code) {
            // These are the jumps that poll.
            if let Some(target) = instruction.target().filter(|it| it.0 <= index || probes::suspends(instruction)) {
                arrivals[target.0 as usize] = Arrival::Within;
            }
        }
        arrivals
    }
}

impl crate::vm::OwnedVm {
    /// Starts the thread that asks for samples. It sleeps while the engine is idle, and ends with it.
    pub fn start_sampling(&mut self, interval: Duration, record: Recorder) {
        let housing = Arc::downgrade(&self.0);
        let ask = |housing: Arc<Housing>| housing.interrupts.request(Request::SAMPLE);
        let clock = thread::Builder::new().name("stampede sampler".into()).spawn(move || {
            while housing.upgrade().map(ask).is_some() {
                thread::sleep(interval);
                while housing.upgrade().is_some_and(|housing| housing.interrupts.is_pending(Request::SAMPLE)) {
                    thread::park_timeout(Duration::from_secs(1));
                }
            }
        });
        let collector = self.new_subject("<garbage collector>".to_owned(), None).into();
        let clock = clock.ok().map(|clock| clock.thread().clone());
        self.sampler = Some(Box::new(Sampler { record, recorded_until: Instant::now().into(), collector, clock }));
    }
}

impl Vm {
    /// Leaves the time until now out of the profile. Gives that time.
    pub fn restart_sample(&self) -> Duration {
        let Some(sampler) = &self.sampler else { return Duration::ZERO };
        sampler.withdraw_request(self);
        let now = Instant::now();
        now - sampler.recorded_until.replace(now)
    }

    fn record(&self, innermost: Option<Rc<Subject>>, skipped: usize, time: Duration) {
        let frames = self.frames().skip(skipped).filter_map(|(frame, _)| self.subject_of(frame.callee()));
        let stack: Vec<_> = innermost.into_iter().chain(frames).take(MAX_FRAMES).collect();
        self.sampler.iter().for_each(|sampler| (sampler.record)(&stack, time));
    }

    /// For a poll in a built-in or a slow path.
    pub fn sample(&self) {
        self.record(None, 0, self.restart_sample());
    }

    /// For the poll of a handler, which has saved the instruction that it was about to go to.
    pub fn sample_on_arrival(&self) {
        let site = self.running_site();
        let arrival = site.and_then(|site| site.linked()?.watch()?.arrivals.get(site.instruction()? as usize).copied());
        // A frame that has only just returned is still whole, but for the register that took its result.
        let returned = match arrival.unwrap_or(Arrival::Within) {
            Arrival::Within => None,
            Arrival::FromCaller => return self.record(None, 1, self.restart_sample()),
            Arrival::FromWindow(base) => Some(self.frame.above(base.0.into())),
            Arrival::FromAbove => site.map(|site| usize::from(site.code.frame_size())).and_then(|size| {
                let above = self.frame.above(size);
                (above.get(0).bits() == self.ip.address() as u64 && above.link().distance() == size).then_some(above)
            }),
        };
        self.record(returned.map(Frame::callee).and_then(|callee| self.subject_of(callee)), 0, self.restart_sample());
    }

    /// Runs a collection, and records its time exactly.
    pub fn sample_collection(&mut self, collect: impl FnOnce(&mut Vm)) {
        let start = self.sampler.is_some().then(Instant::now);
        collect(self);
        if let (Some(time), Some(sampler)) = (start.map(|start| start.elapsed()), &self.sampler) {
            sampler.recorded_until.update(|until| until + time);
            self.record(Some(Rc::clone(&sampler.collector)), 0, time);
            // A request that came meanwhile would fall on whichever function happened to fill the heap.
            sampler.withdraw_request(self);
        }
    }
}
