/**
 * Loads an ES module. The command runs from code that V8 restores, which cannot import, so its build
 * turns every other `import()` into `require` and keeps this one in a file of its own.
 */
export function importFile(url: URL): Promise<unknown> {
  return import(url.href);
}
