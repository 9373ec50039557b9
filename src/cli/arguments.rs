//! The command line. The doc comments here are the text of `--help`.

use std::ffi::OsString;
use std::num::NonZeroU32;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use stampede::{Engine, EngineBuilder, Goal};

const EXIT_CODES: &str = "\
Exit codes:
  0  success
  1  a syntax error, an uncaught error, an unhandled rejection, or a top-level await that never settles
  2  wrong usage, or a file that cannot be read
  3  the script reached a limit";

/// Runs JavaScript and TypeScript. With no FILE, it runs what is piped in, or starts a REPL.
#[derive(Parser)]
#[command(name = "stampede", version, after_help = EXIT_CODES)]
#[command(args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub run: Run,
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

#[derive(Args)]
pub struct Run {
    /// The file to run (`-` for standard input), then its arguments. The script has them all in `scriptArgs`
    #[arg(value_name = "FILE", trailing_var_arg = true)]
    pub program: Vec<OsString>,
    /// Runs CODE in place of a file
    #[arg(short, long, value_name = "CODE", allow_hyphen_values = true)]
    pub eval: Option<String>,
    /// Runs CODE, and prints its value
    #[arg(short, long, value_name = "CODE", allow_hyphen_values = true, conflicts_with = "eval")]
    pub print: Option<String>,
    #[command(flatten)]
    pub grammar: Grammar,
    #[command(flatten)]
    pub setting: Setting,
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
#[derive(Args)]
pub struct Setting {
    /// Takes away files, the environment, and imports from outside the program's folder
    #[arg(long)]
    pub sandbox: bool,
    /// Keeps compiled code in DIR, and uses it again while its source stays the same
    #[arg(long, value_name = "DIR")]
    pub cache_dir: Option<PathBuf>,
    /// Runs FILE first, as a script. May be repeated
    #[arg(short = 'I', long, value_name = "FILE")]
    pub include: Vec<PathBuf>,
    #[command(flatten)]
    pub engine: Tuning,
    #[command(flatten)]
    pub limits: crate::limits::Limits,
    /// Adds `$262`, reports errors without source, and accepts unhandled rejections and an endless top-level await
    #[arg(long)]
    pub test262_host: bool,
    #[command(flatten)]
    pub tools: crate::tools::Tools,
}

#[derive(Args)]
pub struct Compile {
    /// The file to compile (`-` for standard input)
    pub file: PathBuf,
    /// The bytecode file to write; by default FILE with the extension `.sbc`
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub grammar: Grammar,
}

#[derive(Args)]
pub struct Dump {
    /// The file to compile (`-` for standard input)
    pub file: PathBuf,
    /// Also shows the handler that the linker chooses for each instruction
    #[arg(long)]
    pub linked: bool,
    #[command(flatten)]
    pub grammar: Grammar,
    #[command(flatten)]
    pub engine: Tuning,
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

#[derive(Args)]
#[group(multiple = false)]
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

#[derive(Args)]
pub struct Tuning {
    /// Links only generic handlers, with no caches or fast paths
    #[arg(long)]
    no_specialize: bool,
    /// Collects garbage at every chance, or at every PERIODth, and checks the heap
    #[arg(long, value_name = "PERIOD", num_args = 0..=1, require_equals = true, default_missing_value = "1")]
    gc_stress: Option<NonZeroU32>,
    /// Fixes the seeds of hashing and of `Math.random`
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl Tuning {
    pub fn builder(&self) -> EngineBuilder {
        let mut builder = Engine::builder();
        if self.no_specialize {
            builder = builder.without_specialization();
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
