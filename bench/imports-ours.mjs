export { defineSettings } from 'electron-settings-service';
export { createSettings } from 'electron-settings-service/main';
export { z } from 'zod';
