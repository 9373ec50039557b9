//! Between time values and the fields of the proleptic Gregorian calendar.
//!
//! Years are counted from March inside this module, which puts the leap day last.

pub(super) const MS_PER_DAY: i64 = 86_400_000;
pub(super) const DAYS_PER_400_YEARS: i64 = 146_097;
pub(super) const MAX_TIME: f64 = 8.64e15;

/// From 1 March of the year 0 to 1 January 1970.
const DAYS_BEFORE_EPOCH: i64 = 719_468;

/// `MakeTime` (ECMA-262, sec-maketime)
pub fn make_time(hour: f64, minute: f64, second: f64, millisecond: f64) -> f64 {
    finite(hour.trunc() * 3_600_000.0 + minute.trunc() * 60_000.0 + second.trunc() * 1000.0 + millisecond.trunc())
}

/// `MakeDay` (ECMA-262, sec-makeday)
pub fn make_day(year: f64, month: f64, date: f64) -> f64 {
    /// Up to here a count of days is exact in a double.
    const MAX_FIELD: f64 = 1e13;
    if !(year.abs() <= MAX_FIELD && month.abs() <= MAX_FIELD) {
        return f64::NAN;
    }
    let months = year as i64 * 12 + month as i64 - 2;
    let days = days_before_year(months.div_euclid(12)) + days_before_month(months.rem_euclid(12)) - DAYS_BEFORE_EPOCH;
    finite(days as f64 + date.trunc() - 1.0)
}

/// `MakeDate` (ECMA-262, sec-makedate)
pub fn make_date(day: f64, time: f64) -> f64 {
    finite(day * MS_PER_DAY as f64 + time)
}

/// `MakeFullYear` (ECMA-262, sec-makefullyear)
pub fn make_full_year(year: f64) -> f64 {
    let year = year.trunc();
    if (0.0..=99.0).contains(&year) { 1900.0 + year } else { year }
}

/// `TimeClip` (ECMA-262, sec-timeclip)
pub fn time_clip(time: f64) -> f64 {
    // Adding zero turns -0 into +0.
    if time.abs() <= MAX_TIME { time.trunc() + 0.0 } else { f64::NAN }
}

fn finite(value: f64) -> f64 {
    if value.is_finite() { value } else { f64::NAN }
}

fn days_before_year(year: i64) -> i64 {
    year * 365 + year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400)
}

/// From March on, every five months have 153 days.
fn days_before_month(month: i64) -> i64 {
    (153 * month + 2) / 5
}

/// A time value or a local time, taken apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fields {
    pub year: i32,
    /// January is 0.
    pub month: u8,
    /// The day of the month, from 1.
    pub day: u8,
    /// Sunday is 0.
    pub weekday: u8,
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
    pub millisecond: u16,
}

impl Fields {
    /// An invalid date has no fields.
    #[inline]
    pub fn of(time: f64) -> Option<Self> {
        let time = time.is_finite().then_some(time as i64)?;
        let (epoch_day, within_day) = (time.div_euclid(MS_PER_DAY), time.rem_euclid(MS_PER_DAY));
        let days = epoch_day + DAYS_BEFORE_EPOCH;
        // Dividing by the mean length of a year gives the year or the one before it.
        let estimate = (days * 400).div_euclid(DAYS_PER_400_YEARS);
        let year = estimate + i64::from(days >= days_before_year(estimate + 1));
        let day_of_year = days - days_before_year(year);
        let month = (5 * day_of_year + 2) / 153;
        Some(Self {
            year: (year + (month + 2) / 12) as i32,
            month: ((month + 2) % 12) as u8,
            day: (day_of_year - days_before_month(month) + 1) as u8,
            weekday: (epoch_day + 4).rem_euclid(7) as u8,
            hour: (within_day / 3_600_000) as u8,
            minute: (within_day / 60_000 % 60) as u8,
            second: (within_day / 1000 % 60) as u8,
            millisecond: (within_day % 1000) as u16,
        })
    }
}
