// Turns a project's statements into what both sides do, with the seed rows put in where they are needed.
import type { CreateView, Statement, TableName } from '#ir/source-tree';
import { queryOf } from '#ir/traverse';
import { DiagnosticError, type Diagnostic } from '#text';
import { isWriteStatement, type Write } from '../writes/write.js';
import type { Action, Check } from './action.js';
import { wholeTable } from './compose.js';
import { withoutViews } from './inline.js';
import { keysRead, mentionsIn } from './mentions.js';
import type { Pipeline } from './pipeline.js';
import { showing, Scratch } from './scratch.js';
import { changedBy, type PipelineTable, type Unit } from './units.js';

export interface Program {
  readonly actions: readonly Action[];
  /** The statements that turned out not to fit the tables that they find. */
  readonly misfits: ReadonlyMap<Unit, Diagnostic>;
}

/** The units that are `leftOut` do not run, and what they would have filled gets seed rows. */
export function programOf(pipeline: Pipeline, leftOut: ReadonlySet<Unit>): Program {
  const builder = new Builder(pipeline, leftOut);
  for (const unit of pipeline.units) builder.add(unit);
  builder.finish();
  return { actions: builder.scratch.actions, misfits: builder.misfits };
}

class Builder {
  readonly scratch: Scratch;
  readonly misfits = new Map<Unit, Diagnostic>();
  constructor(
    private readonly pipeline: Pipeline,
    private readonly leftOut: ReadonlySet<Unit>,
  ) {
    const running = pipeline.units.filter((unit) => !leftOut.has(unit));
    this.scratch = new Scratch(pipeline, new Set(running.flatMap(changedBy)));
  }

  add(unit: Unit): void {
    const { statement } = unit;
    if (statement === undefined || this.leftOut.has(unit)) return this.scratch.leaveOut(unit);
    try {
      if (unit.target !== undefined || statement.kind === 'query') this.run(unit, statement);
      else if (statement.kind === 'drop' && statement.object === 'schema' && statement.cascade)
        this.emptySchema(unit, statement.name);
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      this.misfits.set(unit, error.diagnostic);
      this.scratch.leaveOut(unit);
    }
  }

  finish(): void {
    this.checkViews(this.scratch.views.keys);
  }

  private run(unit: Unit, given: Statement): void {
    const changes = changedBy(unit);
    const [target = ''] = changes;
    const isNeedless =
      'whenExists' in given && given.whenExists === 'keep' && this.scratch.has(target);
    if (isNeedless || (given.kind === 'drop' && !this.scratch.has(target))) return;
    const named = mentionsIn(given).map(({ name }) => name.key);
    if (isWriteStatement(given) || given.kind === 'alter') named.push(target);
    for (const key of named) this.scratch.define(key, unit, given);
    if (!isWriteStatement(given)) this.makeWay(changes, unit, given);
    if (given.kind === 'createView') return this.createView(unit, given);

    const read = this.scratch.views.reached(keysRead(given));
    this.checkViews(read);
    for (const key of read) this.scratch.seed(key);
    if (isWriteStatement(given) || given.kind === 'alter') this.scratch.seed(target, given);
    const statement = withoutViews(given, (key) => this.scratch.views.query(key));
    const isView = this.scratch.views.has(target);
    if (isView) this.scratch.views.follow(given);
    const write = this.scratch.writeOf(statement, target);
    const check = this.checkOf(unit, statement, write);
    if (!isView) this.scratch.reshape(statement, unit);
    const { translations } = this.pipeline;
    const { steps: own } = translations.of(unit);
    const keying =
      given.kind === 'createTable'
        ? translations.keying(target, this.scratch.shapeOf(target).columns, own)
        : [];
    const steps = [...own, ...keying];
    const touches = new Set([...read, ...changes]);
    const shown = this.scratch.shapes.has(changes.at(-1) ?? '') ? changes.at(-1) : undefined;
    const isChecked = check !== undefined && (shown !== undefined || given.kind === 'query');
    this.scratch.push({
      unit,
      role: 'own',
      statement: isView || given.kind === 'query' ? undefined : statement,
      steps: shown && isChecked ? [...steps, showing(shown)] : steps,
      touches,
      changes,
      check: isChecked ? { ...check(), key: shown } : undefined,
    });
    this.scratch.composer.follow(statement, write);
    this.scratch.views.noteChange(changes);
  }

