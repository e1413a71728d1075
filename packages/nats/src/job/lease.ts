import { randomUUID } from "node:crypto"
import * as Effect from "effect/Effect"
import * as Semaphore from "effect/Semaphore"
import { type Committed, FORMAT, type PartitionRecord } from "./records.ts"
import { lostRace, type Seen, type Store, type StoreError } from "./store.ts"

/** Another process has written the partition's record, so all that was not committed here is void. */
export class LeaseLost {
  readonly _tag = "LeaseLost"
}

export type LeaseError = StoreError | LeaseLost

/**
 * The right to commit a partition: knowing its record's latest revision. Time decides only when others try to take it
 * over. So no clock, however wrong, and no pause, however long, lets two processes commit from the same checkpoint.
 */
export class Lease {
  readonly partition: number
  checkpoint: Committed | null
  private revision: number
  private readonly turns = Semaphore.makeUnsafe(1)

  /** It is not held until `renew` has succeeded. */
  constructor(
    readonly store: Store,
    private readonly owner: string,
    seen: Seen,
  ) {
    this.partition = seen.partition
    this.checkpoint = seen.record?.checkpoint ?? null
    this.revision = seen.revision
  }

  renew(): Effect.Effect<void, LeaseError> {
    return this.write(this.owner)
  }

  commit(checkpoint: Committed): Effect.Effect<void, LeaseError> {
    return this.write(this.owner, checkpoint)
  }

  keepAlive(): Effect.Effect<never, LeaseError> {
    return Effect.forever(Effect.delay(this.renew(), this.store.settings.lease / 3))
  }

  /** Spares the next owner the wait. The record is read afresh, since an interrupted write may have changed it. */
  release(): Effect.Effect<void> {
    const release = async (): Promise<unknown> => {
      const entry = await this.store.bucket.get(this.key)
      const record = entry?.json<PartitionRecord>()
      return record?.owner === this.owner && this.swap(this.record(null, record.checkpoint), entry!.revision)
    }
    return Effect.promise(() => this.store.link.farewell(release))
  }

  private get key(): string {
    return `partition.${this.partition}`
  }

  private write(owner: string, next?: Committed): Effect.Effect<void, LeaseError> {
    const write = Effect.gen({ self: this }, function* () {
      const record = this.record(owner, next ?? this.checkpoint)
      const won = yield* this.store.request(`write the lease of partition ${this.partition}`, () =>
        this.swap(record).catch((error: unknown) => (lostRace(error) ? undefined : Promise.reject(error))),
      )
      // A write that had to be repeated may have lost the race to its own first try.
      const seen = won === undefined ? yield* this.store.see(this.partition) : { record, revision: won }
      if (seen.record?.stamp !== record.stamp) return yield* Effect.fail(new LeaseLost())
      this.revision = seen.revision
      this.checkpoint = record.checkpoint
    })
    return this.turns.withPermit(write)
  }

  private record(owner: string | null, checkpoint: Committed | null): PartitionRecord {
    return { format: FORMAT, owner, lease: this.store.settings.lease, stamp: randomUUID(), checkpoint }
  }

  private swap(record: PartitionRecord, previousSeq = this.revision): Promise<number> {
    return this.store.bucket.put(this.key, JSON.stringify(record), { previousSeq })
  }
}
