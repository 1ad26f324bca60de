// Medians, and the Markdown tables that the benchmarks print.
export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
export const seconds = (ms) => `${(ms / 1000).toFixed(2)} s`;
export const milliseconds = (ms) => `${Math.round(ms)} ms`;
export const grouped = (number) => Math.round(number).toLocaleString('en-US');

export function printRow(cells) {
  console.log(`| ${cells.join(' | ')} |`);
}

export function printHeadings(labels, figures) {
  printRow([...labels, ...figures]);
  printRow([...labels.map(() => '---'), ...figures.map(() => '--:')]);
}

/** What each job returns in each round. The jobs take turns, so that they share any disturbance. */
export async function resultsInTurn(rounds, jobs) {
  const results = jobs.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, job] of jobs.entries()) results[index].push(await job());
  }
  return results;
}

export async function mediansInTurn(rounds, jobs) {
  return (await resultsInTurn(rounds, jobs)).map(median);
}

export function timeOf(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}
