import { isDone } from "./records.ts"
import type { Seen } from "./store.ts"

/**
 * Decides which partitions a process should take. A lease has run out when this process has watched its record stand
 * unchanged for that long, so no two clocks are ever compared. Nobody gives partitions away: one who has too few takes
 * them from those who have most, which is as safe as any other takeover.
 */
export class Sharing {
  private readonly unchanged = new Map<number, { readonly revision: number; readonly since: number }>()

  constructor(
    private readonly me: string,
    private readonly random: () => number = Math.random,
  ) {}

  /** `all` was read between the moments `from` and `to`, and `running` are the partitions at work here. */
  choose(all: ReadonlyArray<Seen>, running: ReadonlySet<number>, from: number, to: number): Array<Seen> {
    const chosen: Array<Seen> = []
    const others = new Map<string, Array<Seen>>()
    // Processes that start together then reach for different partitions first.
    for (const seen of this.shuffled(all)) {
      const { partition, record, revision } = seen
      if (this.unchanged.get(partition)?.revision !== revision) this.unchanged.set(partition, { revision, since: to })
      if (running.has(partition) || isDone(record?.checkpoint)) continue
      const silence = from - this.unchanged.get(partition)!.since
      if (record?.owner == null || record.owner === this.me || silence >= record.lease) chosen.push(seen)
      else others.set(record.owner, [...(others.get(record.owner) ?? []), seen])
    }
    for (;;) {
      const richest = [...others.values()].reduce((a, b) => (b.length > a.length ? b : a), [])
      if (richest.length < running.size + chosen.length + 2) return chosen
      chosen.push(richest.pop()!)
    }
  }

  private shuffled(all: ReadonlyArray<Seen>): Array<Seen> {
    const drawn = all.map((seen) => ({ seen, lot: this.random() }))
    return drawn.toSorted((a, b) => a.lot - b.lot).map(({ seen }) => seen)
  }
}
