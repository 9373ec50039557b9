//! The function profile: a table and a tree of calls, filled either by observing every call or from samples.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::observers::{Ending, Subject, Watcher};
use crate::api::{CallPath, FunctionCost, FunctionInfo, FunctionProfile, Location, Start};
use crate::heap::Tally;
use crate::vm::Vm;

const MAX_DEPTH: usize = 256;
const MAX_PATHS: usize = 1_000_000;

pub struct Profiler(RefCell<Figures>);

struct Figures {
    is_exact: bool,
    rows: Vec<Row>,
    row_numbers: HashMap<(String, Option<Location>), usize>,
    paths: Vec<Path>,
    /// By the parent's number and the function's row.
    path_numbers: FxHashMap<(Option<usize>, usize), usize>,
    /// The calls in progress, outermost first.
    open: Vec<Open>,
    /// The clock, in nanoseconds, and the count of cells, at the latest begin or end.
    time: u64,
    cells: u64,
    epoch: Instant,
    tally: Tally,
}

#[derive(Default)]
struct Row {
    calls: u64,
    self_time: u64,
    total_time: u64,
    allocations: u64,
    /// How many of its calls are in progress, and when the outermost began.
    depth: usize,
    since: u64,
}

struct Path {
    row: usize,
    parent: Option<usize>,
    self_time: u64,
}

struct Open {
    row: usize,
    /// Its own path; or, if the tree has been cut off, the nearest above it.
    path: Option<usize>,
    is_cut_off: bool,
}

impl Figures {
    fn row_of(&mut self, subject: &Subject) -> usize {
        subject.row.get().unwrap_or_else(|| {
            let key = (subject.info.name.clone(), subject.info.location.clone());
            let row = *self.row_numbers.entry(key).or_insert(self.rows.len());
            self.rows.resize_with(self.row_numbers.len(), Row::default);
            subject.row.set(Some(row));
            row
        })
    }

    fn path_below(&mut self, parent: Option<usize>, row: usize) -> Option<usize> {
        let known = self.path_numbers.get(&(parent, row)).copied();
        if known.is_some() || self.paths.len() == MAX_PATHS {
            return known;
        }
        self.path_numbers.insert((parent, row), self.paths.len());
        self.paths.push(Path { row, parent, self_time: 0 });
        Some(self.paths.len() - 1)
    }

    fn push(&mut self, subject: &Subject) -> &mut Row {
        let row = self.row_of(subject);
        let (parent, is_cut_off) = self.open.last().map_or((None, false), |caller| (caller.path, caller.is_cut_off));
        let path = if is_cut_off || self.open.len() >= MAX_DEPTH { None } else { self.path_below(parent, row) };
        self.open.push(Open { row, path: path.or(parent), is_cut_off: path.is_none() });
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
        if let Some(&Open { row, path, .. }) = self.open.last() {
            self.rows[row].self_time += time - self.time;
            self.rows[row].allocations += cells - self.cells;
            path.into_iter().for_each(|path| self.paths[path].self_time += time - self.time);
        }
        (self.time, self.cells) = (time, cells);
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

    /// One that is to be an observer.
    pub fn exact() -> Profiler {
        Profiler::new(true)
    }

    pub fn sampled() -> Profiler {
        Profiler::new(false)
    }

    /// Counts `time` as spent with these functions on the stack, innermost first.
    pub fn add_sample(&self, stack: &[Rc<Subject>], time: Duration) {
        let figures = &mut *self.0.borrow_mut();
        stack.iter().rev().for_each(|subject| _ = figures.push(subject));
        figures.advance_to(figures.time + time.as_nanos() as u64, 0);
        stack.iter().for_each(|_| figures.pop());
    }

    pub fn profile(&self) -> FunctionProfile {
        let figures = self.0.borrow();
        let mut keys = Vec::from_iter(&figures.row_numbers);
        keys.sort_unstable_by_key(|&(_, row)| row);
        let functions = keys.into_iter().zip(&figures.rows).map(|(((name, location), _), row)| FunctionCost {
            name: name.clone(),
            location: location.clone(),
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

impl Watcher for Profiler {
    fn wants(&self, _: &Vm, _: &FunctionInfo) -> bool {
        true
    }

    fn begin(&self, vm: &mut Vm, subject: &Subject, start: Start) {
        let figures = &mut *self.0.borrow_mut();
        figures.advance(vm);
        figures.push(subject).calls += u64::from(start == Start::Call);
    }

    fn end(&self, vm: &mut Vm, _: &Subject, _: Ending) {
        let figures = &mut *self.0.borrow_mut();
        figures.advance(vm);
        figures.pop();
    }
}
