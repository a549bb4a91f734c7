import { expect } from '@playwright/test';

/** Put first in a page's code: it records uncaught errors, unhandled rejections, console errors and CSP violations. */
export const RECORD_COMPLAINTS = `
globalThis.complaints = [];
addEventListener('error', (event) => complaints.push(event.message));
addEventListener('unhandledrejection', (event) => complaints.push('Unhandled: ' + event.reason));
addEventListener('securitypolicyviolation', (event) => complaints.push('CSP: ' + event.violatedDirective));
console.error = console.warn = (...parts) => complaints.push(parts.join(' '));
`;

export async function expectNoComplaints(page) {
  await answered(page);
  expect(await page.evaluate(() => complaints)).toEqual([]);
}

/** Waits until main has answered the page's writes and the page has drawn the result. */
export function answered(page) {
  return page.evaluate(() => settings.flush().then(() => new Promise((resolve) => setTimeout(resolve))));
}

/** Waits until main has the value. */
export function expectInMain(electron, path, value) {
  return expect.poll(() => electron.evaluate((_, at) => settings.get(at), path)).toEqual(value);
}
