import { Postgres } from "@millrace/postgres"
import { runPromise } from "@millrace/resource"
import { Stream } from "@millrace/stream"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { describe, expect, it } from "vitest"
import { describeWithPostgres, failureOf } from "./database.ts"

/** Notes in `seen` whether each statement that writes to `t` is a copy or an insert. */
const WATCH = `create table seen (n serial, verb text); grant all on seen, seen_n_seq to public;
  create function note() returns trigger language plpgsql
    as 'begin insert into seen (verb) values (substring(current_query(), ''copy|insert'')); return null; end';
  create trigger note after insert on t execute function note()`
const verbs = async (ask) => (await ask("select verb from seen order by n")).map(({ verb }) => verb)
const write = (db, rows, options = {}, table = "t") =>
  db.write(Stream.from(rows), table, { within: Infinity, ...options })
const numbered = (count, row) => Array.from({ length: count }, (_, index) => row(index + 1))

describeWithPostgres("writing to PostgreSQL", (database) => {
  describe.each([
    ["copy", ""],
    ["insert", "create rule announce as on update to t do also notify changes"],
  ])("by %s", (verb, rule) => {
    const table = (columns, before = "") => database(`${before}; create table t (${columns}); ${rule}; ${WATCH}`)

    it("encodes each value by its column's type", async () => {
      const { db, ask } = await table(
        `list jsonb, empty doc, at jsonb, docs jsonb[], bytes bytea, packed bytea, floats float4[], zero float8,
         boxes box[], spot point, link text, old timestamptz, odd text`,
        "create domain doc as json",
      )
      const row = {
        list: [1, "a", null],
        empty: [],
        at: new Date(0),
        docs: [{ a: "\\" }, null],
        bytes: Uint8Array.of(0, 92).buffer,
        packed: { a: "\n" },
        floats: Float32Array.of(1.5, -2),
        zero: -0,
        boxes: ["(1,1),(0,0)", "(2,2),(0,0)"],
        spot: { x: 1, y: -2 },
        link: new URL("https://example.com/"),
        old: new Date("-000043-03-15T12:00:00.007Z"),
        odd: "\\.\r\n\\N\t\\D",
      }
      await runPromise(write(db, [row]))
      const texts = Object.keys(row).map((name) =>
        name === "old" ? "(old at time zone 'UTC')::text" : `${name}::text`,
      )
      expect((await ask(`select array[${texts}] as texts from t`))[0].texts).toEqual([
        '[1, "a", null]',
        "[]",
        '"1970-01-01T00:00:00.000Z"',
        String.raw`{"{\"a\": \"\\\\\"}",NULL}`,
        "\\x005c",
        `\\x${Buffer.from('{"a":"\\n"}').toString("hex")}`,
        "{1.5,-2}",
        "-0",
        "{(1,1),(0,0);(2,2),(0,0)}",
        "(1,-2)",
        "https://example.com/",
        "0044-03-15 12:00:00.007 BC",
        row.odd,
      ])
      expect(await verbs(ask)).toEqual([verb])
    })

    it("keeps numbers and instants exactly, however many digits they have", async () => {
      const { db, ask } = await table("id int, x float8, name text, at timestamptz")
      const numbers = [0, -0, -12.34, 1e-6, 1e-7, 0.1 + 0.2, 999_999_999.999999, 1e9, 1e21, NaN, -Infinity]
      const edges = ["0001-01-01", "1970-01-01", "+010000-01-01T00:00Z"].map(Date.parse)
      const times = edges.flatMap((time) => [time - 1, time])
      const rows = numbers.map((x, id) => ({ id, x, name: x, at: new Date(times[id % times.length]) }))
      await runPromise(write(db, rows))
      expect(await ask("select id, x, name, (extract(epoch from at) * 1000)::float8 as at from t order by id")).toEqual(
        rows.map((row) => ({ ...row, name: String(row.x), at: row.at.getTime() })),
      )
      expect(await verbs(ask)).toEqual([verb])
    })

    it.each([
      [{ bytes: new Blob(["a"]) }, "is a Blob"],
      [{ bytes: [1, 2] }, "is an array, which the type bytea can't hold"],
      [{ doc: { file: new Blob(["a"]) } }, `its field "file" is of the class Blob`],
      [{ name: /a/ }, "it is of the class RegExp"],
      [{ list: {} }, "is an object, which the type integer[] can't hold"],
      [{ id: Buffer.alloc(4) }, "is binary data"],
      [{ name: "a\0b" }, "has a NUL character"],
      [{ id: "seven" }, "invalid input syntax for type integer"],
      [{ doc: { a: "\0" } }, "unsupported Unicode escape"],
    ])("names the row and the column of %o", async (bad, why) => {
      const { db, ask } = await table("id int, name text, bytes bytea, doc jsonb, list int[]")
      const rows = numbered(900, (id) => (id === 617 ? bad : { id }))
      const { message } = await failureOf(write(db, rows, { batchSize: 500 }))
      expect(message).toContain(`Can't write to "t": row 617, column "${Object.keys(bad)[0]}": `)
      expect(message).toContain(why)
      expect(await ask("select count(*)::int from t")).toEqual([{ count: 500 }])
    })

    it("gives a missing field its column's default, in one statement", async () => {
      const { db, ask } = await table(
        `id int, plain text, word text default E'it''s\\ta', count int8 default 7, low int default -1,
         flag bool default true, doc jsonb default '[]'`,
      )
      const full = { plain: "a", word: "b", count: "1", low: 1, flag: false, doc: {} }
      await runPromise(
        write(
          db,
          numbered(4, (id) => (id % 2 ? { id } : { id, ...full })),
        ),
      )
      const defaults = { plain: null, word: "it's\ta", count: "7", low: -1, flag: true, doc: [] }
      expect(await ask("table t")).toEqual(numbered(4, (id) => ({ id, ...(id % 2 ? defaults : full) })))
      expect(await verbs(ask)).toEqual([verb])
    })

    it("has the server work out any other default for each row", async () => {
      const { db, ask } = await table(
        "id int, n serial, own int generated always as identity, size size, round int default 1.6",
        "create domain size as int default 3",
      )
      await runPromise(write(db, [{ id: 1 }, { id: 2, n: 9, own: 9, size: 9, round: 9 }, { id: 3 }]))
      expect(await ask("select t::text from t")).toEqual(
        ["(1,1,1,3,2)", "(2,9,9,9,9)", "(3,2,2,3,2)"].map((t) => ({ t })),
      )
      const [{ modern }] = await ask("select current_setting('server_version_num')::int >= 160000 as modern")
      expect(await verbs(ask)).toEqual([modern ? verb : "insert"])
    })

    it("checks the domain of a column that no row has", async () => {
      const { db } = await table("id int, name given", "create domain given as text not null")
      expect(await failureOf(write(db, [{ id: 1 }]))).toMatchObject({ code: "23502" })
    })

    it("copies identity and generated columns", async () => {
      const { db, ask } = await table(
        "id int generated always as identity, twice int generated always as (id * 2) stored",
      )
      await runPromise(write(db, [{ id: 5, twice: 10 }]))
      await runPromise(write(db, [{ twice: 0 }]))
      expect(await ask("table t")).toEqual([
        { id: 5, twice: 10 },
        { id: 1, twice: 2 },
      ])
      expect((await verbs(ask))[0]).toBe(verb)
    })
  })

  it("sends large bytes, and bytes for another type, in binary", async () => {
    const { db, ask } = await database("create table t (id uuid, bytes bytea)")
    const bytes = Buffer.alloc(100_000, 92)
    await runPromise(write(db, [{ id: Buffer.alloc(16, 255), bytes }]))
    const [row] = await ask("table t")
    expect([row.id, bytes.equals(row.bytes)]).toEqual(["ffffffff-ffff-ffff-ffff-ffffffffffff", true])
  })

  it("obeys rules, views, triggers and partitions", async () => {
    const { db, ask } = await database(`create table t (id int, name text) partition by range (id);
      create table every partition of t default;
      create function shout() returns trigger language plpgsql as 'begin new.name = upper(new.name); return new; end';
      create trigger shout before insert on every for each row execute function shout();
      create view v as table t; alter view v alter name set default 'view';
      create table r (like t); create rule divert as on insert to r do instead insert into t values (new.*)`)
    await runPromise(write(db, [{ id: 1, name: "a" }]))
    await runPromise(write(db, [{ id: 2, name: "b" }, { id: 3 }], {}, "v"))
    await runPromise(write(db, [{ id: 4, name: "c" }], {}, "r"))
    expect((await ask("table t")).map(({ name }) => name)).toEqual(["A", "B", "VIEW", "C"])
  })

  it("obeys row security", async () => {
    const { url, ask } = await database(`create table t (id int); alter table t enable row level security;
      create policy small on t with check (id < 10); create role clerk;
      grant usage on schema public to clerk; grant insert on t to clerk`)
    await using clerk = await Postgres.pool(`${url}?options=-c%20role%3Dclerk`).open()
    await runPromise(write(clerk.value, [{ id: 1 }]))
    expect(await failureOf(write(clerk.value, [{ id: 10 }]))).toMatchObject({ code: "42501" })
    expect(await ask("table t")).toEqual([{ id: 1 }])
  })

  it("keeps a failed copy in a transaction until all its data has passed, as a pooler needs", async () => {
    const { db, ask, states } = await database("create table t (id int)", { size: 1 })
    await failureOf(write(db, [{ id: "one" }]))
    expect(await states()).toEqual(["idle"])
    expect(await ask("select 1 from pg_stat_activity where query = 'rollback'")).toHaveLength(1)
    await ask(WATCH.replace("''copy|insert''", "''^begin; copy''"))
    await runPromise(write(db, [{ id: 1 }]))
    expect(await verbs(ask)).toEqual(["begin; copy"])
  })

  it("fails with the server's error when there is no such table", async () => {
    const { db } = await database()
    expect(await failureOf(write(db, [{ id: 1 }]))).toMatchObject({ code: "42P01" })
  })

  describe("in large batches", () => {
    const TABLE = "create table t (n serial, id int primary key)"

    it.each([
      ["the server", { id: 1 }],
      ["the encoder", { id: Symbol() }],
    ])("keeps the batches before a row that %s refuses, in order, and none after", async (_, bad) => {
      const { db, ask } = await database(TABLE, { size: 1 })
      const rows = numbered(6000, (id) => (id === 3500 ? bad : { id }))
      expect((await failureOf(write(db, rows))).message).toContain("row 3500")
      expect(await ask("select count(*)::int, bool_and(n = id) as ordered from t")).toEqual([
        { count: 3000, ordered: true },
      ])
    })

    it.each([
      ["narrow rows by default", {}, 1, 10_000],
      ["wide rows", {}, 500, 1000],
      ["a given batchSize", { batchSize: 1000 }, 1, 1000],
    ])("has the largest batch that suits %s", async (_, options, width, largest) => {
      const { db, ask } = await database("create table t (id int, name text)")
      const rows = numbered(22_000, (id) => ({ id, name: "x".repeat(width) }))
      await runPromise(write(db, rows, options))
      const batches = await ask("select count(*)::int from t group by xmin::text order by min(id)")
      const sizes = batches.map(({ count }) => count)
      expect(sizes.slice(0, 10)).toEqual(Array(10).fill(1000))
      expect([Math.max(...sizes), sizes.reduce((a, b) => a + b)]).toEqual([largest, 22_000])
    })

    it("fails while the stream is quiet, and keeps the rows before the stream's failure", async () => {
      const { db, ask } = await database(TABLE)
      const rows = Stream.range(1, 2500).map((id) => ({ id }))
      expect(await failureOf(db.write(rows.concat(Stream.fail("broken")), "t"))).toBe("broken")
      expect(await ask("select count(*)::int from t")).toEqual([{ count: 2500 }])
      expect(await failureOf(db.write(rows.take(1000).concat(Stream.never), "t"))).toMatchObject({ code: "23505" })
    })

    it("reads one batch ahead of a slow server, and cancels it when interrupted", async () => {
      const { db, ask, asleep, states } = await database(
        "create table t (id int, stall text default pg_sleep(600)::text)",
      )
      let read = 0
      const rows = Stream.range(1, 1e9).map((id) => ({ id: (read = id) }))
      const fiber = Effect.runFork(db.write(rows, "t", { within: Infinity }))
      await asleep()
      await runPromise(Fiber.interrupt(fiber))
      expect(read).toBeLessThanOrEqual(2000)
      expect([await states(), await ask("table t")]).toEqual([["idle"], []])
    })
  })

  describe("an upsert", () => {
    it("leaves alone a not null column that it does not have", async () => {
      const { db, ask } = await database(`create table t (id varchar(9) primary key, name text not null, count int);
        insert into t values ('a', 'nut', 1), ('b', 'bolt', 1)`)
      const upsert = (...rows) => write(db, rows, { upsert: ["id"] })
      await runPromise(upsert({ id: "c", name: "pin" }, { id: "b", count: 2 }, { id: "c", count: 3 }))
      expect(await ask("select string_agg(t::text, '' order by id) as t from t")).toEqual([
        { t: "(a,nut,1)(b,bolt,2)(c,pin,3)" },
      ])
      expect(await failureOf(upsert({ id: "d", count: 1 }))).toMatchObject({ code: "23502" })
    })

    it("tells keys apart by what is sent for them", async () => {
      const { db, ask } = await database("create table t (id int primary key)")
      class Key {
        #id
        constructor(id) {
          this.#id = id
        }
        toPostgres() {
          return this.#id
        }
      }
      await runPromise(
        write(
          db,
          numbered(3, (id) => ({ id: new Key(id) })),
          { upsert: ["id"] },
        ),
      )
      expect(await ask("table t")).toEqual([{ id: 1 }, { id: 2 }, { id: 3 }])
    })

    it("uses a partial index, and keeps every row outside it", async () => {
      const { db, ask } = await database(`create table t (n serial, id int, live bool, count int);
        create unique index on t (id) where live`)
      const rows = [false, false, true, true, false].map((live, count) => ({ id: 1, live, count }))
      await runPromise(write(db, rows, { upsert: { columns: ["id"], where: "live -- only" } }))
      expect((await ask("select count from t order by n")).map(({ count }) => count)).toEqual([0, 1, 3, 4])
    })

    it("takes nulls as equal where the index does", async () => {
      const { db, ask } = await database("create table t (id int unique nulls not distinct, count int)")
      await runPromise(
        write(
          db,
          numbered(2, (count) => ({ id: null, count })),
          { upsert: ["id"] },
        ),
      )
      expect(await ask("table t")).toEqual([{ id: null, count: 2 }])
    })

    it("keeps the identity of the row that it updates", async () => {
      const { db, ask } = await database(`create table t (id int generated always as identity, name text unique,
        count int, twice int generated always as (count * 2) stored)`)
      const rows = numbered(2, (n) => ({ id: 4 + n, name: "a", count: n, twice: 2 * n }))
      await runPromise(write(db, rows, { upsert: ["name"], batchSize: 1 }))
      expect(await ask("table t")).toEqual([{ id: 5, name: "a", count: 2, twice: 4 }])
    })
  })
})
