//! The function profile: a table and a tree of calls, filled either by observing every call or from samples.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::functions::{FunctionInfo, KnownFunction};
use super::location::Location;
use super::observers::{Ending, Listener, Start};
use crate::heap::Tally;
use crate::vm::Vm;

const MAX_DEPTH: usize = 256;
const MAX_PATHS: usize = 1_000_000;

/// Where an engine's time has gone.
///
/// ```
/// let mut engine = stampede::Engine::builder().profile_functions().build();
/// engine.eval::<()>("function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2) } fib(10)")?;
/// let profile = engine.function_profile().unwrap();
/// assert!(profile.functions.iter().any(|function| function.name == "fib" && function.calls == Some(177)));
/// # Ok::<(), stampede::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FunctionProfile {
    /// In the order in which they were first seen. Those with the same name and location count as one.
    pub functions: Vec<FunctionCost>,
    /// The tree of calls, with each path after its parent. It is cut off at a depth of 256 and at a million paths,
    /// and the time of what is cut goes to the nearest path above.
    pub paths: Vec<CallPath>,
}

/// What one function has cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FunctionCost {
    /// As in [`FunctionInfo`](crate::FunctionInfo).
    pub name: String,
    /// Where it starts. A native function has none.
    pub location: Option<Location>,
    /// A resumption is not a call. Sampling does not count this.
    pub calls: Option<u64>,
    /// The wall time in the function itself.
    pub self_time: Duration,
    /// The wall time with what it called. Recursion does not count twice.
    pub total_time: Duration,
    /// The cells that the function itself has taken from the heap. Sampling does not count this.
    pub allocations: Option<u64>,
}

/// A function, as reached by one chain of calls.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CallPath {
    /// An index into [`FunctionProfile::functions`].
    pub function: usize,
    /// The index of the caller's path.
    pub parent: Option<usize>,
    /// The wall time in the function itself, when it was reached this way.
    pub self_time: Duration,
}

pub struct Profiler(RefCell<Figures>);

struct Figures {
    is_exact: bool,
    rows: Vec<Row>,
    /// Functions that have the same name and location share a row.
    row_numbers: HashMap<(String, Option<Location>), usize>,
    paths: Vec<Path>,
    /// By the parent's number and the function's row.
    path_numbers: FxHashMap<(Option<usize>, usize), usize>,
    /// The calls in progress, outermost first.
    open: Vec<OpenCall>,
    /// The nanoseconds from `epoch` to the latest begin or end.
    time: u64,
    /// The cells that had been allocated by then.
    cells: u64,
    epoch: Instant,
    tally: Tally,
}

/// The figures of one function. Times are in nanoseconds.
#[derive(Default)]
struct Row {
    name: String,
    location: Option<Location>,
    calls: u64,
    self_time: u64,
    total_time: u64,
    allocations: u64,
    /// How many of its calls are in progress.
    depth: usize,
    /// When the outermost of those began.
    since: u64,
}

/// A node of the tree of calls.
struct Path {
    row: usize,
    parent: Option<usize>,
    self_time: u64,
}

struct OpenCall {
    row: usize,
    /// Its own path; or, if the tree has been cut off, the nearest above it.
    path: Option<usize>,
    is_cut_off: bool,
}

impl Figures {
    fn row_of(&mut self, function: &KnownFunction) -> usize {
        if let Some(row) = function.profile_row.get() {
            return row;
        }
        let FunctionInfo { name, location, .. } = &function.info;
        let row = *self.row_numbers.entry((name.clone(), location.clone())).or_insert_with(|| {
            self.rows.push(Row { name: name.clone(), location: location.clone(), ..Row::default() });
            self.rows.len() - 1
        });
        function.profile_row.set(Some(row));
        row
    }

    /// The path that goes on from `parent` to the function of `row`, unless it is new and the tree is full.
    fn path_below(&mut self, parent: Option<usize>, row: usize) -> Option<usize> {
        let known = self.path_numbers.get(&(parent, row)).copied();
        if known.is_some() || self.paths.len() == MAX_PATHS {
            return known;
        }
        self.path_numbers.insert((parent, row), self.paths.len());
        self.paths.push(Path { row, parent, self_time: 0 });
        Some(self.paths.len() - 1)
    }

