// One plain script that deploys a project on its target.
import type * as api from '#library/types/project';
import type { Step, ProjectFile } from '../model/steps.js';
import { splitFiles } from '../order/schedule.js';
import type { Plan } from '../plan.js';
import { headerOf } from './header.js';
import { containersOf, createSchema } from './schemas.js';
import { Sessions } from './sessions.js';
import type { FileContext, ScriptStatement } from './statements.js';
import { cleanUps } from './temporaries.js';
import type { Writer } from './writer.js';

export interface Script {
  readonly sql: string;
  readonly refused: readonly api.Place[];
  readonly placeholders: readonly string[];
}

/** `print` reads a file again, so that the trees of just one are held at a time. */
export function scriptOf(
  plan: Plan,
  deployment: api.Deployment,
  writer: Writer,
  print: (file: ProjectFile, context: FileContext) => Map<Step, ScriptStatement>,
): Script {
  const files = plan.files.filter(({ obstacle, steps }) => !obstacle && steps.length > 0);
  const variables = variablesApart(plan);
  const containers = containersOf(plan, writer);
  const { catalogs } = containers;
  const statements = new Map(
    files.flatMap((file) => [
      ...print(file, { plan, writer, catalogs, variables: variables.get(file) ?? new Map() }),
    ]),
  );
  const drops = cleanUps(plan, writer);
  const sessions = new Sessions(writer);
  const blocks = [containers.statements.join('\n')];
  const refused: api.Place[] = [];
  for (const step of plan.order) {
    const statement = statements.get(step);
    if (statement !== undefined) {
      const schemas = plan.walkthrough.schemas.get(step) ?? [];
      blocks.push(
        ...sessions.enter(step.file),
        ...sessions.setZone(step.file, statement.zoneBefore),
        ...schemas.flatMap((it) => (containers.created.has(it) ? [] : createSchema(it, writer))),
        `${statement.heading}\n${statement.sql}`,
      );
      sessions.record(step.file, statement);
      if (statement.status === 'refused') refused.push({ path: step.file.path, line: step.line });
    }
    blocks.push(drops.get(step)?.join('\n') ?? '');
  }
  blocks.push(...sessions.leave());
  const open = [...statements.values()].flatMap((it) => it.placeholders);
  const placeholders = [...new Set(open)].sort();
  const header = headerOf(
    {
      ...deployment,
      containers: containers.needed,
      placeholders,
      refused,
      unread: plan.files.flatMap(({ path, unread }) => unread.map((line) => ({ path, line }))),
      withOtherCode: plan.files.filter((it) => it.hasOtherCode).map(({ path }) => path),
      models: files.filter(({ isModel }) => isModel).length,
    },
    writer,
  );
  return { sql: `${[header, ...blocks].filter(Boolean).join('\n\n')}\n`, refused, placeholders };
}

/** A file that waits for others must find its variables as it left them. */
function variablesApart({ order, steps }: Plan): Map<ProjectFile, Map<string, string>> {
  const declarers = new Map<string, Set<ProjectFile>>();
  for (const { variable, file } of steps) {
    if (variable) declarers.set(variable, (declarers.get(variable) ?? new Set()).add(file));
  }
  const renames = new Map<ProjectFile, Map<string, string>>();
  let number = 2;
  for (const file of splitFiles(order)) {
    const names = new Map<string, string>();
    for (const { variable = '' } of file.steps) {
      if ((declarers.get(variable)?.size ?? 0) < 2 || names.has(variable)) continue;
      while (declarers.has(`${variable}_${number}`)) number++;
      names.set(variable, `${variable}_${number++}`);
    }
    renames.set(file, names);
  }
  return renames;
}
