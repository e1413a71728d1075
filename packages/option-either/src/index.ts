export * as Option from "effect/Option"
export { Either } from "./either.ts"
export * as Fn from "./fn.ts"
