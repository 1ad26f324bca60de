// Scalar expressions, from the syntax tree to the IR.
export { fieldOf } from './access.js';
export { coerce, commonType } from './coercion.js';
export type { ScalarContext, ScalarRules, TypingContext } from './context.js';
export { impliedName, lowerCondition, lowerExpression } from './expression.js';
export { intervalValue } from './intervals.js';
export { compare } from './predicates.js';
export { didYouMean, invalid, isInvalid, reject } from './report.js';
export { lowerType } from './type-names.js';
