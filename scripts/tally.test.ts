import { describe, expect, it } from "vitest"
import { root, Sandbox } from "../test/sandbox.ts"

const sandbox = new Sandbox()

describe("the closing line of CI", () => {
  it.each([
    ["passes when all did", { numPassedTests: 7 }, 0, 0, "7 passed, 0 failed", 0],
    ["counts skips", { numPassedTests: 7, numPendingTests: 1 }, 0, 0, "7 passed, 0 failed, 1 skipped", 0],
    ["adds failed checks to failed tests", { numPassedTests: 5, numFailedTests: 2 }, 1, 1, "5 passed, 3 failed", 1],
    ["fails when the run did, though no test did", { numPassedTests: 7 }, 1, 0, "7 passed, 1 failed", 1],
    ["fails when no test ran", {}, 0, 0, "0 passed, 1 failed", 1],
  ])("%s", (_, results, exitCode, failedChecks, line, status) => {
    const report = sandbox.write("report.json", JSON.stringify(results))
    const args = [`${root}scripts/tally.js`, report, `${exitCode}`, `${failedChecks}`]
    expect(sandbox.run(process.execPath, args)).toEqual({ status, stdout: `${line}\n`, stderr: "" })
  })
})
