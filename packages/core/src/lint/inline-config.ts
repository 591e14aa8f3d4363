import type { Document } from '../document/document.ts';
import { lenientOptions, type Options, withDefaults } from '../plugin/options.ts';
import type { Rule } from '../plugin/rule.ts';
import { type ActiveRule, appliesTo, isForeign, type Settings, type Severity } from '../plugin/settings.ts';
import { isRecord, parseData } from '../util/data-formats.ts';
import { messageOf } from '../util/errors.ts';
import { type Diagnostic, engineDiagnostic, FILE_START } from './diagnostic.ts';
import { type Directive, readDirectives } from './directives.ts';

export interface InlineConfig {
  /** The config's rules, as the file's own comments have changed them. */
  rules: readonly ActiveRule[];
  directives: Directive[];
  problems: Diagnostic[];
}

interface LooseSetting {
  enabled: boolean;
  severity?: Severity;
  options?: Options;
}

/** Reads a rule's setting in kblint's spelling or in markdownlint's. */
export function readLooseSetting(value: unknown): LooseSetting {
  if (Array.isArray(value))
    return { ...readLooseSetting(value[0]), options: isRecord(value[1]) ? value[1] : undefined };
  if (isRecord(value))
    return { ...readLooseSetting(value.severity ?? true), enabled: Boolean(value.enabled ?? true), options: value };
  const severity = value === 'warn' || value === 'warning' ? 'warning' : value === 'error' ? 'error' : undefined;
  return { enabled: Boolean(value) && value !== 'off', severity };
}

function readSettings(directives: readonly Directive[], problems: Diagnostic[]): Record<string, unknown> {
  const settings = {};
  for (const directive of directives) {
    if (directive.action !== 'configure-file') continue;
    try {
      const data = parseData(directive.argument.startsWith('{') ? 'json' : 'yaml', directive.argument);
      if (!isRecord(data)) throw new Error('expected an object of rule settings');
      Object.assign(settings, data);
    } catch (error) {
      const message = `This configure-file comment is ignored (${messageOf(error)}); write its settings as JSON or YAML`;
      problems.push(engineDiagnostic('inline-config', message, directive, 'warning'));
    }
  }
  return settings;
}

/** Rules that a comment switches on, as opposed to ending their suppression. */
function* enabledByName(directives: readonly Directive[]): Iterable<string> {
  const disabled = new Set<string>();
  for (const { action, names = [] } of directives) {
    for (const name of names) {
      if (action.startsWith('disable')) disabled.add(name);
      else if (action.startsWith('enable') && !disabled.has(name)) yield name;
    }
  }
}

export function applyInlineConfig(document: Document, settings: Settings): InlineConfig {
  const { rules, registry, language } = settings;
  const directives = settings.noInlineConfig ? [] : readDirectives(document, registry);
  const problems: Diagnostic[] = [];
  if (directives.length === 0) return { rules, directives, problems };

  const active = new Map(rules.map((each) => [each.rule.name, each]));
  // These still run, silenced from the top, because a later `enable` may bring them back.
  const off = new Set<string>();
  const configure = (rule: Rule, { enabled, severity, options }: LooseSetting) => {
    const previous = active.get(rule.name);
    if (enabled) off.delete(rule.name);
    else off.add(rule.name);
    if (!appliesTo(rule, language) || !(enabled || previous)) return;
    active.set(rule.name, {
      rule,
      severity: severity ?? previous?.severity ?? 'error',
      options: isForeign(rule)
        ? (options ?? previous?.options ?? {})
        : withDefaults(rule.options, options ? lenientOptions(rule.options, options) : previous?.options),
    });
  };

  const written = Object.entries(readSettings(directives, problems));
  const fallback = written.find(([name]) => name.toLowerCase() === 'default');
  if (fallback) {
    for (const { rule } of rules)
      if (rule.codes?.[language.name] || isForeign(rule)) configure(rule, readLooseSetting(fallback[1]));
  }
  for (const [name, value] of written) {
    for (const rule of registry.findRules(name)) configure(rule, readLooseSetting(value));
  }
  for (const name of enabledByName(directives)) {
    const rule = registry.rules.get(name);
    if (!rule || active.has(name)) continue;
    configure(rule, { enabled: true });
    off.add(name);
  }
  if (off.size > 0) {
    directives.unshift({
      ...FILE_START,
      action: 'disable-file',
      argument: '',
      names: [...off],
      used: [],
      implied: true,
    });
  }
  return { rules: [...active.values()], directives, problems };
}
