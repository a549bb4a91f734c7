import { exposeSettings } from './index.ts';

exposeSettings();
