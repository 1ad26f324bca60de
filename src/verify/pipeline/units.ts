// The statements of a project in the order in which they run, with one name for each table.
import { TARGETS } from '#dialects/index';
import { findDialect } from '#document/read-source';
import type { Statement, TableName } from '#ir/source-tree';
import type { LoweredStatement } from '#lower/script';
import { bareKeyOf, type ProjectObject } from '#project/model/objects';
import { outlineOf, outlineOfCaller } from '#project/model/outline';
import { planOf, type Plan as ProjectPlan } from '#project/plan';
import { adjusted } from '#project/script/adjust';
import { displayName } from '#interpret/relation';
import { mapNames } from '#rewrite/configured/renames';
import { DiagnosticError, gradeOf, locateSpan, type Diagnostic, type Range } from '#text';
import { queryIn } from '../sql/statements.js';
import { orDiagnostic } from '../data/evaluate.js';
import { tokenize } from '../sql/tokens.js';
import { scanRulesOf } from '#syntax/scanner';
import type { PreparedFile } from './read-project.js';
import type { ProjectSource } from './scripts.js';

/** A table or a view, whichever way the files write its name. */
export interface PipelineTable {
  /** What both the interpreter and the engine call it. It needs no quotes, and hides no CTE. */
  readonly key: string;
  readonly title: string;
  /** Each way in which a file names it. */
  readonly names: TableName[];
  /** Whether it ends with the session of its file. */
  readonly isTemporary: boolean;
}

export interface Unit {
  readonly file: PreparedFile;
  /** Its place in the run, from 0. */
  readonly position: number;
  /** In the user's file. */
  readonly range: Range;
  readonly lowered: LoweredStatement;
  /** Its tables have their keys. Absent where it could not be read. */
  readonly statement?: Statement;
  /** The same as `translate` knows it, and with the keys for names. */
  readonly toTranslate?: Statement;
  /** What lowering said of that. */
  readonly remarks: readonly Diagnostic[];
  /** The table that it creates, writes or drops. */
  readonly target?: PipelineTable;
  /** The keys of the tables that it reads, as far as is known of one that could not be read. */
  readonly reads: readonly string[];
  /** Whether it only gives rows back. */
  readonly isQuery: boolean;
}

export interface OrderedProject {
  readonly units: readonly Unit[];
  readonly tables: ReadonlyMap<string, PipelineTable>;
}

export const KEY_PREFIX = 'transom_';
const MAX_STEM_LENGTH = 32;

/** The names mean what they do on the source's own engine, whatever the target makes of USE. */
export function projectPlan(
  files: readonly Pick<PreparedFile, 'path' | 'document'>[],
  callers: readonly Pick<ProjectSource, 'path' | 'text'>[],
): ProjectPlan {
  const outlines = files.map(({ path, document }) => {
    const { from } = document.options;
    const draft = { pieces: [], target: findDialect(TARGETS, from) };
    return outlineOf(path, document, draft, { from, to: from });
  });
  return planOf([...outlines, ...callers.map(({ path, text }) => outlineOfCaller(path, text))]);
}

export function orderProject(
  files: readonly PreparedFile[],
  callers: readonly Pick<ProjectSource, 'path' | 'text'>[],
): OrderedProject {
  const plan = projectPlan(files, callers);
  const byPath = new Map(files.map((file) => [file.path, file]));
  const names = new Names(plan.objects);
  const units = plan.order.flatMap((step) => {
    const file = byPath.get(step.file.path);
    const start = file?.document.statements[step.index]?.span.start;
    if (file === undefined) return [];
    const uses = plan.uses[step.id] ?? [];
    const inFull = (statement: Statement): Statement =>
      adjusted(statement, {
        uses,
        precautions: plan.walkthrough.precautions,
        qualifies: true,
        initialSchema: { source: file.document.dialect.names.defaultSchema },
        catalogs: new Set(),
        variables: new Map(),
      });
    for (const { object, mention } of uses) {
      if (object.kind === 'table') names.called(object.title).names.push(mention.name);
    }
    const tables = uses.filter(({ object }) => object.kind === 'table');
    const intended = tables.findLast(({ mention }) => mention.action !== 'read')?.object;
    const reads = tables.flatMap(({ mention, object }) =>
      mention.action === 'read' ? names.called(object.title).key : [],
    );
    return file.typed.flatMap((lowered, index) => {
      if (lowered.span.start !== start) return [];
      const asWritten = file.asWritten[index] ?? lowered;
      const isRefused = gradeOf(lowered.diagnostics) === 'refused';
      const statement =
        lowered.statement && !isRefused ? names.withKeys(inFull(lowered.statement)) : undefined;
      const own = statement && names.tables.get(targetOf(statement)?.key ?? '');
      const range = locateSpan(lowered.span, file.document.source);
      return {
        file,
        range: file.script.inFile(range) ?? range,
        lowered,
        statement,
        toTranslate: asWritten.statement && names.inScratch(inFull(asWritten.statement)),
        remarks: asWritten.diagnostics,
        target: statement ? own : intended && names.called(intended.title),
        reads,
        isQuery: statement ? statement.kind === 'query' : looksLikeQuery(lowered, file),
      };
    });
  });
  return { units: units.map((unit, position) => ({ ...unit, position })), tables: names.tables };
}

