//! The `timeZone` option.

use crate::text::date::{NamedZone, ZoneIdentity};

/// The value of a `timeZone` option: a name in any case, or an offset such as `+01`, `+0100` or `+01:00`.
pub fn parse(text: &str) -> Option<ZoneIdentity> {
    let (sign, digits) = match text.as_bytes() {
        [b'+', digits @ ..] => (1, digits),
        [b'-', digits @ ..] => (-1, digits),
        _ => return NamedZone::find(text).map(ZoneIdentity::Named),
    };
    let (hours, minutes) = match *digits {
        [h0, h1] => ([h0, h1], [b'0'; 2]),
        [h0, h1, m0, m1] | [h0, h1, b':', m0, m1] => ([h0, h1], [m0, m1]),
        _ => return None,
    };
    let minutes =
        two_digits(hours).filter(|&hours| hours < 24)? * 60 + two_digits(minutes).filter(|&minutes| minutes < 60)?;
    Some(ZoneIdentity::Offset(sign * minutes))
}

fn two_digits(digits: [u8; 2]) -> Option<i16> {
    let [tens, units] = digits.map(|digit| char::from(digit).to_digit(10));
    Some((tens? * 10 + units?) as i16)
}

pub fn identifier(zone: ZoneIdentity) -> String {
    match zone {
        ZoneIdentity::Named(zone) => zone.identifier().to_owned(),
        ZoneIdentity::Offset(minutes) => {
            format!("{}{:02}:{:02}", if minutes < 0 { '-' } else { '+' }, minutes.abs() / 60, minutes.abs() % 60)
        }
    }
}
