//! Compiling code again, with instrumentation, for an engine that measures coverage or is debugged.
//!
//! Compiled code is shared between engines and kept in files, and has no instrumentation. So such an engine goes back to
//! the source of each script and module that it is given.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Toolbox;
use crate::bytecode::Source;
use crate::compiler::{Instrumentation, Points, SyntaxError};
use crate::runtime::prelude::*;

pub struct CoveredSource {
    pub source: Arc<Source>,
    pub points: Points,
    /// The runs of each point, as far as the counts of its block have been settled.
    pub counts: Box<[Cell<u64>]>,
}

/// The sources whose coverage is measured, by address. Each entry keeps its source alive.
#[derive(Default)]
pub struct CoveredSources(RefCell<FxHashMap<*const Source, Rc<CoveredSource>>>);

impl CoveredSources {
    pub fn get(&self, source: &Arc<Source>) -> Option<Rc<CoveredSource>> {
        self.0.borrow().get(&Arc::as_ptr(source)).cloned()
    }

    pub fn all(&self) -> Vec<Rc<CoveredSource>> {
        self.0.borrow().values().cloned().collect()
    }

    /// A source has the same points each time that it is compiled, so its counts go on.
    fn add(&self, source: &Arc<Source>, points: Points) {
        self.0.borrow_mut().entry(Arc::as_ptr(source)).or_insert_with(|| {
            let counts = vec![Cell::new(0); points.numbers.len()].into();
            Rc::new(CoveredSource { source: Arc::clone(source), points, counts })
        });
    }
}

impl Toolbox {
    /// `source` with the instrumentation that the tools need, or `None` if it needs none.
    pub(super) fn compile_again<T>(
        &self,
        vm: &Vm,
        source: &Arc<Source>,
        compile: fn(Arc<Source>, Option<&Instrumentation>) -> Result<T, SyntaxError>,
    ) -> JsResult<Option<T>> {
        let covered = self.covered.as_ref().filter(|_| source.name != "<eval>");
        let is_written_by_user = !source.is_library && !source.is_generated();
        if (covered.is_none() && self.debugger.is_none()) || !is_written_by_user {
            return Ok(None);
        }
        let instrumentation =
            Instrumentation::new(covered.is_some().then(Points::default), self.debugger.is_some().then(Vec::new));
        let compiled = compile(Arc::clone(source), Some(&instrumentation)).map_err(|error| vm.compile_error(error))?;
        let (points, stops) = instrumentation.finish();
        if let (Some(covered), Some(points)) = (covered, points) {
            covered.add(source, points);
        }
        if let (Some(debugger), Some(stops)) = (&self.debugger, stops) {
            debugger.add_source(source, &stops);
        }
        Ok(Some(compiled))
    }
}
