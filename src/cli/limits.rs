//! The flags that limit a script. The doc comments here are the text of `--help`.

use std::io::{self, Write};
use std::time::Duration;

use clap::Args;
use stampede::{Engine, EngineBuilder};

#[derive(Args, Default)]
#[group(skip)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Stops the script after this long, such as `500ms` or `2s`
    #[arg(long, value_name = "TIME", value_parser = duration)]
    timeout: Option<Duration>,
    /// Stops the script if it holds more memory than this, such as `64M` or `1G`
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_memory: Option<usize>,
    /// Stops the script after N instructions, counted the same on every machine
    #[arg(long, value_name = "N")]
    max_instructions: Option<u64>,
    /// Writes the count of instructions to standard error when the script ends
    #[arg(long)]
    count_instructions: bool,
    /// Throws a RangeError for calls deeper than N frames; 0 leaves only memory as the limit
    #[arg(long, value_name = "N")]
    stack_size: Option<usize>,
}

impl Limits {
    pub fn apply(&self, builder: EngineBuilder) -> EngineBuilder {
        let max_instructions = self.max_instructions.or(self.count_instructions.then_some(u64::MAX));
        let builder = self.timeout.into_iter().fold(builder, EngineBuilder::timeout);
        let builder = self.max_memory.into_iter().fold(builder, EngineBuilder::max_memory);
        let builder = max_instructions.into_iter().fold(builder, EngineBuilder::max_instructions);
        self.stack_size.into_iter().fold(builder, EngineBuilder::stack_size)
    }

    pub fn report(&self, engine: &Engine) {
        if let Some(count) = engine.instructions_used().filter(|_| self.count_instructions) {
            writeln!(io::stderr(), "instructions: {count}").ok();
        }
    }
}

/// A number above zero, times the unit that follows it.
fn quantity(text: &str, unit: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    let (number, suffix) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    Some(number.trim().parse::<f64>().ok()? * unit(&suffix.to_ascii_lowercase())?).filter(|&amount| amount > 0.0)
}

fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = quantity(text, |unit| match unit {
        "ms" => Some(0.001),
        "s" => Some(1.0),
        "m" => Some(60.0),
        "h" => Some(3600.0),
        _ => None,
    });
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number above zero and a unit (ms, s, m or h), such as 500ms")
}

fn size(text: &str) -> Result<usize, &'static str> {
    let bytes = quantity(text, |unit| match unit {
        "" | "b" => Some(1.0),
        "k" | "kb" | "kib" => Some(1024.0),
        "m" | "mb" | "mib" => Some(1024.0 * 1024.0),
        "g" | "gb" | "gib" => Some(1024.0 * 1024.0 * 1024.0),
        _ => None,
    });
    bytes.map(|bytes| bytes as usize).ok_or("expected a number above zero, of bytes or with K, M or G, such as 64M")
}
