import type { Rule } from '@kblint/core';
import index from './iatf-index.ts';
import nestingDepth from './iatf-nesting-depth.ts';
import sectionTags from './iatf-section-tags.ts';
import selfReference from './iatf-self-reference.ts';
import structure from './iatf-structure.ts';

export const iatfRules: Rule[] = [index, nestingDepth, sectionTags, selfReference, structure];
