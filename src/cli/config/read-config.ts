import { dirname, resolve } from 'node:path';
import type { Level } from '#library/types/check';
import type { FunctionSetting } from '#library/types/common';
import { readJsonFile } from '../files/json.js';
import { shownPath } from '../files/paths.js';
import { compilePatterns } from '../files/patterns.js';
import type { Config, SchemaSource, Settings } from './settings.js';
import { knownZone } from './time-zone.js';
import { validateConfig } from './validate.js';

interface WrittenSettings extends Omit<
  Settings,
  'schemas' | 'variables' | 'renames' | 'functions' | 'rules'
> {
  readonly schemas?: readonly (string | SchemaSource)[];
  readonly variables?: Readonly<Record<string, string | number | boolean>>;
  readonly renames?: Readonly<Record<string, string>>;
  readonly functions?: Readonly<Record<string, FunctionSetting>>;
  readonly rules?: Readonly<Record<string, Level>>;
}

/** The shape that transom.config.schema.json describes. */
interface WrittenConfig extends WrittenSettings {
  readonly ignore?: readonly string[];
  readonly overrides?: readonly (WrittenSettings & { readonly files: readonly string[] })[];
}

export function readConfig(path: string): Config {
  const file = readJsonFile(path);
  validateConfig(file);
  const { ignore, overrides = [], ...settings } = file.value as WrittenConfig;
  knownZone(settings.timeZone, () => file.locationOf(['timeZone']));
  overrides.forEach(({ timeZone }, at) =>
    knownZone(timeZone, () => file.locationOf(['overrides', String(at), 'timeZone'])),
  );
  return {
    path,
    settings: toSettings(settings, dirname(path)),
    ignore: ignore && compilePatterns(ignore),
    overrides: overrides.map(({ files, ...override }) => ({
      files: compilePatterns(files),
      settings: toSettings(override, dirname(path)),
    })),
  };
}

function toSettings(written: WrittenSettings, folder: string): Settings {
  const { schemas = [], variables = {}, renames = {}, functions = {}, rules = {} } = written;
  return {
    ...written,
    schemas: schemas
      .map((schema) => (typeof schema === 'string' ? { path: schema } : schema))
      .map((schema) => ({ ...schema, path: shownPath(resolve(folder, schema.path)) })),
    variables: new Map(Object.entries(variables).map(([name, value]) => [name, String(value)])),
    renames: new Map(Object.entries(renames)),
    functions: new Map(Object.entries(functions)),
    rules: new Map(Object.entries(rules)),
  };
}
