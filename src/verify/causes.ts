// Names the familiar mistake, if any, that accounts for a difference.
import { displayText } from '#interpret/index';
import { at } from '#interpret/value';
import { partsOf, transformStatement } from '#ir/statement-parts';
import type { Node } from '#ir/traverse';
import { isNumeric } from '#ir/types';
import type { Result, Row } from '#tables/compare';
import { Misfit } from '#tables/readings';
import type { Diagnostic, Span } from '#text';
import type { Datasets, Sample } from './datasets.js';
import { familiarMistakes, type Mistake } from './mistakes.js';
import { nodesIn } from './mutants/sites.js';
import { rarerWriteMutants, writeMutants } from './mutants/writes.js';
import { SourceFailure, type Answer, type Reference } from './reference.js';
import type { Dataset } from './rows.js';
import { anyDiffers, QUICK, resultOf, type Difference, type Trial } from './trial.js';
import type { Work } from './work.js';

interface Suspect {
  readonly mistake: Pick<Mistake, 'code' | 'message'>;
  readonly mutant: Reference;
  readonly span: Span;
}

const MAX_SUSPECTS = 300;
const MAX_WAYS = 24;
const MORE_ROUNDS = 22;
/** Naming a cause may take this many times the work of looking for a fault. */
const BUDGETS = 2;

/** Several mistakes may explain the smallest table, so more tables are tried to tell them apart. */
export async function likelyCause(
  trial: Trial,
  data: Dataset,
  found: Difference,
  datasets: Datasets,
): Promise<Diagnostic | undefined> {
  const { work } = datasets;
  work.reserve(BUDGETS);
  const most = Math.min(MAX_SUSPECTS, work.runsLeft(found.expected.rows.length) / 2);
  let suspects = suspectsOf(trial.reference, most).filter(
    (it) => !work.isSpent && explains(it, trial, data, found, work),
  );
  for (let round = 0; round < MORE_ROUNDS; round++) {
    if (new Set(suspects.map(({ mistake }) => mistake)).size < 2) break;
    if (work.isSpent || work.isFull) break;
    const sample = datasets.isFixed ? datasets.excerpt(round) : datasets.generated(round);
    if (sample === undefined || sample.answer.ways > MAX_WAYS) continue;
    const verdict = await trial.judge(sample.data, QUICK, sample.answer);
    const remaining = suspects.filter((it) =>
      verdict.kind === 'differs'
        ? explains(it, trial, sample.data, verdict, work)
        : verdict.kind === 'agrees' && !wouldShow(it, sample, work),
    );
    if (remaining.length > 0) suspects = remaining;
  }
  const [suspect] = suspects;
  if (suspect === undefined) return undefined;
  const { code, message } = suspect.mistake;
  return { code, severity: 'note', message: `Likely cause: ${message}`, span: suspect.span };
}

/** The statement with each mistake made in each place where it can be, and in all of them at once. */
function suspectsOf(source: Reference, most: number): Suspect[] {
  const { statement, zone } = source;
  const nodes = partsOf(statement).flatMap(nodesIn);
  const suspects: Suspect[] = [];
  for (const mistake of familiarMistakes(zone)) {
    const add = (span: Span, change: (node: Node) => Node): void => {
      if (suspects.length >= most) return;
      const mutant = source.withStatement(transformStatement(statement, change));
      suspects.push({ mistake, mutant, span });
    };
    const candidates = nodes.filter((node) => mistake.apply(node).length > 0);
    for (const candidate of candidates) {
      for (const changed of mistake.apply(candidate)) {
        add(candidate.span, (node) => (node === candidate ? changed : node));
      }
    }
    const [first, second] = candidates;
    if (first === undefined || second === undefined) continue;
    for (const form of [0, -1]) add(first.span, (node) => mistake.apply(node).at(form) ?? node);
  }
  for (const { mistake, statement: changed, span } of [
    ...writeMutants(statement),
    ...rarerWriteMutants(statement),
  ]) {
    suspects.push({ mistake, mutant: source.withStatement(changed), span });
  }
  return suspects;
}

function explains(
  suspect: Suspect,
  trial: Trial,
  data: Dataset,
  found: Difference,
  work: Work,
): boolean {
  return answersOf(suspect.mutant, data, MAX_WAYS, work).some((answer) => {
    const result = resultOf(answer, found.expected.columns.length);
    const actual = found.actual.map((row) => retyped(row, found.expected, result));
    if (suspect.mistake.code !== 'session-gap') return trial.comparer.same(result, actual);
    // A shorter gap also moves the end of each session, which the mistake does not.
    return actual.length === result.rows.length && actual.length > found.expected.rows.length;
  });
}

/** A mistake that would show on rows where the translation is right is not the one that it makes. */
function wouldShow({ mutant }: Suspect, { data, answer }: Sample, work: Work): boolean {
  return answer.ways === 1 && anyDiffers(answersOf(mutant, data, 1, work), answer);
}

/** None where the changed query fails, or makes no sense to the interpreter. */
function answersOf(mutant: Reference, data: Dataset, most: number, work: Work): Answer[] {
  const answers: Answer[] = [];
  try {
    for (const answer of mutant.everyAnswer(data)) {
      work.spend(Math.max(answer.table.rowCount, answer.mostRows));
      if (answers.push(answer) >= most) break;
    }
  } catch (error) {
    if (![SourceFailure, TypeError, RangeError].some((it) => error instanceof it)) throw error;
  }
  return answers;
}

/** A mistake can make a fraction of a whole number, which was then read as a misfit. */
function retyped(row: Row, from: Result, to: Result): Row {
  return row.map((cell, column) => {
    const [before, after] = [at(from.columns, column).type, at(to.columns, column).type];
    if (cell === null || !isNumeric(before) || before.kind === 'float' || after.kind !== 'float') {
      return cell;
    }
    const value = Number(cell instanceof Misfit ? cell.text : displayText(cell, before));
    return Number.isNaN(value) ? cell : value;
  });
}
