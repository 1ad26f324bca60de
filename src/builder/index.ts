// The builder. src/library/types/ declares and documents all that is exported here.
export { col, lit } from './column.js';
export { WindowError } from './errors.js';
export * from './functions.js';
export { table } from './query.js';
export { Window } from './window-spec.js';
