// The functions that an app puts in `.meta()`. They run in main, each time that a page asks for the description.
export type AppFunction = () => unknown;

/** A page draws nothing until it has its description, so a call that hangs is given up. */
const PATIENCE_MS = 2000;

export function isAppFunction(given: unknown): given is AppFunction {
  return typeof given === 'function';
}

/** Rejects if the function fails, or is late. */
export async function callInTime(call: AppFunction): Promise<unknown> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error(`It took more than ${PATIENCE_MS} ms.`)), PATIENCE_MS);
  });
  try {
    return await Promise.race([call(), late]);
  } finally {
    clearTimeout(timer);
  }
}
