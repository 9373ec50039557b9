//! The tools of one engine, and which of them hears of each event.

use std::any::Any;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use super::counts::{self, Counts};
use super::coverage::{self, FileCoverage};
use super::debugger::Debugger;
use super::function_profile::{FunctionProfile, Profiler};
use super::functions::Functions;
use super::instrumentation::CoveredSources;
use super::linked_function::LinkedFunction;
use super::observers::{self, Listener, Observers};
use super::opcode_profile::{self, OpcodeProfile};
use super::sampler::Sampler;
use crate::bytecode::{Body, Function, StoredModule};
use crate::compiler::{self, Instrumentation};
use crate::runtime::function::NativeFn;
use crate::runtime::prelude::*;
use crate::vm::link::probes::Decoded;
use crate::vm::tooling::{Event, FunctionTools, Tools};
use crate::vm::{Options, OwnedVm};

/// The tools that an engine is to have.
#[derive(Default)]
pub struct Settings {
    pub listeners: Vec<Rc<dyn Listener>>,
    pub counts_opcodes: bool,
    pub measures_coverage: bool,
    pub times_calls: bool,
    /// It has no effect if calls are timed.
    pub sampling_interval: Option<Duration>,
    pub debugger: Option<Rc<Debugger>>,
}

impl Settings {
    /// An engine with these tools, or `None` if the system has too little memory left for one.
    pub fn build_engine(self, options: Options) -> Option<OwnedVm> {
        let Some(toolbox) = Toolbox::new(self).map(Rc::new) else { return OwnedVm::new(options, None) };
        let vm = OwnedVm::new(options, Some(toolbox.clone()))?;
        if let Some(sampler) = &toolbox.sampler {
            sampler.start_clock(vm.interrupter());
        }
        Some(vm)
    }
}

pub struct Toolbox {
    pub(super) functions: Functions,
    pub(super) observers: Option<Observers>,
    /// Present for the opcode profile, and for coverage.
    pub(super) counts: Option<Rc<Counts>>,
    pub(super) covered: Option<CoveredSources>,
    profiler: Option<Rc<Profiler>>,
    pub(super) sampler: Option<Sampler>,
    pub debugger: Option<Rc<Debugger>>,
}

impl Toolbox {
    /// `None` if no tool is wanted.
    fn new(settings: Settings) -> Option<Toolbox> {
        let Settings { mut listeners, counts_opcodes, measures_coverage, times_calls, sampling_interval, debugger } =
            settings;
        let mut profiler = None;
        if times_calls {
            listeners.push(profiler.insert(Rc::new(Profiler::exact())).clone());
        }
        if let Some(debugger) = &debugger {
            listeners.push(debugger.clone());
        }
        let needs_counts = counts_opcodes || measures_coverage;
        if listeners.is_empty() && !needs_counts && sampling_interval.is_none() {
            return None;
        }
        let listeners: Rc<[_]> = listeners.into();
        let functions = Functions::new(Rc::clone(&listeners));
        let mut sampler = None;
        if let Some(interval) = sampling_interval.filter(|_| !times_calls) {
            let profiler = profiler.insert(Rc::new(Profiler::sampled()));
            sampler = Some(Sampler::new(interval, Rc::clone(profiler), &functions));
        }
        Some(Toolbox {
            functions,
            observers: (!listeners.is_empty()).then(|| Observers::new(listeners)),
            counts: needs_counts.then(|| Rc::new(Counts::new(counts_opcodes))),
            covered: measures_coverage.then(CoveredSources::default),
            profiler,
            sampler,
            debugger,
        })
    }

    pub fn of(vm: &Vm) -> Option<Rc<Toolbox>> {
        let tools: Rc<dyn Any> = vm.tools()?.clone();
        tools.downcast().ok()
    }

    pub fn function_profile(&self) -> Option<FunctionProfile> {
        self.profiler.as_ref().map(|profiler| profiler.profile())
    }

    pub fn opcode_profile(&self) -> Option<OpcodeProfile> {
        let counts = self.counts.as_ref().filter(|counts| counts.counts_opcodes)?;
        Some(opcode_profile::from_totals(counts.settle()))
    }

    pub fn coverage(&self) -> Option<Vec<FileCoverage>> {
        let covered = self.covered.as_ref()?;
        self.counts.as_ref()?.settle();
        Some(coverage::files(covered))
    }
}

impl Tools for Toolbox {
    fn counts_misses(&self) -> bool {
        self.counts.as_ref().is_some_and(|counts| counts.counts_opcodes)
    }

    fn allows_optimising(&self) -> bool {
        self.observers.is_none() && self.covered.is_none()
    }

    fn native_wrapper(&self) -> Option<NativeFn> {
        self.observers.is_some().then_some(observers::run_native)
    }

    fn instrument_script(&self, vm: &Vm, script: Arc<Function>) -> JsResult<Arc<Function>> {
        let instrumented = self.compile_again(vm, &script.source, compiler::compile_instrumented_script)?;
        Ok(instrumented.unwrap_or(script))
    }

    fn instrument_module(&self, vm: &Vm, module: Arc<StoredModule>) -> JsResult<Arc<StoredModule>> {
        let instrumented = self.compile_again(vm, &module.body.source, compiler::compile_instrumented_module)?;
        Ok(instrumented.map_or(module, Arc::new))
    }

    fn eval_instrumentation(&self) -> Option<Instrumentation> {
        self.debugger.is_some().then(|| Instrumentation::new(None, Some(Vec::new())))
    }

    fn attach(&self, vm: &Vm, function: &Arc<Function>, body: &Body, code: &Decoded) -> Box<dyn FunctionTools> {
        Box::new(LinkedFunction::new(self, vm, function, body, code))
    }

    fn count_miss(&self, vm: &Vm) {
        counts::count_miss(vm);
    }

    fn notify(&self, vm: &mut Vm, event: Event) {
        if let Some(sampler) = &self.sampler {
            sampler.notify(vm, &self.functions, event);
        }
        if let Event::Unwinding { handler, .. } = event
            && self.counts.is_some()
        {
            counts::count_skipped(vm, handler.frame);
        }
        let Some(observers) = &self.observers else { return };
        match (event, &self.debugger) {
            (Event::Statement(kind), Some(debugger)) => observers.unobserved(vm, |vm| debugger.reach(vm, kind)),
            (Event::PauseRequested, Some(debugger)) => debugger.pause_at_next_statement(),
            _ => observers.notify(vm, event),
        }
    }
}
