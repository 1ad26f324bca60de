// Reading files by their path.
import { boolean, reference, text } from '#ir/build';
import { copyColumn } from '#ir/column';
import type { Files } from '#ir/source-tree';
import type { Expression, Table } from '#ir/target-tree';
import { templatedString } from '#ir/templates';
import { fn, list, rawText, syntaxForm, type FileReader, type Site } from '#target';
import type { TemplatedText } from '#text';

export function readFiles(files: Files, site: Site<Table>): FileReader {
  const { pathColumn } = files;
  const filename = { ...copyColumn(pathColumn, 'filename'), within: pathColumn.within };
  return { source: reader(files, site), path: reference(filename) };
}

function reader(files: Files, site: Site<Table>): Expression {
  const { format, header, separator, infersTypes } = files;
  if (format === 'delta') return fn('delta_scan', templatedString(files.path));
  const paths = pathsOf(files);
  const isDeclared = !site.node.columns.some(({ wildcard }) => wildcard);
  const columns = isDeclared ? [option('columns', columnTypes(site))] : [];
  if (format === 'parquet') {
    if (isDeclared)
      site.refuse('Parquet files with a schema of their own', 'Leave the schema out.');
    return fn('read_parquet', paths);
  }
  if (format === 'json') return fn('read_json', paths, ...columns);
  const common = [option('header', boolean(header && format === 'csv')), ...columns];
  if (format === 'text') {
    const whole = ['delim', 'quote', 'escape'].map((name) =>
      option(name, name === 'delim' ? fn('chr', rawText('0')) : text('')),
    );
    return fn('read_csv', paths, ...whole, option('auto_detect', boolean(false)), ...common);
  }
  if (!header && !isDeclared) {
    const message = 'Assumed that nothing reads these columns by name: DuckDB has column0 for _c0.';
    site.warn('file-column-names', message, 'Give the schema option as a plain string.');
  }
  const asText = isDeclared || infersTypes ? [] : [option('all_varchar', boolean(true))];
  return fn('read_csv', paths, option('delim', separator ?? text(',')), ...common, ...asText);
}

function option(name: string, value: Expression): Expression {
  return syntaxForm('atom', [`${name} = `, ''], [value]);
}

function columnTypes(site: Site<Table>): Expression {
  const entries = site.node.columns.map(({ name, type }) => {
    const typeName = site.target.typeName(type, 'column') ?? site.refuse(`the type of ${name}`);
    return syntaxForm('atom', ['', ': ', ''], [text(name), text(typeName)]);
  });
  return list('{', entries, '}');
}

/** DuckDB reads no folders and has no `{a,b}`, so those become patterns and lists. */
function pathsOf({ format, path, names }: Files): Expression {
  const pieces = path.flatMap(characters);
  while (pieces.at(-1) === '/') pieces.pop();
  const lastName = pieces.slice(pieces.lastIndexOf('/') + 1);
  const isFolder = names !== undefined || !lastName.some((it) => it === '.' || it === '*');
  const inside = names ?? [format === 'parquet' ? '*.parquet' : '*'];
  const whole = isFolder ? [...pieces, '/**/', ...inside.flatMap(characters)] : pieces;
  const paths = withoutBraces(whole).map(templatedString);
  return paths.length === 1 && paths[0] ? paths[0] : list('[', paths, ']');
}

function characters(part: TemplatedText[number]): TemplatedText {
  return typeof part === 'string' ? [...part] : [part];
}

const MOST_PATTERNS = 64;

function withoutBraces(pieces: TemplatedText, budget = MOST_PATTERNS): TemplatedText[] {
  const close = pieces.indexOf('}');
  const open = pieces.lastIndexOf('{', close);
  if (close < 0 || open < 0 || budget < 2) return [pieces];
  const choices: TemplatedText[number][][] = [[]];
  for (const piece of pieces.slice(open + 1, close)) {
    if (piece === ',') choices.push([]);
    else choices.at(-1)?.push(piece);
  }
  const [before, after] = [pieces.slice(0, open), pieces.slice(close + 1)];
  return choices.flatMap((choice) =>
    withoutBraces([...before, ...choice, ...after], budget / Math.max(choices.length, 2)),
  );
}
