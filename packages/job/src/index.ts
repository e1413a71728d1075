export { type JobOptions, runJob } from "./run-job.ts"
