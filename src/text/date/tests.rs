//! Dates, tested in a zone that is given by its rule and so needs no database.

use jiff::tz::TimeZone;

use super::*;
use crate::text::Chars;

fn eastern() -> LocalZone {
    LocalZone::new(TimeZone::posix("EST5EDT,M3.2.0,M11.1.0").unwrap())
}

fn reparse(text: &str) -> Option<String> {
    to_iso_string(parse(Chars::Latin1(text.as_bytes()), &mut eastern()))
}

#[test]
fn fields_invert_make_day() {
    for day in (-900_000..-600_000).chain([-100_000_000, 0, 100_000_000]).map(f64::from) {
        let fields = Fields::of(make_date(day, 0.0)).unwrap();
        assert!((1..=31).contains(&fields.day));
        assert_eq!(make_day(fields.year.into(), fields.month.into(), fields.day.into()), day);
    }
}

#[test]
fn gaps_and_folds_take_the_offset_from_before_the_change() {
    assert_eq!(reparse("2024-03-10T02:30").unwrap(), "2024-03-10T07:30:00.000Z");
    assert_eq!(reparse("2024-03-10T03:00").unwrap(), "2024-03-10T07:00:00.000Z");
    assert_eq!(reparse("2024-11-03T01:30").unwrap(), "2024-11-03T05:30:00.000Z");
    assert_eq!(reparse("2024-11-03T02:00").unwrap(), "2024-11-03T07:00:00.000Z");
}

#[test]
fn summer_time_lasts_to_the_end_of_time() {
    let text = format(8.64e15, Format::DateAndTime, &mut eastern());
    assert_eq!(text, "Fri Sep 12 275760 20:00:00 GMT-0400 (Eastern Daylight Time)");
    assert_eq!(reparse(&text).unwrap(), "+275760-09-13T00:00:00.000Z");
}

#[test]
fn loose_forms_are_local_and_an_iso_date_is_not() {
    assert_eq!(reparse("2001-02-03").unwrap(), "2001-02-03T00:00:00.000Z");
    for text in ["2001-2-3", "2/3/01", "Saturday, February 3 2001 12:00 AM", "3 Feb 2001 06:00 +01:00"] {
        assert_eq!(reparse(text).unwrap(), "2001-02-03T05:00:00.000Z", "{text}");
    }
    for text in ["", "2001-02-03T25:00", "-000000-01-01T00:00Z", "3 Feb 2001 noon"] {
        assert_eq!(reparse(text), None, "{text}");
    }
}
