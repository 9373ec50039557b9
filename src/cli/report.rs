//! An uncaught error, for people to read: the source line with a caret, the stack and the properties, then each error
//! that it aggregates, and each cause.

use std::fs;
use std::path::Path;

use stampede::{Error, Exception, decode_source};
use unicode_width::UnicodeWidthChar;

use crate::files::Program;
use crate::output::Palette;

/// How many characters of a long line are shown on each side of the caret.
const MARGIN: usize = 80;

/// What ends a line of source, once each `\r\n` has been made a `\n`.
pub const LINE_ENDS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

/// Where source lines may come from.
#[derive(Clone, Copy)]
pub struct Sources<'a> {
    /// These have the text of the sources that cannot be read again.
    pub programs: &'a [Program],
    /// No file outside this folder is read, since a script can make its stack trace name any.
    pub sandbox: Option<&'a Path>,
}

impl Sources<'_> {
    fn text(self, name: &str) -> Option<String> {
        let is_allowed = |path: &Path| {
            self.sandbox.is_none_or(|folder| fs::canonicalize(folder).is_ok_and(|folder| path.starts_with(folder)))
        };
        match fs::canonicalize(name) {
            Ok(path) if path.is_file() && is_allowed(&path) => decode_source(fs::read(path).ok()?).ok(),
            _ => self.programs.iter().find(|program| program.name == name).map(|program| program.text.clone()),
        }
    }
}

pub fn report(error: &Error, sources: Sources, palette: Palette) -> String {
    let (Error::Syntax(exception) | Error::Thrown(exception)) = error else { return format!("{error}\n") };
    let mut report = excerpt(exception, sources, palette).unwrap_or_default() + &with_causes(exception, palette);
    if exception.name.as_deref() == Some("ReferenceError") && exception.message == "require is not defined" {
        report += "An ECMAScript module has no `require`: use `import`, or make one with `createRequire`.\n";
    }
    report
}

fn with_causes(exception: &Exception, palette: Palette) -> String {
    let mut report = trace(exception, palette);
    for (index, error) in exception.errors.iter().enumerate() {
        let shown = with_causes(error, palette).replacen("Uncaught ", "", error.name.is_none().into());
        report += &format!("  errors[{index}]: {}\n", shown.trim_end().replace('\n', "\n  "));
    }
    for cause in std::iter::successors(exception.cause.as_deref(), |cause| cause.cause.as_deref()) {
        report +=
            &format!("Caused by: {}", trace(cause, palette).replacen("Uncaught ", "", cause.name.is_none().into()));
    }
    report
}

fn trace(exception: &Exception, palette: Palette) -> String {
    let (whole, heading) = (format!("{exception:#}"), exception.to_string());
    let mut trace = palette.alarm(&heading) + &palette.faint(whole.strip_prefix(&heading).unwrap_or_default());
    if !exception.properties.is_empty() {
        trace += &format!(" {{\n  {}\n}}", exception.properties.join(",\n").replace('\n', "\n  "));
    }
    trace + "\n"
}

/// The source, line and column that a frame of a stack trace names.
fn place_of(frame: &str) -> Option<(&str, u32, u32)> {
    let place = frame.strip_suffix(')').and_then(|frame| frame.split_once(" (")).map_or(frame, |(_, place)| place);
    let place = place.strip_prefix("async ").unwrap_or(place);
    let (rest, column) = place.rsplit_once(':')?;
    let (source, line) = rest.rsplit_once(':')?;
    Some((source, line.parse().ok()?, column.parse().ok()?))
}

fn excerpt(exception: &Exception, sources: Sources, palette: Palette) -> Option<String> {
    let thrown = exception.location.as_ref().map(|at| (at.source.as_str(), at.line, at.column));
    // An `await` throws again what it was waiting for, and the place where that began says more.
    let is_awaiting = |frame: &String| frame.starts_with("async ") && place_of(frame) == thrown;
    let thrown = thrown.filter(|_| !exception.stack.iter().any(is_awaiting));
    let made = exception.stack.iter().filter_map(|frame| place_of(frame)).find(|place| !place.0.starts_with("node:"));
    // The trace of an error in a file's syntax names the fault, wherever the error was thrown.
    let (source, line, column) =
        if exception.name.as_deref() == Some("SyntaxError") { made.or(thrown) } else { thrown.or(made) }?;
    let text = sources.text(source)?.replace("\r\n", "\n");
    let code = text.split(LINE_ENDS).nth(line.checked_sub(1)? as usize)?;
    let (shown, padding) = point_at(code, column);
    Some(format!("{}\n{shown}\n{padding}{}\n\n", palette.faint(&format!("{source}:{line}")), palette.alarm("^")))
}

/// The part of a line that is around `column`, and the white space that reaches that column under it.
fn point_at(line: &str, column: u32) -> (String, String) {
    let mut units = 0;
    let before = line.chars().take_while(|character| {
        units += character.len_utf16();
        units < column as usize
    });
    let before = before.count();
    let skipped = before.saturating_sub(MARGIN);
    let printable = |character: char| if character.is_control() && character != '\t' { ' ' } else { character };
    let shown: String = line.chars().take(before + MARGIN).skip(skipped).map(printable).collect();
    let blank =
        |character: char| if character == '\t' { "\t".into() } else { " ".repeat(character.width().unwrap_or(0)) };
    let padding = shown.chars().take(before - skipped).map(blank).collect();
    (shown, padding)
}
