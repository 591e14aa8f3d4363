/** Nobody counts steps from here on. */
const LEAST_LABEL = 100;

/** Items that come and go do not make a count run this far. */
const widestDrift = (items: number) => Math.max(10, 3 * items);

/** Whether the numbers of a list say something of their own, as years, status codes or a countdown do. */
export function numbersAreData(numbers: readonly number[]): boolean {
  const [first = 0] = numbers;
  const countsDown = numbers.length > 1 && numbers.slice(1).every((number, index) => number < (numbers[index] ?? 0));
  return countsDown || first >= LEAST_LABEL || numbers.some((number) => number - first >= widestDrift(numbers.length));
}
