//! Breakpoints, and the statements that they come to rest on.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;
use std::rc::Rc;
use std::sync::{Arc, Weak};

use rustc_hash::{FxHashMap, FxHashSet};

use super::LinkedStops;
use crate::bytecode::Source;
use crate::compiler::Stop;
use crate::tools::location::Location;

/// Names a breakpoint. It displays as a number, and they count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BreakpointId(u32);

impl fmt::Display for BreakpointId {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}

/// Where a breakpoint has been asked for.
pub enum Target {
    Line {
        source: String,
        line: u32,
    },
    /// The first statement of each function with this name.
    Function(String),
}

struct Breakpoint {
    target: Target,
    condition: Option<Rc<str>>,
    /// Its first statement, once a source has been found for it.
    location: Option<Location>,
}

/// A source that is in use.
struct KnownSource {
    source: Weak<Source>,
    /// In the order of lines, and then of positions.
    stops: Vec<StopOnLine>,
}

struct StopOnLine {
    line: u32,
    stop: Stop,
}

/// A statement. Its source is known by its address, which a weak pointer keeps from being used again.
#[derive(PartialEq, Eq, Hash)]
struct Statement {
    source: *const Source,
    position: u32,
}

/// The breakpoints that have come to rest on each statement.
type Placed = FxHashMap<Statement, Vec<BreakpointId>>;

/// A breakpoint that control has come to.
pub(super) struct Hit {
    pub id: BreakpointId,
    pub condition: Option<Rc<str>>,
}

#[derive(Default)]
pub(super) struct Breakpoints {
    by_id: BTreeMap<BreakpointId, Breakpoint>,
    last_id: u32,
    sources: Vec<KnownSource>,
    placed: Placed,
}

impl Breakpoint {
    /// Takes the first line of `known` that has code, from its own on, and there the first statement of each function.
    fn place(&mut self, id: BreakpointId, known: &KnownSource, placed: &mut Placed) {
        let Some(source) = known.source.upgrade() else { return };
        let Target::Line { source: wanted, line } = &self.target else { return };
        if !Path::new(&source.name).ends_with(wanted) {
            return;
        }
        let later = &known.stops[known.stops.partition_point(|stop| stop.line < *line)..];
        let mut functions = FxHashSet::default();
        for StopOnLine { stop, .. } in later.iter().take_while(|stop| stop.line == later[0].line) {
            if functions.insert(stop.function) {
                self.location.get_or_insert_with(|| Location::new(&source, stop.position));
                let statement = Statement { source: known.source.as_ptr(), position: stop.position };
                placed.entry(statement).or_default().push(id);
            }
        }
    }
}

impl Breakpoints {
    pub fn add(&mut self, target: Target, condition: Option<&str>) -> BreakpointId {
        self.last_id += 1;
        let id = BreakpointId(self.last_id);
        let condition = condition.map(Rc::from);
        let mut breakpoint = Breakpoint { target, condition, location: None };
        for known in &self.sources {
            breakpoint.place(id, known, &mut self.placed);
        }
        self.by_id.insert(id, breakpoint);
        id
    }

    /// Places the breakpoints that name this function. A method such as `a.b.c` is also known by its last names.
    pub fn add_function(&mut self, function: &LinkedStops) {
        let Some(position) = function.first_position() else { return };
        for (&id, breakpoint) in &mut self.by_id {
            let Target::Function(name) = &breakpoint.target else { continue };
            if !function.name.strip_suffix(name).is_some_and(|rest| rest.is_empty() || rest.ends_with('.')) {
                continue;
            }
            breakpoint.location.get_or_insert_with(|| Location::new(&function.source, position));
            let ids = self.placed.entry(Statement { source: Arc::as_ptr(&function.source), position }).or_default();
            if !ids.contains(&id) {
                ids.push(id);
            }
        }
    }

    pub fn remove(&mut self, id: BreakpointId) {
        self.by_id.remove(&id);
        for ids in self.placed.values_mut() {
            ids.retain(|&other| other != id);
        }
    }

    pub fn location(&self, id: BreakpointId) -> Option<Location> {
        self.by_id.get(&id)?.location.clone()
    }

    pub fn add_source(&mut self, source: &Arc<Source>, stops: &[Stop]) {
        for gone in self.sources.extract_if(.., |known| known.source.strong_count() == 0) {
            self.placed.retain(|statement, _| statement.source != gone.source.as_ptr());
        }
        if self.sources.iter().any(|known| known.source.as_ptr() == Arc::as_ptr(source)) {
            return;
        }
        let on_line = |&stop: &Stop| StopOnLine { line: source.line(stop.position), stop };
        let mut stops: Vec<_> = stops.iter().map(on_line).collect();
        stops.sort_unstable_by_key(|each| (each.line, each.stop.position));
        let known = KnownSource { source: Arc::downgrade(source), stops };
        for (&id, breakpoint) in &mut self.by_id {
            breakpoint.place(id, &known, &mut self.placed);
        }
        self.sources.push(known);
    }

    fn ids_at(&self, source: &Arc<Source>, position: u32) -> &[BreakpointId] {
        self.placed.get(&Statement { source: Arc::as_ptr(source), position }).map_or(&[], Vec::as_slice)
    }

    pub fn has_any_at(&self, source: &Arc<Source>, position: u32) -> bool {
        !self.ids_at(source, position).is_empty()
    }

    pub fn hits_at(&self, source: &Arc<Source>, position: u32) -> Vec<Hit> {
        let hit = |&id: &BreakpointId| Hit { id, condition: self.by_id[&id].condition.clone() };
        self.ids_at(source, position).iter().map(hit).collect()
    }
}
