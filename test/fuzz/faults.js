// Gives an input to its command, and says what is wrong with the outcome.
import { check, fix } from '../../src/lint/index.js';
import { explain } from '../../src/explain/index.js';
import { parseSource } from '../../src/document/read-source.js';
import { run } from '../../src/run/index.js';
import { translate } from '../../src/translate/index.js';
import { roundTrip } from './round-trip.js';
import { CATALOGS, ROWS } from './support.js';

/** `kind` is the same for the faults that are likely to have one cause. */
class Fault extends Error {
  constructor(kind, detail = '') {
    super(detail);
    this.kind = kind;
  }
}

/** The codes that stand for an exception which nothing expected. */
const CATCH_ALLS = ['internal-error', 'too-deep'];
const LEAKED_VALUE = /\bundefined\b|\[object \w+\]|\[native code\]/;

function checkText(text = '') {
  if (LEAKED_VALUE.test(text)) throw new Fault('a JavaScript value in the output', text);
}

function checkPlace({ code, line, column, endLine, endColumn }, sql) {
  const lines = sql.split(/\r\n?|\n/);
  const exists = (row, at) => at >= 1 && at <= lines[row - 1]?.length + 1;
  const isInOrder = line < endLine || (line === endLine && column <= endColumn);
  // A span that lies outside the text is cut to nothing at the text's start.
  const isNowhere = endLine === 1 && endColumn === 1;
  if (!exists(line, column) || !exists(endLine, endColumn) || !isInOrder || isNowhere) {
    throw new Fault(`${code} is located outside the text`);
  }
}

export function checkDiagnostics(diagnostics, sql) {
  for (const diagnostic of diagnostics) {
    const { code, message, help } = diagnostic;
    if (CATCH_ALLS.includes(code)) throw new Fault(`${code}: ${outline(message)}`, message);
    checkText(`${message} ${help ?? ''}`);
    checkPlace(diagnostic, sql);
  }
}

function checkComments(comments, output) {
  const lines = comments.flatMap(({ text }) => text.split(/[\r\n\0]/));
  const lost = lines.find((line) => !output.includes(line.trim()));
  if (lost !== undefined) throw new Fault('a lost comment', lost);
}

const QUOTED_OR_COMMENT = /--.*|\/\*.*?\*\/|\{[{%#].*?[}%#]\}|'(?:\\'|[^'])*'|"[^"]*"|`[^`]*`/g;

/** Mutations use the name `a unquoted`, which must never lose its quotes. */
function checkQuoting(sql, output) {
  const isBare = (text) => text.replace(QUOTED_OR_COMMENT, '').includes('a unquoted');
  if (sql.includes('a unquoted') && !isBare(sql) && isBare(output)) {
    throw new Fault('a name lost its quotes', output);
  }
}

/** A message without the names and numbers in it. */
function outline(message) {
  return message.replace(/`.*`|["[].*["\]]|-?\d[\d.e+]*/g, '_').slice(0, 70);
}

const EVERY_RULE = { all: 'on' };

/** Each gives the names of what the input came to, to be counted. */
const COMMANDS = {
  translate(sql, options, script) {
    const translation = translate(sql, options);
    checkDiagnostics(translation.diagnostics, sql);
    checkText(translation.sql);
    if (translation.sql !== undefined) {
      checkComments(script.comments, translation.sql);
      checkQuoting(sql, translation.sql);
    }
    return translation.status === 'refused' ? [] : ['translated'];
  },

  check(sql, options) {
    checkDiagnostics(check(sql, { ...options, rules: EVERY_RULE }).findings, sql);
    return [];
  },

  fix(sql, options, script) {
    const { text, findings } = fix(sql, { ...options, rules: EVERY_RULE, to: undefined });
    checkDiagnostics(findings, text);
    checkText(text);
    checkComments(script.comments, text);
    if (parseSource(text, options.from).diagnostics.length > script.diagnostics.length) {
      throw new Fault('a fix broke the syntax', text);
    }
    return text === sql ? [] : ['fixed'];
  },

  explain(sql, options) {
    const { statements, diagnostics } = explain(sql, options);
    checkDiagnostics(diagnostics, sql);
    checkText(JSON.stringify(statements));
    return [];
  },

  run(sql, options) {
    const { results, diagnostics } = run(sql, { ...options, tables: ROWS[options.from] });
    checkDiagnostics(diagnostics, sql);
    checkText(JSON.stringify(results));
    return results.length > 0 ? ['ran'] : [];
  },

  roundTrip(sql, options) {
    const hasSchema = options.schema !== undefined;
    const { compared, fault, translation } = roundTrip(sql, { ...options, hasSchema });
    if (fault) throw new Fault(`round trip: ${outline(fault)}`, `${fault}\n${translation}`);
    return compared ? ['read back'] : [];
  },
};

/** `{ reached }`, which lists the stages that the input got through, and perhaps a `fault`. */
export function examine({ command, sql, hasSchema, options }) {
  const schema = hasSchema ? CATALOGS[options.from] : undefined;
  const script = parseSource(sql, options.from);
  const parsed = script.diagnostics.length === 0 ? ['parsed'] : [];
  try {
    return { reached: [...parsed, ...COMMANDS[command](sql, { ...options, schema }, script)] };
  } catch (error) {
    const fault =
      error instanceof Fault
        ? { kind: error.kind, detail: error.message }
        : { kind: `exception: ${outline(error.message)}`, detail: error.stack };
    return { reached: parsed, fault };
  }
}
