/** Providers say only in words when a limit ends. */

const UNIT_MS = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

// "2 hours", "30 min", "12.5s", "250ms"
const AMOUNT = String.raw`(\d+(?:\.\d+)?) ?(ms|days?|d|hours?|h|min(?:ute)?s?|m|sec(?:ond)?s?|s)(?![a-z])`;
// "Please wait 2 hours 5 minutes before trying again", "retry in 1m30s"
const WAIT = new RegExp(
  String.raw`\b(?:wait|again in|retry (?:in|after)|resets? in) ((?:${AMOUNT}(?:,? (?:and )?)?)+)`,
  'i',
);

// "2030-01-15T09:00:00Z"
const ISO_TIME = String.raw`\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-]\d\d:\d\d)`;
// "January 15, 2030 at 9:00 AM", "15 January 2030 at 09:00". These are in the user's own time zone.
const LOCAL_TIME = String.raw`(?:[a-z]+ \d\d?,|\d\d? [a-z]+) \d{4}(?:(?: at|,) \d\d?:\d\d(?: [ap]m)?)?`;
// "wait until your credits reset on January 15, 2030 at 9:00 AM."
const RESET = new RegExp(String.raw`\b(?:resets?|renews?) (?:on|at) (${ISO_TIME}|${LOCAL_TIME})`, 'i');

/** Null where the message does not tell. */
export function resetTimeIn(message: string, now = Date.now()): Date | null {
  // Formatted times hold no-break spaces.
  const text = message.replace(/\s+/g, ' ');
  const named = RESET.exec(text)?.[1];
  const wait = WAIT.exec(text)?.[1];
  const time = new Date(named ? named.replace(' at ', ' ') : now + millisecondsIn(wait ?? ''));
  return time.getTime() > now ? time : null;
}

function millisecondsIn(wait: string): number {
  let total = 0;
  for (const [, amount, word = ''] of wait.toLowerCase().matchAll(new RegExp(AMOUNT, 'g'))) {
    const unit = (word === 'ms' ? word : word.charAt(0)) as keyof typeof UNIT_MS;
    total += Number(amount) * UNIT_MS[unit];
  }
  return total;
}
