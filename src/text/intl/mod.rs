//! Numbers, dates and names as a locale writes them, from the data of ICU4X.

pub mod collation;
pub mod date_time;
pub mod display_names;
pub mod list;
pub mod locale;
pub mod number;
pub mod segmentation;
pub mod table;

/// An enum whose variants are the strings that an option may be.
pub trait Named: Copy + PartialEq + 'static {
    /// Every variant, with its name.
    const NAMES: &'static [(Self, &'static str)];

    fn name(self) -> &'static str {
        Self::NAMES.iter().find(|(variant, _)| *variant == self).map_or("", |(_, name)| name)
    }

    fn from_name(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(_, known)| *known == name).map(|(variant, _)| *variant)
    }
}
