//! Coverage: the counts of a source's points, as lines, functions and branches.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::instrumentation::{CoveredSource, CoveredSources};
use crate::compiler::Point;

/// The coverage of one script or module. Lines count from 1, and are those of the source as it was written.
///
/// ```
/// use stampede::{Engine, Goal, Script};
///
/// let mut engine = Engine::builder().measure_coverage().build();
/// engine.run(&Script::compile("a.js", "if (false)\n  never();", Goal::Script)?)?;
/// let file = &engine.coverage().unwrap()[0];
/// assert_eq!(file.lines, [(1, 1), (2, 0)]);
/// assert_eq!(file.branches[0].arms, [0, 1]);
/// # Ok::<(), stampede::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FileCoverage {
    /// The name that it was compiled under.
    pub name: String,
    /// Each line on which a statement starts, with the runs of the one there that has run most.
    pub lines: Vec<(u32, u64)>,
    /// In the order of the source.
    pub functions: Vec<FunctionCoverage>,
    /// In the order of the source.
    pub branches: Vec<BranchCoverage>,
}

/// A function that is written in the source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FunctionCoverage {
    /// As in [`FunctionInfo`](crate::FunctionInfo).
    pub name: String,
    /// The line on which its parameters start.
    pub line: u32,
    /// How often it has been called.
    pub calls: u64,
}

/// An `if`, a `?:`, a `switch`, a chain of `&&`, `||` or `??`, a default value, or a logical assignment.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BranchCoverage {
    /// The line on which it starts.
    pub line: u32,
    /// How often each side, case, operand or default has run. An `if` has two sides even without an `else`.
    pub arms: Vec<u64>,
    /// Whether control has come to it. A default value or a `switch` can be reached and run none of its arms.
    pub is_reached: bool,
}

pub(super) fn files(covered: &CoveredSources) -> Vec<FileCoverage> {
    // A file that has been read twice has two sources, with the same points.
    let mut sources = covered.all();
    sources.sort_by(|a, b| identity(a).cmp(&identity(b)));
    sources.chunk_by(|a, b| identity(a) == identity(b)).map(file).collect()
}

fn identity(covered: &CoveredSource) -> [&str; 2] {
    [&covered.source.name, &covered.source.text]
}

/// The coverage of a file, summed over the `copies` of its source.
fn file(copies: &[Rc<CoveredSource>]) -> FileCoverage {
    let mut counts = BTreeMap::<Point, u64>::new();
    for copy in copies {
        for (&point, &number) in &copy.points.numbers {
            *counts.entry(point).or_default() += copy.counts[number as usize].get();
        }
    }
    let CoveredSource { source, points, .. } = &*copies[0];
    let mut lines = BTreeMap::<u32, u64>::new();
    let mut functions = Vec::new();
    let mut branches = BTreeMap::new();
    for (point, count) in counts {
        match point {
            Point::Statement(position) => {
                let most = lines.entry(source.line(position)).or_default();
                *most = count.max(*most);
            }
            Point::Function(position) => {
                let name = points.function_names.get(&point).cloned().unwrap_or_default();
                functions.push(FunctionCoverage { name, line: source.line(position), calls: count });
            }
            Point::Branch { position, decision, .. } => {
                let line = source.line(position);
                let new_branch = || BranchCoverage { line, arms: Vec::new(), is_reached: false };
                let branch = branches.entry((position, decision)).or_insert_with(new_branch);
                branch.arms.push(count);
                branch.is_reached |= count > 0;
            }
            // In the order of points, these come after every arm.
            Point::Decision { position, decision } => {
                if let Some(branch) = branches.get_mut(&(position, decision)) {
                    branch.is_reached |= count > 0;
                }
            }
        }
    }
    FileCoverage {
        name: source.name.clone(),
        lines: lines.into_iter().collect(),
        functions,
        branches: branches.into_values().collect(),
    }
}
