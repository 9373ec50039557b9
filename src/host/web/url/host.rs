//! The host parser (URL Standard, "Hosts"). It gives a host in its serialised form.

use std::net::{Ipv4Addr, Ipv6Addr};

use idna::AsciiDenyList;
use percent_encoding::percent_decode_str;

use super::percent;

fn is_forbidden_in_host(byte: u8) -> bool {
    b"\0\t\n\r #/:<>?@[\\]^|".contains(&byte)
}

fn is_forbidden_in_domain(byte: u8) -> bool {
    is_forbidden_in_host(byte) || byte.is_ascii_control() || byte == b'%'
}

/// The host of a URL whose scheme is special.
pub fn parse(text: &str) -> Option<String> {
    if let Some(rest) = text.strip_prefix('[') {
        return ipv6(rest.strip_suffix(']')?);
    }
    let decoded = percent_decode_str(text).decode_utf8().ok()?;
    // An ASCII domain is taken as it is, even if a label of it is not valid Punycode.
    let domain = if decoded.is_ascii() {
        decoded.to_ascii_lowercase()
    } else {
        idna::domain_to_ascii_cow(decoded.as_bytes(), AsciiDenyList::URL).ok()?.into_owned()
    };
    if domain.is_empty() || domain.bytes().any(is_forbidden_in_domain) {
        return None;
    }
    let labels = domain.strip_suffix('.').unwrap_or(&domain);
    if ends_in_number(labels) { ipv4(labels) } else { Some(domain) }
}

/// The host of any other URL.
pub fn parse_opaque(text: &str) -> Option<String> {
    if text.starts_with('[') {
        return parse(text);
    }
    (!text.bytes().any(is_forbidden_in_host)).then(|| percent::encode(text, percent::C0_CONTROL))
}

fn ends_in_number(labels: &str) -> bool {
    let last = labels.rsplit('.').next().unwrap_or_default();
    (!last.is_empty() && last.bytes().all(|byte| byte.is_ascii_digit())) || ipv4_number(last).is_some()
}

/// A decimal, octal or hexadecimal number. One that is too large gives the greatest.
fn ipv4_number(text: &str) -> Option<u64> {
    let (digits, radix) = match text.as_bytes() {
        [] => return None,
        [b'0', b'x', ..] => (&text[2..], 16),
        [b'0', ..] => (text, 8),
        _ => (text, 10),
    };
    let mut number = 0u64;
    for digit in digits.chars() {
        number = number.saturating_mul(radix.into()).saturating_add(digit.to_digit(radix)?.into());
    }
    Some(number)
}

fn ipv4(labels: &str) -> Option<String> {
    let numbers: Vec<_> = labels.splitn(4, '.').map(ipv4_number).collect::<Option<_>>()?;
    let (&last, leading) = numbers.split_last()?;
    // The last number fills all the bytes that the others leave.
    if last >= 1 << (32 - 8 * leading.len()) {
        return None;
    }
    let mut octets = (last as u32).to_be_bytes();
    for (octet, &number) in octets.iter_mut().zip(leading) {
        *octet = number.try_into().ok()?;
    }
    Some(Ipv4Addr::from(octets).to_string())
}

/// Rust reads and writes these as the standard does, but for writing an IPv4-mapped address with dots.
fn ipv6(text: &str) -> Option<String> {
    let address: Ipv6Addr = text.parse().ok()?;
    Some(match address.segments() {
        [0, 0, 0, 0, 0, 0xFFFF, high, low] => format!("[::ffff:{high:x}:{low:x}]"),
        _ => format!("[{address}]"),
    })
}
