import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { DecodeError, Option, Collector, runPromise, Stream } from "millrace"
import { describe, expect, test } from "vitest"
import { z } from "zod"

const effectOrder = Schema.Struct({
  id: Schema.FiniteFromString,
  lines: Schema.Array(Schema.Struct({ item: Schema.String })),
})
const zodOrder = z.object({ id: z.string().transform(Number), lines: z.array(z.object({ item: z.string() })) })
const good = { id: "7", lines: [{ item: "nut" }] }

async function decoded(elements, schema) {
  const { value, error } = await runPromise(Stream.from(elements).decode(schema).runPartial(Collector.toArray()))
  return { value, error: Option.getOrUndefined(error) }
}

describe.each([
  ["an Effect Schema", effectOrder],
  ["an Effect Schema made standard", Schema.toStandardSchemaV1(effectOrder.annotate({}))],
  ["Zod", zodOrder],
  ["Zod with an async check", zodOrder.refine(async () => true)],
])("with %s", (_, schema) => {
  test("emits what the schema makes of each element", async () => {
    expect(await decoded([good, good], schema)).toEqual({ value: Array(2).fill({ ...good, id: 7 }) })
  })

  test("a misfit comes after those before it, and names its position and field", async () => {
    const bad = { id: "8", lines: [{ item: "nut" }, { item: 5 }] }
    const { value, error } = await decoded([good, good, bad, good], schema)
    expect(value).toHaveLength(2)
    expect(error).toBeInstanceOf(DecodeError)
    expect(error).toMatchObject({ position: 2, element: bad, issues: [{ path: ["lines", 1, "item"] }] })
    expect(error.message).toMatch(/position 2.*field "lines\.1\.item": .*string/)
  })

  test("lists every field that is wrong or missing", async () => {
    const { error } = await decoded([{ id: null }], schema)
    expect(error.issues.map(({ path }) => path)).toEqual([["id"], ["lines"]])
  })

  test("names no field when the whole element is wrong", async () => {
    const { error } = await decoded([undefined], schema)
    expect(error.issues).toEqual([{ path: [], message: expect.stringContaining("object") }])
    expect(error.message).not.toContain("field")
  })

  test("counts positions afresh in each run", async () => {
    const position = Effect.map(
      Effect.flip(Stream.make(good, null).decode(schema).runDrain()),
      (error) => error.position,
    )
    expect(await runPromise(Effect.all([position, position]))).toEqual([1, 1])
  })
})

test("a check that throws is a defect, not a misfit", async () => {
  // Not Zod, which first tries an async check synchronously, and leaves that rejection unhandled.
  for (const validate of [JSON.parse, async (text) => JSON.parse(text)]) {
    await expect(decoded(["{"], { "~standard": { version: 1, vendor: "test", validate } })).rejects.toThrow(SyntaxError)
  }
})

test("a decoded value may be undefined", async () => {
  expect(await decoded([undefined], z.string().optional())).toEqual({ value: [undefined] })
})

test.each([undefined, {}, String])("%o is refused as a schema", (schema) => {
  expect(() => Stream.empty.decode(schema)).toThrow("decode: schema must be")
})
