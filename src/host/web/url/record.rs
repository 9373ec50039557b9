//! A URL as the standard represents it, and its parts as the attributes of `URL` give them.

use std::fmt;

#[derive(Clone, Default)]
pub struct Url {
    pub(super) scheme: String,
    pub(super) username: String,
    pub(super) password: String,
    /// The host, serialised.
    pub(super) host: Option<String>,
    /// A scheme's default port is never stored.
    pub(super) port: Option<u16>,
    /// Each segment after a slash, unless the path is opaque.
    pub(super) path: String,
    pub(super) has_opaque_path: bool,
    pub(super) query: Option<String>,
    pub(super) fragment: Option<String>,
    /// The whole URL, as [`Url::serialize`] last wrote it.
    href: String,
}

pub(super) fn default_port(scheme: &str) -> Option<u16> {
    match scheme {
        "ftp" => Some(21),
        "http" | "ws" => Some(80),
        "https" | "wss" => Some(443),
        _ => None,
    }
}

pub(super) fn is_special(scheme: &str) -> bool {
    scheme == "file" || default_port(scheme).is_some()
}

/// The query or the fragment after its `mark`, or nothing if it is empty.
fn marked(mark: char, part: Option<&str>) -> String {
    part.filter(|part| !part.is_empty()).map(|part| format!("{mark}{part}")).unwrap_or_default()
}

impl Url {
    pub fn as_str(&self) -> &str {
        &self.href
    }

    pub(super) fn is_special(&self) -> bool {
        is_special(&self.scheme)
    }

    pub fn is_file(&self) -> bool {
        self.scheme == "file"
    }

    pub(super) fn has_credentials(&self) -> bool {
        !self.username.is_empty() || !self.password.is_empty()
    }

    /// The URL serializer. Call it after any change.
    pub(super) fn serialize(&mut self) {
        let mut href = self.protocol();
        if self.host.is_some() {
            href.push_str("//");
            href.push_str(&self.username);
            if !self.password.is_empty() {
                href.push(':');
                href.push_str(&self.password);
            }
            if self.has_credentials() {
                href.push('@');
            }
            href.push_str(&self.host());
        } else if self.path.starts_with("//") {
            // Otherwise the first segment would be read as a host.
            href.push_str("/.");
        }
        href.push_str(&self.path);
        for (mark, part) in [('?', &self.query), ('#', &self.fragment)] {
            if let Some(part) = part {
                href.push(mark);
                href.push_str(part);
            }
        }
        self.href = href;
    }

    pub(super) fn origin(&self) -> String {
        if default_port(&self.scheme).is_some() {
            return format!("{}://{}", self.scheme, self.host());
        }
        if self.scheme == "blob"
            && let Some(inner) = Url::parse(&self.path)
            && matches!(inner.scheme.as_str(), "http" | "https")
        {
            return inner.origin();
        }
        "null".to_owned()
    }

    pub(super) fn protocol(&self) -> String {
        format!("{}:", self.scheme)
    }

    pub(super) fn username(&self) -> &str {
        &self.username
    }

    pub(super) fn password(&self) -> &str {
        &self.password
    }

    pub(super) fn host(&self) -> String {
        match self.port {
            Some(port) => format!("{}:{port}", self.hostname()),
            None => self.hostname().to_owned(),
        }
    }

    pub fn hostname(&self) -> &str {
        self.host.as_deref().unwrap_or_default()
    }

    pub(super) fn port(&self) -> String {
        self.port.map(|port| port.to_string()).unwrap_or_default()
    }

    pub fn pathname(&self) -> &str {
        &self.path
    }

    pub(super) fn search(&self) -> String {
        marked('?', self.query.as_deref())
    }

    pub(super) fn hash(&self) -> String {
        marked('#', self.fragment.as_deref())
    }
}

impl fmt::Display for Url {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.href)
    }
}
