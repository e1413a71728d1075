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
export const Parts = { count }
type Inner = 1 | 2
export type Outer = Inner
/** Picks, as in \`a. b\`. And more. */
export function pick(inner: Inner): void {}`

it("lists members under their public names, and is stale after any change to the API", () => {
  sandbox.write("tsconfig.base.json", `{ "compilerOptions": { "lib": ["es5"], "types": [] } }`)
  sandbox.write("index.ts", `export * from "./packages/a/src/index"`)
  sandbox.write("package.json", `{ "exports": { "./a": "./a.js" } }`)
  sandbox.write("packages/a/package.json", `{ "description": "A sample" }`)
  sandbox.write("packages/a/src/index.ts", source("number"))
  expect(docs()).toMatchObject({ status: 0, stderr: "" })
  const page = readFileSync(sandbox.path("docs/reference/a.md"), "utf8")
  expect(page).toContain("### `whole.take`\n\n```ts\ntake(options: Options): void\n```\n\nInherited.")
  expect(page).toContain("### `Parts.count`\n\n```ts\nfunction count(): number\n```\n\nGathered.")
  expect(page).toContain("| [`pick`](#pick) | Picks, as in `a. b`. |")
  expect(page).toContain("function pick(inner: Outer): void")
  expect(page).toContain("type Outer = 1 | 2")
  expect(page).toContain("See [`Options`](#options).")
  expect(page).not.toMatch(/hidden|First|Inner/)
  expect(docs("--check").status).toBe(0)

  sandbox.write("packages/a/src/index.ts", source("string"))
  expect(docs("--check")).toMatchObject({ status: 1, stderr: expect.stringContaining("api/a.txt is stale") })

  sandbox.write("packages/a/src/index.ts", source("number"))
  sandbox.write("index.ts", `export { Whole } from "./packages/a/src/index"`)
  expect(docs("--check")).toMatchObject({ status: 1, stderr: expect.stringContaining("api/millrace.txt is stale") })
})
