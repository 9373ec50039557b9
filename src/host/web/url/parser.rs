//! The basic URL parser (URL Standard, "URL parsing").
//!
//! The standard's machine reads a character at a time. This cuts the text at its delimiters instead, and each function
//! names the states that it stands for. `None` is the standard's failure.

use std::borrow::Cow;

use percent_encoding::utf8_percent_encode;

use super::record::default_port;
use super::{Url, host, percent};

pub(super) fn without_tabs_and_newlines(text: &str) -> Cow<'_, str> {
    const IGNORED: [char; 3] = ['\t', '\n', '\r'];
    if text.contains(IGNORED) { text.replace(IGNORED, "").into() } else { text.into() }
}

/// What comes before the first `mark`, and what comes after it if there is one.
fn cut(text: &str, mark: char) -> (&str, Option<&str>) {
    text.split_once(mark).map_or((text, None), |(before, after)| (before, Some(after)))
}

pub(super) fn is_scheme(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.'))
}

/// The host, and the port if there is a colon outside brackets.
pub(super) fn split_port(text: &str) -> (&str, Option<&str>) {
    let mut is_in_brackets = false;
    for (index, byte) in text.bytes().enumerate() {
        match byte {
            b'[' => is_in_brackets = true,
            b']' => is_in_brackets = false,
            b':' if !is_in_brackets => return (&text[..index], Some(&text[index + 1..])),
            _ => {}
        }
    }
    (text, None)
}

fn is_drive_letter(text: &str) -> bool {
    matches!(text.as_bytes(), [letter, b':' | b'|'] if letter.is_ascii_alphabetic())
}

fn first_segment(text: &str) -> &str {
    text.split(['/', '\\']).next().unwrap_or_default()
}

/// How many dots a segment is, if it is `.` or `..` in any spelling.
fn dots(segment: &str) -> Option<u8> {
    let is_any = |spellings: &[&str]| spellings.iter().any(|spelling| segment.eq_ignore_ascii_case(spelling));
    if is_any(&[".", "%2e"]) {
        return Some(1);
    }
    is_any(&["..", ".%2e", "%2e.", "%2e%2e"]).then_some(2)
}

impl Url {
    pub fn parse(input: &str) -> Option<Url> {
        Url::parse_against(input, None)
    }

    /// Parses `input` with this URL as its base.
    pub fn join(&self, input: &str) -> Option<Url> {
        Url::parse_against(input, Some(self))
    }

    fn parse_against(input: &str, base: Option<&Url>) -> Option<Url> {
        let input = without_tabs_and_newlines(input.trim_matches(|character| character <= ' '));
        let (rest, fragment) = cut(&input, '#');
        let (rest, query) = cut(rest, '?');
        let mut url = Url::default();
        if let Some((scheme, rest)) = rest.split_once(':').filter(|(scheme, _)| is_scheme(scheme)) {
            url.scheme = scheme.to_ascii_lowercase();
            let base = base.filter(|base| base.scheme == url.scheme);
            url.read_after_scheme(rest, base)?;
        } else {
            let is_only_fragment = input.starts_with('#');
            let base = base.filter(|base| !base.has_opaque_path || is_only_fragment)?;
            url.scheme.clone_from(&base.scheme);
            if url.is_file() { url.read_file(rest, Some(base))? } else { url.read_relative(rest, base)? }
        }
        if let Some(query) = query {
            url.read_query(query);
        }
        url.fragment = fragment.map(|fragment| percent::encode(fragment, percent::FRAGMENT));
        url.serialize();
        Some(url)
    }

