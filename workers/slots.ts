/** Temporal's default priority. A lower number goes first. */
export const USUAL_PRIORITY = 3;

/** Lets a fixed number of tasks run at once. Those that wait go by priority, and then in the order that they came. */
export class Slots {
  private busy = 0;
  private readonly waiting: { priority: number; start: () => void }[] = [];

  constructor(private readonly size: number) {}

  use(): { busy: number; idle: number; waiting: number } {
    return { busy: this.busy, idle: this.size - this.busy, waiting: this.waiting.length };
  }

  async run<Result>(task: () => Promise<Result>, priority = USUAL_PRIORITY): Promise<Result> {
    if (this.busy < this.size) this.busy++;
    else {
      const place = this.waiting.filter((other) => other.priority <= priority).length;
      await new Promise<void>((start) => this.waiting.splice(place, 0, { priority, start }));
    }
    try {
      return await task();
    } finally {
      const next = this.waiting.shift();
      if (next) next.start();
      else this.busy--;
    }
  }
}
