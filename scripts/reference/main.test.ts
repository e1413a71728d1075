import { readFileSync } from "node:fs"
import { expect, it } from "vitest"
import { root, Sandbox } from "../../test/sandbox.ts"

const sandbox = new Sandbox()
const docs = (...flags) =>
  sandbox.run(process.execPath, ["--import", "tsx", "scripts/reference/main.ts", sandbox.folder, ...flags], {
    cwd: root,
  })

const source = (option) => `
interface Options { readonly size: ${option} }
class First {
  /** Inherited. */
  take(options: Options): void {}
  private hidden(): void {}
}
export class Whole extends First {}
/** Gathered. */
function count(): number { return 0 }
export const Parts = { count }`

it("lists inherited and gathered members, and is stale after a change to a type that is not exported", () => {
  sandbox.write("tsconfig.base.json", `{ "compilerOptions": { "lib": ["es5"], "types": [] } }`)
  sandbox.write("packages/a/src/index.ts", source("number"))
  expect(docs()).toMatchObject({ status: 0, stderr: "" })
  const page = readFileSync(sandbox.path("docs/reference/a.md"), "utf8")
  expect(page).toContain("### `whole.take`\n\n```ts\ntake(options: Options): void\n```\n\nInherited.")
  expect(page).toContain("### `Parts.count`\n\n```ts\nfunction count(): number\n```\n\nGathered.")
  expect(page).not.toMatch(/hidden|First/)
  expect(docs("--check").status).toBe(0)

  sandbox.write("packages/a/src/index.ts", source("string"))
  expect(docs("--check")).toMatchObject({ status: 1, stderr: expect.stringContaining("api/a.txt is stale") })
})
