// Holds a file as a scanner or a sync client does, until its input ends or the given time is over.
import fs from 'node:fs';

/** libuv's flag for a file that nobody else may open. */
const EXCLUSIVE = 0x10000000;
const [file, how, milliseconds] = process.argv.slice(2);

fs.openSync(file, how === 'exclusively' ? EXCLUSIVE : 'r');
console.log('holding');
process.stdin.on('end', () => process.exit()).resume();
if (milliseconds) process.stdin.once('data', () => setTimeout(() => process.exit(), Number(milliseconds)));
