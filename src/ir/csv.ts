// One line of CSV, as Spark reads and writes it: `"` quotes a field, and `\` escapes within one.
import { boolean, call, caseWhen, cast, copy, integer, isNotNull, test, text } from './build.js';
import type { Call, Expression } from './expression.js';
import { isoText } from './json/write.js';
import { fieldValues, partTypes } from './nested.js';
import type { Phase } from './phase.js';
import { mayBeNull } from './properties.js';
import { STRING, type SqlType } from './types.js';

/** An empty field is null, even in quotes. A field whose quotes do not pair up is taken as it is. */
export function csvFields(line: string, separator: string): (string | null)[] {
  const fields: (string | null)[] = [];
  for (let start = 0; start <= line.length;) {
    const rest = line.slice(start);
    const [quoted = '', inner] = /^"((?:[^"\\]|\\.)*)"?/s.exec(rest) ?? [];
    const found = rest.indexOf(separator, quoted.length);
    const length = found < 0 ? rest.length : found;
    const isQuoted = inner !== undefined && length === quoted.length;
    fields.push((isQuoted ? inner.replace(/\\(["\\])/g, '$1') : rest.slice(0, length)) || null);
    start += length + separator.length;
  }
  return fields;
}

/** The same value from other functions, if `fromCsv` meets no quotes. Undefined for other calls. */
export function composedCsv<P extends Phase>(node: Call<P>): Expression<P> | undefined {
  const [value, separator] = node.args;
  if (value === undefined || separator === undefined) return undefined;
  let result: Expression<P>;
  if (node.name === 'toCsv') {
    const fields = fieldValues(value).map((field, index) =>
      call('coalesce', [writtenField(field, separator, index === 0), text('')], STRING),
    );
    result = call('concatWithSeparator', [separator, ...fields], STRING);
  } else if (node.name === 'fromCsv') {
    const fields = partTypes(node.type).map((type, index) =>
      readField(call('splitPart', [value, separator, integer(index + 1)], STRING), type),
    );
    result = call('struct', fields, node.type);
  } else return undefined;
  return mayBeNull(value) ? caseWhen(isNotNull(value), result) : result;
}

function readField<P extends Phase>(written: Expression<P>, type: SqlType): Expression<P> {
  if (type.kind === 'string') return call('nullIf', [written, text('')], STRING);
  if (type.kind !== 'boolean')
    return copy(cast<Phase>(written, type), { lenient: true }) as Expression<P>;
  const is = (word: string): Expression<P> =>
    test('equal', call('lower', [written], STRING), text(word));
  return caseWhen(is('true'), boolean(true), caseWhen(is('false'), boolean(false)));
}

function writtenField<P extends Phase>(
  value: Expression<P>,
  separator: Expression<P>,
  isFirst: boolean,
): Expression<P> {
  if (value.type.kind === 'timestamp') return isoText(value);
  if (value.type.kind !== 'string') return cast(value, STRING);
  const trimmed = call('trim', [value, text(' \t\r\n')], STRING);
  const replaced = (within: Expression<P>, from: Expression<P>, to: string): Expression<P> =>
    call('replace', [within, from, text(to)], STRING);
  const plain = [separator, text('"'), text('\n'), text('\r')].reduce<Expression<P>>(
    (rest, special) => replaced(rest, special, ''),
    trimmed,
  );
  // A line that starts with # would be a comment.
  const start = call('left', [trimmed, integer(1)], STRING);
  const isOdd = test('in', start, text(''), ...(isFirst ? [text('#')] : []));
  const escaped = replaced(replaced(trimmed, text('\\'), '\\\\'), text('"'), '\\"');
  const quoted = call('concat', [text('"'), escaped, text('"')], STRING);
  return caseWhen(test('or', test('notEqual', plain, trimmed), isOdd), quoted, trimmed);
}
