import type { Entry, Module } from "./surface.ts"

/** Declarations only, so that a change here is a change to the API. */
export function snapshotOf({ exports, supporting }: Module): Array<string> {
  const rest = supporting.flatMap(declarations)
  return [...exports.flatMap(declarations), ...(rest.length > 0 ? ["// Not exported:", ...rest] : [])]
}

function declarations({ name, forms, members }: Entry): Array<string> {
  const codes = forms.map(({ code }) => code.replaceAll(/ *\/\*\*.*?\*\/\n/gs, "")).filter((code) => code !== "")
  return [[`// ${name}`, ...codes].join("\n"), ...members.flatMap(declarations)]
}
