import { exposeSettings } from './expose.ts';

exposeSettings();
