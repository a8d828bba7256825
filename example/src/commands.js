import { checkDate } from './dates.js';
import { describeExpiry, expiring } from './expiry.js';
import { add, use } from './stock.js';

/** Each command returns its output, and a new stock if it changed anything. */
export const commands = {
  add: (stock, [name, count, useBy]) => ({
    stock: add(stock, name, Number(count), useBy && checkDate(useBy)),
    output: `Added ${count} ${name}.`,
  }),
  use: (stock, [name, count]) => ({
    stock: use(stock, name, Number(count)),
    output: `Used ${count} ${name}.`,
  }),
  list: (stock) => ({
    output: stock.map((item) => `${item.name}: ${item.count}`).join('\n') || 'The larder is empty.',
  }),
  expiring: (stock, [days = 3], today) => ({
    output: expiring(stock, today, Number(days)).map(describeExpiry).join('\n') || 'Nothing expires soon.',
  }),
};

export function run(stock, [name, ...args], today) {
  if (!Object.hasOwn(commands, name)) throw new Error(`Commands: ${Object.keys(commands).join(', ')}.`);
  return commands[name](stock, args, today);
}