    /// The characters that separate segments.
    pub(super) fn slashes(&self) -> &'static [char] {
        if self.is_special() { &['/', '\\'] } else { &['/'] }
    }

    /// The end of the scheme state, and the opaque path state. The base has the same scheme.
    fn read_after_scheme(&mut self, text: &str, base: Option<&Url>) -> Option<()> {
        if self.is_file() {
            return self.read_file(text, base);
        }
        if self.is_special() {
            return match base {
                Some(base) => self.read_relative(text, base),
                None => self.read_authority(text),
            };
        }
        if let Some(rest) = text.strip_prefix("//") {
            return self.read_authority(rest);
        }
        if let Some(rest) = text.strip_prefix('/') {
            self.read_segments(rest);
            return Some(());
        }
        self.has_opaque_path = true;
        self.path = percent::encode(text, percent::C0_CONTROL);
        // Only a space before a query or a fragment can be last. It must survive their removal.
        if self.path.ends_with(' ') {
            self.path.pop();
            self.path.push_str("%20");
        }
        Some(())
    }

    /// The relative state and the relative slash state.
    fn read_relative(&mut self, text: &str, base: &Url) -> Option<()> {
        let after_slash = text.strip_prefix(self.slashes());
        if let Some(rest) = after_slash.and_then(|rest| rest.strip_prefix(self.slashes())) {
            return self.read_authority(rest);
        }
        self.clone_from(base);
        if text.is_empty() {
            return Some(());
        }
        self.query = None;
        if after_slash.is_some() {
            self.path.clear();
        } else {
            self.shorten_path();
        }
        self.read_segments(after_slash.unwrap_or(text));
        Some(())
    }

    /// The authority, host and port states.
    fn read_authority(&mut self, mut text: &str) -> Option<()> {
        if self.is_special() {
            text = text.trim_start_matches(self.slashes());
        }
        let (mut authority, path) = text.split_at(text.find(self.slashes()).unwrap_or(text.len()));
        let needs_host = self.is_special() || !authority.is_empty();
        if let Some((credentials, rest)) = authority.rsplit_once('@') {
            let (username, password) = cut(credentials, ':');
            self.username = percent::encode(username, percent::USERINFO);
            self.password = percent::encode(password.unwrap_or_default(), percent::USERINFO);
            authority = rest;
        }
        let (host, port) = split_port(authority);
        if host.is_empty() && needs_host {
            return None;
        }
        self.read_host(host)?;
        if let Some(port) = port.filter(|port| !port.is_empty()) {
            self.read_port(port)?;
        }
        self.read_path(path);
        Some(())
    }

    pub(super) fn read_host(&mut self, text: &str) -> Option<()> {
        let mut host = match text {
            "" => String::new(),
            _ if self.is_special() => host::parse(text)?,
            _ => host::parse_opaque(text)?,
        };
        if self.is_file() && host == "localhost" {
            host.clear();
        }
        self.host = Some(host);
        Some(())
    }

    pub(super) fn read_port(&mut self, digits: &str) -> Option<()> {
        let port = digits.parse().ok().filter(|_| !digits.starts_with('+'))?;
        self.port = (Some(port) != default_port(&self.scheme)).then_some(port);
        Some(())
    }

    /// The file, file slash and file host states.
    fn read_file(&mut self, text: &str, base: Option<&Url>) -> Option<()> {
        self.host = Some(String::new());
        let after_slash = text.strip_prefix(self.slashes());
        if let Some(rest) = after_slash.and_then(|rest| rest.strip_prefix(self.slashes())) {
            let first = first_segment(rest);
            let host = if is_drive_letter(first) { "" } else { first };
            self.read_host(host)?;
            self.read_path(&rest[host.len()..]);
            return Some(());
        }
        let path = after_slash.unwrap_or(text);
        if let Some(base) = base {
            if text.is_empty() {
                self.clone_from(base);
                return Some(());
            }
            self.host.clone_from(&base.host);
            if !is_drive_letter(first_segment(path)) {
                self.path = if after_slash.is_some() { base.drive() } else { &base.path }.to_owned();
                self.shorten_path();
            }
        }
        self.read_segments(path);
        Some(())
    }

    /// The start of the path, if that is a drive's letter such as `/C:`. Otherwise it is empty.
    fn drive(&self) -> &str {
        match self.path.as_bytes() {
            [b'/', letter, b':'] | [b'/', letter, b':', b'/', ..] if letter.is_ascii_alphabetic() => &self.path[..3],
            _ => "",
        }
    }

    fn shorten_path(&mut self) {
        if !self.is_file() || self.path != self.drive() {
            self.path.truncate(self.path.rfind('/').unwrap_or_default());
        }
    }

    /// The path start state.
    pub(super) fn read_path(&mut self, text: &str) {
        if self.is_special() || !text.is_empty() {
            self.read_segments(text.strip_prefix(self.slashes()).unwrap_or(text));
        }
    }

    /// The path state.
    fn read_segments(&mut self, text: &str) {
        let mut segments = text.split(self.slashes()).peekable();
        while let Some(segment) = segments.next() {
            if let Some(count) = dots(segment) {
                if count == 2 {
                    self.shorten_path();
                }
                if segments.peek().is_none() {
                    self.path.push('/');
                }
            } else if self.path.is_empty() && self.is_file() && is_drive_letter(segment) {
                self.path = format!("/{}:", &segment[..1]);
            } else {
                self.path.push('/');
                self.path.extend(utf8_percent_encode(segment, percent::PATH));
            }
        }
    }

    pub(super) fn read_query(&mut self, text: &str) {
        let set = if self.is_special() { percent::SPECIAL_QUERY } else { percent::QUERY };
        self.query = Some(percent::encode(text, set));
    }
}
