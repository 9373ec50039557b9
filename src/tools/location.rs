//! A place in a source, as people count it.

use std::fmt::{self, Display, Formatter};

use crate::bytecode::Source;
use crate::vm::exec::backtrace::CodeSite;

/// A place in a source.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Location {
    /// The name that the source was compiled under.
    pub source: String,
    /// Counts from 1.
    pub line: u32,
    /// Counts from 1, in UTF-16 code units.
    pub column: u32,
}

impl Location {
    pub(crate) fn new(source: &Source, offset: u32) -> Location {
        let (line, column) = source.line_and_column(offset);
        Location { source: source.name.clone(), line, column }
    }

    pub(crate) fn of(site: CodeSite) -> Location {
        Location::new(&site.code.function.source, site.position())
    }
}

impl Display for Location {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{}:{}:{}", self.source, self.line, self.column)
    }
}
