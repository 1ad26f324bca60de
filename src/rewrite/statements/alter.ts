// ALTER TABLE and ALTER VIEW, in the target's words.
import type { AddColumn, Alter, ChangeColumn, ColumnPosition, Guarded } from '#ir/alter';
import { DECLARE_TABLE } from '#ir/assume';
import { boolean, makeTarget } from '#ir/build';
import { newColumn } from '#ir/column';
import type { ColumnDefinition, Command, Expression, SqlType, Statement } from '#ir/target-tree';
import type { TableName, TargetPhase } from '#ir/target-tree';
import { describeType, isInstant, isNumeric } from '#ir/types';
import { columnName, type AlterRules } from '#target';
import { checkType } from '../finish/legality.js';
import type { StatementContext } from './context.js';
import { quoted, rewriteColumn } from './create.js';

type Parts = Command['parts'];

const REBUILD = 'Make a new table with CREATE TABLE AS, and rename it.';

export function rewriteAlter(alter: Alter<TargetPhase>, context: StatementContext): Statement[] {
  const statements = new Alterer(alter, context).statements();
  return statements.length > 0 ? statements : [{ kind: 'omitted', span: alter.span }];
}

class Alterer {
  private readonly rules: AlterRules;
  private readonly columnWord: string;

  constructor(
    private readonly alter: Alter<TargetPhase>,
    private readonly context: StatementContext,
  ) {
    this.rules = context.rules.alter ?? {};
    this.columnWord = this.rules.omitsColumnWord ? '' : 'COLUMN ';
  }

  statements(): Statement[] {
    const { change, object, ifExists } = this.alter;
    if (ifExists && !this.rules.ifExists) this.assume(`the ${object} exists`, 'IF EXISTS');
    if (change.kind === 'rename') return [this.rename(change.to)];
    if (object === 'view') {
      const isRemark = change.kind === 'changeColumn' && change.comment !== undefined;
      if (isRemark) return this.withoutComment();
      this.context.refuse("a change to a view's column", 'Create the view again.');
    }
    if (change.kind === 'addColumn') return this.add(change);
    if (change.kind === 'changeColumn') return this.change(change);
    this.warnOfFormat();
    const name = columnName(change.name);
    if (change.kind === 'renameColumn') {
      return [this.command(`RENAME ${this.columnWord}`, name, ' TO ', columnName(change.to))];
    }
    const guard = this.guard(change, 'IF EXISTS');
    return guard === undefined ? [] : [this.command(`DROP ${this.columnWord}${guard}`, name)];
  }

  private command(...parts: Parts): Command {
    const { object, table, ifExists, span } = this.alter;
    const guard = ifExists && this.rules.ifExists ? 'IF EXISTS ' : '';
    const head = `ALTER ${object.toUpperCase()} ${guard}`;
    return { kind: 'command', parts: [head, table, ' ', ...parts], span };
  }

  private assume(what: string, lacked: string): void {
    const message = `Assumed that ${what}: ${this.context.title} has no ${lacked} here.`;
    this.context.warn('guard-dropped', message, 'Run the statement only where that holds.');
  }

  private warnOfFormat(): void {
    const { requires } = this.rules;
    if (requires === undefined) return;
    const message = `Assumed that the table is ${requires}.`;
    this.context.warn('assumed-table-format', message, REBUILD);
  }

  /** The words that guard the change. Undefined where the statement would do nothing. */
  private guard({ name, guard }: Guarded, words: string): string | undefined {
    if (guard === undefined) return '';
    if (this.rules.guardsColumns) return `${words} `;
    const has = words === 'IF EXISTS' ? 'has a' : 'has no';
    if (guard === 'unknown') this.assume(`the table ${has} column ${name}`, words);
    if (guard !== 'done') return '';
    this.context.note('statement-omitted', `This changes nothing for the column ${name}.`);
    return undefined;
  }

