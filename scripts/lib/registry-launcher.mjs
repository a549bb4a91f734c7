// Stands in for Electron's default app in the registry build, so that `electron <folder or file>` works as usual.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { app } from 'electron';

const target = path.resolve(process.argv.slice(1).find((arg) => !arg.startsWith('-')) ?? '.');
const isFolder = fs.statSync(target).isDirectory();
const manifest = isFolder ? JSON.parse(fs.readFileSync(path.join(target, 'package.json'), 'utf8')) : {};
app.setAppPath(isFolder ? target : path.dirname(target));
if (manifest.version) app.setVersion(manifest.version);
if (manifest.name) app.setName(manifest.productName ?? manifest.name);
process.defaultApp = true;
try {
  // As `require` would, since `main` may be a folder or lack its extension.
  const main = createRequire(import.meta.url).resolve(
    isFolder ? path.join(target, manifest.main ?? 'index.js') : target,
  );
  // The top-level await holds back `ready` until the app has loaded.
  await import(pathToFileURL(main));
} catch (error) {
  console.error(error);
  app.exit(1);
}
