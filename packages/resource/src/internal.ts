export * from "./check.ts"
export { rejectionOf } from "./promise.ts"
export { bothCauses, releaseAll, releaseThen, withRelease } from "./release.ts"
export * from "./options.ts"
