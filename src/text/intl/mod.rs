//! Numbers, dates and names as a locale writes them, from the data of ICU4X.

pub mod date_time;
pub mod locale;
pub mod number;
