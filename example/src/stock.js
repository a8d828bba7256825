/** A stock is a list of `{ name, count, useBy? }`. Changes return a new list. */

export const find = (stock, name) => stock.find((item) => item.name === name.toLowerCase());

export function add(stock, name, count, useBy) {
  checkCount(count);
  const known = find(stock, name);
  if (!known) return [...stock, { name: name.toLowerCase(), count, useBy }];
  const restocked = { ...known, count: known.count + count, useBy: useBy ?? known.useBy };
  return stock.map((item) => (item === known ? restocked : item));
}

export function use(stock, name, count) {
  checkCount(count);
  const known = find(stock, name);
  if (!known || known.count < count) throw new Error(`Not enough ${name} in stock.`);
  return stock.map((item) => (item === known ? { ...item, count: item.count - count } : item));
}

function checkCount(count) {
  if (!Number.isInteger(count) || count < 1) throw new Error('The count must be a whole number above zero.');
}
