import type { Reply, State } from '../messages.js';

const TIME_LIMIT_SECONDS = 5;

/** Keeps one worker, and replaces it when it is still busy with a state that no longer matters. */
export class Runner {
  private worker: Worker | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly onReply: (reply: Reply) => void) {}

  submit(state: State): void {
    if (this.timer !== undefined) this.stop();
    this.worker ??= this.start();
    this.worker.postMessage(state);
    this.timer = setTimeout(
      () =>
        this.giveUp(
          `Stopped after ${TIME_LIMIT_SECONDS} seconds. Try fewer rows or a wider slide.`,
        ),
      TIME_LIMIT_SECONDS * 1000,
    );
  }

  private start(): Worker {
    const worker = new Worker('worker.js');
    worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => {
      if (data.kind === 'executed') this.cancelTimer();
      this.onReply(data);
    });
    worker.addEventListener('error', ({ message }) => this.giveUp(`transom failed: ${message}`));
    return worker;
  }

  private giveUp(problem: string): void {
    this.stop();
    this.onReply({ kind: 'executed', problem, pictures: [] });
  }

  private cancelTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private stop(): void {
    this.cancelTimer();
    this.worker?.terminate();
    this.worker = undefined;
  }
}
