import { readFileSync, symlinkSync } from "node:fs"
import { beforeAll, describe, expect, it } from "vitest"
import { root, Sandbox } from "./sandbox.ts"

describe("where the reference data is absent, a suite that needs it", () => {
  const sandbox = new Sandbox()
  const vitest = (env) =>
    sandbox.run(process.execPath, [`${root}node_modules/vitest/vitest.mjs`, "run"], { cwd: sandbox.path("clone"), env })

  beforeAll(() => {
    for (const file of ["test/shared-data.ts", "test/prerequisite.ts"]) {
      sandbox.write(`clone/${file}`, readFileSync(root + file, "utf8"))
    }
    sandbox.write(
      "clone/test/series.test.ts",
      `import { describeWithSharedData } from "./shared-data.ts"
       describeWithSharedData("real series", () => { throw new Error("the body ran") })`,
    )
    symlinkSync(`${root}node_modules`, sandbox.path("clone/node_modules"))
  })

  it("is skipped with a notice", () => {
    expect(vitest({})).toMatchObject({ status: 0, stderr: expect.stringContaining(`Skipped: "real series" needs`) })
  })

  it("fails in CI", () => {
    expect(vitest({ MILLRACE_NO_SKIPS: "1" })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("is absent"),
    })
  })
})
