import { words, type Grammar } from '../../../src/syntax/grammar.js';
import { DATABRICKS_UNREAD } from './unread.js';

/** Databricks SQL and Apache Spark SQL. */
export const databricksGrammar: Grammar = {
  identifierQuote: '`',
  doubleQuotedStrings: true,
  backslashEscapes: true,
  rawStrings: true,
  unicodeStrings: false,
  slashComments: false,
  nestedComments: true,
  notebooks: true,
  numberSuffixes: words('L S Y D F BD'),
  digitFirstNames: true,
  dollarNames: false,
  jsonPaths: true,
  castOperator: true,
  lambdas: true,
  bracketConstructors: false,
  starExcept: true,
  concatPrecedence: 'additive',
  predicatesBindTightly: false,
  streamTables: true,
  bareFieldNames: true,
  outerIsName: true,
  wordOperators: words('DIV ILIKE RLIKE REGEXP'),
  bareFunctions: words('CURRENT_DATE CURRENT_TIMESTAMP CURRENT_USER'),
  // Spark reserves almost nothing. These are the words that no one means as a name.
  reservedWords: words('AND AS ELSE FROM HAVING JOIN ON OR SELECT THEN UNION WHEN WHERE'),
  unreadForms: DATABRICKS_UNREAD,
};
