// Schedules recurring meetings across offsets from UTC with Luxon, and formats and parses their times.
import { DateTime, Duration, Interval, Settings } from "luxon";
import { check, fold } from "../support/checksum.mjs";
import { integer, pick, times } from "../support/random.mjs";
import { timestamp } from "../support/records.mjs";

const MEETINGS = 770;
const ZONES = ["UTC-8", "UTC-3", "UTC", "UTC+1", "UTC+5:30", "UTC+9"];

Settings.defaultLocale = "en-US";
Settings.defaultZone = "UTC";

for (let index = 0; index < MEETINGS; index++) {
  const first = DateTime.fromISO(timestamp(), { zone: pick(ZONES) }).startOf("hour");
  const length = Duration.fromObject({ minutes: integer(1, 8) * 15 });
  const slots = times(8, (week) => Interval.after(first.plus({ weeks: week }), length));
  for (const slot of slots) {
    const remote = slot.start.setZone(pick(ZONES));
    fold([
      slot.toISO(),
      remote.toFormat("ccc d LLL yyyy, HH:mm ZZ"),
      remote.weekNumber,
      remote.endOf("quarter").diff(remote, ["months", "days", "hours"]).toISO(),
      DateTime.fromRFC2822(remote.toRFC2822()).toMillis(),
    ]);
  }
}
check("014a198210ec831e");
