import { paths } from '@kblint/core';

/** A file or folder that gets another path. */
export interface Move {
  from: string;
  to: string;
}

/** Where a path is once the moves are made. */
export function afterMoves(moves: readonly Move[], path: string): string {
  const move = moves.find(({ from }) => paths.isInside(from, path));
  return move ? move.to + path.slice(move.from.length) : path;
}

/** Where a path was before the moves were made. */
export function beforeMoves(moves: readonly Move[], path: string): string {
  const move = moves.find(({ to }) => paths.isInside(to, path));
  return move ? move.from + path.slice(move.to.length) : path;
}
