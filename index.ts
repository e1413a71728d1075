export * from "@millrace/option-either"
export * from "@millrace/resource"
export * from "@millrace/stream"
