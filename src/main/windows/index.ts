export type { ForgetWindowsOptions, RememberWindowOptions, WindowPlacement } from './remember-window.ts';
export { forgetWindows, rememberWindow } from './remember-window.ts';
