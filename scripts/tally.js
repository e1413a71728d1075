// The closing line of CI. Arguments: Vitest's JSON report, its exit code, and how many other checks failed.
import { existsSync, readFileSync } from "node:fs"

const [report = "", exitCode, failedChecks] = process.argv.slice(2)
const results = existsSync(report) ? JSON.parse(readFileSync(report, "utf8")) : {}
const { numPassedTests: passed = 0, numFailedTests = 0, numPendingTests: skipped = 0 } = results

// A file that does not load, or an unhandled rejection, fails the run without failing any test.
const brokenRun = exitCode !== "0" || passed === 0
const failed = Math.max(numFailedTests, brokenRun ? 1 : 0) + Number(failedChecks)

console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`)
process.exitCode = failed === 0 ? 0 : 1
