import { chownSync, readFileSync, statSync, writeFileSync } from "node:fs"
import { Postgres } from "@millrace/postgres"
import { runPromise } from "@millrace/resource"
import { Stream } from "@millrace/stream"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { afterAll, beforeAll, expect, it } from "vitest"
import { certificateIn, opensslAbsence } from "../../../test/certificate.ts"
import { postgresAbsence, PostgresServer, sql } from "../../../test/postgres-server.ts"
import { describeUnless } from "../../../test/prerequisite.ts"
import { failureOf } from "./database.ts"

describeUnless(postgresAbsence ?? opensslAbsence, "a server that requires TLS", () => {
  const server = new PostgresServer()
  let url, trusting, ssl
  beforeAll(async () => {
    await server.start()
    url = await server.createDatabase()
    const [{ data_directory: folder }] = await sql(url, "show data_directory")
    const { key, cert } = certificateIn(folder)
    const { uid, gid } = statSync(folder)
    for (const file of [key, cert]) chownSync(file, uid, gid)
    await sql(url, "alter system set ssl = on")
    await server.halt()
    writeFileSync(`${folder}/pg_hba.conf`, "hostssl all all all password\n")
    await server.resume()
    trusting = `${url}?sslmode=verify-full&sslrootcert=${cert}`
    ssl = { ca: readFileSync(cert) }
  })
  afterAll(() => server.stop())

  it.each([
    ["the options", () => Postgres.pool(url, { ssl })],
    ["the address", () => Postgres.pool(trusting)],
  ])("is written and read with a certificate from %s", async (_, open) => {
    await using pool = await open().open()
    await sql(trusting, "drop table if exists t; create table t (id int, name text)")
    const rows = Array.from({ length: 50_000 }, (_row, id) => ({ id, name: `é${id}` }))
    await runPromise(pool.value.write(Stream.from(rows), "t"))
    expect(await pool.value.query("select * from t order by id").toArray()).toEqual(rows)
  })

  it("cancels a statement on an interruption, and keeps the connection", async () => {
    await using pool = await Postgres.pool(url, { ssl, size: 1 }).open()
    const pids = () => pool.value.query("select pg_backend_pid()").toArray()
    const before = await pids()
    const fiber = Effect.runFork(pool.value.execute("select pg_sleep(600)"))
    const sleepers = () => sql(trusting, "select 1 from pg_stat_activity where wait_event = 'PgSleep'")
    await expect.poll(sleepers, { timeout: 30_000 }).toHaveLength(1)
    await runPromise(Fiber.interrupt(fiber))
    expect([await pids(), await sleepers()]).toEqual([before, []])
  })

  it.each([
    ["no TLS", undefined, "no encryption"],
    ["an untrusted certificate", {}, "self-signed certificate"],
  ])("says why it can't connect with %s", async (_, given, reason) => {
    const error = await failureOf(Postgres.pool(url, { ssl: given }).use((db) => db.execute("select 1")))
    expect(error.message).toContain(reason)
  })
})
