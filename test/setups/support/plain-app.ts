// Apps that no template made.
import { runTool } from '../../../scripts/lib/run.mjs';
import { electronDist, electronVersion } from './project.ts';
import { installing } from './recipe.ts';

export const TYPESCRIPT_5 = 'typescript@5.9.3';
export const BUILDER_ARGS = [`--config.electronDist=${electronDist}`, `--config.electronVersion=${electronVersion}`];

/** The app of Electron's tutorial, with the files that the docs give it. */
export function writeCommonJsApp(project) {
  project.editManifest({ main: 'main.js', scripts: { start: 'electron .' } });
  project.write({
    ...installing('Plain CommonJS').files,
    'preload.js': "require('electron').contextBridge.exposeInMainWorld('versions', { node: process.versions.node });",
  });
}

/** An app in `src/` that has no settings yet, to be built into `dist/`. `preload` is the line that finds its preload. */
export function writeTypeScriptApp(project, { preload, script }) {
  project.editManifest({ main: 'dist/main.js', scripts: { build: 'tsc', start: 'electron .' } });
  project.write({
    'src/main.ts': `import { app, BrowserWindow } from 'electron';
${preload}
app.whenReady().then(() => {
  const mainWindow = new BrowserWindow({
    width: 800,
    height: 600,
    webPreferences: { preload },
  });
  mainWindow.loadFile('index.html');
});`,
    'index.html': installing('Plain CommonJS').files['index.html'].replace('renderer.js', `dist/${script}`),
  });
}

/** Packages the app into an asar with electron-builder's defaults, and returns the executable. */
export function packageWithBuilder(project) {
  const args = ['--dir', ...BUILDER_ARGS, '--config.npmRebuild=false', '--config.directories.output=release'];
  runTool('electron-builder', 'electron-builder', args, { cwd: project.folder, env: project.env, stdio: 'pipe' });
  return project.path('release', 'linux-unpacked', 'my-app');
}
