export * from './backlinks.ts';
export * from './fresh-projects.ts';
export * from './project-state.ts';
export * from './rounds.ts';
export * from './session.ts';
export { shapesProject } from './settings-files.ts';
