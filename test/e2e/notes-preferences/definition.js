// The preferences of a notes app with sync: about a hundred rows, of every kind that the panel draws.
import { defineSettings } from 'electron-settings-service';
import { z } from 'zod';

const on = (meta = {}) => z.boolean().default(true).meta(meta);
const off = (meta = {}) => z.boolean().default(false).meta(meta);
const oneOf = (values, meta = {}) => z.enum(values).default(values[0]).meta(meta);
const text = (value, meta = {}) => z.string().default(value).meta(meta);
const whole = (min, max, value, meta = {}) => z.int().min(min).max(max).default(value).meta(meta);
const shortcut = (keys) => text(keys, { control: 'shortcut' });
const when = (path, is) => ({ when: { path, is } });
const target = (is) => when('sync.target', is);
const address = z.url('Enter an address such as https://example.com.');

const general = z.object({
  language: oneOf(['en', 'fr', 'ar'], { labels: { en: 'English', fr: 'Français', ar: 'العربية' }, restart: true }),
  dateFormat: oneOf(['DD/MM/YYYY', 'MM/DD/YYYY', 'YYYY-MM-DD']),
  timeFormat: oneOf(['24h', '12h']),
  notesFolder: text('/home/ada/Notes', { control: 'folder', description: 'Where your notebooks are kept.' }),
  openOnStart: oneOf(['lastNote', 'newNote', 'allNotes']),
  launchAtLogin: off(),
  trayIcon: off({ description: 'Keeps syncing while the window is closed.' }),
  startMinimized: off(when('general.trayIcon', true)),
  confirmDelete: on(),
  checkForUpdates: on(),
  prereleases: off(when('general.checkForUpdates', true)),
});

const appearance = z.object({
  theme: oneOf(['system', 'light', 'dark']),
  accent: text('#3366ff'),
  font: text('Inter'),
  codeFont: text('Fira Code'),
  fontSize: whole(8, 40, 15, { unit: 'px' }),
  lineHeight: z.number().min(1).max(3).default(1.4).meta({ step: 0.1 }),
  zoom: whole(50, 200, 100, { control: 'dial' }),
  editorWidth: z.literal('auto').or(z.int().min(300)).default('auto').meta({ unit: 'px' }),
  stylesheet: z
    .string()
    .optional()
    .meta({ control: 'file', extensions: ['css'] }),
  noteList: z.object({
    density: oneOf(['comfortable', 'compact']),
    sortBy: oneOf(['updated', 'created', 'title']),
    reverseOrder: off(),
    showCounts: on(),
    previewLines: whole(0, 4, 2),
    showCompleted: on(),
  }),
});

const editor = z.object({
  keyboardMode: oneOf(['default', 'vim', 'emacs']),
  tabSize: z.literal([2, 4, 8]).default(4),
  pairBrackets: on(),
  lineNumbers: off(),
  wrapLines: on(),
  lineEnding: oneOf(['system', 'LF', 'CRLF']),
  template: text('', { control: 'multiline', description: 'The text that each new note starts with.' }),
  externalEditor: text('', { control: 'file' }),
  externalArguments: text(''),
  microphone: z.string().optional().meta({ description: 'For voice notes.', placeholder: 'System default' }),
  spelling: z.object({
    enabled: on({ title: 'Check spelling' }),
    languages: z
      .set(z.enum(['english', 'french', 'german']))
      .default(new Set(['english']))
      .meta(when('editor.spelling.enabled', true)),
    words: z.array(z.string()).default([]).meta({ title: 'Personal dictionary' }),
  }),
});

const extensions =
  'softBreaks typographer linkify math mermaid footnotes tableOfContents subscript superscript definitionLists abbreviations emoji highlights frontMatter audioPlayer videoPlayer pdfViewer';
const markdown = z.object({
  bulletMarker: oneOf(['-', '*', '+']),
  headingStyle: oneOf(['hashes', 'underlined']),
  ...Object.fromEntries(extensions.split(' ').map((name) => [name, on()])),
});

