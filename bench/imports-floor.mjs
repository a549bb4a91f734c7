export { default as log } from 'electron-log/main';
export { default as Store } from 'electron-store';
export { z } from 'zod';
