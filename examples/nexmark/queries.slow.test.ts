import { readFileSync } from "node:fs"
import { setTimeout as sleep } from "node:timers/promises"
import { DuckDBInstance } from "@duckdb/node-api"
import { runPromise } from "millrace"
import { Durable } from "millrace/durable"
import { afterAll, beforeAll, describe, expect, it } from "vitest"
import { Sandbox } from "../../test/sandbox.ts"
import { eventAt } from "./events.ts"
import { queries } from "./queries.ts"
import { asJob, asStream } from "./runs.ts"

const input = { seed: 1, count: 25_000 }
const events = Array.from({ length: input.count }, (_, index) => eventAt(input.seed, index))

const sandbox = new Sandbox()
const instance = await DuckDBInstance.create(":memory:", { threads: "1", autoinstall_known_extensions: "false" })
const duck = await instance.connect()
afterAll(() => (duck.closeSync(), instance.closeSync()))

const file = sandbox.write("events.ndjson", events.map((event) => JSON.stringify(event)).join("\n"))
await duck.run(`
  create table event as from read_ndjson('${file}');
  create view person as from event where kind = 'person';
  create view auction as from event where kind = 'auction';
  create view bid as from event where kind = 'bid';
  create view side as select range as key, 'label ' || range as label from range(10000);
  create view sale as
    select a.seller, a.category, a.expires, max(b.price) as price
    from auction a join bid b on b.auction = a.id and b.time between a.time and a.expires
    group by a.id, a.seller, a.category, a.expires`)

const sql = {
  q0: `select auction, bidder, price, time from bid`,
  q1: `select auction, bidder, 0.908::double * price as price, time from bid`,
  q2: `select auction, price from bid where auction % 123 = 0`,
  q3: `select p.name, p.city, p.state, a.id as auction from person p join auction a on a.seller = p.id
       where a.category = 10 and p.state in ('OR', 'ID', 'CA')`,
  q4: `select category, sum(price) over w / count(*) over w as average, expires as time from sale
       window w as (partition by category order by expires)`,
  q5: `select auction, count(*) as bids, time // 2000 * 2000 - back as start from bid, range(0, 10000, 2000) r(back)
       group by 1, 3 qualify bids = max(bids) over (partition by start)`,
  q6: `select seller, sum(price) over w / count(*) over w as average, expires as time from sale
       window w as (partition by seller order by expires rows 9 preceding)`,
  q7: `select auction, bidder, price, time from bid qualify price = max(price) over (partition by time // 10000)`,
  q8: `select id, name, time // 10000 * 10000 as start from person p
       where exists (from auction a where a.seller = p.id and a.time // 10000 = p.time // 10000)`,
  q11: `with marked as (
          select bidder, time, time - lag(time) over (partition by bidder order by time) >= 10000 as opens from bid),
        numbered as (
          select *, count(*) filter (opens) over (partition by bidder order by time) as session from marked)
        select bidder, count(*) as bids, min(time) as start, max(time) + 10000 as "end" from numbered
        group by bidder, session`,
  q13: `select auction, bidder, price, time, label from bid join side on auction % 10000 = key`,
}

/** A source that fails after 10,000 events, so that a job can only finish by resuming from its checkpoints. */
const failing = Durable.from({
  name: "failing",
  async *read(next = 0) {
    for (let index = next; index < events.length; index++) {
      if (index === next + 10_000) throw await sleep(40, "cut off")
      yield [events[index], index + 1]
    }
  },
})

const read = (path) => readFileSync(path, "utf8")

describe.each(Object.entries(queries))("%s", (name, query) => {
  const streamed = sandbox.write(`${name}/stream.ndjson`, "")
  beforeAll(() => asStream(query, input, streamed))

  it("gives the rows of its SQL, as a stream and as a durable job", async () => {
    const [actual, expected] = [`(from read_ndjson('${streamed}'))`, `(${sql[name]})`]
    const answer = await duck.runAndReadAll(`select
      (select count(*) > 2 from ${expected}) as several,
      (select list(r)[:3] from (${expected} except all ${actual}) r) as missing,
      (select list(r)[:3] from (${actual} except all ${expected}) r) as extra`)
    expect(answer.getRowObjectsJson()).toEqual([{ several: true, missing: null, extra: null }])

    const path = sandbox.path(name, "job.ndjson")
    await asJob(query, input, path)
    expect(read(path) === read(streamed), "the job wrote the stream's bytes").toBe(true)
  })

  // Between them, these have every kind of state.
  if (!["q3", "q5", "q6", "q8", "q11"].includes(name)) return

  it("gives the same bytes as a job that keeps failing and resuming", async () => {
    const path = sandbox.path(name, "resumed.ndjson")
    const output = Durable.toNdjson(path, { checkpoints: sandbox.path(name) })
    const job = query(failing).run({ name: "resumed", version: 1, output, every: "20 millis" })
    const errors = []
    while (await runPromise(job).catch((error) => (errors.push(error), error === "cut off")));
    expect(new Set(errors)).toEqual(new Set(["cut off"]))
    expect(read(path) === read(streamed), "the job wrote the stream's bytes").toBe(true)
  })
})

it("makes other events from another seed", () => {
  expect(eventAt(2, 7)).not.toEqual(eventAt(1, 7))
})
