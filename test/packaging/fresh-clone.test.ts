// These clone the last commit, not the working tree. Each test goes on from where the one before left off.
import { appendFileSync, readFileSync } from "node:fs"
import { beforeAll, describe, expect, it } from "vitest"
import { root, Sandbox } from "../sandbox.ts"

describe("in a fresh clone", () => {
  const sandbox = new Sandbox()
  const cwd = sandbox.path("clone")
  const npm = (...args) => sandbox.run("npm", args, { cwd })

  beforeAll(() => void sandbox.output("git", ["clone", "--quiet", root, cwd]))

  it("npm start sets everything up, and leaves standard output to the job", () => {
    const { status, stdout, stderr } = npm("start", "--", "--format", "csv")
    expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringContaining("Installing") })
    expect(stdout).toMatch(/^key,start,count,mean,min,max\r?\n((Seattle|New York),.*\r?\n){96}$/)
    expect(sandbox.output("git", ["status", "--porcelain"], { cwd })).toBe("")
  })

  it("skips the set-up when nothing changed", () => {
    expect(npm("run", "example", "rollup", "--", "--help")).toMatchObject({ status: 0, stderr: "" })
  })

  it("npm test sets up again when a manifest changed", () => {
    appendFileSync(`${cwd}/examples/package.json`, "\n")
    const finished = npm("test", "--", "test/manifest.test.ts")
    expect(finished).toMatchObject({ status: 0, stderr: expect.stringContaining("Installing") })
  })

  it("stops before the job when the lockfile is out of date", () => {
    const manifest = JSON.parse(readFileSync(`${cwd}/examples/package.json`, "utf8"))
    sandbox.write("clone/examples/package.json", JSON.stringify({ ...manifest, dependencies: {} }))
    expect(npm("start")).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining("OUTDATED_LOCKFILE") })
  })
})
