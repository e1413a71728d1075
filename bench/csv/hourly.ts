import { Digest, HOUR } from "./digest.ts"

/** The plain windowing that the peers share. It relies on sorted input, and so holds one hour only. */
export class Hourly {
  private readonly digest = new Digest()
  private readonly open = new Map<string, { count: number; sum: number; min: number; max: number }>()
  private end = -Infinity

  add(time: number, sensor: string, value: number): void {
    if (time >= this.end) {
      this.flush()
      this.end = (Math.floor(time / HOUR) + 1) * HOUR
    }
    const stats = this.open.get(sensor)
    if (stats === undefined) return void this.open.set(sensor, { count: 1, sum: value, min: value, max: value })
    stats.count++
    stats.sum += value
    if (value < stats.min) stats.min = value
    if (value > stats.max) stats.max = value
  }

  /** Closes the open hour, and gives the digest of all hours so far. */
  flush(): Digest {
    for (const [sensor, { count, sum, min, max }] of this.open) {
      this.digest.add(sensor, this.end - HOUR, { count, mean: sum / count, min, max })
    }
    this.open.clear()
    return this.digest
  }
}
