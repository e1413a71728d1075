export { ThreadCloneError, ThreadDiedError, type ThreadError, ThreadModuleError, ThreadTaskError } from "./errors.ts"
export { ThreadPool, type ThreadPoolOptions } from "./thread-pool.ts"
