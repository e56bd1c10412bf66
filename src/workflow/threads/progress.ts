import type { Progress } from "./thread-pool.ts";

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Puts progress into words, with the time left once there is enough to go by. */
export class ProgressClock {
  private last?: Progress;
  private started = 0;

  describe(progress: Progress): string {
    const { label, done, total } = progress;
    if (label !== this.last?.label || done < this.last.done) this.started = performance.now();
    this.last = progress;
    const seconds = (performance.now() - this.started) / 1000;
    const left = seconds > 1 && done > 0 ? `, about ${duration((seconds * (total - done)) / done)} left` : "";
    return total > 0 ? `${label}: ${Math.floor((100 * done) / total)}%${left}` : label;
  }
}
