// A VARIANT is held as JSON text with its keys sorted. Its numbers stay as they were written,
// which is what tells a decimal from a double.
import { variantNumberType } from '#ir/json/schema';
import { parseJson, printJson, withSortedKeys, type JsonNode } from '#ir/json/tree';
import { floatText } from './value-text.js';

/** Undefined for malformed JSON, and for an object with one key twice. */
export function parseVariant(json: string): string | undefined {
  const node = parseJson(json);
  return node && variantOf(node);
}

/** A table's cell may hold a bigint, which JSON.stringify rejects. */
export function jsonOfCell(cell: unknown): string {
  if (typeof cell === 'bigint') return String(cell);
  if (Array.isArray(cell)) return `[${cell.map(jsonOfCell).join()}]`;
  if (typeof cell !== 'object' || cell === null) return JSON.stringify(cell ?? null);
  if (cell instanceof Uint8Array) return JSON.stringify(new TextDecoder().decode(cell));
  const entries: [unknown, unknown][] = cell instanceof Map ? [...cell] : Object.entries(cell);
  return `{${entries
    .map(([key, it]) => `${JSON.stringify(String(key))}:${jsonOfCell(it)}`)
    .join()}}`;
}

export function variantOf(node: JsonNode): string | undefined {
  return repeatsKey(node) ? undefined : printJson(withSortedKeys(node));
}

function repeatsKey(node: JsonNode): boolean {
  if (node.kind === 'array') return node.elements.some(repeatsKey);
  if (node.kind !== 'object') return false;
  return (
    new Map(node.entries).size < node.entries.length ||
    node.entries.some(([, it]) => repeatsKey(it))
  );
}

export function nodeOfVariant(variant: string): JsonNode {
  return parseJson(variant) as JsonNode;
}

/** As Spark writes a VARIANT, or a part of one. */
export function variantText(node: JsonNode): string {
  return printJson(node, (number) => {
    if (variantNumberType(number).kind === 'float') return floatText(Number(number));
    return number.replace(/(\.\d*[1-9])0+$|\.0+$/, '$1').replace(/^-0$/, '0');
  });
}
