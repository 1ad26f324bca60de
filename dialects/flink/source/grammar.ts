import { words, type Grammar } from '../../../src/syntax/grammar.js';
import { FLINK_UNREAD } from './unread.js';

/** Apache Flink SQL, with the `//` comments and `$rowtime` of hosted Flinks. */
export const flinkGrammar: Grammar = {
  identifierQuote: '`',
  doubleQuotedStrings: false,
  backslashEscapes: false,
  rawStrings: false,
  unicodeStrings: true,
  slashComments: true,
  nestedComments: false,
  notebooks: false,
  numberSuffixes: words(''),
  digitFirstNames: false,
  dollarNames: true,
  jsonPaths: false,
  castOperator: false,
  lambdas: false,
  bracketConstructors: true,
  starExcept: false,
  concatPrecedence: 'multiplicative',
  predicatesBindTightly: true,
  streamTables: false,
  bareFieldNames: false,
  outerIsName: false,
  wordOperators: words('SIMILAR'),
  bareFunctions: words('CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP LOCALTIME LOCALTIMESTAMP'),
  // Flink reserves hundreds of words, and hosted Flinks fewer. Reading one as a name does no harm.
  reservedWords: words(`AND AS BY DISTINCT ELSE FROM GROUP HAVING IN JOIN ON OR ORDER SELECT THEN
    UNION WHEN WHERE`),
  unreadForms: FLINK_UNREAD,
};
