import { importSource } from '../../scripts/import-source.js';
import { percentile } from './measure.js';

const section = (index) =>
  `{#s${index}}\n@summary: Part ${index}\n# Part ${index}\n\n${'The gauge reads low when frost forms.\n'.repeat(44)}{/s${index}}\n\n`;

/** In process and warm. Each round parses the file again, since a document keeps its views. */
export async function* iatf() {
  const { Document } = await importSource('packages/core/src/index.ts');
  const { iatf: language, rebuildIndex } = await importSource('packages/iatf/src/index.ts');
  const text = `:::IATF\n\n===CONTENT===\n\n${Array.from({ length: 200 }, (_, index) => section(index)).join('')}`;
  const file = { path: '/a.iatf', root: '/', site: { flavor: 'iatf', root: '/' }, parser: 'native' };
  const times = [];
  for (let round = 0; round < 40; round++) {
    const start = performance.now();
    const document = await Document.parse(text, language, file);
    document.source.apply([rebuildIndex(document)]);
    times.push(performance.now() - start);
  }
  yield ['parse and index rebuild, 10,000 lines of IATF', `${percentile(times.slice(10), 0.5).toFixed(1)} ms`];
}
