export { runPromise } from "./promise.ts"
export { type Closeable, type OpenResource, Resource } from "./resource.ts"
export { transaction, type TransactionSteps } from "./transaction.ts"
