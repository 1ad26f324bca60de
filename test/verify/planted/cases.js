// Reads the planted set. A case is a right DuckDB translation with choices marked in it:
//
//   {right ~ wrong ~ also wrong ~= as right as the first ~: how the source says it}
//
// The source, in Databricks SQL, is the same text but for `~:`. The first choice may hold further marks.
import { readFileSync } from 'node:fs';

const read = (name) => readFileSync(new URL(`${name}.sql`, import.meta.url), 'utf8');

export const SCHEMA = read('schema');

/** Gives pieces of text and marks, each of which is `{ right: pieces, others: [{ sign, text }] }`. */
function parse(tokens) {
  const pieces = [];
  while (tokens.length > 0 && !/^[~}]/.test(tokens[0])) {
    const token = tokens.shift();
    if (token !== '{') {
      pieces.push(token);
      continue;
    }
    const mark = { right: parse(tokens), others: [] };
    for (let sign = tokens.shift(); sign !== '}'; sign = tokens.shift()) {
      if (sign === undefined) throw new Error('A mark is not closed.');
      mark.others.push({ sign, text: render(parse(tokens)) });
    }
    pieces.push(mark);
  }
  return pieces;
}

function render(pieces, isChosen = () => false) {
  const textOf = (piece) =>
    typeof piece === 'string'
      ? piece
      : (piece.others.find(isChosen)?.text ?? render(piece.right, isChosen)).trim();
  return pieces.map(textOf).join('');
}

function marksIn(pieces) {
  return pieces.flatMap((piece) => (piece.right ? [piece, ...marksIn(piece.right)] : []));
}

function caseOf(text, file) {
  const [, name, body] = /^(.*)\n([^]*)$/.exec(text);
  const pieces = parse(body.match(/[{}]|~[=:]?|[^{}~]+/g));
  const brief = (sql) => sql.trim().replace(/\s+/g, ' ').slice(0, 60) || 'nothing';
  const variants = (sign) =>
    marksIn(pieces).flatMap((mark, index) =>
      mark.others
        .filter((other) => other.sign === sign)
        .map((other) => ({
          name: `${name}, mark ${index + 1}: ${brief(other.text)} for ${brief(render(mark.right))}`,
          sql: render(pieces, (it) => it === other),
        })),
    );
  return {
    name,
    file,
    source: render(pieces, ({ sign }) => sign === '~:'),
    right: render(pieces),
    mistakes: variants('~'),
    rewrites: variants('~='),
  };
}

export function casesIn(...files) {
  return files.flatMap((file) =>
    read(file)
      .split(/^-- case: /m)
      .slice(1)
      .map((text) => caseOf(text, file)),
  );
}
