//! The command line. The doc comments here are the text of `--help`.
//!
//! By default clap makes a group of each struct's flags. `#[group(skip)]` saves every run the cost of those that have no use.

use std::env;
use std::ffi::OsString;
use std::num::NonZeroU32;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, Args, Parser, Subcommand, ValueEnum};
use stampede::{Engine, EngineBuilder, Goal, Mechanism, OptLevel, Stage};

use crate::tools;

const AFTER_HELP: &str = "\
Examples:
  stampede app.js one two                   Runs a file, with two arguments
  stampede .                                Runs the package in this folder
  stampede -p '2 ** 64'                     Prints a value
  stampede --test --coverage                Runs the tests, and shows what they miss
  stampede --watch app.ts                   Runs it again whenever it changes
  stampede --profile app.js                 Shows where the time goes
  stampede --sandbox --timeout 2s app.js    Runs code that you do not trust

Exit codes:
  0  success
  1  a syntax error, an uncaught error, an unhandled rejection, or a top-level await that never settles
  2  wrong usage, or a file that cannot be read
  3  the script reached a limit";

/// Runs JavaScript and TypeScript. With no FILE, it runs what is piped in, or starts a REPL.
#[derive(Parser)]
#[command(name = "stampede", version, disable_version_flag = true, after_help = AFTER_HELP)]
#[command(args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Print version
    #[arg(short, long, short_alias = 'V', action = ArgAction::Version)]
    version: (),
    #[command(flatten)]
    pub run: Run,
}

impl Arguments {
    /// Those of this process. `--profile` may have its value after a space, although a file may come there instead.
    pub fn read() -> Arguments {
        let given: Vec<_> = env::args_os().collect();
        if let Some(run) = Run::of_plain_form(&given) {
            return Arguments { command: None, version: (), run };
        }
        let has_value = |pair: &[OsString]| pair[0] == "--profile" && pair[1].to_str().is_some_and(tools::is_profile);
        let Some(index) = given.windows(2).position(has_value) else { return Arguments::parse_from(given) };
        let mut joined = given.clone();
        let value = joined.remove(index + 1);
        joined[index].push("=");
        joined[index].push(value);
        let arguments = Arguments::parse_from(&joined);
        let program =
            if let Some(Command::Debug(debug)) = &arguments.command { &debug.program } else { &arguments.run.program };
        let is_the_scripts = index + program.len() >= joined.len();
        if is_the_scripts { Arguments::parse_from(given) } else { arguments }
    }
}

impl Run {
    /// Building the parser is a large part of starting up. A file with its arguments, or `-e` or `-p` with its code and
    /// nothing else, can do without it.
    fn of_plain_form(given: &[OsString]) -> Option<Run> {
        let code = || given[2].to_str().map(str::to_owned);
        match given.get(1)?.to_str()? {
            "-e" if given.len() == 3 => Some(Run { eval: Some(code()?), ..Run::default() }),
            "-p" if given.len() == 3 => Some(Run { print: Some(code()?), ..Run::default() }),
            word if !word.starts_with('-') && word.contains(['.', '/']) => {
                Some(Run { program: given[1..].to_vec(), ..Run::default() })
            }
            _ => None,
        }
    }
}

// Only the subcommand that is given has its flags built.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Reads, runs and prints one input after another
    Repl(Setting),
    /// Runs a file under the debugger, which reads commands from standard input
    Debug(Debug),
    /// Compiles a script, or a module with what it imports by path, to a bytecode file
    Compile(Compile),
    /// Shows the bytecode of every function in a file
    Dump(Dump),
    /// Shows how this interpreter was built
    Info(Info),
    /// Writes the script with which a shell completes this command
    Completions { shell: clap_complete::Shell },
}

