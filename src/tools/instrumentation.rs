//! Compiling code again, with marks, for an engine that measures coverage or is debugged.
//!
//! Compiled code is shared between engines and kept in files, and has no marks. So such an engine goes back to the source
//! of each script and module that it is given.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::bytecode::{Function, Source, StoredModule};
use crate::compiler::{self, Marking, Points, SyntaxError};
use crate::runtime::prelude::*;

/// A source that starts with this is left as it is.
pub const GENERATED: &str = "/* @generated */";

pub struct CoveredSource {
    pub source: Arc<Source>,
    pub points: Points,
    /// The runs of each point, as far as the census has settled them.
    pub counts: Box<[Cell<u64>]>,
}

/// By the address of their source, which they keep alive.
#[derive(Default)]
pub struct CoveredSources(pub RefCell<FxHashMap<*const Source, Rc<CoveredSource>>>);

impl Vm {
    pub(super) fn covered_source(&self, source: &Arc<Source>) -> Option<Rc<CoveredSource>> {
        self.covered.0.borrow().get(&Arc::as_ptr(source)).cloned()
    }

    /// How to compile a string for `eval` or `Function`.
    pub fn marking_for_eval(&self) -> Option<Marking> {
        self.options.debugged.then(|| Marking::new(None, Some(Vec::new())))
    }

    pub fn marked_script(&self, script: Arc<Function>) -> JsResult<Arc<Function>> {
        Ok(self.compile_marked(&script.source, compiler::compile_marked_script)?.unwrap_or(script))
    }

    pub fn marked_module(&self, module: Arc<StoredModule>) -> JsResult<Arc<StoredModule>> {
        Ok(self.compile_marked(&module.body.source, compiler::compile_marked_module)?.map_or(module, Arc::new))
    }

    fn compile_marked<T>(
        &self,
        source: &Arc<Source>,
        compile: fn(Arc<Source>, Option<&Marking>) -> Result<T, SyntaxError>,
    ) -> JsResult<Option<T>> {
        let covers = self.options.covered && source.name != "<eval>";
        if !(covers || self.options.debugged) || source.text.starts_with(GENERATED) {
            return Ok(None);
        }
        let marking = Marking::new(covers.then(Points::default), self.options.debugged.then(Vec::new));
        let compiled = compile(Arc::clone(source), Some(&marking)).map_err(|error| self.compile_error(error))?;
        let (points, stops) = marking.finish();
        if let Some(points) = points {
            // The same source has the same points each time, so its counts go on.
            self.covered.0.borrow_mut().entry(Arc::as_ptr(source)).or_insert_with(|| {
                let counts = vec![Cell::new(0); points.numbers.len()].into();
                Rc::new(CoveredSource { source: Arc::clone(source), points, counts })
            });
        }
        if let (Some(debugger), Some(stops)) = (&self.debugger, stops) {
            debugger.add_source(source, &stops);
        }
        Ok(Some(compiled))
    }
}
