export { type BuiltSite, readBuiltSite } from './built-site.ts';
export { type Judgement, judgeLinks, type UnsourcedLink } from './judge.ts';
export { placesOfLinks } from './places.ts';
