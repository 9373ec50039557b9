// Works out the billing dates of subscriptions with date-fns, and formats and parses them.
import { addBusinessDays } from "date-fns/addBusinessDays";
import { addMonths } from "date-fns/addMonths";
import { differenceInCalendarDays } from "date-fns/differenceInCalendarDays";
import { eachWeekOfInterval } from "date-fns/eachWeekOfInterval";
import { endOfMonth } from "date-fns/endOfMonth";
import { format } from "date-fns/format";
import { formatDistance } from "date-fns/formatDistance";
import { parse } from "date-fns/parse";
import { parseISO } from "date-fns/parseISO";
import { check, fold } from "../support/checksum.mjs";
import { times } from "../support/random.mjs";
import { timestamp } from "../support/records.mjs";

const SUBSCRIPTIONS = 1100;
const PATTERN = "EEEE, d MMMM yyyy 'at' HH:mm";

// date-fns works in local time.
process.env.TZ = "UTC";

function bill(start, month) {
  const issued = addMonths(start, month);
  const due = addBusinessDays(issued, 10);
  const printed = format(due, PATTERN);
  return {
    printed,
    days: differenceInCalendarDays(parse(printed, PATTERN, start), issued),
    age: formatDistance(start, due, { addSuffix: true }),
    weeks: eachWeekOfInterval({ start: issued, end: endOfMonth(issued) }).map((week) => format(week, "RRRR-'W'II")),
  };
}

for (let index = 0; index < SUBSCRIPTIONS; index++) {
  const start = parseISO(timestamp());
  fold(times(12, (month) => bill(start, month)));
}
check("eb0c901e7d4caccd");
