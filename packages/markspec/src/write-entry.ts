/** A new entry in the current spelling. The title and body are Markdown. */
export function writeEntry({
  displayId,
  title,
  body,
  id,
  type,
}: Record<'displayId' | 'title' | 'body' | 'id', string> & { type?: string }): string {
  return `- [${displayId}] ${title}\n\n${body.trim().replace(/^(?=.)/gm, '  ')}\n\n      Id: ${id}\n${type ? `      Type: ${type}\n` : ''}`;
}
