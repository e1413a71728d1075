import * as Effect from "effect/Effect"
import { transaction } from "millrace/resource"
import { expect, test } from "vitest"
import { reasonsOf, simulateExit } from "../../stream/test/support/simulate.ts"

/** Each step takes 10 ms, and is logged when it finishes. */
async function attempt(body, { failing = "", interruptAt = Infinity } = {}) {
  const log = []
  const step = (name, tx) =>
    Effect.flatMap(Effect.sleep(10), () => {
      log.push(tx === undefined ? name : `${name} ${tx}`)
      return name === failing ? Effect.fail(`no ${name}`) : Effect.succeed("tx")
    })
  const steps = { begin: step("begin"), commit: (tx) => step("commit", tx), rollback: (tx) => step("rollback", tx) }
  const program = transaction(steps, body)
  const exit = await simulateExit(interruptAt === Infinity ? program : Effect.timeoutOption(program, interruptAt))
  return { log, reasons: reasonsOf(exit), value: exit.value }
}

const COMMITTED = ["begin", "commit tx"]
const ROLLED_BACK = ["begin", "rollback tx"]

test("commits a success, and gives the body's result", async () => {
  expect(await attempt((tx) => Effect.succeed(`in ${tx}`))).toEqual({ log: COMMITTED, reasons: [], value: "in tx" })
})

test.each([
  ["a failure", () => Effect.fail("no funds"), { fail: "no funds" }],
  ["a defect", () => Effect.die("bug"), { die: "bug" }],
  ["a throw", () => JSON.parse("{"), { die: expect.any(SyntaxError) }],
  ["an interruption", () => Effect.interrupt, "interrupt"],
])("rolls back after %s, and passes it on", async (_, body, reason) => {
  expect(await attempt(body)).toEqual({ log: ROLLED_BACK, reasons: [reason] })
})

test("a failed begin runs nothing else", async () => {
  const outcome = await attempt(() => Effect.die("the body ran"), { failing: "begin" })
  expect(outcome).toEqual({ log: ["begin"], reasons: [{ fail: "no begin" }] })
})

test("a failed commit is a typed error, with no rollback after it", async () => {
  expect(await attempt(Effect.succeed, { failing: "commit" })).toEqual({
    log: COMMITTED,
    reasons: [{ fail: "no commit" }],
  })
})

test("a failed rollback is a defect beside the body's failure", async () => {
  const { reasons } = await attempt(() => Effect.fail("no funds"), { failing: "rollback" })
  expect(reasons).toEqual([{ fail: "no funds" }, { die: "no rollback" }])
})

test.each([
  ["begin", 5, ROLLED_BACK],
  ["the body", 15, ROLLED_BACK],
  ["commit", 25, COMMITTED],
])("an interruption during %s ends it exactly once", async (_, interruptAt, log) => {
  expect((await attempt(() => Effect.sleep(10), { interruptAt })).log).toEqual(log)
})

test.each(["begin", "commit", "rollback"])("a missing %s is refused at the call", (name) => {
  const steps = { begin: Effect.void, commit: Effect.succeed, rollback: Effect.succeed, [name]: undefined }
  expect(() => transaction(steps, Effect.succeed)).toThrow(`transaction: ${name} must be`)
})
