/** A bundler plugin that gives the CommonJS build the ES build's declarations, which take long to make twice. */
export const commonJsTypes = {
  name: 'commonjs-types',
  generateBundle: {
    order: 'post',
    handler(_options, bundle) {
      for (const { fileName, code } of Object.values(bundle)) {
        if (!fileName.endsWith('.d.ts')) continue;
        const source = code.replaceAll(/("\.\/[^"]+)\.js"/g, '$1.cjs"');
        this.emitFile({ type: 'asset', fileName: `cjs/${fileName.replace(/ts$/, 'cts')}`, source });
      }
    },
  },
};
