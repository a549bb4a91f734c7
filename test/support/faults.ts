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
