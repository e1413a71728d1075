import { spawn } from "node:child_process"
import { once } from "node:events"
import { setTimeout as sleep } from "node:timers/promises"
import { Conformance, Durable } from "@millrace/durable"
import { Postgres } from "@millrace/postgres"
import { runPromise } from "@millrace/resource"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import fc from "fast-check"
import { beforeAll, expect, it, onTestFinished } from "vitest"
import { Sandbox } from "../../../test/sandbox.ts"
import { bundle } from "../../durable/test/support/kill.ts"
import { stoppingAfter } from "../../durable/test/support/stop.ts"
import { changingWriter } from "../../durable/test/support/writer.ts"
import { describeWithPostgres, failureOf } from "./database.ts"

const KILLS = process.env.MILLRACE_NO_SKIPS ? 50 : 5

describeWithPostgres("a durable job into PostgreSQL", (database) => {
  const sandbox = new Sandbox()
  const lines = (count, line) => Array.from({ length: count }, (_, n) => `${line(n)}\n`).join("")
  const input = sandbox.write("ids.ndjson", lines(2500, String))
  const ids = Durable.ndjson(input).map((id) => ({ id }))
  const into = (db, job = ids, options = {}) => job.run({ name: "ids", version: 1, output: db.output("t"), ...options })
  const TABLE = "create table t (id int, doc jsonb)"
  const count = async (ask) => (await ask("select count(*)::int from t"))[0].count

  const program = sandbox.path("job.mjs")
  beforeAll(() => {
    bundle(new URL("sums-job.ts", import.meta.url), program)
  })

  function startJob(...args) {
    const job = spawn(process.execPath, [program, ...args], { stdio: ["ignore", "pipe", "inherit"] })
    onTestFinished(() => void job.kill("SIGKILL"))
    return job
  }

  const checks = Conformance.output(async () => {
    const { db, ask } = await database("create table t (n serial, id int, text text)")
    return { output: db.output("t"), read: () => ask("select id, text from t order by n") }
  })
  for (const { name, run } of checks) it(name, run)

  const padded = ids.mapAccumByKey({ key: () => 0, initial: () => "x".repeat(300_000), step: (s, row) => [s, [row]] })

  it("refuses a checkpoint with a row missing, and starts over once the job's own row is removed", async () => {
    const { db, ask } = await database(TABLE)
    await failureOf(into(db, padded, { output: stoppingAfter(2, db.output("t")) }))
    await ask("delete from millrace_checkpoints where job = 'ids/2'")
    expect(await failureOf(into(db, padded))).toMatchObject({ reason: "damaged" })
    await ask("delete from millrace_checkpoints where job = 'ids'; delete from t")
    await runPromise(into(db, padded))
    expect([await count(ask), await ask("select job from millrace_checkpoints")]).toEqual([2500, [{ job: "ids" }]])
  })

  it("needs no permission to delete from the table of checkpoints", async () => {
    const { db, ask, url } = await database(TABLE)
    await failureOf(into(db, padded, { output: stoppingAfter(2, db.output("t")) }))
    await ask(`create role writer; grant usage on schema public to writer;
      grant select, insert, update on t, millrace_checkpoints to writer`)
    const restricted = Object.assign(new URL(url), { search: "options=-c role=writer" })
    await runPromise(Postgres.pool(restricted).use((own) => into(own, padded)))
    expect(await count(ask)).toBe(2500)
    expect(await ask("select distinct length(checkpoint) from millrace_checkpoints where job <> 'ids'")).toEqual([
      { length: 0 },
    ])
  })

  it("changes nothing when it is run again, or with another version", async () => {
    const { db, ask } = await database(TABLE)
    await runPromise(into(db))
    const checkpoints = await ask("table millrace_checkpoints")
    await runPromise(into(db))
    expect(await failureOf(into(db, ids, { version: 2 }))).toMatchObject({ reason: "changed" })
    expect([await count(ask), await ask("table millrace_checkpoints")]).toEqual([2500, checkpoints])
  })

  it("commits neither rows nor checkpoint when the server refuses a row", async () => {
    const { db, ask } = await database(`${TABLE}; alter table t add constraint small check (id < 2400)`)
    expect(await failureOf(into(db, ids, { every: "1 hour" }))).toMatchObject({ code: "23514" })
    expect(await count(ask)).toBe(0)
    await ask("alter table t drop constraint small")
    await runPromise(into(db))
    expect(await count(ask)).toBe(2500)
  })

  it("writes a row as it was when it was emitted", async () => {
    const { db, ask } = await database(TABLE)
    const row = { id: 0, doc: { id: 0 } }
    await runPromise(
      into(
        db,
        ids.map(({ id }) => ((row.id = row.doc.id = id), row)),
      ),
    )
    expect(await ask("select count(distinct id)::int from t where (doc->'id')::int = id")).toEqual([{ count: 2500 }])
  })

  it("refuses a damaged checkpoint, and a table that has been dropped", async () => {
    const { db, ask } = await database(TABLE)
    await runPromise(into(db))
    await ask("drop table t")
    expect(await failureOf(into(db))).toMatchObject({ reason: "output" })
    await ask("update millrace_checkpoints set checkpoint = substring(checkpoint for length(checkpoint) - 9)")
    expect(await failureOf(into(db))).toMatchObject({ reason: "damaged" })
    await ask("update millrace_checkpoints set checkpoint = ''")
    expect(await failureOf(into(db))).toMatchObject({ reason: "damaged" })
  })

  it("writes a field that is a getter, and a value with toPostgres as it was", async () => {
    const { db, ask } = await database(TABLE)
    let latest
    class Row {
      get id() {
        return { toPostgres: () => latest }
      }
    }
    const job = ids.map(({ id }) => ((latest = id), new Row()))
    await runPromise(into(db, job, { output: db.output("t", { columns: ["id"] }) }))
    expect(await ask("select count(distinct id)::int from t")).toEqual([{ count: 2500 }])
  })

  it("upserts by a partial index, whose condition must not change between runs", async () => {
    const { db, ask } = await database(`${TABLE}; create unique index on t (id) where id > 0`)
    const job = ids.map(({ id }) => ({ id: id % 500 }))
    const run = (where) => into(db, job, { output: db.output("t", { upsert: { columns: ["id"], where } }) })
    await runPromise(Effect.andThen(run("id > 0"), run("id > 0")))
    expect(await count(ask)).toBe(499 + 5)
    expect(await failureOf(run("id > 1"))).toMatchObject({ reason: "changed" })
  })

  const LOSSES = [
    [`drop table t; ${TABLE}`, "has been dropped and recreated"],
    ["truncate t", "has been truncated"],
  ]

  it.each(LOSSES)("refuses to resume after %s", async (change, why) => {
    const { db, ask } = await database(TABLE)
    expect(await failureOf(into(db, ids, { output: stoppingAfter(2, db.output("t")) }))).toBe("stopped")
    await ask(change)
    expect(await failureOf(into(db))).toMatchObject({ reason: "output", detail: expect.stringContaining(why) })
    expect(await count(ask)).toBe(0)
  })

  it.each(LOSSES)("fails after %s between two commits", async (change, why) => {
    const { db, ask } = await database(TABLE)
    let commits = 0
    const output = changingWriter(db.output("t"), (writer) => ({
      write: (row) => writer.write(row) ?? (commits === 0 ? "commit" : undefined),
      commit: (commit) =>
        Effect.andThen(
          writer.commit(commit),
          Effect.promise(async () => commits++ === 0 && ask(change)),
        ),
    }))
    const error = await failureOf(into(db, ids, { output, every: "1 hour" }))
    expect(error).toMatchObject({ reason: "output", detail: expect.stringContaining(why) })
    expect(await count(ask)).toBe(0)
  })

  it.each([
    ["the table is rewritten", "cluster t using by_id; alter table t alter id type int8"],
    [
      "both tables are restored",
      `alter table t rename to old; create table t as table old; alter table millrace_checkpoints rename to saved;
       create table millrace_checkpoints (like saved including all); insert into millrace_checkpoints table saved`,
    ],
  ])("resumes after %s", async (_, change) => {
    const { db, ask } = await database(`${TABLE}; create index by_id on t (id)`)
    expect(await failureOf(into(db, ids, { output: stoppingAfter(2, db.output("t")) }))).toBe("stopped")
    await ask(change)
    await runPromise(into(db))
    expect(await count(ask)).toBe(2500)
  })

  it("refuses a second runner until the first has stopped", async () => {
    const { db, ask, asleep } = await database(`create table t (id int, stall text default pg_sleep(600)::text)`)
    const first = Effect.runFork(into(db))
    await asleep()
    expect(await failureOf(into(db))).toMatchObject({ _tag: "CheckpointError", reason: "locked" })
    await runPromise(Fiber.interrupt(first))
    await ask("alter table t drop column stall")
    await runPromise(into(db))
    expect(await count(ask)).toBe(2500)
  })

  it("loses its lock when it is killed in the middle of a long statement", async () => {
    const { url, ask, asleep, until } = await database(
      "create table t (sensor text, start int, sum float8, stall text default pg_sleep(600)::text)",
    )
    const locks = () => ask("select 1 from pg_locks where locktype = 'advisory'")
    const job = startJob(url, sandbox.write("one.csv", "at,sensor,value\n1,a,1\n"), "t")
    await asleep()
    expect(await locks()).toHaveLength(1)
    job.kill("SIGKILL")
    await until(locks).toEqual([])
  })

  it("resumes from a checkpoint that it has to load in pieces", async () => {
    const { db, ask } = await database(TABLE)
    const output = stoppingAfter(1, db.output("t"))
    const job = Durable.ndjson(sandbox.write("two.ndjson", "1\n2\n")).mapAccumByKey({
      key: () => 0,
      initial: () => "",
      step: (text) => ["x".repeat(17_000_000), [{ id: text.length }]],
    })
    expect(await failureOf(into(db, job, { output }))).toBe("stopped")
    await runPromise(into(db, job))
    expect(await ask("select id from t order by id")).toEqual([{ id: 0 }, { id: 17_000_000 }])
  })

  it("fails when its connection is cut, and then writes each row once", async () => {
    const { db, ask, cutOff } = await database(TABLE)
    let cuts = 0
    const onBadRow = () => cuts++ === 0 && cutOff()
    const job = Durable.ndjson(sandbox.write("cut.ndjson", `${lines(1500, String)}{\n1500\n`), { onBadRow })
    const run = () =>
      into(
        db,
        job.map((id) => ({ id })),
      )
    expect(await failureOf(run())).toMatchObject({ _tag: "PostgresError" })
    await runPromise(run())
    expect(await ask("select count(*)::int, count(distinct id)::int as ids from t")).toEqual([
      { count: 1501, ids: 1501 },
    ])
  })

  it(`writes the rows of an undisturbed run when killed at ${KILLS} random moments`, { timeout: 600_000 }, async () => {
    const columns = "(arrival bigserial, sensor text, start int, sum float8)"
    const { url, ask } = await database(`create table calm ${columns}; create table killed ${columns}`)
    const size = KILLS * 4000
    const readings = sandbox.write("in.csv", `at,sensor,value\n${lines(size, (n) => `${n},s${n % 7},${n / 3}`)}`)
    const start = (table, fate = "spared") => startJob(url, readings, table, fate)
    const written = async () => (await ask("select count(*)::int from killed"))[0].count
    expect(await once(start("calm"), "exit")).toEqual([0, null])

    const progress = new Set()
    for (const [round, delay] of fc.sample(fc.noBias(fc.nat(15)), { seed: 7, numRuns: KILLS }).entries()) {
      const before = await written()
      const job = start("killed", "doomed")
      const exited = once(job, "exit")
      await Promise.race([once(job.stdout, "data"), exited])
      // Most kills follow a commit, so that the job advances on a slow machine too. The others hit its start-up.
      if (round % 5 !== 0) while (job.exitCode === null && (await written()) === before);
      await sleep(delay)
      job.kill("SIGKILL")
      expect(await exited).toEqual([null, "SIGKILL"])
      progress.add(await written())
    }
    expect(progress.size).toBeGreaterThanOrEqual(KILLS * 0.8)
    expect(await once(start("killed"), "exit")).toEqual([0, null])

    const rows = (table) => ask(`select sensor, start, sum from ${table} order by arrival`)
    const calm = await rows("calm")
    expect(calm).toHaveLength((size / 40) * 7)
    expect(await rows("killed")).toEqual(calm)
  })
})
