const DAY = 24 * 60 * 60 * 1000;

export const today = () => new Date().toISOString().slice(0, 10);

/** `Date` rolls 30 February over into March, so a date must survive the round trip. */
export function checkDate(text) {
  const date = new Date(text);
  if (Number.isNaN(date.getTime()) || date.toISOString().slice(0, 10) !== text) {
    throw new Error(`${text} is not a date. Write it as 2026-03-14.`);
  }
  return text;
}

export const daysBetween = (from, to) => (Date.parse(to) - Date.parse(from)) / DAY;
