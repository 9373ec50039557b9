//! Time zones: their identifiers, and the view that `temporal_rs` has of the zones that `Date` uses.

use std::borrow::Cow;

use temporal_rs::{TemporalResult, TimeZone, UtcOffset, ZonedDateTime};
use timezone_provider::TimeZoneProviderError;
use timezone_provider::epoch_nanoseconds::EpochNanoseconds;
use timezone_provider::provider::{
    CandidateEpochNanoseconds, EpochNanosecondsAndOffset, GapEntryOffsets, IsoDateTime, NormalizedId, ResolvedId,
    TimeZoneId, TimeZoneProvider, TransitionDirection, UtcOffsetSeconds,
};

use super::convert::parse;
use super::slots::slots;
use crate::builtins::date::local_zone;
use crate::runtime::prelude::*;
use crate::text::date::{NamedZone, ZoneIdentity};

const NANOSECONDS_PER_SECOND: i128 = 1_000_000_000;

/// Every offset is less than this.
const SECONDS_PER_DAY: i64 = 86_400;

/// `ToTemporalTimeZoneIdentifier` (ECMA-262, sec-temporal-totemporaltimezoneidentifier)
pub fn to_time_zone(vm: &Vm, value: Value) -> JsResult<TimeZone> {
    match slots::<ZonedDateTime>(value) {
        Some(zoned) => Ok(*zoned.time_zone()),
        None => parse(vm, value, "time zone", |text| TimeZone::try_from_str_with_provider(text, &Zones)),
    }
}

/// The zone that the constructor is given, which can only be an identifier.
pub fn time_zone_argument(vm: &Vm, value: Value) -> JsResult<TimeZone> {
    parse(vm, value, "time zone", |text| TimeZone::try_from_identifier_str_with_provider(text, &Zones))
}

/// `SystemTimeZoneIdentifier` (ECMA-262, sec-systemtimezoneidentifier)
pub fn system_time_zone(vm: &Vm) -> TimeZone {
    match local_zone(vm) {
        ZoneIdentity::Named(zone) => TimeZone::IanaIdentifier(id_of(zone)),
        ZoneIdentity::Offset(minutes) => UtcOffset::from_minutes(minutes).into(),
    }
}

pub fn identifier(zone: &TimeZone) -> TemporalResult<String> {
    zone.identifier_with_provider(&Zones)
}

/// The provider of named zones.
pub struct Zones;

type Provided<T> = Result<T, TimeZoneProviderError>;

const UNKNOWN: TimeZoneProviderError = TimeZoneProviderError::Range("The time zone is not known.");

fn id_of(zone: &NamedZone) -> TimeZoneId {
    TimeZoneId { normalized: NormalizedId(zone.index()), resolved: ResolvedId(zone.index()) }
}

fn zone_of(id: TimeZoneId) -> Provided<&'static NamedZone> {
    NamedZone::at(id.normalized.0).ok_or(UNKNOWN)
}

/// The second that a nanosecond is in. Half the range of an `i64` is far beyond any instant, and leaves room for sums.
fn second_of(nanoseconds: i128) -> Provided<i64> {
    let second = i64::try_from(nanoseconds.div_euclid(NANOSECONDS_PER_SECOND)).ok();
    second.filter(|second| second.unsigned_abs() < 1 << 62).ok_or(TimeZoneProviderError::InstantOutOfRange)
}

impl TimeZoneProvider for Zones {
    fn get(&self, name: &[u8]) -> Provided<TimeZoneId> {
        str::from_utf8(name).ok().and_then(NamedZone::find).map(id_of).ok_or(UNKNOWN)
    }

    fn identifier(&self, id: TimeZoneId) -> Provided<Cow<'_, str>> {
        Ok(zone_of(id)?.identifier().into())
    }

    fn canonicalized(&self, id: TimeZoneId) -> Provided<TimeZoneId> {
        self.get(zone_of(id)?.primary_identifier().as_bytes())
    }

    /// `GetNamedTimeZoneEpochNanoseconds` (ECMA-262, sec-getnamedtimezoneepochnanoseconds). It tries the offset of each
    /// period between transitions that is within a day of the wall-clock time.
    fn candidate_nanoseconds_for_local_epoch_nanoseconds(
        &self,
        id: TimeZoneId,
        wall_clock: IsoDateTime,
    ) -> Provided<CandidateEpochNanoseconds> {
        let zone = zone_of(id)?;
        let local_nanoseconds = wall_clock.as_nanoseconds().as_i128();
        let local = second_of(local_nanoseconds)?;
        let mut candidates = CandidateEpochNanoseconds::Zero(GapEntryOffsets::default());
        let mut offset_before = UtcOffsetSeconds::default();
        let mut start = local - SECONDS_PER_DAY;
        while start <= local + SECONDS_PER_DAY {
            let offset = UtcOffsetSeconds(zone.offset_at(start).seconds.into());
            let end = zone.next_transition(start).unwrap_or(i64::MAX);
            if (start..end).contains(&(local - offset.0)) {
                let ns = EpochNanoseconds(local_nanoseconds - i128::from(offset.0) * NANOSECONDS_PER_SECOND);
                let candidate = EpochNanosecondsAndOffset { ns, offset };
                candidates = match candidates.first() {
                    Some(first) => CandidateEpochNanoseconds::Two([first, candidate]),
                    None => CandidateEpochNanoseconds::One(candidate),
                };
            } else if candidates.is_empty() && (start + offset_before.0..start + offset.0).contains(&local) {
                let transition_epoch = EpochNanoseconds::from_seconds(start);
                let gap = GapEntryOffsets { offset_before, offset_after: offset, transition_epoch };
                candidates = CandidateEpochNanoseconds::Zero(gap);
            }
            offset_before = offset;
            start = end;
        }
        Ok(candidates)
    }

    fn transition_nanoseconds_for_utc_epoch_nanoseconds(
        &self,
        id: TimeZoneId,
        nanoseconds: i128,
    ) -> Provided<UtcOffsetSeconds> {
        Ok(UtcOffsetSeconds(zone_of(id)?.offset_at(second_of(nanoseconds)?).seconds.into()))
    }

    fn get_time_zone_transition(
        &self,
        id: TimeZoneId,
        nanoseconds: i128,
        direction: TransitionDirection,
    ) -> Provided<Option<EpochNanoseconds>> {
        let zone = zone_of(id)?;
        let transition = match direction {
            TransitionDirection::Next => zone.next_transition(second_of(nanoseconds)?),
            TransitionDirection::Previous => zone.previous_transition(second_of(nanoseconds - 1)? + 1),
        };
        Ok(transition.map(EpochNanoseconds::from_seconds))
    }
}
