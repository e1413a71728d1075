import { spawn } from "node:child_process"
import { once } from "node:events"
import { existsSync, openSync } from "node:fs"
import { createRequire } from "node:module"
import * as Effect from "effect/Effect"
import { Stream } from "millrace"
import { runJob } from "millrace/job"
import { beforeAll, describe, expect, it, onTestFinished } from "vitest"
import { root, Sandbox } from "../../../test/sandbox.ts"

const sandbox = new Sandbox()
const script = sandbox.path("jobs.mjs")

// One bundle starts several times faster than the sources under a loader.
beforeAll(() => {
  const { buildSync } = createRequire(import.meta.resolve("tsx"))("esbuild")
  const entryPoints = [`${import.meta.dirname}/jobs.ts`]
  const tsconfig = `${root}tsconfig.json`
  buildSync({ entryPoints, outfile: script, bundle: true, platform: "node", format: "esm", tsconfig, external: ["ws"] })
})

const run = (job, options?) => sandbox.run(process.execPath, [script, job], options)

function start(job) {
  const child = spawn(process.execPath, [script, job], { cwd: sandbox.folder })
  onTestFinished(() => void child.kill("SIGKILL"))
  let stderr = ""
  child.stderr.setEncoding("utf8").on("data", (text) => (stderr += text))
  return {
    child,
    finished: once(child, "close").then(([status]) => ({ status, stderr })),
    async said(text) {
      while (!stderr.includes(text)) await once(child.stderr, "data")
    },
  }
}

describe("a job that ends", () => {
  it("exits with 0, logs to standard error, and off a terminal shows no progress", () => {
    expect(run("succeeds")).toEqual({
      status: 0,
      stdout: "a\n",
      stderr: expect.stringMatching(/^\[.*WARN.*careful\n$/),
    })
  })

  it("has a scope of its own", () => {
    expect(run("scoped")).toMatchObject({ status: 0, stderr: "cleaned\n" })
  })

  it.each([
    ["fails", "Can't read nowhere.txt: no such file or folder (ENOENT)."],
    ["promisesFail", "Can't read nowhere.txt: no such file or folder (ENOENT)."],
    ["failsBare", "QuotaError { limit: 3, _tag: 'QuotaError' }"],
    ["failsOnSocket", "write EPIPE"],
    ["failsWithCause", "fetch failed: connect ECONNREFUSED"],
    ["givesEffect", "from the Effect"],
    ["interruptsItself", "The job interrupted itself."],
  ])("prints only a message when it %s", (job, message) => {
    expect(run(job)).toEqual({ status: 1, stdout: "", stderr: `job: ${message}\n` })
  })

  it.each(["dies", "promisesDie"])("prints the stack when it %s", (job) => {
    expect(run(job)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^job: TypeError: a bug\n +at .*explode/),
    })
  })

  it("prints every error, and no escape code that one of them holds", () => {
    expect(run("failsTwice").stderr).toMatch(/^job: no \\x1b\[2Jluck\njob: Error: the release failed\n +at /)
  })

  it("does not cut short what it printed before failing", () => {
    const { status, stdout } = run("failsAfterOutput")
    expect([status, stdout.length]).toEqual([1, (1 << 20) + 1])
  })

  it("does not pass for done when it only built a stream", () => {
    expect(run("givesStream")).toMatchObject({ status: 1, stderr: expect.stringContaining("did not run it") })
  })
})

