/** A new entry in the current spelling. The title and body are Markdown. */
export function writeEntry({
  displayId,
  title,
  body,
  id,
}: Record<'displayId' | 'title' | 'body' | 'id', string>): string {
  return `- [${displayId}] ${title}\n\n${body.trim().replace(/^(?=.)/gm, '  ')}\n\n      Id: ${id}\n`;
}
