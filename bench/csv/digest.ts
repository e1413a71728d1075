export const HOUR = 3_600_000

export interface Summary {
  readonly count: number
  readonly mean: number
  readonly min: number
  readonly max: number
}

/** Boils every window of a run down to a few sums, which contestants agree on in whatever order they emit. */
export class Digest {
  windows = 0
  rows = 0
  private means = 0
  private extremes = 0

  add(sensor: string, start: number, { count, mean, min, max }: Summary): void {
    // The weight makes a summary under the wrong sensor or hour show.
    const weight = 1 + ((start / HOUR + sensor.charCodeAt(sensor.length - 1)) % 13)
    this.windows++
    this.rows += count
    this.means += weight * mean
    this.extremes += weight * (2 * max - min)
  }

  toJSON(): Array<number> {
    return [this.windows, this.rows, this.means, this.extremes]
  }
}
