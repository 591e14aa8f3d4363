/** The settings in one of git's config files, by `section.key` in lower case. A subsection is a part of its section's name, and includes are left out. */
export function parseGitConfig(text: string): Map<string, string> {
  const settings = new Map<string, string>();
  let section = '';
  for (const line of text.split(/\r?\n/)) {
    const [, header, key, value = 'true'] = /^\s*(?:\[([^\]]*)\])?\s*(?:([\w-]+)\s*(?:=(.*))?)?/.exec(line) ?? [];
    section = header ?? section;
    if (!key) continue;
    const uncommented = /^(?:"(?:\\.|[^"\\])*"|\\.|[^"#;\\])*/.exec(value)?.[0] ?? '';
    settings.set(`${section}.${key}`.toLowerCase(), uncommented.trim().replace(/\\(.)|"/g, '$1'));
  }
  return settings;
}
