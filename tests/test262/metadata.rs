//! A test's front matter. Only the few shapes of YAML that the suite uses for these keys are understood.

#[derive(Default)]
pub struct Metadata<'a> {
    pub flags: Vec<&'a str>,
    pub features: Vec<&'a str>,
    pub includes: Vec<&'a str>,
    pub negative: Option<Negative<'a>>,
}

/// The error that a test must end with.
#[derive(Default)]
pub struct Negative<'a> {
    pub phase: &'a str,
    pub error: &'a str,
}

impl<'a> Metadata<'a> {
    pub fn parse(source: &'a str) -> Metadata<'a> {
        let block = source.split_once("/*---").and_then(|(_, rest)| rest.split_once("---*/")).unwrap_or_default().0;
        let mut lines = block.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).peekable();
        let indent = |line: &str| line.len() - line.trim_start().len();
        let margin = lines.peek().map_or(0, |line| indent(line));
        let (mut metadata, mut key) = (Metadata::default(), "");
        for line in lines {
            let mut value = line.trim();
            if indent(line) <= margin && !value.starts_with('-') {
                (key, value) = value.split_once(':').unwrap_or_default();
            }
            match (key, value.split_once(": ")) {
                ("flags", _) => metadata.flags.extend(items(value)),
                ("features", _) => metadata.features.extend(items(value)),
                ("includes", _) => metadata.includes.extend(items(value)),
                ("negative", Some(("phase", phase))) => metadata.negative.get_or_insert_default().phase = phase,
                ("negative", Some(("type", error))) => metadata.negative.get_or_insert_default().error = error,
                _ => {}
            }
        }
        metadata
    }

    pub fn has(&self, flag: &str) -> bool {
        self.flags.contains(&flag)
    }
}

/// The items in one line of a list, which is written `[a, b]` or `- a`.
fn items(line: &str) -> impl Iterator<Item = &str> {
    line.split(['[', ']', ',', ' ']).filter(|item| !matches!(*item, "" | "-"))
}
