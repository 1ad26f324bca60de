// Holds each call of a catalogue function to its signature.
import { parameterAt, parametersOf } from '../../../src/ir/catalogue/entry.js';
import {
  AGGREGATE_FUNCTIONS,
  SCALAR_FUNCTIONS,
  WINDOW_FUNCTIONS,
} from '../../../src/ir/catalogue/index.js';
import { isCatalogued } from '../../../src/ir/properties.js';
import { describeType, isNumeric, isTemporal, UNKNOWN } from '../../../src/ir/types.js';

const CATALOGUES = {
  call: SCALAR_FUNCTIONS,
  aggregate: AGGREGATE_FUNCTIONS,
  window: { ...AGGREGATE_FUNCTIONS, ...WINDOW_FUNCTIONS },
};

/** The families that are not named after their one kind of type. */
const KINDS = {
  number: ['integer', 'decimal', 'float'],
  text: ['string'],
  time: ['date', 'timestamp'],
};

/** An unknown type and the type of NULL fit everywhere. */
export function isKnown(type) {
  return type.kind !== 'unknown' && type.kind !== 'null';
}

/** `given` holds the types of the families that depend on the call. */
function fits(node, family, given) {
  if (family === 'lambda' || node.kind === 'lambda') return family === node.kind;
  if (family === 'any' || !isKnown(node.type)) return true;
  if (!(family in given)) return (KINDS[family] ?? [family]).includes(node.type.kind);
  const wanted = given[family];
  if (wanted === undefined || !isKnown(wanted) || wanted.kind === node.type.kind) return true;
  return family === 'comparable' && isNumeric(wanted) && isNumeric(node.type);
}

function takesCount(entry, count) {
  const having = (occurs) => parametersOf(entry).filter((it) => it.occurs === occurs).length;
  const extra = count - having('once');
  const group = having('repeated');
  return extra >= 0 && (group === 0 ? extra <= having('optional') : extra % group === 0);
}

/** A pass may count on what its own target accepts, which the catalogue need not. */
function isTargetsChoice(arg, call) {
  if (arg.kind === 'cast' && arg.plain) return arg.operand.value === null;
  if (call.name === 'array') return !isKnown(call.type.element ?? call.type);
  const isText = arg.kind === 'literal' && arg.type.kind === 'string';
  return isText && call.type.kind === 'boolean' && call.args.some(({ type }) => isTemporal(type));
}

export function callFaults(node, stage) {
  const { kind, name } = node;
  if (!(kind in CATALOGUES) || !isCatalogued(name)) return [];
  const args = node.args.map((arg) =>
    stage !== 'lowered' && isTargetsChoice(arg, node) ? { ...arg, type: UNKNOWN } : arg,
  );
  const entry = CATALOGUES[kind][name];
  if (entry === undefined) return [`${name} is no function for a node of kind ${kind}`];
  if (!takesCount(entry, args.length)) {
    return [`${name}(${entry.takes.join(', ')}) has ${args.length} arguments`];
  }

  const parameters = args.map((_, index) => parameterAt(entry, index));
  const typeOf = (family) =>
    args.find((arg, at) => parameters[at].families.includes(family) && isKnown(arg.type))?.type;
  const given = {
    alike: typeOf('alike'),
    comparable: typeOf('comparable'),
    element: args[0]?.type.element,
  };
  const faults = [];
  const check = (what, value, families) => {
    if (families.some((family) => fits(value, family, given))) return;
    const found = value.kind === 'lambda' ? 'a lambda' : describeType(value.type);
    faults.push(`${what} of ${name} is ${found}, not ${families.join(' or ')}`);
  };
  parameters.forEach((parameter, index) => {
    const what = `the argument "${parameter.name}"`;
    check(what, args[index], parameter.families);
    if (parameter.isLiteral && !['literal', 'placeholder'].includes(args[index].kind)) {
      faults.push(`${what} of ${name} is not a literal`);
    }
  });
  check('the result', node, entry.gives.split(' | '));
  for (const part of ['field', 'pattern']) {
    const isNeeded = entry.needs === part;
    if (isNeeded === (node[part] === undefined)) {
      faults.push(`${name} ${isNeeded ? 'lacks its' : 'takes no'} ${part}`);
    }
  }
  return faults;
}
