const PRELUDE = `const fs = require('node:fs'), args = process.argv.slice(2), input = () => fs.readFileSync(0, 'utf8'), print = (json) => console.log(JSON.stringify(json));`;

/** The text of an executable that runs `body` in Node. It can use `fs`, `args`, `input()` and `print(json)`. */
export const standInScript = (body) => `#!${process.execPath}\n${PRELUDE}\n${body}\n`;
