import { describe, expect, it } from "vitest"
import { examplesOf, withChecks } from "./extract.ts"

describe("finding examples", () => {
  it("takes each of a comment's examples", () => {
    const found = examplesOf("a.ts", "/**\n * Text.\n * @example\n * one()\n * @example\n * two()\n */")
    expect(found).toMatchObject([
      { place: "a.ts:4", code: "one()\n" },
      { place: "a.ts:6", code: "two()\n" },
    ])
  })

  it("runs every ts block but a marked one", () => {
    const page = "```sh\nls\n```\n<!-- typecheck-only -->\n\n```ts\none()\n```\n```ts\ntwo()\n```\n"
    expect(examplesOf("a.md", page)).toMatchObject([{ runs: false }, { place: "a.md:10", code: "two()\n", runs: true }])
  })
})

describe("checking results", () => {
  it.each([
    [`"é" + 1 // => "é1"`, [["é1", "é1"]]],
    [
      "[1]\n  .concat(2)\n// => [\n//   1, 3]",
      [
        [
          [1, 2],
          [1, 3],
        ],
      ],
    ],
    [`"// => 1"`, []],
  ])("pairs what is computed with what is shown in %j", (source, pairs) => {
    const seen = []
    const { code, checks } = withChecks(source)
    new Function("$check", code)((...pair) => seen.push(pair))
    expect([seen, checks]).toEqual([pairs, pairs.length])
  })

  it.each(["const a = 1 // => 1", "1 // => about one"])("refuses %j, which it could not check", (source) => {
    expect(() => withChecks(source)).toThrow(SyntaxError)
  })
})
