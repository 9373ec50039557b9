//! Breakpoints, and the statements that they come to rest on.

use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;
use std::sync::{Arc, Weak};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::api::{BreakpointId, Location};
use crate::bytecode::Source;
use crate::compiler::Stop;

struct Breakpoint {
    source: String,
    line: u32,
    condition: Option<Rc<str>>,
    /// Its first statement, once a source has been found for it.
    location: Option<Location>,
}

/// A source that is in use, with the line of each of its stops, in the order of lines and then of positions.
struct Known {
    source: Weak<Source>,
    stops: Vec<(u32, Stop)>,
}

/// A source is known by its address, which its weak pointer keeps from being used again.
type Placed = FxHashMap<(*const Source, u32), Vec<BreakpointId>>;

#[derive(Default)]
pub(super) struct Breakpoints {
    by_id: BTreeMap<BreakpointId, Breakpoint>,
    count: u32,
    sources: Vec<Known>,
    placed: Placed,
}

impl Breakpoint {
    /// Takes the first line of `known` that has code, from its own on, and there the first statement of each function.
    fn place(&mut self, id: BreakpointId, known: &Known, placed: &mut Placed) {
        let Some(source) = known.source.upgrade().filter(|it| Path::new(&it.name).ends_with(&self.source)) else {
            return;
        };
        let later = &known.stops[known.stops.partition_point(|&(line, _)| line < self.line)..];
        let mut functions = FxHashSet::default();
        for (_, stop) in later.iter().take_while(|(line, _)| *line == later[0].0) {
            if functions.insert(stop.function) {
                self.location.get_or_insert_with(|| Location::new(&source, stop.position));
                placed.entry((known.source.as_ptr(), stop.position)).or_default().push(id);
            }
        }
    }
}

impl Breakpoints {
    pub fn add(&mut self, source: &str, line: u32, condition: Option<&str>) -> BreakpointId {
        self.count += 1;
        let (id, condition) = (BreakpointId(self.count), condition.map(Rc::from));
        let mut breakpoint = Breakpoint { source: source.to_owned(), line, condition, location: None };
        self.sources.iter().for_each(|known| breakpoint.place(id, known, &mut self.placed));
        self.by_id.insert(id, breakpoint);
        id
    }

    pub fn remove(&mut self, id: BreakpointId) {
        self.by_id.remove(&id);
        self.placed.values_mut().for_each(|ids| ids.retain(|&other| other != id));
    }

    pub fn location(&self, id: BreakpointId) -> Option<Location> {
        self.by_id.get(&id)?.location.clone()
    }

    pub fn add_source(&mut self, source: &Arc<Source>, stops: &[Stop]) {
        for gone in self.sources.extract_if(.., |known| known.source.strong_count() == 0) {
            self.placed.retain(|&(source, _), _| source != gone.source.as_ptr());
        }
        if self.sources.iter().any(|known| known.source.as_ptr() == Arc::as_ptr(source)) {
            return;
        }
        let mut stops: Vec<_> = stops.iter().map(|&stop| (source.line(stop.position), stop)).collect();
        stops.sort_unstable_by_key(|&(line, stop)| (line, stop.position));
        let known = Known { source: Arc::downgrade(source), stops };
        self.by_id.iter_mut().for_each(|(&id, breakpoint)| breakpoint.place(id, &known, &mut self.placed));
        self.sources.push(known);
    }

    fn ids_at(&self, source: &Arc<Source>, position: u32) -> &[BreakpointId] {
        self.placed.get(&(Arc::as_ptr(source), position)).map_or(&[], Vec::as_slice)
    }

    pub fn has_any_at(&self, source: &Arc<Source>, position: u32) -> bool {
        !self.ids_at(source, position).is_empty()
    }

    /// The breakpoints of a statement, each with its condition.
    pub fn at(&self, source: &Arc<Source>, position: u32) -> Vec<(BreakpointId, Option<Rc<str>>)> {
        self.ids_at(source, position).iter().map(|id| (*id, self.by_id[id].condition.clone())).collect()
    }
}
