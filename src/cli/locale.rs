//! The locale that the environment names.

use std::env;

use stampede::EngineBuilder;

/// Gives the engine the locale of the first of these variables that is not empty, as POSIX has it.
pub fn apply(builder: EngineBuilder) -> EngineBuilder {
    let mut values = ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().filter_map(env::var_os);
    let name = values.find(|value| !value.is_empty());
    match name.and_then(|name| language_tag(name.to_str()?)) {
        Some(tag) if tag != "en-US" => builder.locale(&tag),
        _ => builder,
    }
}

/// The tag for a name such as `de_CH.UTF-8` or `sr_RS@latin`. `C`, `POSIX` and what is malformed have none.
fn language_tag(name: &str) -> Option<String> {
    let (name, modifier) = name.split_once('@').unwrap_or((name, ""));
    let mut subtags = name.split('.').next()?.split(['_', '-']);
    let is_letters = |subtag: &&str| subtag.bytes().all(|byte| byte.is_ascii_alphabetic());
    let language = subtags.next().filter(|subtag| matches!(subtag.len(), 2 | 3)).filter(is_letters)?;
    let region = subtags.find(|subtag| subtag.len() == 2).filter(is_letters);
    let script = match modifier {
        "latin" => Some("Latn"),
        "cyrillic" => Some("Cyrl"),
        _ => None,
    };
    let subtags: Vec<&str> = [Some(language), script, region].into_iter().flatten().collect();
    Some(subtags.join("-"))
}
