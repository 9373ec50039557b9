//! The setters of `URL` (URL Standard, "URL class"). Each ignores a value that it cannot take.

use super::parser::{is_scheme, split_port, without_tabs_and_newlines};
use super::record::{default_port, is_special};
use super::{Url, percent};

impl Url {
    fn can_have_credentials_or_port(&self) -> bool {
        !self.hostname().is_empty() && !self.is_file()
    }

    pub(super) fn set_protocol(&mut self, value: &str) {
        let value = without_tabs_and_newlines(value);
        let scheme = value.split(':').next().unwrap_or_default().to_ascii_lowercase();
        if !is_scheme(&scheme)
            || is_special(&scheme) != self.is_special()
            || (scheme == "file" && (self.has_credentials() || self.port.is_some()))
            || (self.is_file() && self.hostname().is_empty())
        {
            return;
        }
        self.port.take_if(|port| Some(*port) == default_port(&scheme));
        self.scheme = scheme;
    }

    pub(super) fn set_username(&mut self, value: &str) {
        if self.can_have_credentials_or_port() {
            self.username = percent::encode(value, percent::USERINFO);
        }
    }

    pub(super) fn set_password(&mut self, value: &str) {
        if self.can_have_credentials_or_port() {
            self.password = percent::encode(value, percent::USERINFO);
        }
    }

    pub(super) fn set_host(&mut self, value: &str) {
        let value = without_tabs_and_newlines(value);
        let (host, port) = self.host_and_port(&value);
        if host.is_empty() && port.is_some() {
            return;
        }
        if self.replace_host(host).is_some()
            && let Some(port) = port
        {
            self.read_leading_port(port);
        }
    }

    pub(super) fn set_hostname(&mut self, value: &str) {
        if let (host, None) = self.host_and_port(&without_tabs_and_newlines(value)) {
            self.replace_host(host);
        }
    }

    /// The parts of the authority with which `value` starts.
    fn host_and_port<'a>(&self, value: &'a str) -> (&'a str, Option<&'a str>) {
        let slashes = self.slashes();
        let is_end = |character| slashes.contains(&character) || matches!(character, '?' | '#');
        let authority = value.split(is_end).next().unwrap_or_default();
        if self.is_file() { (authority, None) } else { split_port(authority) }
    }

    fn replace_host(&mut self, host: &str) -> Option<()> {
        let needs_host = (self.is_special() && !self.is_file()) || self.has_credentials() || self.port.is_some();
        if self.has_opaque_path || (host.is_empty() && needs_host) {
            return None;
        }
        self.read_host(host)
    }

    pub(super) fn set_port(&mut self, value: &str) {
        if value.is_empty() {
            self.port = None;
        } else if self.can_have_credentials_or_port() {
            self.read_leading_port(&without_tabs_and_newlines(value));
        }
    }

    fn read_leading_port(&mut self, text: &str) {
        self.read_port(text.split(|character: char| !character.is_ascii_digit()).next().unwrap_or_default());
    }

    pub(super) fn set_pathname(&mut self, value: &str) {
        if self.has_opaque_path {
            return;
        }
        self.path.clear();
        self.read_path(&without_tabs_and_newlines(value));
        if self.path.is_empty() && self.host.is_none() {
            self.path.push('/');
        }
    }

    pub(super) fn set_search(&mut self, value: &str) {
        if value.is_empty() {
            self.query = None;
        } else {
            self.read_query(&without_tabs_and_newlines(value.strip_prefix('?').unwrap_or(value)));
        }
    }

    pub(super) fn set_hash(&mut self, value: &str) {
        let fragment = without_tabs_and_newlines(value.strip_prefix('#').unwrap_or(value));
        self.fragment = (!value.is_empty()).then(|| percent::encode(&fragment, percent::FRAGMENT));
    }
}
