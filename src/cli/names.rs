//! The names of functions and files, as reports show them. A script chooses them, so they may hold anything.

use std::env;
use std::path::Path;

use stampede::Location;

/// `text` on one line, with nothing in it that a terminal would obey or that XML forbids.
pub fn printable(text: &str) -> String {
    let is_unsafe = |it: char| it.is_control() || matches!(it, '\u{2028}' | '\u{2029}' | '\u{FFFE}' | '\u{FFFF}');
    text.chars().map(|it| if is_unsafe(it) { it.escape_default().to_string() } else { it.to_string() }).collect()
}

/// A tree of calls may repeat a name a million times, so a long one is cut.
pub fn function(name: &str) -> &str {
    if name.is_empty() { "<anonymous>" } else { &name[..name.floor_char_boundary(200)] }
}

/// From the current folder, if it is in there.
pub fn file(name: &str) -> String {
    let inside = env::current_dir().ok().and_then(|folder| Path::new(name).strip_prefix(folder).ok());
    printable(inside.and_then(Path::to_str).unwrap_or(name))
}

pub fn line(location: &Location) -> String {
    format!("{}:{}", file(&location.source), location.line)
}

/// `save (app.js:3)`, or `push (native)`.
pub fn function_at(name: &str, location: Option<&Location>) -> String {
    format!("{} ({})", printable(function(name)), location.map_or_else(|| "native".to_owned(), line))
}