#[derive(Args, Default)]
#[group(skip)]
pub struct Run {
    /// The file or folder to run (`-` for standard input), then its arguments. The script has them all in `scriptArgs`
    #[arg(value_name = "FILE", trailing_var_arg = true)]
    pub program: Vec<OsString>,
    /// Runs CODE in place of a file
    #[arg(short, long, value_name = "CODE", allow_hyphen_values = true)]
    pub eval: Option<String>,
    /// Runs CODE, and prints its value
    #[arg(short, long, value_name = "CODE", allow_hyphen_values = true, conflicts_with = "eval")]
    pub print: Option<String>,
    #[command(flatten)]
    pub mode: Mode,
    #[command(flatten)]
    pub grammar: Grammar,
    #[command(flatten)]
    pub setting: Setting,
}

#[derive(Args, Default)]
#[group(skip)]
#[command(next_help_heading = "Ways to run")]
pub struct Mode {
    /// Starts the REPL, after running any FILE or CODE
    #[arg(short, long)]
    pub interactive: bool,
    /// Checks the syntax of FILE, and runs nothing
    #[arg(short, long, conflicts_with_all = ["interactive", "test"])]
    pub check: bool,
    /// Runs the tests in the files, folders or patterns given; by default, all those below the current folder
    #[arg(long, conflicts_with_all = ["eval", "print", "interactive"])]
    pub test: bool,
    /// Runs the program again whenever a file that it has loaded changes
    #[arg(long, conflicts_with = "interactive")]
    pub watch: bool,
    /// The file in which a watched run lists what it loads
    #[arg(long, hide = true)]
    pub watch_list: Option<PathBuf>,
}

#[derive(Args)]
pub struct Debug {
    /// The file to run, then its arguments
    #[arg(value_name = "FILE", trailing_var_arg = true, required = true)]
    pub program: Vec<OsString>,
    #[command(flatten)]
    pub grammar: Grammar,
    #[command(flatten)]
    pub setting: Setting,
}

// What a program and the REPL have in common.
#[derive(Args, Default)]
#[group(skip)]
#[command(next_help_heading = "What the program is given")]
pub struct Setting {
    /// Takes away files, the environment, and imports from outside the program's folder
    #[arg(long)]
    pub sandbox: bool,
    /// Checks TypeScript's annotations as the program runs
    #[arg(long)]
    pub strict_types: bool,
    /// Keeps compiled code in DIR, and uses it again while its source stays the same
    #[arg(long, value_name = "DIR")]
    pub cache_dir: Option<PathBuf>,
    /// Runs FILE first, as a script. May be repeated
    #[arg(short = 'I', long, value_name = "FILE")]
    pub include: Vec<PathBuf>,
    /// Loads MODULE first, with `require`. May be repeated
    #[arg(short, long, value_name = "MODULE")]
    pub require: Vec<String>,
    /// Sets the environment variables in FILE, but for those that are set already. May be repeated
    #[arg(long, value_name = "FILE", conflicts_with = "sandbox")]
    pub env_file: Vec<PathBuf>,
    /// Adds `$262`, reports errors without source, and accepts unhandled rejections and an endless top-level await
    #[arg(long)]
    pub test262_host: bool,
    #[command(flatten)]
    pub limits: crate::limits::Limits,
    #[command(flatten)]
    pub tools: tools::Tools,
    #[command(flatten)]
    pub engine: Tuning,
}

#[derive(Args)]
pub struct Compile {
    /// The file to compile (`-` for standard input)
    pub file: PathBuf,
    /// The bytecode file to write; by default FILE with the extension `.sbc`
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Checks TypeScript's annotations as the program runs
    #[arg(long)]
    pub strict_types: bool,
    #[command(flatten)]
    pub grammar: Grammar,
}

#[derive(Args)]
pub struct Dump {
    /// The file to compile (`-` for standard input)
    pub file: PathBuf,
    /// How far on the way to handlers to show the code
    #[arg(long, default_value = "bytecode")]
    stage: DumpStage,
    /// Short for `--stage linked`
    #[arg(long, conflicts_with = "stage")]
    linked: bool,
    /// Writes the `cfg` or `ssa` stage for Graphviz
    #[arg(long, conflicts_with = "linked")]
    dot: bool,
    /// Shows the checks of TypeScript's annotations
    #[arg(long)]
    pub strict_types: bool,
    #[command(flatten)]
    pub grammar: Grammar,
    #[command(flatten)]
    pub engine: Tuning,
}