describe("a signal", () => {
  it.each([
    ["waits", "SIGINT", 130],
    ["waits", "SIGTERM", 143],
    ["busy", "SIGINT", 130],
    ["reads", "SIGINT", 130],
    ["promises", "SIGTERM", 143],
    ["promisesWithNode", "SIGINT", 130],
  ] as const)("stops the job that %s, after its cleanup: %s gives %i", async (job, signal, status) => {
    const { child, said, finished } = start(job)
    await said("ready")
    child.kill(signal)
    expect(await finished).toEqual({ status, stderr: "ready\ncleaned\n" })
  })

  it("exits at once when it is the second, as the job says it will", async () => {
    const { child, said, finished } = start("stuck")
    await said("ready")
    child.kill("SIGINT")
    await said("cleaning\njob: Waiting for cleanup. A second signal exits at once.")
    child.kill("SIGINT")
    expect(await finished).toMatchObject({ status: 130 })
  })

  it("leaves a reader that has stalled, and does not blame the cleanup for the wait", async () => {
    const { child, said, finished } = start("waitsAfterOutput")
    await said("ready")
    child.kill("SIGTERM")
    expect(await finished).toEqual({ status: 143, stderr: "ready\n" })
  })

  it("ends a job that has failed and waits only for a stalled reader", async () => {
    const { child, said, finished } = start("failsAfterOutput")
    await said("job: late")
    child.kill("SIGTERM")
    expect([await finished, child.signalCode]).toEqual([{ status: null, stderr: "job: late\n" }, "SIGTERM"])
  })

  it.each(["leaks", "promisesLeak"])("does not hide the failed cleanup of the job that %s", async (job) => {
    const { child, said, finished } = start(job)
    await said("ready")
    child.kill("SIGTERM")
    expect(await finished).toEqual({ status: 143, stderr: expect.stringContaining("job: Error: the release failed") })
  })
})

describe.each(["writes", "prints"])("the job that %s without end", (job) => {
  it("cleans up and ends quietly when its reader leaves", async () => {
    const { child, finished } = start(job)
    await once(child.stdout, "data")
    child.stdout.destroy()
    expect(await finished).toEqual({ status: 0, stderr: "cleaned\n" })
  })

  it.skipIf(!existsSync("/dev/full"))("fails when standard output is a full disk", () => {
    const { status, stderr } = run(job, { stdio: ["ignore", openSync("/dev/full", "w"), "pipe"] })
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^cleaned\njob: Can't write standard output: ENOSPC.*\n$/),
    ])
  })
})

// util-linux's `script` gives its command a real terminal.
describe.runIf(process.platform === "linux")("on a terminal", () => {
  const inTerminal = (command, TERM = "xterm") =>
    sandbox.run("script", ["-qec", `exec "${process.execPath}" jobs.mjs ${command}`, "/dev/null"], { env: { TERM } })

  it("shows a stage live, erases it for output, and leaves the last figures", () => {
    const { status, stdout } = inTerminal("watched")
    const [before, between, after] = stdout.split(/result \d\r\n/)
    expect(before).toMatch(/rows\\x07 +1 .*\/s +█+░+ +25% +\d:\d\d left +→ slow consumer/)
    expect([before, between].map((text) => text.slice(-4))).toEqual(["\r\u001b[J", "\r\u001b[J"])
    expect(after).toMatch(/rows\\x07 +2 .* 50% +after \d:\d\d\r\n$/)
    expect([status, stdout.includes("\u0007")]).toEqual([0, false])
  })

  it.each([
    ["unwatched quiet", "xterm"],
    ["unwatched", "dumb"],
  ])("shows nothing for %s with TERM=%s", (command, term) => {
    expect(inTerminal(command, term).stdout).toBe("result 1\r\nresult 2\r\n")
  })

  it("takes a Ctrl-C that npm passes on for the same one", () => {
    expect(inTerminal("echoed")).toMatchObject({ status: 130, stdout: "cleaned\r\n" })
  })

  it("exits at once on a Ctrl-C that comes 250 ms after the first", () => {
    expect(inTerminal("signalledTwice")).toMatchObject({ status: 130, stdout: "" })
  })
})

it.each([
  ["job", () => runJob(Stream.make(1) as any)],
  ["job", () => runJob(Promise.resolve() as any)],
  ["name", () => runJob(Effect.void, { name: 1 as any })],
  ["progress", () => runJob(Effect.void, { progress: "no" as any })],
])("refuses a wrong %s at the call", (argument, call) => {
  expect(call).toThrow(`runJob: ${argument} must be`)
})
