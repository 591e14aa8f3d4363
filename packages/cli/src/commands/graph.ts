import { UserError } from '@kblint/core';
import { GRAPH_OPTIONS, type GraphEdge, type GraphNode, graph, graphAround } from '@kblint/knowledge';
import { defineCommand } from '../arguments/command.ts';
import { PROJECT_FLAGS, WORK_FLAGS } from '../arguments/flags.ts';
import { printAnswer, publishedProject } from '../runners/run-query.ts';
import { draw, NOTATIONS } from '../views/graph-drawings.ts';
import { graphText, neighbourhoodText } from '../views/graph-text.ts';

export default defineCommand({
  usage: '[ADDRESS | FOLDER] [flags]',
  flags: {
    ...GRAPH_OPTIONS,
    format: { value: 'NAME', choices: ['text', 'json', 'dot', 'mermaid'], help: 'The output' },
    ...PROJECT_FLAGS,
    ...WORK_FLAGS,
  },
  examples: [
    ['kblint graph', 'Orphans, hubs, clusters and the include tree'],
    ['kblint graph docs/setup.md#install', 'The links into and out of a section'],
    ['kblint graph docs --format dot | dot -Tsvg > docs.svg', 'A drawing of a folder'],
  ],
  async run([subject = '.', ...rest], flags) {
    if (rest.length > 0) throw new UserError('graph takes one address or one folder.');
    const project = publishedProject(flags);
    const { format } = flags;
    const drawing = (nodes: GraphNode[], edges: GraphEdge[]) =>
      format === 'dot' || format === 'mermaid' ? draw(NOTATIONS[format], nodes, edges) : undefined;
    if (project.tree.list(project.absolute(subject))) {
      const answer = await graph(project, [subject], flags);
      return printAnswer(answer, format, () => drawing(answer.nodes, answer.edges) ?? graphText(answer));
    }
    const answer = await graphAround(project, subject);
    const edges = answer.incoming.concat(answer.outgoing);
    return printAnswer(answer, format, () => drawing(answer.nodes, edges) ?? neighbourhoodText(answer));
  },
});
