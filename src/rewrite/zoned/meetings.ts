// An instant and a zoneless time that meet. An engine would convert one in its session's zone.
// They meet where a rewrite puts one in the other's place, since by default they are stored alike.
import { copy, withFields } from '#ir/build';
import { FUNCTIONS } from '#ir/catalogue/index';
import { parameterAt } from '#ir/catalogue/entry';
import { isCatalogued } from '#ir/inspect';
import { mapList } from '#ir/lists';
import { holdsInstants, partTypes } from '#ir/nested';
import type { Call, Case, Select, SqlType } from '#ir/target-tree';
import { UNKNOWN } from '#ir/types';
import type { RowsCall } from '#target';
import { movedTo } from './moves.js';

export function withAlikeArguments<N extends Call | RowsCall>(node: N): N {
  const { name, type } = node as Call | RowsCall;
  const instant = node.args.find((it) => holdsInstants(it.type))?.type;
  if (!isCatalogued(name) || (instant === undefined && !holdsInstants(type))) return node;
  const modelAt = (index: number): SqlType | undefined => {
    if (name === 'struct') return partTypes(type)[index];
    const [family] = parameterAt(FUNCTIONS[name], index)?.families ?? [];
    if (family === 'comparable') return instant;
    if (family !== 'alike') return undefined;
    return name === 'array' ? partTypes(type)[0] : type;
  };
  const args = node.args.map((it, index) => {
    const model = modelAt(index) ?? UNKNOWN;
    return model.kind === 'unknown' ? it : movedTo(model, it);
  });
  return args.every((it, index) => it === node.args[index])
    ? node
    : (copy<Call | RowsCall>(node, { args }) as N);
}

export function withAlikeArms(node: Case): Case {
  const { type, otherwise } = node;
  if (type.kind === 'unknown') return node;
  const arms = mapList(node.arms, (arm) => withFields(arm, { then: movedTo(type, arm.then) }));
  const last = otherwise && movedTo(type, otherwise);
  return arms === node.arms && last === otherwise ? node : copy(node, { arms, otherwise: last });
}

export function withDeclaredItems(select: Select): Select {
  const items = mapList(select.items, (it) =>
    it.kind === 'star' || it.column.type.kind === 'unknown'
      ? it
      : withFields(it, { expression: movedTo(it.column.type, it.expression) }),
  );
  return items === select.items ? select : copy(select, { items });
}
