// A local search for cells that meet a draft's goals.
import { WEIGHT, type Goal } from './draft.js';
import type { Mover } from './moves.js';
import { JustBeside } from './terms.js';

/** How often each kind of goal is tried before it is given up. */
const TRIES = { [WEIGHT.needed]: 6, [WEIGHT.aimed]: 4, [WEIGHT.wished]: 2 };
/** The most goals that one move may mend after breaking them, as along a chain of joins. */
const LONGEST_CHAIN = 24;

const isMet = ({ term }: Goal): boolean => term.value === true;
const isNudge = ({ term }: Goal): boolean => term instanceof JustBeside;

/** Gives the goals that it did not meet. It stops when the mover's work passes `mostWork`. */
export function solve(all: readonly Goal[], mover: Mover, mostWork: number): Goal[] {
  const goals = all.filter((goal) => goal.term.isFree && !isNudge(goal));
  for (let pass = 0, isOpen = true; isOpen; pass++) {
    isOpen = false;
    for (const goal of goals) {
      if (mover.work > mostWork || pass >= (TRIES[goal.weight] ?? 0) || isMet(goal)) continue;
      move(goal, goals, mover);
      isOpen = true;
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
  const held = goals.map(isMet);
  mover.work += 1 + (goals.length >> 4);
  trail.length = 0;
  locked.clear();
  if (!mover.meet(goal.term) || trail.length === 0) {
    mover.undoTo(0);
    return false;
  }
  const failures = new Map<Goal, number>();
  const isBroken = (it: Goal, index: number): boolean => held[index] === true && !isMet(it);
  let broken = goals.filter(isBroken);
  for (let link = 0; link < LONGEST_CHAIN; link++) {
    const next = broken.find((it) => (failures.get(it) ?? 0) < (it.weight > WEIGHT.wished ? 3 : 1));
    if (next === undefined) break;
    for (const [cell] of trail) locked.add(cell);
    const [start, wasMet] = [trail.length, isMet(goal)];
    const isMended = mover.meet(next.term) && isMet(next) && isMet(goal) === wasMet;
    const now = isMended ? goals.filter(isBroken) : broken;
    mover.work += 1 + (goals.length >> 4);
    if (isMended && now.every((it) => it.weight <= next.weight || broken.includes(it)))
      broken = now;
    else {
      mover.undoTo(start);
      failures.set(next, (failures.get(next) ?? 0) + 1);
    }
  }
  const gain = goals.reduce(
    (sum, it, index) => sum + it.weight * (Number(isMet(it)) - Number(held[index])),
    0,
  );
  const isKept = gain > 0 || (gain === 0 && (goal.weight > WEIGHT.wished || isMet(goal)));
  if (!isKept) mover.undoTo(0);
  return isKept;
}
