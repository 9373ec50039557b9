const zoned = (text) => Temporal.ZonedDateTime.from(text);

test("a zone keeps its summer time to the last year", () => {
  const late = zoned("+275759-01-15T12:00[America/New_York]");
  const spring = late.getTimeZoneTransition("next");
  assert.deepEqual([late.offset, spring.offset, spring.month, spring.dayOfWeek, spring.hour], ["-05:00", "-04:00", 3, 7, 3]);
  assert.equal(spring.add({ nanoseconds: 1 }).getTimeZoneTransition("previous").equals(spring), true);
  assert.equal(spring.getTimeZoneTransition("previous").year, 275758);
});

test("transitions are found from either end of time", () => {
  const last = new Temporal.ZonedDateTime(86_400n * 10n ** 17n, "Asia/Tokyo");
  assert.equal(last.getTimeZoneTransition("previous").toPlainDate().toString(), "1951-09-09");
  const first = new Temporal.ZonedDateTime(-86_400n * 10n ** 17n, "Asia/Tokyo");
  assert.equal(first.getTimeZoneTransition("next").toInstant().toString(), "1887-12-31T15:00:00Z");
});

test("a day that a zone skipped is a gap", () => {
  assert.equal(zoned("2011-12-30T12:00[Pacific/Apia]").toString(), "2011-12-31T12:00:00+14:00[Pacific/Apia]");
  assert.equal(zoned("2011-12-30[Pacific/Apia]").toString(), "2011-12-31T00:00:00+14:00[Pacific/Apia]");
});

test("only names of zones are zones, not other files of the database or paths", () => {
  for (const name of ["posixrules", "localtime", "right/UTC", "posix/Asia/Tokyo", "Factory", "Etc/Unknown", "Asia/../UTC", "zone.tab"]) {
    assert.throws(RangeError, () => new Temporal.ZonedDateTime(0n, name));
  }
});

test("a calendar that goes by sightings is not taken for another", () => {
  for (const calendar of ["islamic", "ISLAMIC-rgsa"]) {
    assert.throws(RangeError, () => new Temporal.PlainDate(2020, 1, 1, calendar));
    assert.throws(RangeError, () => Temporal.PlainDate.from(`2020-01-01[!u-ca=${calendar}]`));
  }
  assert.equal(Temporal.PlainTime.from("12:00[u-ca=islamic]").hour, 12);
});

test("numbers of any size are constrained or rejected", () => {
  const fields = { year: 2021, month: 1e300, day: 256, hour: -1e300, minute: 256, nanosecond: 65536 };
  assert.equal(Temporal.PlainDateTime.from(fields).toString(), "2021-12-31T00:59:00.000000999");
  assert.throws(RangeError, () => Temporal.PlainTime.from({ hour: -1 }, { overflow: "reject" }));
  assert.equal(Temporal.PlainMonthDay.from({ year: 4e12 + 100, month: 2, day: 29 }).day, 28);
  for (const unit of ["years", "days", "milliseconds", "nanoseconds"]) {
    assert.throws(RangeError, () => Temporal.Duration.from({ [unit]: -1e300 }));
  }
});

test("the months of too many Chinese years are refused, and the years are not", () => {
  const start = Temporal.PlainDate.from("2000-02-05[u-ca=chinese]");
  assert.equal(start.until(start.add({ years: 19 }), { largestUnit: "month" }).months, 235);
  const far = start.add({ years: 200_000 });
  assert.equal(start.until(far, { largestUnit: "year" }).years, 200_000);
  assert.throws(RangeError, () => start.until(far, { smallestUnit: "month" }));
  assert.throws(RangeError, () => Temporal.Duration.from({ days: 7e7 }).total({ unit: "month", relativeTo: start }));
  assert.throws(RangeError, () => Temporal.Duration.from({ months: 2e6 }).round({ smallestUnit: "day", relativeTo: start }));
});

test("structuredClone refuses a Temporal object", () => {
  assert.throws(DOMException, () => structuredClone({ when: Temporal.Now.instant() }));
});
