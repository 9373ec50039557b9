//! Coverage as a table, and as an lcov tracefile.

use std::collections::HashSet;

use stampede::FileCoverage;

use crate::names;

/// The most runs of lines that the table lists for a file.
const MOST_GAPS: usize = 12;

/// How many of the lines, of the functions and of the branches have run, and how many there are.
fn tallies(file: &FileCoverage) -> [(usize, usize); 3] {
    fn tally(counts: impl Iterator<Item = u64>) -> (usize, usize) {
        counts.fold((0, 0), |(hit, all), count| (hit + usize::from(count > 0), all + 1))
    }
    [
        tally(file.lines.iter().map(|&(_, count)| count)),
        tally(file.functions.iter().map(|function| function.calls)),
        tally(file.branches.iter().flat_map(|branch| branch.arms.iter().copied())),
    ]
}

/// The lines that have not run, as `3, 7-9`.
fn gaps(file: &FileCoverage) -> String {
    let runs = file.lines.chunk_by(|a, b| (a.1 == 0) == (b.1 == 0)).filter(|run| run[0].1 == 0);
    let mut gaps = runs.map(|run| match run {
        [(first, _), .., (last, _)] => format!("{first}-{last}"),
        _ => run[0].0.to_string(),
    });
    let listed = Vec::from_iter(gaps.by_ref().take(MOST_GAPS)).join(", ");
    if gaps.next().is_some() { listed + ", ..." } else { listed }
}

pub fn table(files: &[FileCoverage]) -> String {
    let cell = |(hit, all): (usize, usize)| match all {
        0 => "-".to_owned(),
        // Rounded down, so that only everything is 100%.
        _ => format!("{hit}/{all} {:>5.1}%", (1000 * hit / all) as f64 / 10.0),
    };
    let add = |sum: [(usize, usize); 3], more: [(usize, usize); 3]| {
        std::array::from_fn(|index| (sum[index].0 + more[index].0, sum[index].1 + more[index].1))
    };
    let mut rows =
        vec![("file".to_owned(), ["lines", "functions", "branches"].map(String::from), "not run".to_owned())];
    rows.extend(files.iter().map(|file| (names::file(&file.name), tallies(file).map(cell), gaps(file))));
    if files.len() > 1 {
        rows.push(("all files".to_owned(), files.iter().map(tallies).fold([(0, 0); 3], add).map(cell), String::new()));
    }
    let name_width = rows.iter().map(|(name, ..)| name.chars().count()).max().unwrap_or(0).min(100);
    let width = rows.iter().flat_map(|(_, cells, _)| cells).map(String::len).max().unwrap_or(0);
    let line = |(name, [lines, functions, branches], gaps): &(String, [String; 3], String)| {
        let line = format!("{name:<name_width$}  {lines:>width$}  {functions:>width$}  {branches:>width$}  {gaps}");
        line.trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

pub fn lcov(files: &[FileCoverage]) -> String {
    let mut records = Vec::new();
    for file in files {
        let [lines, functions, branches] = tallies(file);
        records.push(format!("TN:\nSF:{}", names::printable(&file.name)));
        // The format knows a function by its name, which ends at a comma.
        let mut taken = HashSet::new();
        for (index, function) in file.functions.iter().enumerate() {
            let mut name = names::printable(names::function(&function.name)).replace(',', "\u{201A}");
            while !taken.insert(name.clone()) {
                name += &format!("#{}", index + 1);
            }
            records.push(format!("FN:{},{name}\nFNDA:{},{name}", function.line, function.calls));
        }
        records.push(format!("FNF:{}\nFNH:{}", functions.1, functions.0));
        for (block, branch) in file.branches.iter().enumerate() {
            for (arm, count) in branch.arms.iter().enumerate() {
                let taken = if branch.is_reached { count.to_string() } else { "-".to_owned() };
                records.push(format!("BRDA:{},{block},{arm},{taken}", branch.line));
            }
        }
        records.push(format!("BRF:{}\nBRH:{}", branches.1, branches.0));
        records.extend(file.lines.iter().map(|(line, count)| format!("DA:{line},{count}")));
        records.push(format!("LF:{}\nLH:{}\nend_of_record", lines.1, lines.0));
    }
    records.into_iter().map(|record| record + "\n").collect()
}
