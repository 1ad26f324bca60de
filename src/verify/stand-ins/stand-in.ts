// What takes the place of one function: a result of the type that its uses need, from its arguments.
import { call, cast, copy, integer, item, make, reference, select } from '#ir/build';
import { newColumn } from '#ir/column';
import type { Expression, Relation, Table } from '#ir/source-tree';
import { BIGINT, decimalType, INT, type SqlType } from '#ir/types';
import type { Guess } from '../schema/guess.js';
import { Results } from './results.js';
import { long, modulo, saltOf, SEEDS, type Seeds } from './seeds.js';
import type { UnknownCall } from './unknown-calls.js';

/** Engines give a sum of BIGINTs various types, all of which fit in this one. */
export const TOTAL = decimalType(38, 0);
/** A table function gives up to two rows, which this column tells apart. */
export const ROW_NUMBER = newColumn('stand_in_row', INT, false);
export const ROW_NUMBERS = [1, 2];

export class StandIn {
  private readonly salt: number;

  constructor(
    /** In lower case. */
    readonly name: string,
    /** Each turn makes another function of the same arguments. */
    turn: number,
    private readonly uses: Guess,
    private readonly seeds: Seeds,
    private readonly now: bigint,
  ) {
    this.salt = saltOf(`${turn} ${name}`);
  }

  seed(args: readonly Expression[]): Expression {
    return this.seeds.of(args, this.salt);
  }

  /** What an aggregate sums. */
  seedOfRow(args: readonly Expression[]): Expression {
    return this.seeds.ofRow(args, this.salt);
  }

  seedOfTotal(total: Expression): Expression {
    return modulo(call('coalesce', [cast(total, BIGINT), long(0)], BIGINT), SEEDS);
  }

  value(seed: Expression, type: SqlType): Expression {
    return new Results(seed, this.now).of(type, this.uses);
  }

  /** The cells of one row of a table function, and whether it gives that row. */
  row(seed: Expression, { columns }: Table): { cells: Expression[]; isKept: Expression } {
    const results = new Results(seed, this.now);
    const cells = columns.map(({ name, type }, at) =>
      results.of(type, this.uses.field(name), `column ${at}`),
    );
    return { cells, isKept: results.keepsRow };
  }

  /** For the interpreter. */
  inPlaceOf(node: UnknownCall): Expression {
    const { args, type, span } = node;
    if (node.kind === 'call') return copy(this.value(this.seed(args), type), { span });
    const { distinct, filter } = node;
    const sum = { name: 'sum', args: [this.seedOfRow(args)], type: BIGINT, span } as const;
    const total =
      node.kind === 'window'
        ? make.window({ ...sum, distinct, filter, over: node.over })
        : make.aggregate({ ...sum, distinct, filter });
    return copy(this.value(this.seedOfTotal(total), type), { span });
  }

  /** Likewise. */
  inPlaceOfTable(table: Table, args: readonly Expression[]): Relation {
    const { alias, columns, span } = table;
    const number = newColumn(ROW_NUMBER.name, INT, false);
    const rows = ROW_NUMBERS.map((it) => [integer(it)]);
    const { cells, isKept } = this.row(this.seed([...args, reference(number)]), table);
    const items = cells.map((cell, at) => item(columns[at]?.name ?? '', cell));
    const query = select(items, make.values({ rows, columns: [number], span }), isKept);
    return make.derived({ query, alias, columns, lateral: true, span });
  }
}
