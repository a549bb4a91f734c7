import { transformSync } from 'esbuild';

/** An app's minifier leaves strings alone, so the panel's style sheets are made small here. */
export const minifyStyles = {
  name: 'minify-styles',
  transform: {
    filter: { id: /[\\/]panel[\\/]styles[\\/]/ },
    handler: (code) =>
      code.replace(
        /`([^`]*)`;/,
        (_, css) => `${JSON.stringify(transformSync(css, { loader: 'css', minify: true }).code.trim())};`,
      ),
  },
};
