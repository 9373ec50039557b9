//! Dates as text. The locale formats are those of American English.

use super::calendar::Fields;
use super::zone::LocalZone;
use super::zone_names::gmt_offset;

const WEEKDAYS: [&str; 7] = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
pub(super) const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// `toString`
    DateAndTime,
    /// `toDateString`
    Date,
    /// `toTimeString`
    Time,
    /// `toUTCString`
    Utc,
    /// `toLocaleString`
    LocaleDateAndTime,
    /// `toLocaleDateString`
    LocaleDate,
    /// `toLocaleTimeString`
    LocaleTime,
}

/// Formats a time value, which may be that of an invalid date.
pub fn format(time: f64, style: Format, zone: &mut LocalZone) -> String {
    let shown = if style == Format::Utc { time } else { zone.local_time(time) };
    let Some(fields) = Fields::of(shown) else { return "Invalid Date".to_owned() };
    let Fields { year, month, day, weekday, hour, minute, second, .. } = fields;
    let (weekday, month_name) = (WEEKDAYS[usize::from(weekday)], MONTHS[usize::from(month)]);

    let padded_year = || if year < 0 { format!("{year:05}") } else { format!("{year:04}") };
    let clock = || format!("{hour:02}:{minute:02}:{second:02}");
    let date = || format!("{weekday} {month_name} {day:02} {}", padded_year());
    let offset_minutes = ((shown - time) / 60_000.0) as i32;
    let mut zoned_clock = || format!("{} {} ({})", clock(), gmt_offset(offset_minutes, ""), zone.name(time));
    // The locale counts years within their era, and has no year 0.
    let locale_date = || format!("{}/{day}/{}", month + 1, if year > 0 { year } else { 1 - year });
    let locale_clock =
        || format!("{}:{minute:02}:{second:02} {}", (hour + 11) % 12 + 1, if hour < 12 { "AM" } else { "PM" });

    match style {
        Format::DateAndTime => format!("{} {}", date(), zoned_clock()),
        Format::Date => date(),
        Format::Time => zoned_clock(),
        Format::Utc => format!("{weekday}, {day:02} {month_name} {} {} GMT", padded_year(), clock()),
        Format::LocaleDateAndTime => format!("{}, {}", locale_date(), locale_clock()),
        Format::LocaleDate => locale_date(),
        Format::LocaleTime => locale_clock(),
    }
}

/// `toISOString`, which an invalid date does not have.
pub fn to_iso_string(time: f64) -> Option<String> {
    let Fields { year, month, day, hour, minute, second, millisecond, .. } = Fields::of(time)?;
    let mut text = String::with_capacity("+000000-00-00T00:00:00.000Z".len());
    if (0..=9999).contains(&year) {
        push_digits::<4>(&mut text, year.unsigned_abs(), '-');
    } else {
        text.push(if year < 0 { '-' } else { '+' });
        push_digits::<6>(&mut text, year.unsigned_abs(), '-');
    }
    for (field, suffix) in [(month + 1, '-'), (day, 'T'), (hour, ':'), (minute, ':'), (second, '.')] {
        push_digits::<2>(&mut text, field.into(), suffix);
    }
    push_digits::<3>(&mut text, millisecond.into(), 'Z');
    Some(text)
}

/// Writes the last `COUNT` digits of `number`, and then `suffix`.
#[inline]
fn push_digits<const COUNT: u32>(text: &mut String, number: u32, suffix: char) {
    for place in (0..COUNT).rev() {
        text.push(char::from(b'0' + (number / 10u32.pow(place) % 10) as u8));
    }
    text.push(suffix);
}
