// The optional peers. Like main's lazy.ts this file is built as CommonJS. It is separate so that only an app that
// imports `/managed` shows these names to its bundler. A bundler lets a missing package pass only if `try` is right
// around its `require`.

export interface Peers {
  'native-reg': typeof import('native-reg');
  'bplist-parser': { parseBuffer(bytes: Buffer): unknown[] };
  plist: { parse(xml: string): unknown };
}

/** The package, or what loading it threw. */
export function requirePeer(name: keyof Peers): unknown {
  try {
    if (name === 'native-reg') return require('native-reg');
    return name === 'plist' ? require('plist') : require('bplist-parser');
  } catch (error) {
    return error;
  }
}