  private rename(to: TableName): Command {
    const { object, table, span } = this.alter;
    const { renamesInPlace, renamesView } = this.rules;
    const schemaOf = ({ parts }: TableName): string | undefined => parts.at(-2)?.text.toLowerCase();
    const staysInSchema = table.parts.length === 1 || schemaOf(table) === schemaOf(to);
    if (renamesInPlace && !staysInSchema) this.context.refuse('a move to another schema', REBUILD);
    const name = renamesInPlace ? { ...to, parts: to.parts.slice(-1) } : to;
    if (object === 'table' || renamesView === 'ALTER VIEW') return this.command('RENAME TO ', name);
    if (renamesView === undefined) {
      this.context.refuse('a new name for a view', 'Drop it, and create it under the new name.');
    }
    return { kind: 'command', parts: [`${renamesView} `, table, ' TO ', name], span };
  }

  private position(position: ColumnPosition | undefined): Parts {
    if (position === undefined) return [];
    if (this.rules.positions) {
      return position.after === undefined ? [' FIRST'] : [' AFTER ', columnName(position.after)];
    }
    const [who, help] = this.alter.isDeclared
      ? ['only statements translated with this one depend', 'Name the columns in all others.']
      : ['no * and no INSERT depends', DECLARE_TABLE];
    const message = `Assumed that ${who} on the order of the table's columns: ${this.context.title} cannot change it.`;
    this.context.warn('column-order', message, help);
    return [];
  }

  private add(change: AddColumn<TargetPhase>): Statement[] {
    const { context, rules } = this;
    const { name, default: value, nullable, generated, identity, comment } = change.column;
    if (generated ?? identity) context.refuse('a new generated or identity column', REBUILD);
    const guard = this.guard(change, 'IF NOT EXISTS');
    if (guard === undefined) return [];
    if (rules.addsToSome) this.warnOfFormat();
    const defaultsLater = value !== undefined && rules.addsWithout?.includes('default');
    const rejectsLater = !nullable && rules.addsWithout?.includes('notNull');
    const isInline = ['clause', 'equals', 'options'].includes(context.rules.tables?.comments ?? '');
    const own = this.definition(change.column);
    const column = {
      ...own,
      default: defaultsLater ? undefined : own.default,
      nullable: nullable || rejectsLater === true,
      comment: isInline ? comment : undefined,
    };
    const add = `ADD ${this.columnWord}${guard}`;
    const fills = value !== undefined && column.default === undefined;
    if (fills && change.guard !== undefined && change.guard !== 'needed') {
      context.refuse('a default for a column that may be there already', 'Remove IF NOT EXISTS.');
    }
    return [
      this.command(add, column, ...this.position(change.position)),
      ...(defaultsLater && own.default ? this.setDefault(name, own.default) : []),
      ...(fills ? this.fill(change.column, value) : []),
      ...(rejectsLater ? this.setNullable(name, false) : []),
      ...(comment === undefined || isInline ? [] : this.setComment(name, comment)),
    ];
  }

  private definition(column: ColumnDefinition): ColumnDefinition {
    const { table: name, span } = this.alter;
    const table = {
      kind: 'createTable',
      name,
      temporary: false,
      whenExists: 'fail',
      span,
    } as const;
    return rewriteColumn(column, { ...table, columns: [] }, [], this.context);
  }

  private fill({ name, type }: ColumnDefinition, expression: Expression): Statement[] {
    const { table, span } = this.alter;
    const column = newColumn(name, type);
    const target = makeTarget.table({ name: table, columns: [column], computed: [], span });
    const where = this.context.rules.changes?.needsWhere ? boolean(true) : undefined;
    const assignments = [{ column, expression, span }];
    return this.context.rewrite({ kind: 'update', ctes: [], target, assignments, where, span });
  }

  private change(change: ChangeColumn<TargetPhase>): Statement[] {
    const { name, type, nullable, default: value, comment, position, before } = change;
    const whole = this.rules.modify && this.modify(this.rules.modify, change);
    if (type !== undefined) this.warnOfConversion(name, before?.type, type);
    if (whole) return [whole];
    const moved = this.position(position);
    return [
      ...(type === undefined ? [] : [this.setType(name, before?.type, type)]),
      ...(value === undefined ? [] : this.setDefault(name, value)),
      ...(nullable === undefined ? [] : this.setNullable(name, nullable)),
      ...(comment === undefined ? [] : this.setComment(name, comment)),
      ...(moved.length === 0 ? [] : [this.command('ALTER COLUMN ', columnName(name), ...moved)]),
    ];
  }

