// What a placeholder stands for, judged by the tokens around it: a script may not parse without it.
import { endsStatement, type Token } from '#syntax/lexer/token';
import { UNITS } from '#syntax/parser/literals';

/** The first of these that a variable is used as decides its value. */
export const PLACES = [
  'table',
  'destination',
  'query',
  'partitions',
  'assignments',
  'definitions',
  'type',
  'format',
  'unit',
  'interval',
  'count',
  'zone',
  'list',
  'value',
  'condition',
  'column',
  'item',
  'name',
  'operator',
  'direction',
  'clause',
  'setting',
  'hint',
] as const;
export type Place = (typeof PLACES)[number];

export interface Surroundings {
  readonly place: Place;
  /** The column that it is compared with, or its alias. */
  readonly partner?: string;
  /** Whether rows must lie above it or below it. */
  readonly limit?: 'lower' | 'upper';
  /** The pattern of a time that reads it, or that writes what it is compared with. */
  readonly pattern?: string;
  /** The function that it is an argument of, in upper case. */
  readonly call?: string;
  /** Which one, from 0, where it is the whole argument. */
  readonly argument?: number;
  readonly isCalculated?: boolean;
  /** For a table: whether its name may have dots. */
  readonly takesPath?: boolean;
  /** For a list: whether it must bring its own. */
  readonly needsParentheses?: boolean;
}

/** Where a token stands, within its innermost parentheses. */
interface Context {
  readonly call: string;
  readonly argument: number;
  readonly clause: string;
  /** The index of the IDENTIFIER that it is in. */
  readonly identifierAt?: number;
}

