import { runPromise } from "@millrace/resource"
import * as Effect from "effect/Effect"
import { expect, it } from "vitest"
import { Lease, LeaseLost } from "../../src/job/lease.ts"
import { runPartition } from "../../src/job/partition.ts"
import { Store } from "../../src/job/store.ts"
import { LINK } from "../../src/link.ts"
import { numbered, setUpJob } from "../support/jobs.ts"
import { connect, describeWithServer, upTo } from "../support/server.ts"

describeWithServer("a lease", (server) => {
  const storeOf = async (job) => runPromise(Store.open((await connect(server))[LINK], job.settings))

  it("goes to exactly one of those who reach for it together", async () => {
    const { job } = await setUpJob(server, { partitions: 1 })
    const stores = await Promise.all(upTo(5).map(() => storeOf(job)))
    for (const round of upTo(100)) {
      const seen = await runPromise(stores[0].see(0))
      const tries = stores.map((store, n) =>
        runPromise(Effect.isSuccess(new Lease(store, `${round}.${n}`, seen).renew())),
      )
      expect((await Promise.all(tries)).filter(Boolean)).toHaveLength(1)
    }
  })

  it("keeps one who was paused from committing, publishing or releasing", async () => {
    const { job, send, results, finish } = await setUpJob(server, { partitions: 1, lease: "1 hour" })
    await send(1, 5)
    const store = await storeOf(job)
    const take = async (owner) => {
      const lease = new Lease(store, owner, await runPromise(store.see(0)))
      await runPromise(lease.renew())
      return lease
    }
    const paused = await take("paused")
    const successor = await take("successor")
    expect(await runPromise(Effect.flip(runPartition(paused)))).toBeInstanceOf(LeaseLost)
    await runPromise(paused.release())
    expect((await runPromise(store.see(0))).record).toMatchObject({ owner: "successor", checkpoint: null })
    expect(await results()).toEqual([])
    await runPromise(successor.release())
    await finish()
    expect(await results()).toEqual(numbered(5))
  })
})