function looksLikeQuery({ span }: LoweredStatement, { document }: PreparedFile): boolean {
  const text = document.source.text.slice(span.start, span.end);
  const tokens = orDiagnostic(() => tokenize(text, scanRulesOf(document.dialect.grammar)));
  return !(tokens instanceof DiagnosticError) && queryIn(tokens)?.use === 'query';
}

/** A rename changes two names, of which the new one is last. */
export function changedBy({ statement, target }: Unit): string[] {
  const change = statement?.kind === 'alter' ? statement.change : undefined;
  return [...(target ? [target.key] : []), ...(change?.kind === 'rename' ? [change.to.key] : [])];
}

function targetOf(statement: Statement): TableName | undefined {
  if ('target' in statement) return statement.target.name;
  if ('table' in statement) return statement.table;
  if (statement.kind === 'createTable' || statement.kind === 'createView') return statement.name;
  const isDrop = statement.kind === 'drop' && /^(table|view)$/.test(statement.object);
  return isDrop ? statement.name : undefined;
}

/** Each name becomes the key that it already has. */
function keysAsNames(statement: Statement): Statement {
  const renamed = mapNames(statement, (name, kind) =>
    kind === 'table' ? { key: name.key, parts: [{ text: name.key }], span: name.span } : name,
  );
  // All of the scratch space is temporary, and no two tables in it share a name.
  return 'temporary' in renamed
    ? ({ ...renamed, temporary: false, hides: false } as Statement)
    : renamed;
}

class Names {
  /** By key. */
  readonly tables = new Map<string, PipelineTable>();
  /** By the title in lower case. */
  private readonly byTitle = new Map<string, PipelineTable>();

  constructor(objects: readonly ProjectObject[]) {
    const all = objects.filter(({ kind }) => kind === 'table');
    const created = all.filter(({ creation, scope }) => creation && scope === 'lasting');
    for (const { title, scope, creation } of all)
      if (creation) this.called(title, scope !== 'lasting');
    // Lowering may have taken `orders` for the `sales.orders` that some file creates.
    for (const object of all.filter(({ creation }) => !creation)) {
      const key = object.uses[0]?.mention.name.key;
      const [only, another] = created.filter(
        ({ creation, kind, name }) =>
          creation?.name.key === key && bareKeyOf(kind, name) === bareKeyOf(kind, object.name),
      );
      if (only && !another) this.byTitle.set(object.title.toLowerCase(), this.called(only.title));
    }
  }

  called(title: string, isTemporary = false): PipelineTable {
    const known = this.byTitle.get(title.toLowerCase());
    if (known !== undefined) return known;
    const last = title.split('.').at(-1) ?? '';
    const stem = KEY_PREFIX + last.toLowerCase().replace(/\W+/g, '_').slice(0, MAX_STEM_LENGTH);
    let key = stem;
    for (let count = 2; this.tables.has(key); count++) key = `${stem}_${count}`;
    const table = { key, title, names: [], isTemporary };
    this.tables.set(key, table);
    this.byTitle.set(title.toLowerCase(), table);
    return table;
  }

  withKeys(statement: Statement): Statement {
    return mapNames(statement, (name, kind) => {
      if (kind !== 'table') return name;
      const { key, names } = this.called(displayName(name));
      if (names.length === 0) names.push(name);
      return { ...name, key };
    });
  }

  inScratch(statement: Statement): Statement {
    return keysAsNames(this.withKeys(statement));
  }
}