  /** The scratch space has no schemas, so what is in one is dropped by name, the views first. */
  private emptySchema(unit: Unit, { parts }: TableName): void {
    const schema = parts.map(({ text }) => text.toLowerCase());
    const inside = [...this.pipeline.tables.values()].flatMap((table) =>
      isInSchema(table, schema) && this.scratch.canDrop(table.key) ? table.key : [],
    );
    const readers = this.scratch.views.readersOf(inside);
    this.checkViews(readers);
    for (const key of new Set([...readers.reverse(), ...inside])) {
      const { isTemporary } = this.scratch.tableOf(key);
      if (isTemporary || inside.includes(key)) this.scratch.drop(key, unit);
    }
  }

  private checkOf(unit: Unit, statement: Statement, write?: Write): (() => Check) | undefined {
    if (statement.kind === 'drop') return undefined;
    const subject = write ?? queryOf(statement);
    return () => {
      if (subject !== undefined)
        return this.scratch.check(subject, unit, statement.kind === 'query');
      const key = changedBy(unit).at(-1) ?? '';
      const { reference } = this.scratch.check(
        wholeTable(key, this.scratch.shapeOf(key).columns),
        unit,
      );
      return { reference, readsAfter: true, goals: [] };
    };
  }

  private createView(unit: Unit, { name: { key }, query }: CreateView): void {
    this.scratch.views.create(key, query, unit);
    const { steps } = this.pipeline.translations.of(unit);
    this.scratch.push({
      unit,
      role: 'own',
      steps,
      touches: this.scratch.views.reached([key]),
      changes: [key],
    });
  }

  /** A view is compared when it is needed, since its tables may be empty when it is made. */
  private checkViews(keys: Iterable<string>): void {
    for (const { key, unit } of this.scratch.views.takeUnchecked(keys)) {
      const touches = this.scratch.views.reached([key]);
      const query = this.scratch.views.query(key);
      if (query === undefined || ![...touches].every((it) => this.scratch.has(it))) continue;
      for (const other of touches) this.scratch.seed(other);
      const check = { ...this.scratch.check(query, unit), key };
      this.scratch.push({ unit, role: 'own', steps: [showing(key)], touches, changes: [], check });
    }
  }

  /** Before a table or view is defined anew or dropped. */
  private makeWay(keys: readonly string[], unit: Unit, statement: Statement): void {
    const there = keys.filter((key) => this.scratch.has(key));
    this.checkViews(this.scratch.views.readersOf(there));
    // In the source, these have ended with their own file's session.
    for (const key of this.scratch.views.readersOf(there).reverse()) {
      const isOver =
        this.scratch.tableOf(key).isTemporary && this.scratch.views.unitOf(key)?.file !== unit.file;
      if (isOver && !keys.includes(key)) this.scratch.drop(key, unit);
    }
    // A cycle has needed it before its CREATE.
    const isEarly = 'whenExists' in statement && statement.whenExists === 'fail';
    const isOtherForm = (key: string): boolean =>
      'whenExists' in statement &&
      this.scratch.views.has(key) !== (statement.kind === 'createView');
    for (const key of there) if (isEarly || isOtherForm(key)) this.scratch.drop(key, unit);
  }
}

/** Either name may leave out its catalog. */
function isInSchema({ title, isTemporary }: PipelineTable, schema: readonly string[]): boolean {
  const place = title.toLowerCase().split('.').slice(0, -1);
  const shared = Math.min(place.length, schema.length);
  return !isTemporary && shared > 0 && place.slice(-shared).join() === schema.slice(-shared).join();
}
