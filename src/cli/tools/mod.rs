//! The flags for profiles and coverage, and their reports. The doc comments here are the text of `--help`.

mod coverage;
mod exports;
mod tables;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum};
use stampede::{Engine, EngineBuilder};

use crate::Failure;

const SAMPLING_INTERVAL: Duration = Duration::from_millis(5);

#[derive(Args, Default)]
#[group(skip)]
#[command(next_help_heading = "Profiles and coverage")]
pub struct Tools {
    /// Writes a profile to standard error when the script ends; by default that of `functions`
    #[arg(long, value_name = "WHAT", num_args = 0..=1, require_equals = true, default_missing_value = "functions")]
    profile: Option<Profile>,
    /// Also writes it to PATH: as `.json`, as a flame graph (`.svg`), or as a `.cpuprofile`. May be repeated
    #[arg(long, value_name = "PATH", value_parser = profile_output)]
    profile_output: Vec<(PathBuf, Format)>,
    /// Writes the coverage of lines, functions and branches to standard error when the script ends
    #[arg(long)]
    coverage: bool,
    /// Writes the coverage to PATH, as lcov
    #[arg(long, value_name = "PATH")]
    coverage_output: Option<PathBuf>,
    /// Counts the files in `node_modules` too
    #[arg(long)]
    coverage_node_modules: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Profile {
    /// The opcodes, handlers and pairs of handlers that ran most, and how often fast paths missed
    Opcodes,
    /// The calls, time and allocations of each function, from timing every call
    Functions,
    /// Both of those
    All,
    /// The time of each function, from a sample every 5 ms, which costs very little
    Sample,
}

/// Whether `word` is one of the values of `--profile`.
pub fn is_profile(word: &str) -> bool {
    Profile::from_str(word, false).is_ok()
}

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Json,
    FlameGraph,
    CpuProfile,
}

fn profile_output(path: &str) -> Result<(PathBuf, Format), &'static str> {
    let format = match path.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase()).as_deref() {
        Some("json") => Format::Json,
        Some("svg") => Format::FlameGraph,
        Some("cpuprofile") => Format::CpuProfile,
        _ => return Err("expected a path that ends in .json, .svg or .cpuprofile"),
    };
    Ok((path.into(), format))
}

impl Tools {
    /// What was asked for, or else all that the outputs can hold.
    fn profile(&self) -> Option<Profile> {
        let has_json = self.profile_output.iter().any(|(_, format)| *format == Format::Json);
        let implied = if has_json { Profile::All } else { Profile::Functions };
        self.profile.or((!self.profile_output.is_empty()).then_some(implied))
    }

    /// Finds what would make a report fail, before the script has taken its time.
    pub fn check(&self) -> Result<(), Failure> {
        for (path, format) in &self.profile_output {
            if self.profile == Some(Profile::Opcodes) && *format != Format::Json {
                return Err(Failure::Usage(format!("{} needs --profile=functions, sample or all", path.display())));
            }
        }
        let mut paths = self.profile_output.iter().map(|(path, _)| path).chain(&self.coverage_output);
        paths.try_for_each(|path| {
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            folder.map_or(Ok(()), |folder| fs::metadata(folder).map(drop)).map_err(|error| unwritable(path, &error))
        })
    }

    pub fn apply(&self, builder: EngineBuilder) -> EngineBuilder {
        let builder =
            if self.coverage || self.coverage_output.is_some() { builder.measure_coverage() } else { builder };
        match self.profile() {
            None => builder,
            Some(Profile::Opcodes) => builder.profile_opcodes(),
            Some(Profile::Functions) => builder.profile_functions(),
            Some(Profile::All) => builder.profile_opcodes().profile_functions(),
            Some(Profile::Sample) => builder.sample_functions(SAMPLING_INTERVAL),
        }
    }

    pub fn report(&self, engine: &Engine, program: &str) -> Result<(), Failure> {
        let (opcodes, functions) = (engine.opcode_profile(), engine.function_profile());
        let mut files = engine.coverage();
        // A program that is itself in a package is measured with the rest of that package.
        let own_package =
            program.rfind("/node_modules/").map_or("", |start| &program[..start + "/node_modules/".len()]);
        if let Some(files) = files.as_mut().filter(|_| !self.coverage_node_modules) {
            files.retain(|file| !file.name.strip_prefix(own_package).unwrap_or(&file.name).contains("node_modules/"));
        }
        let (opcodes, functions) = (opcodes.as_ref(), functions.as_ref());
        let tables = [
            opcodes.filter(|_| self.profile.is_some()).map(tables::opcodes),
            functions.filter(|_| self.profile.is_some()).map(tables::functions),
            files.as_deref().filter(|_| self.coverage).map(coverage::table),
        ];
        io::stderr().write_all(Vec::from_iter(tables.into_iter().flatten()).join("\n").as_bytes()).ok();
        for (path, format) in &self.profile_output {
            let contents = match (format, functions) {
                (Format::FlameGraph, Some(functions)) => exports::flame_graph(functions, program),
                (Format::CpuProfile, Some(functions)) => Ok(exports::cpu_profile(functions)),
                _ => Ok(exports::json(opcodes, functions)),
            };
            contents.and_then(|contents| fs::write(path, contents)).map_err(|error| unwritable(path, &error))?;
        }
        let Some((path, files)) = self.coverage_output.as_ref().zip(files) else { return Ok(()) };
        fs::write(path, coverage::lcov(&files)).map_err(|error| unwritable(path, &error))
    }
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::Usage(format!("cannot write {}: {error}", path.display()))
}
