import fs from 'node:fs';
import { onTestFinished, vi } from 'vitest';

/** Makes one of Node's calls answer `code`, `times` times, when its arguments are those that `applies` picks. */
export function failing(call, code, applies = (..._args) => true, times = Infinity) {
  const real = fs[call];
  const fault = { hits: 0, clear: () => spy.mockRestore() };
  const spy = vi.spyOn(fs, call).mockImplementation((...args) => {
    if (fault.hits >= times || !applies(...args)) return real(...args);
    fault.hits++;
    throw Object.assign(new Error(code), { code });
  });
  onTestFinished(fault.clear);
  return fault;
}

/** Keeps each last good copy from being written over where it lies, so that it has to be replaced. */
export function failingToOverwriteLastGood() {
  const isWrite = (flags) => typeof flags === 'number' && (flags & fs.constants.O_RDWR) !== 0;
  return failing('openSync', 'EPERM', (file, flags) => String(file).includes('.last-good') && isWrite(flags));
}
