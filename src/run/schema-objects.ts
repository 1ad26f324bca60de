// Brings into the interpreter what only the schema declares, when a statement first needs it.
import type { Database } from '../interpret/index.js';
import { copy } from '../ir/nodes.js';
import type { TableName } from '../ir/query.js';
import type { Statement } from '../ir/statement.js';
import { walkStatement } from '../ir/statement-parts.js';
import { transform, walk, type Node } from '../ir/traverse.js';
import type { Catalog } from '../lower/catalog.js';
import { definitionOf } from '../lower/statements/targets.js';

export class SchemaObjects {
  /** The keys that the script or this class has given a meaning, which the schema cannot undo. */
  private readonly decided = new Set<string>();

  constructor(
    private readonly catalog: Catalog,
    private readonly database: Database,
  ) {}

  /** A table that is written to starts out empty, and a view without data of its own is a view. */
  provideFor(statement: Statement): void {
    walkStatement(statement, this.visit);
    if (statement.kind === 'insert' || statement.kind === 'truncate') this.create(statement.table);
    else if (statement.kind === 'merge') this.create(statement.target.name);
    else if (statement.kind === 'update' && this.database.has(statement.target.name.key)) {
      this.create(statement.target.name);
    } else if ('name' in statement) {
      this.decided.add(statement.name.key);
    }
  }

  private readonly visit = (node: Node): boolean => {
    if (node.kind !== 'table' || this.decided.has(node.name.key)) return true;
    const { name, span } = node;
    const view = this.catalog.findByKey(name.key)?.view;
    if (view === undefined || this.database.has(name.key)) return true;
    this.decided.add(name.key);
    // The definition is in another file, so its faults are reported where it is read.
    const query = transform(view, (part) =>
      part.kind === 'table'
        ? copy(part, { name: { ...part.name, span }, span })
        : copy(part, { span }),
    );
    walk(query, this.visit);
    this.database.execute({
      kind: 'createView',
      name,
      temporary: true,
      whenExists: 'keep',
      query,
      span,
    });
    return true;
  };

  private create(name: TableName): void {
    const declaration = this.catalog.findByKey(name.key);
    const columns = declaration?.view ? undefined : definitionOf(declaration);
    if (columns === undefined || this.decided.has(name.key)) return;
    this.decided.add(name.key);
    const head = { name, temporary: true, whenExists: 'keep', span: name.span } as const;
    this.database.execute({ kind: 'createTable', ...head, columns });
  }
}