#[derive(Clone, Copy, ValueEnum)]
enum DumpStage {
    /// As the compiler made it
    Bytecode,
    /// In basic blocks
    Cfg,
    /// With the versions of each register, and their inferred types
    Ssa,
    /// As it is once the function is hot
    Optimized,
    /// That, with the handler that the linker chooses for each instruction
    Linked,
}

impl Dump {
    /// `None` for a stage that has no graph to draw.
    pub fn stage(&self) -> Option<Stage> {
        Some(match (if self.linked { DumpStage::Linked } else { self.stage }, self.dot) {
            (DumpStage::Bytecode, false) => Stage::Bytecode,
            (DumpStage::Cfg, false) => Stage::Cfg,
            (DumpStage::Ssa, false) => Stage::Ssa,
            (DumpStage::Optimized, false) => Stage::Optimized,
            (DumpStage::Linked, false) => Stage::Linked,
            (DumpStage::Bytecode | DumpStage::Cfg, true) => Stage::CfgDot,
            (DumpStage::Ssa, true) => Stage::SsaDot,
            (DumpStage::Optimized | DumpStage::Linked, true) => return None,
        })
    }
}

#[derive(Args)]
pub struct Info {
    /// Writes JSON
    #[arg(long, conflicts_with = "opcode")]
    pub json: bool,
    /// Shows an opcode's documentation, operands, variants and template line
    #[arg(long, value_name = "NAME")]
    pub opcode: Option<String>,
}

#[derive(Args, Default)]
#[group(multiple = false)]
#[command(next_help_heading = "Kind of code")]
pub struct Grammar {
    /// Reads the code as a module, as is the default for a `.mjs` file and for code with module syntax
    #[arg(long)]
    module: bool,
    /// Reads the code as a script
    #[arg(long)]
    script: bool,
}

impl Grammar {
    pub fn goal(&self) -> Option<Goal> {
        self.script.then_some(Goal::Script).or(self.module.then_some(Goal::Module))
    }
}

#[derive(Args, Default)]
#[group(skip)]
#[command(next_help_heading = "The engine")]
pub struct Tuning {
    /// When to optimise: 0 never, 1 hot functions, 2 all; or passes to run on all, such as `constants,dead`
    #[arg(long, value_name = "LEVEL")]
    opt: Option<OptLevel>,
    /// Links only generic handlers, with no caches or fast paths; or does without only the mechanisms listed
    #[arg(long, value_name = "WHAT", num_args = 0..=1, require_equals = true, value_delimiter = ',')]
    #[arg(value_parser = mechanism_parser())]
    no_specialize: Option<Vec<Mechanism>>,
    /// Collects garbage at every chance, or at every PERIODth, and checks the heap
    #[arg(long, value_name = "PERIOD", num_args = 0..=1, require_equals = true, default_missing_value = "1")]
    gc_stress: Option<NonZeroU32>,
    /// Fixes the seeds of hashing and of `Math.random`
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

fn mechanism_parser() -> impl TypedValueParser<Value = Mechanism> {
    let names = PossibleValuesParser::new(Mechanism::NAMED.iter().map(|&(_, name)| name));
    names.try_map(|given| {
        let named = Mechanism::NAMED.iter().find(|&&(_, name)| name == given);
        named.map(|&(mechanism, _)| mechanism).ok_or("no mechanism has that name")
    })
}

impl Tuning {
    pub fn builder(&self) -> EngineBuilder {
        let mut builder = Engine::builder().opt_level(self.opt.unwrap_or_default());
        if self.no_specialize.as_ref().is_some_and(Vec::is_empty) {
            builder = builder.without_specialization();
        }
        for &mechanism in self.no_specialize.iter().flatten() {
            builder = builder.without(mechanism);
        }
        if let Some(period) = self.gc_stress {
            builder = builder.gc_stress(period);
        }
        if let Some(seed) = self.seed {
            builder = builder.seed(seed);
        }
        builder
    }
}