const sync = z
  .object({
    target: oneOf(['none', 'webdav', 's3', 'folder'], {
      labels: { webdav: 'WebDAV', s3: 'S3' },
      help: 'https://example.com/help/sync',
    }),
    server: address
      .or(z.literal(''))
      .default('')
      .meta({ ...target(['webdav', 's3']), placeholder: 'https://' }),
    user: text('', target('webdav')),
    folder: text('', { ...target('folder'), control: 'folder' }),
    interval: z.literal('manual').or(z.int().min(1)).default(5).meta({ unit: 'min' }),
    onMeteredNetworks: off(),
    attachments: oneOf(['always', 'onDemand']),
    connections: whole(1, 20, 5),
    ignore: text('*.tmp'),
    mirrors: z.array(address).default(['https://a.example', 'https://b.example', 'https://c.example']),
    s3: z
      .object({ bucket: text(''), region: text('eu-west-1'), accessKey: text(''), pathStyle: off() })
      .meta(target('s3')),
  })
  .meta({ description: 'Keeps your notes the same on every device.' });

const accounts = z.object({
  servers: z
    .array(
      z.object({ name: z.string().min(1), url: address, publish: off(), branch: text('main', when('publish', true)) }),
    )
    .default([
      { name: 'Work', url: 'https://work.example' },
      { name: 'Home', url: 'https://home.example' },
    ]),
  notebooks: z.record(z.string(), z.object({ colour: text('#e0823d'), encrypted: off() })).default({}),
});

const network = z.object({
  proxy: z
    .discriminatedUnion('mode', [
      z.object({ mode: z.literal('system') }),
      z.object({
        mode: z.literal('manual'),
        host: z.string().min(1),
        port: whole(1, 65535, 8080),
        password: text('', { control: 'password' }),
      }),
      z.object({ mode: z.literal('script'), pacUrl: address.meta({ title: 'Script address' }) }),
    ])
    .default({ mode: 'system' }),
  timeout: z.number().positive().default(30).meta({ unit: 's' }),
  certificates: z.array(z.string()).default([]).meta({ control: 'file' }),
  ignoreTlsErrors: off(),
  clipper: z.object({
    enabled: off({ title: 'Web clipper' }),
    port: whole(1, 65535, 3000),
    pin: text('', { title: 'PIN', control: 'password' }),
  }),
  ports: z
    .object({ from: whole(1, 65535, 700), to: whole(1, 65535, 800) })
    .refine(({ from, to }) => from <= to, 'From must not be above To.')
    .meta({ description: 'For syncing with devices nearby.' }),
});

const history = z.object({
  enabled: on({ title: 'Keep note history' }),
  daysToKeep: whole(1, 9999, 90, when('history.enabled', true)),
  emptyTrash: on(),
  trashDays: whole(1, 365, 30, when('history.emptyTrash', true)),
  backup: z.object({ at: z.iso.time().default('02:00'), copies: whole(1, 30, 7) }).optional(),
});

const shortcuts = z.object({
  newNote: shortcut('CmdOrCtrl+N'),
  newNotebook: shortcut(''),
  search: shortcut('CommandOrControl+Shift+F'),
  syncNow: shortcut('CmdOrCtrl+S'),
  quickNote: shortcut('Alt+Space'),
  formatting: z
    .record(z.string(), z.string())
    .default({ bold: 'CmdOrCtrl+B', italic: 'CmdOrCtrl+I' })
    .meta({ control: 'shortcut' }),
});

const advanced = z.object({
  hardwareAcceleration: on({ restart: true }),
  logLevel: oneOf(['warnings', 'everything']),
  crashReports: off(),
  themesFolder: text('/usr/share/notes/themes', { control: 'folder' }),
  cacheFolder: text('/var/cache/notes', { control: 'folder' }),
  keyFile: text('', { control: 'file' }),
});

export const definition = defineSettings({
  schema: z.object({
    general,
    appearance,
    editor,
    markdown,
    sync,
    accounts,
    network,
    history,
    shortcuts,
    advanced,
    plugins: z.object({}),
  }),
  merge: ['shortcuts.formatting'],
  extensible: ['plugins'],
  access: { 'advanced.themesFolder': 'read-only', 'advanced.keyFile': 'main-only' },
});

export const clock = defineSettings({
  schema: z.object({ shown: on(), format: text('HH:mm', when('shown', true)), token: text('') }),
  access: { token: 'main-only' },
});
