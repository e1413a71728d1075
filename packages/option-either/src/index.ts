export * as Option from "effect/Option"
export { Either } from "./either.ts"
/** The helpers for functions that Effect's `Function` lacks. */
export * as Fn from "./fn.ts"
