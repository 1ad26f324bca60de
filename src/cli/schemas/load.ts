// Reads the schemas that --schema and the configuration name.
import { extname } from 'node:path';
import { SqlDocument } from '#document/document';
import { declareAll } from '#document/read-source';
import type { SqlType } from '#ir/types';
import { Catalog } from '#lower/catalog';
import { declaredType } from '#project/declared-type';
import { isDefinition } from '#project/definitions';
import type { Script } from '#syntax/tree/index';
import { locateSpan } from '#text';
import type { Settings } from '../config/settings.js';
import { Failure } from '../failure.js';
import { hostOf } from '../files/hosts.js';
import { readSql, readText } from '../files/read.js';
import { findSqlFiles } from '../files/walk.js';
import { printWarning } from '../output/diagnostics.js';
import { declareDbtFile } from './dbt.js';
import { printedSchemasOf, readForeignSchema, type SchemaUse } from './foreign.js';
import { foreignType } from './foreign-types.js';

export interface LoadedSchemas {
  readonly catalog: Catalog;
  /** The files that were read. */
  readonly paths: readonly string[];
}

const OTHER_DIALECT = 'If another system printed it, name that with --schema-dialect.';

export function loadSchemas(settings: Settings, from: string): LoadedSchemas {
  const catalog = new Catalog();
  const scripts: Script[] = [];
  const paths: string[] = [];
  const use = { from, instants: settings.instants };

  /** Gives the number of tables and views in the file. */
  function load(path: string, dialect: string | undefined, isNamed: boolean): number {
    if (extname(path).toLowerCase() === '.json') return declareDbt(path, catalog, use, dialect);
    if (dialect !== undefined) {
      const tables = readForeignSchema(readText(path, settings.encoding), dialect, use);
      for (const { name, columns } of tables) catalog.declareTable(name, columns);
      return tables.length;
    }
    const script = parseSchema(path, settings, from, isNamed);
    scripts.push(script);
    return script.statements.filter(isDefinition).length;
  }

  for (const { path, dialect } of settings.schemas) {
    const { files: found, folders, failures } = findSqlFiles([path]);
    if (failures[0] !== undefined) throw failures[0];
    // What another system printed is never Python.
    const files = found.filter((file) => dialect === undefined || hostOf(file.path) === 'sql');
    const counts = files.map((file) => load(file.path, dialect, folders.length === 0));
    if (counts.every((count) => count === 0)) {
      const help = "A schema holds CREATE TABLE statements, or is dbt's catalog.json.";
      printWarning(new Failure('empty-schema', 'This schema declares no table.', help, { path }));
    }
    for (const file of files) paths.push(file.path);
  }
  declareAll(scripts, catalog, { ...settings, from });
  return { catalog, paths };
}

/** A folder may hold other SQL too, so there a statement that cannot be read is passed over. */
function parseSchema(path: string, settings: Settings, from: string, isNamed: boolean): Script {
  const text = readSql(path, settings.encoding);
  const options = { from, host: hostOf(path), variables: settings.variables };
  const { syntax: script, source, host } = SqlDocument.read(text, options);
  const faults = host?.unread.filter(({ severity }) => severity === 'error') ?? [];
  for (const { code, message, help, span } of [...faults, ...script.diagnostics]) {
    const place = { path, text, ...locateSpan(span, source) };
    const failure = new Failure(code, message, `${help ?? ''} ${OTHER_DIALECT}`.trim(), place);
    if (isNamed) throw failure;
    printWarning(failure);
  }
  return script;
}

function declareDbt(path: string, catalog: Catalog, use: SchemaUse, dialect?: string): number {
  const system = dialect === undefined ? undefined : printedSchemasOf(dialect, use);
  const readType = (it: string): SqlType =>
    system ? foreignType(it, system) : declaredType(it, use.from);
  const types = new Map<string, SqlType>();
  return declareDbtFile(path, catalog, (written) => {
    const type = types.get(written) ?? readType(written);
    types.set(written, type);
    return type;
  });
}
