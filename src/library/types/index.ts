export * from './browser.js';
export * from './verify.js';
