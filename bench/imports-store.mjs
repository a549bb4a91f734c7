export { default as Store } from 'electron-store-12';
