// Where a value of unknown type would depend on the session's zone, if it were an instant.
import { alikeValues } from '#ir/alike-values';
import { frameOffsets, textValue } from '#ir/inspect';
import { isWithinDay } from '#ir/interval-lengths';
import type { Call, Cast, Expression, WindowCall } from '#ir/source-tree';
import { contains, isExpression, type Node } from '#ir/traverse';
import { isInstant, isTemporal } from '#ir/types';
import type { Environment } from '../../environment.js';
import { isSurelyNumeric, TIME_LIKE_NAME } from '../../scalar/casts.js';
import { isUnknown } from '../../scalar/nodes.js';

export interface Use {
  readonly value: Expression;
  /**
   * What the use says of the value: that it is most likely an `instant`, that it is `other` than
   * one, that it is some `time`, or `nothing`, as where values of any type are common. Only
   * a name like a time's makes the last count.
   */
  readonly hint: 'instant' | 'other' | 'time' | 'nothing';
}

export const DATE_LIKE_NAME = /(?:^|_)(?:d|dt|ds|day|on)$|date$|^date_|_str(?:ing)?$|_ntz$/i;
const DATE_TEXT = /^\s*\d{4}-\d\d?-\d\d?(?<clock>[ T]\d)?/;
const NUMBER_LIKE_NAME = /(?:id|key|code|num|number|count|amount|year|month)$/i;
const SHIFTS: readonly string[] = ['addInterval', 'subtractInterval', 'addUnits'];

export function usesIn(node: Node, env: Environment): Use[] {
  return candidatesIn(node, env)
    .filter(({ value }) => isUnknown(value) && !isSurelyNumeric(value))
    .filter(({ value, hint }) => hint !== 'nothing' || isNamedLike(TIME_LIKE_NAME, value));
}

function candidatesIn(node: Node, env: Environment): Use[] {
  if (node.kind === 'timeWindow') return [{ value: node.time, hint: 'instant' }];
  if (!isExpression(node)) return [];
  if (node.kind === 'cast') return ofCast(node);
  const own =
    node.kind === 'call' ? ofCall(node, env) : node.kind === 'window' ? ofFrame(node, env) : [];
  return [...own, ...amongOthers(alikeValues(node))];
}

function ofCast({ operand: value, type, implicit }: Cast): Use[] {
  // Nobody casts an instant to an instant, or a date to a date.
  if (isInstant(type)) return [{ value, hint: implicit ? 'instant' : 'other' }];
  if (isTemporal(type)) return [{ value, hint: implicit ? 'time' : 'instant' }];
  if (type.kind !== 'string') return [];
  const isCommon =
    implicit || (value.kind === 'column' && NUMBER_LIKE_NAME.test(value.column.name));
  return [{ value, hint: isCommon ? 'nothing' : 'time' }];
}

function ofCall({ name, args }: Call, env: Environment): Use[] {
  const [value, amount] = args;
  if (value === undefined) return [];
  if (SHIFTS.includes(name)) {
    return env.rules.time.addsLocalDays && !isWithinDay(amount) ? [{ value, hint: 'time' }] : [];
  }
  if (name === 'subtract') return args.map((it) => ({ value: it, hint: 'nothing' }));
  const readsClock = ['datePart', 'truncateTime', 'formatTime'].includes(name);
  return readsClock ? [{ value, hint: 'time' }] : [];
}

function ofFrame({ over: { frame, orderBy } }: WindowCall, env: Environment): Use[] {
  const value = orderBy[0]?.expression;
  if (value === undefined || frame?.unit !== 'range' || !env.rules.time.addsLocalDays) return [];
  const countsDays = frameOffsets(frame).some(
    (it) => it.type.kind === 'interval' && !isWithinDay(it),
  );
  return countsDays ? [{ value, hint: 'instant' }] : [];
}

function amongOthers(values: readonly Expression[]): Use[] {
  if (values.length < 2 || !values.some(isUnknown)) return [];
  const texts = values.map((it) => DATE_TEXT.exec(textValue(it) ?? ''));
  const all = (hint: Use['hint']): Use[] => values.map((value) => ({ value, hint }));
  if (values.some(({ type }) => isInstant(type)) || texts.some((it) => it?.groups?.clock))
    return all('instant');
  if (values.some(({ type }) => isTemporal(type)) || texts.some(Boolean)) return all('time');
  const mayBeDate = (it: Expression): boolean =>
    it.kind === 'placeholder' || isNamedLike(DATE_LIKE_NAME, it);
  if (!values.some(mayBeDate)) return [];
  return all('time').filter(({ value }) => isNamedLike(TIME_LIKE_NAME, value));
}

export function isNamedLike(pattern: RegExp, value: Expression): boolean {
  return contains(value, (it) => {
    const name = it.kind === 'column' ? it.column.name : it.kind === 'field' ? it.name : '';
    return isUnknown(it) && pattern.test(name);
  });
}
