/** This matches a fence at the top level of a body, and takes its marks and its language. */
const FENCE = /^ {0,3}(`{3,}|~{3,})\s*([\w-]*)/;
const SCENARIO = /^\s*(?:Scenario(?: Outline)?|Example):(.*)/;

/** Returns the language of the fence that each line of a body lies in, its marks included. A bare fence has `''`. */
export function fencesOf(lines: readonly string[]): (string | undefined)[] {
  let open: { marks: string; language: string } | undefined;
  return lines.map((line) => {
    const [, marks, language = ''] = FENCE.exec(line) ?? [];
    const current = open ?? (marks ? { marks, language } : undefined);
    open = open && marks?.startsWith(open.marks) && language === '' ? undefined : current;
    return current?.language;
  });
}

/** Spells a scenario's name for comparing. */
const scenarioName = (written: string): string => written.trim().replace(/\s+/g, ' ');

/** Returns the scenario that a link names in brackets, if its relation takes one. */
export const scenarioOf = ({ relation, locator }: { relation: string; locator?: string }): string | undefined =>
  locator?.endsWith(']') && (relation === 'Verifies' || relation === 'Satisfies')
    ? scenarioName(locator.slice(1, -1))
    : undefined;

/** Returns the names of the scenarios in a body's `feature` and `gherkin` fences. */
export function scenariosIn(body: string): string[] {
  const lines = /Scenario|Example/.test(body) ? body.split('\n') : [];
  return fencesOf(lines).flatMap((language, index) => {
    const name = language === 'feature' || language === 'gherkin' ? SCENARIO.exec(lines[index] ?? '')?.[1] : undefined;
    return name?.trim() ? scenarioName(name) : [];
  });
}
