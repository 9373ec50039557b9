//! Coverage: the counts of a source's points, as lines, functions and branches.

use std::collections::{BTreeMap, BTreeSet};

use crate::api::{BranchCoverage, FileCoverage, FunctionCoverage};
use crate::compiler::Point;
use crate::vm::Vm;
use crate::vm::marking::CoveredSource;

pub fn files(vm: &Vm) -> Vec<FileCoverage> {
    vm.census.iter().for_each(|census| _ = census.settle());
    let covered = vm.covered.0.borrow();
    let mut sources: Vec<&CoveredSource> = covered.values().map(|source| &**source).collect();
    // A file that has been read twice has two sources, with the same points.
    let identity = |covered: &&CoveredSource, other: &&CoveredSource| {
        (&covered.source.name, &covered.source.text).cmp(&(&other.source.name, &other.source.text))
    };
    sources.sort_by(identity);
    sources.chunk_by(|a, b| identity(a, b).is_eq()).map(file).collect()
}

fn file(copies: &[&CoveredSource]) -> FileCoverage {
    let CoveredSource { source, points, .. } = copies[0];
    let mut counts = BTreeMap::<Point, u64>::new();
    for copy in copies {
        for (&point, &number) in &copy.points.numbers {
            *counts.entry(point).or_default() += copy.counts[number as usize].get();
        }
    }
    let (mut lines, mut functions) = (BTreeMap::<u32, u64>::new(), Vec::new());
    let mut decisions = BTreeMap::<_, Vec<u64>>::new();
    let mut reached = BTreeSet::new();
    for (point, count) in counts {
        match point {
            Point::Statement(position) => {
                lines.entry(source.line(position)).and_modify(|most| *most = count.max(*most)).or_insert(count);
            }
            Point::Function(position) => {
                let name = points.function_names.get(&point).cloned().unwrap_or_default();
                functions.push(FunctionCoverage { name, line: source.line(position), calls: count });
            }
            Point::Branch { position, decision, .. } => decisions.entry((position, decision)).or_default().push(count),
            Point::Decision { position, decision } => reached.extend((count > 0).then_some((position, decision))),
        }
    }
    let branches = decisions.into_iter().map(|((position, decision), arms)| {
        let is_reached = reached.contains(&(position, decision)) || arms.iter().any(|&count| count > 0);
        BranchCoverage { line: source.line(position), arms, is_reached }
    });
    FileCoverage {
        name: source.name.clone(),
        lines: lines.into_iter().collect(),
        functions,
        branches: branches.collect(),
    }
}