    fn push(&mut self, function: &KnownFunction) -> &mut Row {
        let row = self.row_of(function);
        let caller = self.open.last();
        let parent = caller.and_then(|caller| caller.path);
        let is_cut_off = caller.is_some_and(|caller| caller.is_cut_off) || self.open.len() >= MAX_DEPTH;
        let path = if is_cut_off { None } else { self.path_below(parent, row) };
        self.open.push(OpenCall { row, path: path.or(parent), is_cut_off: path.is_none() });
        let row = &mut self.rows[row];
        if row.depth == 0 {
            row.since = self.time;
        }
        row.depth += 1;
        row
    }

    fn pop(&mut self) {
        let Some(row) = self.open.pop().map(|open| &mut self.rows[open.row]) else { return };
        row.depth -= 1;
        if row.depth == 0 {
            row.total_time += self.time - row.since;
        }
    }

    /// Puts what has been spent since the last event down to the innermost call.
    fn advance_to(&mut self, time: u64, cells: u64) {
        if let Some(&OpenCall { row, path, .. }) = self.open.last() {
            self.rows[row].self_time += time - self.time;
            self.rows[row].allocations += cells - self.cells;
            if let Some(path) = path {
                self.paths[path].self_time += time - self.time;
            }
        }
        self.time = time;
        self.cells = cells;
    }

    fn advance(&mut self, vm: &Vm) {
        let cells = self.tally.read(&vm.heap);
        self.advance_to(self.epoch.elapsed().as_nanos() as u64, cells);
    }
}

impl Profiler {
    fn new(is_exact: bool) -> Profiler {
        Profiler(RefCell::new(Figures {
            is_exact,
            rows: Vec::new(),
            row_numbers: HashMap::new(),
            paths: Vec::new(),
            path_numbers: FxHashMap::default(),
            open: Vec::new(),
            time: 0,
            cells: 0,
            epoch: Instant::now(),
            tally: Tally::default(),
        }))
    }

    /// A profiler that is to be a listener, and so hears of every call.
    pub fn exact() -> Profiler {
        Profiler::new(true)
    }

    /// A profiler that is to be given samples.
    pub fn sampled() -> Profiler {
        Profiler::new(false)
    }

    /// Counts `time` as spent with these functions on the stack, innermost first.
    pub fn add_sample(&self, stack: &[Rc<KnownFunction>], time: Duration) {
        let figures = &mut *self.0.borrow_mut();
        for function in stack.iter().rev() {
            figures.push(function);
        }
        figures.advance_to(figures.time + time.as_nanos() as u64, 0);
        for _ in stack {
            figures.pop();
        }
    }

    pub fn profile(&self) -> FunctionProfile {
        let figures = self.0.borrow();
        let functions = figures.rows.iter().map(|row| FunctionCost {
            name: row.name.clone(),
            location: row.location.clone(),
            calls: figures.is_exact.then_some(row.calls),
            self_time: Duration::from_nanos(row.self_time),
            total_time: Duration::from_nanos(row.total_time),
            allocations: figures.is_exact.then_some(row.allocations),
        });
        let paths = figures.paths.iter().map(|path| CallPath {
            function: path.row,
            parent: path.parent,
            self_time: Duration::from_nanos(path.self_time),
        });
        FunctionProfile { functions: functions.collect(), paths: paths.collect() }
    }
}

impl Listener for Profiler {
    fn wants(&self, _: &Vm, _: &FunctionInfo) -> bool {
        true
    }

    fn begin(&self, vm: &mut Vm, function: &KnownFunction, start: Start) {
        let figures = &mut *self.0.borrow_mut();
        figures.advance(vm);
        let row = figures.push(function);
        if start == Start::Call {
            row.calls += 1;
        }
    }

    fn end(&self, vm: &mut Vm, _: &KnownFunction, _: Ending) {
        let figures = &mut *self.0.borrow_mut();
        figures.advance(vm);
        figures.pop();
    }
}
