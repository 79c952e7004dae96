import { type Evidence, type ExpectedCase, getExpectedRange, type RecordedCase } from "../evidence.ts";

function matches(expected: ExpectedCase, { action, targetId, reason }: RecordedCase): boolean {
  return expected.action === action && expected.targetId === targetId && (expected.reasons?.includes(reason) ?? true);
}

export function* findWrongCases({ cases, expectedCases }: Evidence): Generator<string> {
  for (const expected of expectedCases) {
    const { subject, min, max, number, voided = "refused" } = expected;
    const found = cases.filter((entry) => matches(expected, entry));
    if (found.length < min || found.length > max) {
      yield `${subject} has ${found.length} cases, and should have ${min === max ? min : `${min} to ${max}`}`;
    }
    const voids = getExpectedRange(voided);
    for (const entry of found) {
      if (number !== undefined && entry.number !== number)
        yield `${subject} is case #${entry.number}, but the moderator was told #${number}`;
      if (entry.isVoid ? voids.max === 0 : voids.min === 1)
        yield `The case of ${subject} ${entry.isVoid ? "shouldn't" : "should"} be void`;
    }
  }
  for (const entry of cases) {
    const name = `Case #${entry.number} in ${entry.server} (${entry.action}, "${entry.reason}")`;
    if (entry.isPending) yield `${name} is still pending`;
    if (!expectedCases.some((expected) => matches(expected, entry))) yield `${name} matches nothing that anyone did`;
    if (cases.find(({ server, number }) => server === entry.server && number === entry.number) !== entry)
      yield `${name} has the same number as another case`;
  }
}
