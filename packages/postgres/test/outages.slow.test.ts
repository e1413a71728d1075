import { Durable } from "@millrace/durable"
import { runPromise } from "@millrace/resource"
import { Stream } from "@millrace/stream"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { describe, expect, it, onTestFinished, vi } from "vitest"
import { Sandbox } from "../../../test/sandbox.ts"
import { runPart } from "../../durable/test/support/stop.ts"
import { describeWithPostgres, failureOf, loggingTo } from "./database.ts"

describeWithPostgres("PostgreSQL in an outage", (database, server) => {
  describe("while a synchronous standby is missing", () => {
    async function withoutStandby() {
      const tools = await database("create table t (id int)")
      const { ask, until } = tools
      const name = async (standbys) => {
        await ask(`alter system set synchronous_standby_names = '${standbys}'`)
        await ask("select pg_reload_conf()")
      }
      const waiting = () => ask("select pid from pg_stat_activity where wait_event = 'SyncRep'")
      onTestFinished(() => name(""))
      await name("absent")
      // A checkpoint ends only after the process that tells the others of the change has read it.
      await until(() => ask("show synchronous_standby_names")).toEqual([{ synchronous_standby_names: "absent" }])
      await ask("checkpoint")
      return { ...tools, waiter: async () => (await until(waiting).toHaveLength(1), (await waiting())[0].pid) }
    }
    const insert = (db) => db.transaction((tx) => tx.execute("insert into t values (1)"))

    async function expectInDoubt(fiber, messages) {
      await runPromise(Fiber.interrupt(fiber))
      expect(messages).toEqual([expect.stringContaining("The outcome is unknown")])
    }

    it("lets a commit be interrupted, and says that the outcome is unknown", async () => {
      const { db, waiter, states } = await withoutStandby()
      const messages = []
      const fiber = Effect.runFork(loggingTo(messages, insert(db)))
      await waiter()
      await expectInDoubt(fiber, messages)
      expect(await states()).toEqual(["idle"])
    })

    it("gives up on a commit after five seconds if its server does not answer", async () => {
      const { db, waiter } = await withoutStandby()
      const messages = []
      const fiber = Effect.runFork(loggingTo(messages, insert(db)))
      const pid = await waiter()
      process.kill(pid, "SIGSTOP")
      onTestFinished(() => void process.kill(pid, "SIGCONT"))
      vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] })
      onTestFinished(() => void vi.useRealTimers())
      const interrupted = expectInDoubt(fiber, messages)
      // The clock stops there, so a longer wait would never end.
      await vi.advanceTimersByTimeAsync(5000)
      await interrupted
    })

    it.each([
      ["a transaction", insert],
      ["a write", (db) => db.write(Stream.make({ id: 1 }), "t")],
    ])("fails %s whose wait someone else cancels", async (_, change) => {
      const { db, ask, waiter } = await withoutStandby()
      const failure = failureOf(change(db))
      await ask(`select pg_cancel_backend(${await waiter()})`)
      expect(await failure).toMatchObject({ code: "08007" })
    })
  })

  describe("a job that is half done", () => {
    const ids = Durable.ndjson(new Sandbox().write("ids.ndjson", "1\n2\n3\n4\n")).map((id) => ({ id }))
    const UNLOGGED = "create unlogged table t (id int)"

    async function resumeAfter(outage, setUp) {
      const { db, ask } = await database(setUp)
      const options = { name: "ids", version: 1, output: db.output("t") }
      await runPart(ids, options, 2)
      await server[outage]()
      await server.resume()
      await ask("insert into t values (0)")
      return { ask, job: ids.run(options) }
    }

    it.each([
      UNLOGGED,
      "create table t (id int) partition by range (id); create unlogged table every partition of t default",
    ])("is refused after a crash empties its table: %s", async (setUp) => {
      const { job } = await resumeAfter("crash", setUp)
      expect(await failureOf(job)).toMatchObject({ reason: "output", detail: expect.stringContaining("unlogged") })
    })

    it.each([
      ["halt", UNLOGGED],
      ["crash", "create table t (id int)"],
    ])("is finished after a %s that keeps its rows", async (outage, setUp) => {
      const { ask, job } = await resumeAfter(outage, setUp)
      await runPromise(job)
      expect(await ask("select id from t order by id")).toEqual([0, 1, 2, 3, 4].map((id) => ({ id })))
    })
  })
})