  private modify(words: string, { column, position }: ChangeColumn<TargetPhase>): Command {
    if (column === undefined || column.type.kind === 'unknown') {
      this.context.refuse(
        'a change to a column whose whole definition is not known',
        DECLARE_TABLE,
      );
    }
    if (column.identity) this.context.refuse('a change to an identity column', REBUILD);
    return this.command(`${words} `, this.definition(column), ...this.position(position));
  }

  /** A target would put a date into its zoned type at midnight in its session's zone. */
  private keepsValues(from: SqlType, to: SqlType): boolean {
    return keepsValues(from, to) && !(isInstant(to) && this.context.queries.target.storesZoned);
  }

  private warnOfConversion(name: string, from: SqlType | undefined, to: SqlType): void {
    if (from !== undefined && this.keepsValues(from, to)) return;
    const message = `Assumed that ${this.context.title} turns the values of ${name} into ${describeType(to)} as the source does.`;
    const help = 'Add a column of the new type, and fill it with UPDATE and a CAST.';
    this.context.warn('assumed-type', message, help);
  }

  private setType(name: string, from: SqlType | undefined, type: SqlType): Command {
    const { queries, span } = this.context;
    const words = this.rules.setType ?? this.context.refuse("a change of a column's type", REBUILD);
    this.warnOfFormat();
    checkType(type, 'column', span, queries);
    const [column, typeName] = [columnName(name), queries.target.typeName(type, 'column')];
    const converts = this.rules.convertsWithUsing && !(from && this.keepsValues(from, type));
    const using = converts ? [' USING CAST(', column, ` AS ${typeName})`] : [];
    return this.command('ALTER COLUMN ', column, ` ${words} ${typeName}`, ...using);
  }

  private setDefault(name: string, value: Expression | 'dropped'): Command[] {
    const { defaults } = this.rules;
    const column = columnName(name);
    if (!this.context.rules.tables?.defaults) {
      const message = `Assumed that only statements translated with this one write to the table: they give ${name} its default.`;
      const help = `Give ${name} its value in any other statement that writes to the table.`;
      if (value !== 'dropped') this.context.warn('filled-by-writers', message, help);
      return [];
    }
    if (value === 'dropped' && defaults)
      return [this.command('ALTER COLUMN ', column, ' DROP DEFAULT')];
    if (value === 'dropped' || defaults !== 'set')
      this.context.refuse("a change of a column's default", REBUILD);
    return [this.command('ALTER COLUMN ', column, ' SET DEFAULT ', value)];
  }

  private setNullable(name: string, nullable: boolean): Command[] {
    const { notNull } = this.rules;
    if (notNull === 'set' || (notNull === 'drop' && nullable)) {
      const verb = nullable ? 'DROP' : 'SET';
      return [this.command('ALTER COLUMN ', columnName(name), ` ${verb} NOT NULL`)];
    }
    if (nullable) this.context.refuse('DROP NOT NULL', REBUILD);
    this.context.note(
      'option-dropped',
      `NOT NULL was dropped: ${this.context.title} cannot add it.`,
    );
    return [];
  }

  private setComment(name: string, comment: string): Command[] {
    const { table, span } = this.alter;
    const [column, text] = [columnName(name), quoted(comment, this.context)];
    switch (this.rules.comments) {
      case 'clause':
        return [this.command('ALTER COLUMN ', column, ' COMMENT ', text)];
      case 'options':
        return [this.command('ALTER COLUMN ', column, ' SET OPTIONS (description = ', text, ')')];
      case 'statement': {
        const parts = ['COMMENT ON COLUMN ', table, '.', column, ' IS ', text];
        return [{ kind: 'command', parts, span }];
      }
      default:
        return this.withoutComment();
    }
  }

  private withoutComment(): Command[] {
    this.context.note('option-dropped', 'The COMMENT was dropped.');
    return [];
  }
}

/** Whether every engine makes the same value of the new type from one of the old. */
function keepsValues(from: SqlType, to: SqlType): boolean {
  if (from.kind === 'integer') return isNumeric(to) || to.kind === 'string';
  if (from.kind === 'decimal' && to.kind === 'decimal') return to.scale >= from.scale;
  return from.kind === 'float'
    ? to.kind === 'float'
    : from.kind === 'date' && to.kind === 'timestamp';
}
