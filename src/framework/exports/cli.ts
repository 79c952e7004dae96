export { readWrittenValues, type ValueProblem, type WrittenValues } from "../forms/written-values.ts";
