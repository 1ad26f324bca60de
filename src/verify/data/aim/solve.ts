// A local search for cells that meet a draft's goals.
import { WEIGHT, type Goal } from './draft.js';
import { JustBeside } from './cases.js';
import type { Mover } from './moves.js';

/** How often each kind of goal is tried before it is given up. */
const TRIES = { [WEIGHT.needed]: 10, [WEIGHT.aimed]: 6, [WEIGHT.wished]: 2 };
/** The most goals that one move may mend after breaking them, as along a chain of joins. */
const LONGEST_CHAIN = 24;

const isMet = ({ term }: Goal): boolean => term.value === true;
const isNudge = ({ term }: Goal): boolean => term instanceof JustBeside;

/** Gives the goals that it did not meet. It stops when the mover's work passes `mostWork`. */
export function solve(all: readonly Goal[], mover: Mover, mostWork: number): Goal[] {
  const goals = all.filter((goal) => goal.term.isFree && !isNudge(goal));
  for (let pass = 0; pass < (TRIES[WEIGHT.needed] ?? 0); pass++) {
    for (const goal of goals) {
      if (mover.work > mostWork) break;
      if (pass < (TRIES[goal.weight] ?? 0) && !isMet(goal)) move(goal, goals, mover);
    }
  }
  for (const nudge of all.filter(isNudge)) {
    // A second try may move the other side.
    if (!move(nudge, goals, mover)) move(nudge, goals, mover);
  }
  return all.filter((goal) => !isNudge(goal) && !isMet(goal));
}

/** Meets one goal and mends what that breaks. It is all taken back if things are then worse. */
function move(goal: Goal, goals: readonly Goal[], mover: Mover): boolean {
  const { trail, locked } = mover;
  const cost = (): number => {
    mover.work += 1 + (goals.length >> 5);
    return goals.reduce((sum, it) => (isMet(it) ? sum : sum + it.weight), 0);
  };
  const before = cost();
  const held = new Set(goals.filter(isMet));
  trail.length = 0;
  locked.clear();
  if (!mover.meet(goal.term) || trail.length === 0) {
    mover.undoTo(0);
    return false;
  }
  let after = cost();
  for (let link = 0; link < LONGEST_CHAIN; link++) {
    const broken = goals.find((it) => held.has(it) && !isMet(it));
    if (broken === undefined) break;
    for (const [cell] of trail) locked.add(cell);
    const start = trail.length;
    const weightier = [...held, goal].filter((it) => (it.weight > broken.weight || it === goal) && isMet(it));
    if (mover.meet(broken.term) && isMet(broken) && weightier.every(isMet)) after = cost();
    else {
      mover.undoTo(start);
      held.delete(broken);
    }
  }
  const isKept =
    after < before || (after === before && (goal.weight > WEIGHT.wished || isMet(goal)));
  if (!isKept) mover.undoTo(0);
  return isKept;
}