const CLAUSE = /^(SELECT|FROM|JOIN|WHERE|ON|BY|HAVING|QUALIFY|SET|VALUES|LIMIT|CREATE|INSERT|ADD)$/;
const COMPARES = /^(==?|<=>|<>|!=|<=?|>=?|R?I?LIKE|REGEXP|BETWEEN|IN)$/;
const CALCULATES = /^([-+*/%]|DIV)$/;
const OPENS_CONDITION = /^(WHERE|AND|OR|ON|HAVING|QUALIFY|WHEN|NOT)$/;
const OPENS_VALUE = /^(THEN|ELSE|CASE|DEFAULT|DATE|TIMESTAMP|FOR|OF|\|\||=>|->|\[|,|\()$/;
const BEFORE_DESTINATION = /^(INTO|OVERWRITE|TABLE|UPDATE|VIEW|EXISTS)$/;
const TAKES_FROM = /^(EXTRACT|TRIM|SUBSTRING|SUBSTR|OVERLAY)$/;
const TAKES_COLUMN =
  /^(SUM|AVG|MIN|MAX|COUNT|FIRST|LAST|EXPLODE\w*|COLLECT_\w+|CUBE|ROLLUP|EXCEPT)$/;
const TAKES_UNIT = /^(DATE_TRUNC|DATE_PART|EXTRACT|TIMESTAMPADD|TIMESTAMPDIFF)$/;
const TAKES_COUNT = /^(DATE_ADD|DATE_SUB|ADD_MONTHS|LAG|LEAD|B?ROUND|LEFT|RIGHT|SUBSTR\w*|REPEAT)$/;
const TIME_PATTERN = /^(?=.*(?:yy|MM|dd|HH))[yMdHhmsSTZX'\W]+$/;

export function contextsOf(tokens: readonly Token[]): Context[] {
  const outermost: Context = { call: '', argument: 0, clause: '' };
  const outer: Context[] = [];
  let context = outermost;
  return tokens.map((token, index) => {
    const [here, before] = [context, tokens[index - 1]?.key ?? ''];
    if (endsStatement(token)) [context, outer.length] = [outermost, 0];
    else if (token.key === ')') context = outer.pop() ?? outermost;
    else if (token.key === ',') context = { ...context, argument: context.argument + 1 };
    else if (CLAUSE.test(token.key) && before !== '.') context = { ...context, clause: token.key };
    else if (token.key === '(') {
      outer.push(context);
      const identifierAt = before === 'IDENTIFIER' ? index - 1 : context.identifierAt;
      const clause = context.clause === 'CREATE' ? 'CREATE' : '';
      context = { call: before, argument: 0, clause, identifierAt };
    }
    return here;
  });
}

/** For the tokens from `start` up to `end`. */
export function surroundingsAt(
  tokens: readonly Token[],
  contexts: readonly Context[],
  start: number,
  end: number,
): Surroundings {
  const context = contexts[start] as Context;
  const key = (index: number): string => tokens[index]?.key ?? '';
  const { identifierAt } = context;
  if (identifierAt !== undefined) {
    const isAll = start === identifierAt + 2 && key(end) === ')';
    const table = tablePlace(tokens, contexts, identifierAt);
    return { place: isAll ? (table ?? 'column') : 'name', takesPath: true };
  }
  const { kind, parts } = tokens[start] as Token;
  const isName = kind === 'quoted-name' || kind === 'word';
  if (key(end) === '.' || (isName && parts?.length !== 1)) return { place: 'name' };
  let first = start;
  while (key(first - 1) === '.') first -= 2;
  const table = kind === 'string' ? undefined : tablePlace(tokens, contexts, first);
  if (table) return { place: table, takesPath: first === start && !isName };
  if (first < start || isName) return { place: 'column' };

  const [before, after] = [key(start - 1), key(end)];
  const isCalculated = CALCULATES.test(before) || CALCULATES.test(after);
  const compared = comparison(tokens, start, end, context);
  const alias = after === 'AS' ? tokens[end + 1]?.value : undefined;
  const reader = after === ',' && context.argument === 0 ? tokens[end + 1]?.value : undefined;
  const pattern = reader !== undefined && TIME_PATTERN.test(reader) ? reader : compared?.pattern;
  const argument = /^[(,]$/.test(before) && /^[),]$/.test(after) ? context.argument : undefined;
  const { call } = context;
  const found = { partner: alias, ...compared, pattern, call, argument, isCalculated };
  const place = valuePlace(tokens, start, end, context);
  if (place !== undefined) return { ...found, place, needsParentheses: before === 'IN' };
  const isValue = kind === 'string' || compared !== undefined || isCalculated;
  return { ...found, place: isValue ? 'value' : sqlPlace(tokens, start, end, context) };
}

function tablePlace(
  tokens: readonly Token[],
  contexts: readonly Context[],
  start: number,
): Place | undefined {
  const { call, clause } = contexts[start] as Context;
  const [earlier, before] = [tokens[start - 2]?.key, tokens[start - 1]?.key ?? ''];
  if (BEFORE_DESTINATION.test(before) || earlier === 'DELETE') return 'destination';
  if (before === 'FROM')
    return earlier === 'DISTINCT' || TAKES_FROM.test(call) ? undefined : 'table';
  const isListed = before === ',' && (clause === 'FROM' || clause === 'JOIN');
  const isMerged = before === 'USING' && clause !== 'CREATE' && clause !== 'INSERT';
  const isCopied = before === 'LIKE' && clause === 'CREATE';
  return before === 'JOIN' || isListed || isMerged || isCopied ? 'table' : undefined;
}

/** The places that hold one value, be it in a string or not. */
function valuePlace(
  tokens: readonly Token[],
  start: number,
  end: number,
  { call, argument, clause }: Context,
): Place | undefined {
  const key = (index: number): string => tokens[index]?.key ?? '';
  const [before, after] = [key(start - 1), key(end)];
  const isArgument = /^[(,]$/.test(before) && /^([),]|FROM)$/.test(after);
  if (before === 'INTERVAL') {
    const hasUnit = UNITS.has(after) || tokens[end]?.kind === 'placeholder';
    return hasUnit || (tokens[start]?.parts?.length ?? 1) > 1 ? 'count' : 'interval';
  }
  if (key(start - 2) === 'INTERVAL' && before !== '-' && tokens[start - 1]?.kind !== 'word')
    return 'unit';
  if (/^(LIMIT|OFFSET)$/.test(before) || /^(PRECEDING|FOLLOWING|ROWS|PERCENT)$/.test(after))
    return 'count';
  if (/^(LOCATION|DIRECTORY|JAR|INPATH|COMMENT)$/.test(before)) return 'setting';
  if (/^(OPTIONS|TBLPROPERTIES|WITH)$/.test(call)) return 'setting';
  if (key(start - 1) === '=' && clause === 'SET' && key(start - 3) === '.' && /^[;]?$/.test(after))
    return 'setting';
  if (before === 'ZONE') return 'zone';
  const isInList = before === '(' && after === ')' && call === 'IN';
  if (tokens[start]?.kind === 'placeholder' && (before === 'IN' || isInList)) return 'list';
  if (!isArgument) return undefined;
  if (argument === 0) {
    if (call === 'NTILE') return 'count';
    return TAKES_UNIT.test(call) ? 'unit' : undefined;
  }
  if (call === 'TRUNC') return 'unit';
  if (/_UTC_TIMESTAMP$|^CONVERT_TZ$/.test(call)) return 'zone';
  if (/^(SESSION_)?WINDOW$/.test(call)) return 'interval';
  return TAKES_COUNT.test(call) ? 'count' : undefined;
}

/** The places of SQL that is pasted in, outside any string and beside no operator. */
function sqlPlace(
  tokens: readonly Token[],
  start: number,
  end: number,
  { call, clause, argument }: Context,
): Place {
  const key = (index: number): string => tokens[index]?.key ?? '';
  const [before, after] = [key(start - 1), key(end)];
  const isListed = before === '(' || before === ',';
  if (before === '::' || (before === 'AS' && call.endsWith('CAST'))) return 'type';
  if (before === 'USING' || key(start - 2) === 'STORED') return 'format';
  if (before === 'AS') return clause === 'CREATE' ? 'query' : 'name';
  if (/^(USE|DATABASE|SCHEMA|CATALOG)$/.test(before) || (after === '(' && isListed)) return 'name';
  if (before === '(' && after === ')' && /^(FROM|JOIN|AS|EXISTS|USING)$/.test(call)) return 'query';
  if (before === 'ALL' || before === 'UNION') return 'query';
  if (isListed && call === 'PARTITION') return 'partitions';
  if (isListed && clause === 'CREATE' && call !== 'BY') return 'definitions';
  if (before === 'SET') return 'assignments';
  if (after === 'IS' || (isListed && argument === 0 && TAKES_COLUMN.test(call))) return 'column';
  if (before === 'BY' || (isListed && (clause === 'BY' || call === 'BY'))) return 'column';
  if (OPENS_CONDITION.test(before) || (before === '(' && /^(WHERE|AND|OR|ON|NOT|IF)$/.test(call))) {
    return after === '||' ? 'value' : 'condition';
  }
  if (/^(SELECT|DISTINCT)$/.test(before) || (before === ',' && clause === 'SELECT')) {
    return /^(,|FROM|\)|)$/.test(after) && tokens[end]?.kind !== 'quoted-name' ? 'item' : 'value';
  }
  if (isListed && call === 'ARRAY' && before === '(' && after === ')') return 'list';
  if (OPENS_VALUE.test(before)) return 'value';
  if (clause === 'BY' && /^(,|\)|;|LIMIT|NULLS|)$/.test(after)) return 'direction';
  return tokens[end]?.kind === 'number' || tokens[end]?.kind === 'string' ? 'operator' : 'clause';
}

type Compared = Pick<Surroundings, 'partner' | 'limit' | 'pattern'>;

/** What the placeholder is compared with, if it stands beside a comparison. */
function comparison(
  tokens: readonly Token[],
  start: number,
  end: number,
  { call }: Context,
): Compared | undefined {
  const key = (index: number): string => tokens[index]?.key ?? '';
  const endingAt = (index: number, limit?: Compared['limit']): Compared => {
    const last = index - Number(key(index) === 'NOT');
    const inner = key(last) === ')' ? tokens[last - 1]?.value : undefined;
    const pattern = inner !== undefined && TIME_PATTERN.test(inner) ? inner : undefined;
    return { partner: key(last) === ')' ? undefined : tokens[last]?.value, limit, pattern };
  };
  // A conversion such as to_date(...) or DATE '...' may stand between the two.
  const isWrapped = key(start - 1) === '(' && /DATE|TIME|CAST/.test(call);
  const first = start - (isWrapped ? 2 : Number(/^(DATE|TIMESTAMP)$/.test(key(start - 1))));
  const before = key(first - 1);
  if (before === '(' && key(first - 2) === 'IN') return endingAt(first - 3);
  if (COMPARES.test(before)) {
    const limit = /^(>=?|BETWEEN)$/.test(before)
      ? 'lower'
      : /^<=?$/.test(before)
        ? 'upper'
        : undefined;
    return endingAt(first - 2, limit);
  }
  if (before === 'AND') {
    let between = first - 2;
    while (between > 0 && !/^(BETWEEN|AND|OR|WHERE|ON|WHEN|;)$/.test(key(between))) between--;
    if (key(between) === 'BETWEEN') return endingAt(between - 1, 'upper');
  }
  const after = key(end + Number(key(end) === 'NOT'));
  if (!COMPARES.test(after)) return undefined;
  const limit = /^<=?$/.test(after) ? 'lower' : /^>=?$/.test(after) ? 'upper' : undefined;
  return { partner: tokens[end + 1]?.kind === 'word' ? tokens[end + 1]?.value : undefined, limit };
}
