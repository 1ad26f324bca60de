import { exposedName, namedRelations, timeWindowsIn, windowColumns } from '#ir/inspect';
import type { Column, NamedRelation, Select } from '#ir/target-tree';
import { usualDbtPath } from '#ir/templates';
import type { RewriteContext } from '#target';
import { expressionItems } from '../blocks/expressions.js';

const DEFAULT_ALIASES: Record<NamedRelation['kind'], string> = {
  table: 'source',
  cte: 'source',
  derived: 'subquery',
  values: 'data',
  unnest: 'elements',
  match: 'matches',
};

/** The names that one block of the emitted query can see. */
export class Scope {
  readonly relations: readonly NamedRelation[];
  /** The aliases given to relations that had none, by the relations' columns. */
  readonly newAliases = new Map<readonly Column[], string>();
  private readonly owners = new Map<Column, NamedRelation>();
  /** How many of the relations' columns have each name. */
  private readonly nameCounts = new Map<string, number>();
  /** For each alias, the column that it merely repeats, if it does. */
  private aliases: Map<string, Column | undefined> | undefined;
  private firstByName: Map<string | undefined, NamedRelation> | undefined;

  constructor(
    private readonly select: Select,
    readonly parent: Scope | undefined,
    private readonly context: RewriteContext,
  ) {
    this.relations = namedRelations(select.from);
    const windows = timeWindowsIn(select.from);
    for (const relation of this.relations) {
      const window = windows.find(({ input }) => input === relation);
      const { columns } = relation;
      for (const column of window ? [...columns, ...windowColumns(window)] : columns) {
        const name = column.name.toLowerCase();
        this.owners.set(column, relation);
        this.nameCounts.set(name, (this.nameCounts.get(name) ?? 0) + 1);
      }
    }
  }

  /** Undefined for an undeclared column that could be in any of several tables. */
  ownerOf(column: Column): NamedRelation | undefined {
    const { within } = column;
    if (within === undefined) return this.owners.get(column);
    const first = within[0] && this.owners.get(within[0]);
    for (const wildcard of within) {
      const owner = this.owners.get(wildcard);
      // Branches of a template may each join their own table under one alias.
      const isSame =
        owner === first || (owner?.alias !== undefined && owner.alias === first?.alias);
      if (!isSame) return undefined;
    }
    return first;
  }

  /** Whether another relation has a column of this name. */
  isAmbiguous(column: Column): boolean {
    const count = this.nameCounts.get(column.name.toLowerCase()) ?? 0;
    return count > (column.within ? 0 : 1) && !(column.guard && this.relations.length === 1);
  }

  /** Whether a relation other than the owner has columns that nobody has declared. */
  hasOtherOpenRelation(owner: NamedRelation): boolean {
    return this.relations.some((it) => it !== owner && it.columns.some(({ wildcard }) => wildcard));
  }

  /** Whether a select item has the column's name and another value. */
  isHiddenByAlias(column: Column): boolean {
    const name = column.name.toLowerCase();
    const aliases = (this.aliases ??= aliasesOf(this.select));
    return aliases.has(name) && aliases.get(name) !== column;
  }

  /** Whether a bare name might mean something of this block's, and not that column of an outer one. */
  mayHaveNamesake(column: Column): boolean {
    // A table function may have more columns on the target than the tree lists.
    const isOpen = this.relations.some(
      ({ kind, columns }) => kind === 'unnest' || columns.some(({ wildcard }) => wildcard),
    );
    return isOpen || this.nameCounts.has(column.name.toLowerCase()) || this.isHiddenByAlias(column);
  }

  hasRelationNamed(name: string): boolean {
    return this.relations.some((it) => exposedName(it)?.toLowerCase() === name.toLowerCase());
  }

  /** The relation's name before a dot, which it is given now if it has none that will do. */
  nameOf(relation: NamedRelation): string {
    const name = this.newAliases.get(relation.columns) ?? this.usableName(relation);
    if (name !== undefined) return name;
    const stepName = relation.kind === 'derived' ? relation.stepName : undefined;
    const isNamed = relation.kind !== 'table' || !relation.name.parts.at(-1)?.templated;
    const taken = isNamed && this.isNameTaken(relation) ? exposedName(relation) : undefined;
    const rendered = usualDbtPath(exposedName(relation) ?? '').at(-1);
    const alias = this.context.freshName(
      taken ?? stepName ?? rendered ?? DEFAULT_ALIASES[relation.kind],
    );
    this.newAliases.set(relation.columns, alias);
    return alias;
  }

  /** Whether an earlier relation has the same name, which only the source puts up with. */
  isNameTaken(relation: NamedRelation): boolean {
    if (this.relations.length === 1) return false;
    const nameOf = (it: NamedRelation): string | undefined =>
      it.kind === 'table' && it.alias === undefined ? it.name.key : exposedName(it)?.toLowerCase();
    // Branches of a template may each join their own table under one alias.
    this.firstByName ??= new Map(
      this.relations
        .filter((it) => !it.columns[0]?.guard)
        .toReversed()
        .map((it) => [nameOf(it), it]),
    );
    const name = relation.columns[0]?.guard ? undefined : nameOf(relation);
    return name !== undefined && this.firstByName.get(name) !== relation;
  }

  private usableName(relation: NamedRelation): string | undefined {
    if (this.isNameTaken(relation)) return undefined;
    if (relation.alias !== undefined) return relation.alias;
    if (relation.kind === 'table' && relation.name.parts.at(-1)?.templated) return undefined;
    const name = exposedName(relation);
    const isShared = this.relations.some((it) => it !== relation && exposedName(it) === name);
    return isShared ? undefined : name;
  }
}

function aliasesOf(select: Select): Map<string, Column | undefined> {
  const aliases = new Map<string, Column | undefined>();
  for (const { column, expression } of expressionItems(select)) {
    const name = column.name.toLowerCase();
    const repeated = expression.kind === 'column' ? expression.column : undefined;
    const agrees = !aliases.has(name) || aliases.get(name) === repeated;
    aliases.set(name, agrees ? repeated : undefined);
  }
  return aliases;
}
