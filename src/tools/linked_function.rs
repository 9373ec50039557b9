//! What the tools keep about one linked function.

use std::any::Any;
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use super::Toolbox;
use super::counts::{Counts, FunctionCounts};
use super::debugger::{Debugger, LinkedStops};
use super::functions::KnownFunction;
use super::sampler::Arrival;
use crate::bytecode::{Body, Function};
use crate::runtime::prelude::*;
use crate::vm::exec::backtrace::CodeSite;
use crate::vm::link::linked::Linked;
use crate::vm::link::probes::{CountedBlock, Decoded};
use crate::vm::link::site::Ip;
use crate::vm::tooling::FunctionTools;

pub struct LinkedFunction {
    /// The function, if an observer wants it.
    pub observed: Option<Rc<KnownFunction>>,
    pub counts: Option<Rc<FunctionCounts>>,
    /// The engine's counts, to which this function's are added.
    engine_counts: Option<Rc<Counts>>,
    /// One for each stored instruction, while sampling.
    pub arrivals: Box<[Arrival]>,
    debugger: Option<Rc<Debugger>>,
    /// The debugger holds these weakly, and so patches them only for as long as the code exists.
    stops: OnceCell<Rc<LinkedStops>>,
}

impl LinkedFunction {
    pub fn new(toolbox: &Toolbox, vm: &Vm, function: &Arc<Function>, body: &Body, code: &Decoded) -> LinkedFunction {
        let known = toolbox.observers.is_some().then(|| toolbox.functions.of_script(vm, function));
        let covered = toolbox.covered.as_ref().and_then(|covered| covered.get(&function.source));
        LinkedFunction {
            observed: known.filter(|known| known.is_wanted()),
            counts: toolbox.counts.as_ref().and_then(|counts| counts.add_function(function, body, code, covered)),
            engine_counts: toolbox.counts.clone(),
            arrivals: if toolbox.sampler.is_some() { Arrival::at_each(code) } else { Box::default() },
            debugger: toolbox.debugger.clone(),
            stops: OnceCell::new(),
        }
    }

    /// The function that holds `site`.
    pub fn at(site: &CodeSite) -> Option<&LinkedFunction> {
        let tools: &dyn Any = site.linked()?.tools()?;
        tools.downcast_ref()
    }
}

impl FunctionTools for LinkedFunction {
    fn observes_calls(&self) -> bool {
        self.observed.is_some()
    }

    fn counted_blocks(&self) -> Vec<CountedBlock> {
        self.counts.as_ref().map(|counts| counts.counted_blocks()).unwrap_or_default()
    }

    fn after_linking(&self, vm: &Vm, linked: &Linked, function: &Function, body: &Body, code: &Decoded) {
        if let Some(counts) = &self.counts {
            counts.note_handlers(vm, linked, 0..code.len());
        }
        if let Some(debugger) = &self.debugger {
            self.stops.get_or_init(|| debugger.add_function(LinkedStops::new(linked, function, body, code)));
        }
    }

    fn patches_handlers(&self) -> bool {
        self.debugger.is_some()
    }

    fn around_rewrite(&self, vm: &Vm, linked: &Linked, ip: Ip, rewrite: &dyn Fn()) {
        let (Some(engine_counts), Some(counts)) = (&self.engine_counts, &self.counts) else { return rewrite() };
        let Some(index) = linked.index_at(ip.address()) else { return rewrite() };
        let block = engine_counts.before_rewrite(vm, counts, index as usize);
        rewrite();
        counts.note_handlers(vm, linked, block);
    }
}
