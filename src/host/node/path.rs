//! What the host's own code needs of POSIX paths. It works on the text alone, and never looks at a file.

/// The names in a path, with `.` dropped and `..` applied wherever it can be.
fn parts(path: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    for part in path.split('/') {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|&last| last != "..") => _ = parts.pop(),
            // The root is its own parent.
            ".." if path.starts_with('/') => {}
            _ => parts.push(part),
        }
    }
    parts
}

pub(super) fn normalize(path: &str) -> String {
    let root = root_of(path);
    let end = if path.ends_with('/') { "/" } else { "" };
    match parts(path).join("/").as_str() {
        "" if root.is_empty() => format!(".{end}"),
        "" => root.to_owned(),
        middle => format!("{root}{middle}{end}"),
    }
}

fn root_of(path: &str) -> &str {
    if path.starts_with('/') { "/" } else { "" }
}
