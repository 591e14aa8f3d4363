export { type BuiltOptions, readBuiltSite } from './built-site.ts';
export { type Judgement, judgeLinks, type UnsourcedLink } from './judge.ts';
