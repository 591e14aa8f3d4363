import { choice, defineFormatter, type Edit, type NodeOf } from '@kblint/core';
import { numbersAreData } from '@kblint/markdown';
import { PRETTIER_OPTION } from './prettier.ts';

/** Whether a list gives all its items one number: it starts so, and repeats a number as often as it moves on. */
function repeatsItsNumber(numbers: readonly number[]): boolean {
  const repeats = numbers.filter((number, index) => number === numbers[index - 1]).length;
  return numbers[0] === numbers[1] && 2 * repeats >= numbers.length - 1;
}

/** Prettier numbers all later items 1 if the second is, unless the list counts up from 0. */
function prettierNumber([first = 0, second, third]: readonly number[], index: number): number {
  return index > 0 && second === 1 && (first !== 0 || third === 1) ? 1 : first + index;
}

export default defineFormatter({
  name: 'list-numbering',
  description: 'Renumbers ordered lists, and keeps the number that each starts with',
  covers: ['ol-prefix'],
  options: {
    style: choice(
      ['consistent', 'sequential', 'one'],
      'Count up, repeat the first number, or do what each list mostly does',
    ),
    prettier: PRETTIER_OPTION,
  },
  create({ document, options, edit }) {
    const renumber = document.language.write?.itemNumber;
    if (!renumber) return {};
    return {
      list(list) {
        if (!list.ordered) return;
        const items = list.children.filter((child): child is NodeOf<'listItem'> => child.type === 'listItem');
        const numbers = items.map(({ marker }) => Number.parseInt(marker, 10));
        const [first] = numbers;
        // Letters, and markers that leave the counting to the renderer, stay as they are.
        if (first === undefined || numbers.some(Number.isNaN) || numbersAreData(numbers)) return;
        const repeats = options.style === 'consistent' ? repeatsItsNumber(numbers) : options.style === 'one';
        const edits = items.map((item, index) => {
          const number = options.prettier ? prettierNumber(numbers, index) : repeats ? first : first + index;
          return number === numbers[index] ? [] : renumber(document, item, number);
        });
        if (edits.every((each): each is Edit[] => each !== undefined) && edits.some((each) => each.length > 0)) {
          edit(edits.flat());
        }
      },
    };
  },
});
