import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { expect, onTestFinished } from 'vitest';
import { CLI } from './index.ts';

/** The SDK's client, connected to the built MCP server in a folder. */
export async function agentIn(cwd, args = []) {
  const client = new Client({ name: 'test', version: '1' });
  const command = { command: process.execPath, args: [CLI, 'mcp', ...args], cwd, stderr: 'ignore' };
  await client.connect(new StdioClientTransport(command));
  onTestFinished(() => client.close());
  // From here on the client checks each result against its tool's output schema.
  const { tools } = await client.listTools();

  async function call(name, input = {}) {
    const { isError, content, structuredContent } = await client.callTool({ name, arguments: input });
    if (isError) throw new Error(content[0].text);
    expect(JSON.parse(content[0].text)).toEqual(structuredContent);
    return structuredContent;
  }

  async function pages(name, input) {
    const all = [await call(name, input)];
    while (all.at(-1).nextCursor) all.push(await call(name, { ...input, cursor: all.at(-1).nextCursor }));
    return all;
  }
  return { client, tools, call, pages };
}
